from typing import NamedTuple

from PySide6.QtCore import QRect, Qt

from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from tests.ui.driving import settle


class Line(NamedTuple):
    name: str


def test_a_row_that_is_chosen_between_two_readings_stays_chosen(office, open_window, qtbot):
    window, told = open_window(office), []
    table = Table(window.context, "Names", [Heading("name", "Name")], of=Line)
    qtbot.addWidget(table)
    table.selected.connect(told.append)
    table.show_rows(lambda: [Line("Anil"), Line("Prem")])
    table.selectRow(1)
    table.show_rows(lambda: [Line("Anil"), Line("Prem")])
    settle(window)
    assert told[-1] == table.current == Line("Prem")


def test_a_wrapped_row_is_tall_enough_at_every_width(office, open_window, qtbot):
    window, text = open_window(office), "The planter cut the burnt rows before anybody came. " * 3
    table = Table(
        window.context, "Names", [Heading("name", "Name", stretch=True)], of=Line, wrap=True
    )
    qtbot.addWidget(table)
    table.show_rows([Line(text)])
    table.show()
    for width in range(200, 1100, 3):
        table.resize(width, 400)
        room = QRect(0, 0, table.columnWidth(0) - 2 * (6 + 3), 0)  # padding, and Qt's own margin
        needed = table.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text).height()
        assert table.rowHeight(0) >= needed, width
