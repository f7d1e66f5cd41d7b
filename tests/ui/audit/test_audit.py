import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from sifdesk.errors import Refused
from sifdesk.law.working import Source
from sifdesk.office.core.settings import choose_language
from sifdesk.office.users.passwords import sign_in
from sifdesk.ui.kit.book_rows import open_source
from tests.helpers import PASSWORD, act_as, csv_rows, enter, run_sql, staff
from tests.ui.driving import (
    cells,
    choose,
    click,
    dialog,
    go,
    open_row,
    settle,
    shown_text,
    type_into,
)

CORRECTION = "crop_year,holding,cane_t\n2023,H3,64\n"


def test_a_rows_history_shows_who_where_before_and_after(five, open_window):
    staff(five)
    enter(act_as(five, "clerk"), harvests=CORRECTION)
    window = open_window(five)
    open_source(window.context, Source("harvests", (2023, "H3")))
    click(window, "History")
    latest, *first = cells(dialog(window).table)
    assert latest[1:7] == ["clerk", "Office", "Import", "Cane", "63.000 t", "64.000 t"]
    assert ["Cane", "", "63.000 t", "harvests.csv: 50"] in [row[4:] for row in first]


def test_the_auditor_filters_and_exports_the_journal_without_its_secrets(
    five, open_window, save_to
):
    staff(five)
    enter(act_as(five, "clerk"), harvests=CORRECTION)
    window = open_window(act_as(five, "auditor"))
    screen, file = go(window, "Audit"), save_to("journal.csv")
    click(window, "Export with every change")
    assert "argon2" not in file.read_text("utf-8")
    assert sum(row["table"] == "harvests" for row in csv_rows(file)) == 57

    type_into(screen.filter, "clerk harvests")
    QTest.keyClick(screen.filter, Qt.Key.Key_Return)
    choose(window, screen.entries, "harvests.csv")
    figure, *keeping_the_file = cells(screen.changes)
    assert figure == ["Harvests", "2023 H3", "Cane", "63.000 t", "64.000 t"]
    assert [row[0] for row in keeping_the_file] == ["Imports", "Attachments", "Imported sheets"]
    click(window, "Export with every change")
    assert [row["who"] for row in csv_rows(file)] == ["clerk"] * 4
    assert csv_rows(file)[0]["after"] == "64.000\xa0t"
    type_into(screen.last, "1/1/2001")
    QTest.keyClick(screen.last, Qt.Key.Key_Return)
    assert cells(screen.entries) == []


def test_verify_in_the_window_names_a_row_changed_behind_its_back(five, open_window):
    window = open_window(five)
    screen = go(window, "Audit")
    screen.tabs.setCurrentIndex(1)
    click(window, "Verify now")
    assert "agrees with its journal" in shown_text(window)
    run_sql(five, "UPDATE harvests SET cane = 6300 WHERE crop_year = 2023 AND holding = 'H3'")
    click(window, "Verify now")
    assert cells(screen.faults) == [
        ["Table harvests, row 2023 H3 has been edited. cane is 6300; the journal has 63000."]
    ]


def test_ctrl_k_finds_planters_holdings_and_fires_whatever_the_accents(five, open_window):
    window = open_window(five)
    QTest.keyClick(window.menu, Qt.Key.Key_K, Qt.KeyboardModifier.ControlModifier)
    finder = dialog(window)
    for typed, expected in (
        ("RIVIERE", {"0000301", "H2", "H3", "F2023-001"}),
        ("f2023-002", {"F2023-002"}),
        ("%", set()),
        ("helene d'arg", {"0000301", "F2023-001"}),
    ):
        type_into(finder.box, typed)
        settle(window)
        assert {row[1] for row in cells(finder.table)} == expected
    QTest.keyClick(finder.box, Qt.Key.Key_Return)
    settle(window)
    assert "Marie-Hélène D'Argeard" in shown_text(window.current)


def test_the_auditor_finds_wrong_passwords_by_the_words_on_screen(office, open_window):
    staff(office)
    with pytest.raises(Refused):
        sign_in(office, "clerk", "wrong")
    for login in ("clerk", "auditor"):
        sign_in(office, login, PASSWORD)
    choose_language(office, "fr")
    window = open_window(office)
    screen = go(window, "Audit")
    type_into(screen.filter, "erroné")
    QTest.keyClick(screen.filter, Qt.Key.Key_Return)
    settle(window)
    assert [row[4:] for row in cells(screen.entries)] == [["Mot de passe erroné", "clerk"]]


def test_a_day_that_cannot_be_read_is_marked_and_a_change_opens_in_full(office, open_window):
    staff(office)
    window = open_window(office)
    screen = go(window, "Audit")
    for day, is_marked in (("31/2/2024", True), ("1/1/1901", False)):
        type_into(screen.first, day)
        QTest.keyClick(screen.first, Qt.Key.Key_Return)
        assert screen.fault.isVisible() == is_marked
    choose(window, screen.entries, "accountant")
    open_row(window, screen.changes, "accountant")
    assert "Roles: Accountant; Password hash: •••; Active: Yes" in dialog(window).text()
