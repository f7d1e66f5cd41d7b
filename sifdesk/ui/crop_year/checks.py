"""The fifth step: what looks wrong, to be mended or accepted."""

from typing import NamedTuple

from sifdesk.language import _, current, ngettext
from sifdesk.law.checks.check import Weight
from sifdesk.law.messages import N_
from sifdesk.law.quantities import plain
from sifdesk.office.assessment.calendar_checks import NOT_BEGUN
from sifdesk.office.assessment.checks import StoredCheck
from sifdesk.office.assessment.plot_checks import ABOVE_PLOT, OVERLAP
from sifdesk.office.assessment.unconfirmed_fires import UNCONFIRMED
from sifdesk.office.assessment.waiting_findings import WAITING_FINDINGS
from sifdesk.office.core.columns import text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import accept_checks
from sifdesk.office.crop_year.status import YearStatus
from sifdesk.ui.crop_year.confirming import WaitingForSecondPerson
from sifdesk.ui.crop_year.draft import start_assessing
from sifdesk.ui.crop_year.step import StepPage
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row

REASON = text_column("reason", N_("Reason"))
_STATES = {
    Weight.BAR: N_("Must be corrected"),
    Weight.QUERY: N_("Open check"),
    Weight.NOTE: N_("Note"),
}


class CheckLine(NamedTuple):
    """A check as its table shows it."""

    stored: StoredCheck

    @property
    def state(self) -> str:
        return _("Accepted") if self.stored.reason else _(_STATES[self.stored.check.weight])

    @property
    def text(self) -> str:
        return current().say(self.stored.check.message)


def _plain(stake: int) -> str:
    return plain(stake, 2)


class ChecksTable(Table[CheckLine]):
    def __init__(self, context: AppContext, empty: str) -> None:
        headings = [
            Heading("state", _("State")),
            Heading("stored.check.stake", _("At stake"), current().rupees, True, write=_plain),
            Heading("stored.check.account", _("Account")),
            Heading("stored.check.holding", _("Holding")),
            Heading("text", _("What looks wrong"), stretch=True),
            Heading("stored.reason", _("Accepted because")),
        ]
        super().__init__(context, _("Checks"), headings, empty, of=CheckLine, wrap=True)
        self.opened.connect(self._open)

    def _open(self, chosen: CheckLine) -> None:
        check = chosen.stored.check
        if check.kind == UNCONFIRMED:  # it is mended by a decision, on the fire's page
            self._context.go("fires", *check.source.key)
        elif check.kind in (OVERLAP, ABOVE_PLOT):
            self._context.go("map", check.holding)
        elif check.kind == WAITING_FINDINGS:
            self._context.go("visits", "tab", "proposals")
        elif check.kind == NOT_BEGUN:  # only time mends it
            self._context.tell(chosen.text)
        else:
            open_source(self._context, check.source, chosen.text)

    def show_checks(self, checks: list[StoredCheck]) -> None:
        ordered = sorted(checks, key=lambda stored: (not stored.is_open, not stored.reason))
        self.show_rows([CheckLine(stored) for stored in ordered])
        if not self.current:
            self.selectRow(0)


class ChecksPage(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._crop_year = 0
        self.table = ChecksTable(context, _("The checks found nothing wrong."))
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
        self.waiting = WaitingForSecondPerson(context)
        top = row(self.banner, self.again_button)
        top.setStretchFactor(self.banner, 1)
        export = button(_("Export…"), self.table.export)
        tools = row(self.table.filter_box(), STRETCH, export, self.open_button, self.accept_button)
        self.setLayout(column(top, self.waiting, tools, self.table))

    def show_status(self, status: YearStatus) -> None:
        self._crop_year, year = status.crop_year, status.year
        stale = status.changed and not status.approved
        if year is None:
            self.banner.say(
                _("The checks are run when the year is assessed. Assess it first."), "warning"
            )
        elif stale:
            self.banner.say(year.draft.change_warning, "warning")
        elif count := len(year.open_checks):
            text = ngettext(
                "{count} check is open. Correct its row and assess again, or accept it with a "
                "reason.",
                "{count} checks are open. Correct each row and assess again, or accept it with a "
                "reason.",
                count,
            )
            self.banner.say(text, "error")
        else:
            self.banner.say(_("No check is open."))
        self.again_button.setVisible(stale)
        self.open_button.setEnabled(bool(year and year.checks))
        self.accept_button.setEnabled(bool(year and year.open_checks))
        waiting = year.checks if year and not status.approved else []
        self.waiting.show_checks(status.crop_year, waiting)
        self.table.show_checks(year.checks if year else [])

    def _accept(self) -> None:
        chosen = [one for one in self.table.chosen if one.stored.is_open]
        if not chosen:
            self.context.tell(_("Choose an open check first."))
            return
        marks, year = [one.stored.mark for one in chosen], self._crop_year
        several = _("You are accepting {count} checks.", count=len(chosen))
        ask(
            self.context,
            _("Accept as it stands"),
            [REASON],
            lambda reason: accept_checks(self.office, year, marks, reason),
            intro=chosen[0].text if len(chosen) == 1 else several,
            verb=_("Accept"),
        )
