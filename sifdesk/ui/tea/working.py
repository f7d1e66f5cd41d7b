"""The steps behind a tea amount, each with its paragraph."""

from collections.abc import Sequence

from sifdesk.language import _
from sifdesk.language.rupees_india import indian
from sifdesk.law.working import AnyFigure, steps
from sifdesk.office.tea.policies import working_of
from sifdesk.store.rows import Record
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row


class WorkingTable(Table):
    def __init__(self, desk: Desk, empty: str = "") -> None:
        headings = [
            Heading("label", _("Step"), stretch=True),
            Heading("formula", _("Working"), stretch=True),
            Heading("result", _("Result"), right=True),
            Heading("section", _("Tariff")),
        ]
        super().__init__(desk, _("Working"), headings, empty, wrap=True, sortable=False)

    def show_amounts(self, amounts: Sequence[AnyFigure]) -> None:
        """A figure from the tariff gets a row of its own, before the first step that uses it."""
        shown: dict[int, AnyFigure] = {}
        for step in steps(amounts):
            cited = [part for part in step.inputs if part.section and not part.formula]
            shown |= {id(figure): figure for figure in (*cited, step)}
        shown |= {id(amount): amount for amount in amounts}
        rows: list[Record] = []
        about = None
        for figure in shown.values():
            if figure.about and figure.about != about:
                about = figure.about
                rows.append({"label": indian().say(about), "bold": True})
            rows.append(_row(figure) | {"bold": any(figure is amount for amount in amounts)})
        self.show_rows(rows)


def _row(figure: AnyFigure) -> Record:
    words = indian()
    return {
        "label": words.label(figure),
        "formula": words.formula(figure) if figure.formula else "",
        "result": words.quantity(figure.quantity),
        "section": figure.section,
    }


class WorkingDialog(Dialog):
    def __init__(self, desk: Desk, title: str, amounts: Sequence[AnyFigure]) -> None:
        super().__init__(desk.window, title)
        self.table = WorkingTable(desk)
        self.table.show_amounts(amounts)
        tools = row(
            button(_("Export…"), self.table.export), STRETCH, button(_("Close"), self.close)
        )
        self.setLayout(column(label(title, "heading"), self.table, tools, margin=14))
        self.resize(1000, 620)


def show_working(desk: Desk, title: str, name: str) -> None:
    desk.run(
        _("Finding the working"),
        lambda progress: working_of(desk.office, name),
        lambda amounts: WorkingDialog(desk, title, amounts).show(),
    )
