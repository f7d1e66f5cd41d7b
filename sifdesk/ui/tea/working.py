"""The steps behind a tea amount, each with its paragraph."""

from collections.abc import Sequence
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.language.rupees_india import indian
from sifdesk.law.working import AnyFigure
from sifdesk.office.tea.labels import cited_steps, step_cells
from sifdesk.office.tea.policy_store import working_of
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row


class StepRow(NamedTuple):
    """A step of working, or the heading of the steps below it."""

    label: str
    formula: str = ""
    result: str = ""
    section: str = ""
    is_bold: bool = False


class WorkingTable(Table[StepRow]):
    def __init__(self, context: AppContext, empty: str = "") -> None:
        headings = [
            Heading("label", _("Step"), stretch=True),
            Heading("formula", _("Working"), stretch=True),
            Heading("result", _("Result"), right=True),
            Heading("section", _("Tariff")),
        ]
        super().__init__(
            context,
            _("Working"),
            headings,
            empty,
            of=StepRow,
            bold=lambda step: step.is_bold,
            wrap=True,
            sortable=False,
        )

    def show_amounts(self, amounts: Sequence[AnyFigure]) -> None:
        rows: list[StepRow] = []
        about, words = None, indian()
        for figure in cited_steps(amounts):
            if figure.about and figure.about != about:
                about = figure.about
                rows.append(StepRow(words.say(about), is_bold=True))
            is_amount = any(figure is amount for amount in amounts)
            rows.append(StepRow(*step_cells(figure, words), is_bold=is_amount))
        self.show_rows(rows)


class WorkingDialog(Dialog):
    def __init__(self, context: AppContext, title: str, amounts: Sequence[AnyFigure]) -> None:
        super().__init__(context.window, title)
        self.table = WorkingTable(context)
        self.table.show_amounts(amounts)
        tools = row(
            button(_("Export…"), self.table.export), STRETCH, button(_("Close"), self.close)
        )
        self.setLayout(column(label(title, "heading"), self.table, tools, margin=14))
        self.resize(1000, 620)


def show_working(context: AppContext, title: str, digest: str) -> None:
    """Open a window with the steps that are stored in this attachment."""
    context.run(
        _("Finding the working"),
        lambda progress: working_of(context.office, digest),
        lambda amounts: WorkingDialog(context, title, amounts).show(),
    )
