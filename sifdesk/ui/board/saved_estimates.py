"""A crop year's saved estimates, each beside the outcome."""

from functools import partial

from sifdesk.language import _, current
from sifdesk.law.quantities import Measure
from sifdesk.letters.scales import round_rupees
from sifdesk.office.core.rights import Right
from sifdesk.office.outlook.saved import (
    AreaBeside,
    Saved,
    saved_estimates,
    withdraw_estimate,
    worked_again,
)
from sifdesk.ui.board.estimated_accounts import show_accounts
from sifdesk.ui.board.page import REASON, BoardPage
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, figure, money
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row


class SavedEstimatesPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("record.number", _("Number"), right=True),
            day("record.day", _("Date")),
            Heading("record.note", _("Based on"), stretch=True),
            money("compensation", _("Estimated compensation")),
            money("assessed", _("Assessed compensation")),
            money("difference", _("Difference")),
            Heading("record.withdrawn", _("Withdrawn"), stretch=True),
        ]
        empty = _("No estimate of this crop year is saved. Make one under This season.")
        self.table = Table(
            context, _("Saved estimates"), headings, empty, of=Saved, bold=lambda one: one.in_use
        )
        self.table.selected.connect(self._show_areas)
        self.table.opened.connect(
            lambda saved: show_accounts(context, partial(worked_again, self.office, saved))
        )
        headings = [
            Heading("enlarged_area", _("Area")),
            figure("expected", _("Expected harvest"), Measure.PERCENT),
            figure("harvest", _("Assessed harvest"), Measure.PERCENT),
            money("compensation", _("Estimated compensation")),
            money("assessed", _("Assessed compensation")),
        ]
        self.areas = Table(context, _("Estimate and outcome by area"), headings, of=AreaBeside)
        self.summary = label(role="heading")
        withdraw = self.row_button(
            self.table,
            Right.ASSESS,
            _("Withdraw…"),
            self._withdraw,
            lambda s: not s.record.withdrawn,
        )
        tools = row(
            button(_("Show working"), self.table.open_current),
            withdraw,
            STRETCH,
            button(
                _("Make an estimate"),
                lambda: context.go("board", "outlook", self.crop_year, "season"),
            ),
        )
        note = _("Advances and provisional premiums use the latest estimate that is not withdrawn.")
        self.setLayout(column(self.summary, self.table, self.areas, label(note, "muted"), tools))

    def refresh(self) -> None:
        self.load_rows(self.table, partial(saved_estimates, self.office))

    def _show_areas(self, saved: Saved | None) -> None:
        self.areas.show_rows(saved.areas if saved else [])
        self.areas.setVisible(saved is not None)
        self.summary.setText(_summary(saved) if saved else "")

    def _withdraw(self, saved: Saved) -> None:
        intro = _("Anything already charged or advanced on this estimate stays as it is.")
        withdraw = partial(withdraw_estimate, self.office, saved.record.number)
        ask(self.context, _("Withdraw the estimate"), [REASON], withdraw, intro=intro)


def _summary(saved: Saved) -> str:
    text = _(
        "On {day}, compensation was estimated at {amount}.",
        day=current().date(saved.record.day),
        amount=round_rupees(saved.compensation),
    )
    if not saved.draft or saved.assessed is None:
        return text
    amount = round_rupees(saved.assessed)
    if saved.draft.approved:
        return text + " " + _("It was approved at {amount}.", amount=amount)
    return text + " " + _("The draft assessment puts it at {amount}.", amount=amount)
