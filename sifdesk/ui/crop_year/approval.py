"""The sixth step: the approval."""

from functools import partial

from sifdesk.language import _, ngettext
from sifdesk.letters.kinds.revised_notice import revised_notices
from sifdesk.office.assessment.approver_notes import approver_notes
from sifdesk.office.assessment.unconfirmed_fires import unconfirmed_warning
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.crop_year.status import Step, YearStatus
from sifdesk.ui.audit.approval_page import show_minutes
from sifdesk.ui.crop_year.checks import ChecksTable
from sifdesk.ui.crop_year.correction import CorrectionPanel
from sifdesk.ui.crop_year.draft import Totals
from sifdesk.ui.crop_year.step import StepPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.widgets import Banner, button, column, confirm, label, row


class ApprovalPage(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._crop_year = 0
        self.approve_button = self.button_for(Right.APPROVE, _("Approve…"), self._ask, "primary")
        self.totals = Totals()
        self.checks = ChecksTable(context, "")
        self.minutes_button = button(
            _("Page for the minutes…"), lambda: show_minutes(context, self._crop_year)
        )
        self.revised_button = self.button_for(
            Right.ISSUE_LETTERS, _("Revised notices…"), self._revised
        )
        self.correction = CorrectionPanel(context)
        self.top = row(self.banner, self.revised_button, self.minutes_button, self.approve_button)
        self.top.setStretchFactor(self.banner, 1)
        self._heading = label(_("What the Board should know before it signs"), "heading")
        self.fires, self.notes = Banner(), Banner()
        parts = (self.totals, self._heading, self.checks, self.correction)
        self.setLayout(column(self.top, self.fires, self.notes, *parts))

    def show_status(self, status: YearStatus) -> None:
        self._crop_year, year = status.crop_year, status.year
        is_own = bool(year and year.draft.prepared.who == self.office.login)
        if year is None:
            self.banner.say(_("There is no draft to approve. Assess the year first."), "warning")
        elif status.changed and not status.approved:
            self.banner.say(year.draft.change_warning, "warning")
        elif status.approved:
            self.banner.say(year.draft.title)
        elif count := len(year.open_checks):
            text = ngettext(
                "{count} open check blocks the approval.",
                "{count} open checks block the approval.",
                count,
            )
            self.banner.say(text, "error")
        else:
            ready = ngettext(
                "The draft for {count} account is ready for approval.",
                "The draft for {count} accounts is ready for approval.",
                year.accounts,
            )
            who = "" if self.office.may(Right.APPROVE) else _("A supervisor approves it.")
            if is_own and not who:
                who = _("You prepared this, so somebody else must approve it.")
            self.banner.say(f"{ready} {who}".strip())
        self.fires.say(unconfirmed_warning(self.office, status.crop_year), "warning")
        self.notes.say("")
        if year and (status.changed or not status.approved):
            told = partial(approver_notes, self.office, status.crop_year)
            self.context.load(self, told, lambda notes: self.notes.say(" ".join(notes)), "notes")
        self.approve_button.setVisible(not status.approved)
        self.approve_button.setEnabled(status.is_done(Step.CHECKS) and not is_own)
        self.totals.show_year(year)
        self.checks.empty = _("No check was raised, so none had to be accepted.") if year else ""
        self.checks.show_checks(year.checks if year else [])
        self.minutes_button.setVisible(status.approved)
        self.revised_button.setVisible(bool(year and year.draft.version > 1))
        correcting = status.approved and status.changed
        self.correction.setVisible(correcting)
        for shown in (self._heading, self.checks):
            shown.setVisible(not correcting)
        if year and correcting:
            self.correction.show_year(year.draft)

    def _revised(self) -> None:
        year = self._crop_year
        title = _("Revised notices of crop year {year}", year=year)
        show_letters(self.context, title, lambda: revised_notices(self.office, year))

    def _ask(self) -> None:
        year, context = self._crop_year, self.context
        question = _(
            "Approve crop year {year}? Its amounts, inputs and rates are then frozen, and it sets "
            "next year's rankings.",
            year=year,
        )
        confirm(
            self,
            question,
            _("Approve"),
            lambda: context.run(
                _("Approving {year}", year=year),
                lambda progress: approve(context.office, year, None, progress),
                lambda done: context.tell(_("Crop year {year} is approved.", year=year)),
            ),
        )
