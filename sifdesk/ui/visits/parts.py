"""What the tabs of the Visits screen share."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from sifdesk.language import _
from sifdesk.maps.scene import Layer, Look, Point, Scene, Symbol
from sifdesk.office.visits.coverage import STATE_NAMES, RoundLine, State
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.view import MapView
from sifdesk.ui.kit.models import Heading, day, named
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import row

R = TypeVar("R")
_COLOURS = ("#0b7285", "#d9480f", "#7b3fb0", "#1565c0", "#a61e4d", "#8a6d00", "#343a40")
_SYMBOLS = (Symbol.CIRCLE, Symbol.TRIANGLE, Symbol.SQUARE, Symbol.DIAMOND)


def select_where(table: Table[R], is_wanted: Callable[[R], bool]) -> None:
    for place, one in enumerate(table.rows.everything()):
        if is_wanted(one):
            table.selectRow(place)
            return


class RoundView(QWidget):
    """The visits of a round, listed beside a map on which each inspector has a symbol."""

    def __init__(self, context: AppContext, empty: str = "", *, with_state: bool = True) -> None:
        super().__init__()
        headings = [
            Heading("planned.holding", _("Holding")),
            Heading("cultivator.name", _("Cultivator")),
            Heading("reason", _("Reason"), stretch=True),
            Heading("inspector", _("Inspector")),
            day("planned.due_on", _("Due on")),
            *([named("state", _("State"), STATE_NAMES)] if with_state else []),
        ]
        self.table = Table(
            context,
            _("Planned visits"),
            headings,
            empty,
            of=RoundLine,
            bold=lambda one: with_state and one.state is State.OVERDUE,
            wrap=True,
        )
        self.map = MapView(
            context, lambda layer, key: select_where(self.table, lambda r: r.planned.holding == key)
        )
        self._round = ""
        layout = row(self.table, self.map)
        layout.setStretch(0, 5)
        layout.setStretch(1, 2)
        self.setLayout(layout)

    def show_lines(self, lines: Sequence[RoundLine]) -> None:
        def points(some: Sequence[RoundLine]) -> list[Point]:
            return [Point(one.position, one.planned.holding) for one in some if one.position]

        due = [one for one in lines if one.state in (State.DUE, State.OVERDUE)]
        made = points([one for one in lines if one.state is State.MADE])
        layers = []
        names = sorted({one.inspector for one in lines})
        for name, colour, symbol in zip(names, cycle(_COLOURS), cycle(_SYMBOLS)):
            own = points([one for one in due if one.inspector == name])
            layers.append(Layer(name, Look(colour, symbol=symbol), points=own))
        layers.append(Layer(_("Visited"), Look("#2f9e44", symbol=Symbol.STAR), points=made))
        shown, self._round = self._round, lines[0].planned.round if lines else ""
        self.table.show_rows(lines)
        self.map.setVisible(any(layers))
        self.map.show_scene(Scene(layers), keep_view=shown == self._round)
