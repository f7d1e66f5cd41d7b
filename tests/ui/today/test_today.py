from threading import Event

from sifdesk.office.core.clock import today
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.today import crop_years
from sifdesk.ui.shell import Window
from tests.office.money.scene import ANIL, approved
from tests.ui.driving import cells, settle, shown_text


def test_the_rest_is_shown_while_crop_years_are_read_and_the_choice_stays(five, qtbot, monkeypatch):
    take_receipt(approved(five), ANIL, 100, today())
    go_on, read = Event(), crop_years.tasks
    monkeypatch.setattr(crop_years, "tasks", lambda office: go_on.wait(30) and read(office))
    window = Window(five)
    qtbot.addWidget(window)
    window.show()
    table = window.current.table
    qtbot.waitUntil(lambda: "Checking the crop years" in shown_text(window))
    first = table.rows.everything()  # `cells` would wait for the crop years
    assert first
    assert not any(line.subject.startswith("Crop year") for line in first)
    table.selectRow(len(first) - 1)
    chosen = table.current
    go_on.set()
    settle(window)
    assert ["Crop year 2023", "Print the letters."] in [row[:2] for row in cells(table)]
    assert table.currentIndex().row() >= len(first)
    assert table.current == chosen
    assert "Checking" not in shown_text(window)
