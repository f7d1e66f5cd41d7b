import pytest
from openpyxl import load_workbook
from PySide6.QtWidgets import QFileDialog

from sifdesk.office.outlook.assumptions import keep_assumptions, kept_assumptions
from sifdesk.office.outlook.reforms import saved_scenarios
from sifdesk.store.tables.outlook import Assumptions
from tests.helpers import act_as, pdf_text, staff
from tests.one_field import THREE_YEARS, approve_one_field
from tests.ui.driving import (
    buttons,
    cells,
    choose,
    click,
    dialog,
    fill,
    settle,
    shown_text,
    type_into,
)


def tab(window, key):
    window.context.go("board", "outlook", 2024, key)
    settle(window)
    return window.current.pages["outlook"].pages[key]


def assume(window, page, **typed):
    for name, text in typed.items():
        type_into(page.form.fields[name].widget, text)
    click(window, "Work it out")


@pytest.fixture
def replaying(office, open_window, tmp_path, monkeypatch):
    """The years ahead, replaying three imported harvests."""
    keep_assumptions(office, Assumptions(years=5, paths=20))
    window = open_window(approve_one_field(office))
    page, file = tab(window, "years-ahead"), tmp_path / "past.csv"
    assert "A history of 6 years is too short" in shown_text(page)
    file.write_text(THREE_YEARS, "utf-8")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *a, **k: ([str(file)], ""))
    click(window, "Import a history")
    assert "the worst is 70% in 1990" in shown_text(dialog(window))
    click(window, "Import")
    assume(window, page, method="Replay in order")
    return window, page


def test_a_history_is_imported_replayed_printed_and_exported(replaying, office, save_to):
    window, page = replaying
    assert "would run short in crop year 2025" in shown_text(page)
    assert page.fan.chart.series[0].values[:2] == (616_000_00, -1_764_160_00)
    before = office.last_entry()
    assume(window, page, retention="5")
    assert "A treaty needs a retention, a limit and a premium" in shown_text(page)
    assert page.fan.chart is None
    assume(window, page, retention="", opening="3000000")
    assert "would never run short" in shown_text(page)
    assert office.last_entry() == before
    click(window, "Keep these")
    assert kept_assumptions(office).opening == 3_000_000_00

    book = save_to("outlook.xlsx")
    click(window, "Export")
    sheets = load_workbook(book)
    assert sheets["outlook"]["D2"].value == 619_840
    assert "(past.csv) runs from 1990 to 1992" in str(list(sheets["assumptions"].values))
    click(window, "Print")
    paper = save_to("outlook.pdf")
    click(window, "Save")
    assert "The fund is assumed to start at Rs 3,000,000" in pdf_text(paper)


def test_a_scenario_is_saved_compared_renamed_and_removed(replaying, office):
    window, _page = replaying
    page = tab(window, "reforms")
    click(window, "New scenario")
    fill(window, name="Stricter", threshold="60")
    click(window, "Save")
    assert [row[:2] for row in cells(page.scenarios)] == [
        ["The law as it stands", "100%"],
        ["Stricter", "0%"],
    ]
    assert "“Stricter” is the safest" in shown_text(page)
    assert [row[:4] for row in cells(page.gains)][1] == ["Millers", "1", "0", "1"]

    click(window, "Set rates")
    fill(window, lowest="11", highest="11.5", premium_pct="5")
    click(window, "Save")
    click(window, "Change…")
    fill(window, name="Strict")
    click(window, "Save")
    assert "At ranking 11.0–11.5 the premium rate is 5%" in shown_text(page)

    choose(window, page.scenarios, "The law")
    click(window, "Find the premium")
    click(window, "Find")
    assert "premiums at 398% of its rates" in shown_text(page)

    choose(window, page.scenarios, "Strict")
    click(window, "Remove")
    click(window, "Remove")
    assert saved_scenarios(office) == []


def test_an_auditor_may_look_but_not_save(office, open_window):
    staff(approve_one_field(office))
    page = tab(open_window(act_as(office, "auditor")), "years-ahead")
    assert "The chance that the General Insurance Account runs short" in shown_text(page)
    assert "Keep these assumptions" not in buttons(page)
