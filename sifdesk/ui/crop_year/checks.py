"""The fifth step: what looks wrong, to be mended or accepted."""

from sifdesk.language import _, current
from sifdesk.law.checks.check import Weight
from sifdesk.law.messages import N_
from sifdesk.office.assessment.stored import StoredCheck
from sifdesk.office.assessment.unconfirmed_fires import UNCONFIRMED
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import accept_checks
from sifdesk.office.crop_year.status import YearStatus
from sifdesk.store.rows import Record
from sifdesk.ui.crop_year.draft import start_assessing
from sifdesk.ui.crop_year.step import StepPage
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row

REASON = Column("reason", N_("Reason"), Kind.TEXT)


class ChecksTable(Table):
    def __init__(self, context: AppContext, empty: str) -> None:
        headings = [
            Heading("state", _("State")),
            Heading("account", _("Account")),
            Heading("holding", _("Holding")),
            Heading("text", _("What looks wrong"), stretch=True),
            Heading("reason", _("Accepted because")),
        ]
        super().__init__(context, _("Checks"), headings, empty, wrap=True)
        self.opened.connect(self._open)

    def _open(self, chosen: Record) -> None:
        if chosen["kind"] == UNCONFIRMED:  # it is mended by a decision, on the fire's page
            self._context.go("fires", *chosen["source"].key)
        else:
            open_source(self._context, chosen["source"], chosen["text"])

    def show_checks(self, checks: list[StoredCheck]) -> None:
        ordered = sorted(checks, key=lambda stored: (not stored.is_open, not stored.reason))
        self.show_rows([_row(stored) for stored in ordered])
        if not self.current:
            self.selectRow(0)


class ChecksPage(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._crop_year = 0
        self.table = ChecksTable(context, _("No check has been raised."))
        self.again_button = self.button_for(
            Right.ASSESS,
            _("Assess again"),
            lambda: start_assessing(context, self._crop_year),
            "primary",
        )
        self.open_button = button(_("Open the row"), self.table.open_current)
        self.accept_button = self.button_for(
            Right.APPROVE, _("Accept with a reason…"), self._accept
        )
        top = row(self.banner, self.again_button)
        top.setStretchFactor(self.banner, 1)
        export = button(_("Export…"), self.table.export)
        tools = row(self.table.filter_box(), STRETCH, export, self.open_button, self.accept_button)
        self.setLayout(column(top, tools, self.table))

    def show_status(self, status: YearStatus) -> None:
        self._crop_year, year = status.crop_year, status.year
        stale = status.changed and not status.approved
        if year is None:
            self.banner.say(
                _("The checks are made with the draft. Assess the year first."), "warning"
            )
        elif stale:
            self.banner.say(year.draft.change_warning, "warning")
        elif count := len(year.open_checks):
            text = _(
                "Open checks: {count}. Mend each row and assess again, or accept it with a reason.",
                count=count,
            )
            self.banner.say(text, "error")
        else:
            self.banner.say(_("No check is open."))
        self.again_button.setVisible(stale)
        self.open_button.setEnabled(bool(year and year.checks))
        self.accept_button.setEnabled(bool(year and year.open_checks))
        self.table.show_checks(year.checks if year else [])

    def _accept(self) -> None:
        chosen = [record for record in self.table.chosen if record["open"]]
        if not chosen:
            self.context.tell(_("Choose an open check first."))
            return
        marks, year = [record["mark"] for record in chosen], self._crop_year
        FormDialog(
            self.context,
            _("Accept as it stands"),
            Form(self.context, [REASON]),
            lambda values: accept_checks(self.office, year, marks, values["reason"]),
            intro=chosen[0]["text"]
            if len(chosen) == 1
            else _("Checks: {count}", count=len(chosen)),
            verb=_("Accept"),
        ).open()


def _row(stored: StoredCheck) -> Record:
    check = stored.check
    states = {
        Weight.BAR: _("Must be mended"),
        Weight.QUERY: _("Open check"),
        Weight.NOTE: _("Note"),
    }
    return {
        **check._asdict(),
        "mark": stored.mark,
        "open": stored.is_open,
        "state": _("Accepted") if stored.reason else states[check.weight],
        "text": current().say(check.message),
        "reason": stored.reason,
    }
