"""The register's lists: who has not renewed, transfers, and bank accounts to approve."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from sifdesk.language import _, current
from sifdesk.law.time_limits import TimeLimits
from sifdesk.letters.kinds.registration import REMINDER, RENEWAL_FORM
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.register import bank_accounts
from sifdesk.office.register.bank_accounts import WaitingChange
from sifdesk.office.register.renewals import NotRenewed, not_renewed, open_year, renewals_due
from sifdesk.office.register.transfers import NamedTransfer, transfer_listing
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.record_forms import area_heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row
from sifdesk.ui.register.printing import print_registrations, print_transfer
from sifdesk.ui.register.renewal import open_renewal
from sifdesk.ui.register.undo import ask_to_undo


class RenewalsPage(Screen):
    """The planters who have not renewed for a crop year, with their forms and reminders."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.crop_year = 0
        headings = [
            Heading("name", _("Name"), stretch=True),
            Heading("account", _("Account")),
            Heading("phone", _("Phone")),
            Heading("factory_area", _("Factory area")),
            Heading("holdings", _("Holdings"), right=True),
            area_heading("under_cane", _("Under cane")),
        ]
        self.table = Table(
            context, _("Not renewed"), headings, _("Checking what needs doing…"), of=NotRenewed
        )
        self.table.opened.connect(self._renew)
        issue = partial(self.button_for, Right.ISSUE_LETTERS)
        tools = row(
            self.table.filter_box(_("Name or factory area")),
            STRETCH,
            issue(_("Renewal forms for all listed…"), partial(self._print, RENEWAL_FORM)),
            issue(_("Reminders for all listed…"), partial(self._print, REMINDER)),
            self.button_for(Right.KEEP_REGISTER, _("Renew…"), self.table.open_current, "primary"),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, partial(not_renewed, self.office, self.crop_year), self._show)

    def _show(self, planters: Sequence[NotRenewed]) -> None:
        self.table.empty = _("None of last year's land is left to renew for this crop year.")
        self.table.show_rows(planters)

    def _renew(self, planter: NotRenewed) -> None:
        if self.context.may(Right.KEEP_REGISTER):
            open_renewal(self.context, planter.account, self.crop_year)
        else:
            self.context.go("planters", planter.account)

    def _print(self, kind: str) -> None:
        office, year, shown = self.office, self.crop_year, self.table.rows.everything
        if not self.table.rows.rowCount():
            self.context.tell(self.table.empty)
            return
        print_registrations(
            self.context, kind, lambda: renewals_due(office, year, [one.account for one in shown()])
        )


class TransfersPage(Screen):
    """Every transfer of land or of a factory, with its notices."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            day("deed_on", _("Date of the deed")),
            Heading("holding", _("Holding")),
            Heading("seller", _("Previous owner"), stretch=True),
            Heading("buyer", _("New owner"), stretch=True),
            area_heading("area", _("Under cane")),
            Heading("factory_area", _("Factory area")),
            Heading("crop_year", _("From crop year")),
            day("notified_on", _("Notice received on")),
            Heading(
                "deed_on",
                _("Notice due by"),
                lambda deed_on: current().date(self._due_by(deed_on)),
                write=lambda deed_on: self._due_by(deed_on).isoformat(),
            ),
        ]
        empty = _(
            "To record a notary's notice, find the seller in Planters and choose Transfer or split."
        )
        self.table = Table(context, _("Transfers"), headings, empty, of=NamedTransfer)
        self.table.opened.connect(partial(print_transfer, context))
        notices = self.button_for(Right.ISSUE_LETTERS, _("Notices…"), self.table.open_current)
        export = button(_("Export…"), self.table.export)
        take_back = self.on_current(self.table, lambda one: ask_to_undo(context, one.entry))
        reverse = self.button_for(Right.KEEP_REGISTER, _("Undo or reverse…"), take_back)
        tools = row(self.table.filter_box(), STRETCH, reverse, notices, export)
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, lambda: limits_of(self.office, open_year()), self._show)

    def _show(self, limits: TimeLimits) -> None:
        self._limits = limits
        self.table.show_rows(transfer_listing(self.office))

    def _due_by(self, deed_on: date) -> date:
        """Return the last day of the notary's month (s41(1))."""
        return self._limits.for_notary(deed_on)


class BankChangesPage(Screen):
    """The new bank accounts and ways of payment that wait for approval."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("name", _("Name")),
            Heading("account", _("Account")),
            Heading("on_record", _("On record")),
            Heading("wanted", _("Asked for"), stretch=True),
            Heading("entered_by", _("Entered by"), context.name_of),
            Heading("entered_at", _("Date"), lambda at: current().date(local_day(at))),
        ]
        self.table = Table(
            context,
            _("Bank accounts"),
            headings,
            _("No change is waiting for approval."),
            of=WaitingChange,
            wrap=True,
        )
        decide = partial(self.button_for, Right.APPROVE)
        tools = row(
            label(
                _("Check each change against the bank's document or the insured's letter."),
                "muted",
                wrap=False,
            ),
            STRETCH,
            decide(_("Reject"), partial(self._decide, bank_accounts.reject_bank_changes)),
            decide(
                _("Approve"), partial(self._decide, bank_accounts.approve_bank_changes), "primary"
            ),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.table.clearSelection()  # a request that has just changed must be chosen afresh
        self.table.rows.show(lambda: bank_accounts.waiting_bank_changes(self.office))

    def _decide(self, decide: Callable[[Office, Sequence[WaitingChange]], None]) -> None:
        if chosen := self.table.chosen:
            self.context.run(_("Saving"), lambda progress: decide(self.office, chosen))
        else:
            self.context.tell(_("Choose a row first."))
