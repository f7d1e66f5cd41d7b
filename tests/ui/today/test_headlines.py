from datetime import date

from sifdesk.office.core import clock
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.today import tasks
from sifdesk.office.today.headlines import headlines
from sifdesk.ui.kit.theme import colours
from tests.helpers import FIVE_HOLDINGS, act_as, csv_rows, staff
from tests.office.money.scene import ANIL, approved
from tests.ui.driving import cells, settle, shown_text, type_into


def figures(office):
    return {one.title: f"{one.figure} {one.note}".replace("\xa0", " ") for one in headlines(office)}


def test_each_role_has_its_own_figures(five):
    staff(approved(five))
    titles = {}
    for role in ("clerk", "accountant", "inspector", "supervisor"):
        act_as(five, role)
        titles[role] = [title.split(",")[0] for title in figures(five)]
    counter = ["Renewals done", "Returns in", "Fires waiting", "Premiums collected"]
    assert titles == {
        "clerk": counter,
        "accountant": ["Premiums collected", "General Insurance Account"],
        "inspector": ["Fires waiting", "Visits to make"],
        "supervisor": [*counter, "General Insurance Account"],
    }


def test_a_figure_follows_the_records_and_opens_its_work(five, open_window):
    approved(five)
    assert figures(five)["Premiums collected, 2023"].startswith("Rs 0 of")
    take_receipt(five, ANIL, 25_000, clock.today(), head="general_premium")
    window = open_window(five)
    assert "Premiums collected, 2023 Rs 250 of" in shown_text(window)
    window.current.headlines.cards[3].click()
    settle(window)
    assert window.current.tabs.currentWidget() is window.current.collecting


def test_an_overdue_task_comes_first_and_is_red(five, open_window):
    window = open_window(approved(five))
    table = window.current.table
    assert cells(table)[0][3].startswith("Overdue by")
    table.selectRow(1)
    corner = table.visualRect(table.rows.index(0, 1)).topLeft()
    wash = table.viewport().grab().toImage().pixelColor(corner.x() + 2, corner.y() + 2)
    assert wash.name() == colours().error_wash


def test_work_that_waits_comes_before_a_last_day_that_is_months_away(five, monkeypatch):
    approved(five)
    monkeypatch.setattr(clock, "today", lambda: date(2025, 1, 10))
    texts = [task.text for task in tasks(five)]
    renewals = next(at for at, text in enumerate(texts) if "renew" in text)  # by 31 May
    assert texts.index("Print the letters.") < renewals


def test_the_harvests_table_has_names_and_adds_up_what_the_filter_leaves(five, open_window, qtbot):
    window = open_window(five)
    window.go("register", "harvests", 2023)
    settle(window)
    page = window.current.pages["harvests"]
    rows = [r for r in csv_rows(FIVE_HOLDINGS / "books/harvests.csv") if r["crop_year"] == "2023"]
    cane = sum(float(row["cane_t"]) for row in rows)
    assert f"{cane:,.3f} t of cane" in shown_text(page)
    name = next(row[1] for row in cells(page.table) if row[0] == "H3")
    type_into(page.tools.itemAt(0).widget(), name)
    qtbot.waitUntil(lambda: "Total of 1 holding" in shown_text(page))
    assert "63.000 t of cane" in shown_text(page)
