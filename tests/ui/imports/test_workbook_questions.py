"""What a workbook leaves in doubt is settled in the preview."""

from datetime import date

from sifdesk.office.books.definitions import FIRES, HARVESTS
from sifdesk.office.books.save import find_row
from sifdesk.ui.reading.questions import Questions
from tests.sheets.read.test_cell_meanings import DAY, workbook
from tests.sheets.reading import HEAD
from tests.ui.driving import click, drop, go, settle


def test_hidden_rows_units_and_swapped_dates_are_settled_in_the_window(five, open_window, tmp_path):
    lines = [2024, "H3", (4.74, '0.00" arp"'), 136, 10], [2024, "H4", 1, 70, 10]
    fire = ["F2023-001", (date(2023, 5, 9), DAY), "14/09/2023"]
    files = (
        workbook(tmp_path, "harvests", HEAD.split(","), *lines, hidden=[2]),
        workbook(tmp_path, "fires", ["reference", "fire_date", "posted_on"], fire),
    )
    window = open_window(five)
    go(window, "Import")
    drop(window, *files)
    answers = {"hidden-rows": "skip", "number-formats": "shown", "date-cells": "swapped"}
    for flag, answer in answers.items():
        box = window.current.findChild(Questions).boxes[flag]
        assert box.isVisible()
        box.setCurrentIndex(box.findData(answer))
        box.activated.emit(box.currentIndex())
        settle(window)
    click(window, "Import")
    assert find_row(five, HARVESTS, [2024, "H3"]).area_harvested == 20_007  # 4.74 / 2.36922 ha
    assert find_row(five, HARVESTS, [2024, "H4"]).area_harvested == 42_000
    assert find_row(five, FIRES, ["F2023-001"]).fire_date == date(2023, 9, 5)
