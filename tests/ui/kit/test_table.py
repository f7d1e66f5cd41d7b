from typing import NamedTuple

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
