import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from sifdesk.letters.custom_wording import save_wording
from sifdesk.office.assessment.assess import CannotAssess, assess
from sifdesk.office.core.settings import Letterhead, letterhead, set_letterhead
from tests.helpers import enter
from tests.ui.driving import cells, choose, click, dialog, fill, go, open_row, settle, type_into


def test_a_lost_rate_is_filled_in_with_its_source_and_then_used(five, open_window):
    enter(five, rankings="crop_year,account,ranking\n2023,0000200,15\n")
    with pytest.raises(CannotAssess):
        assess(five, 2023)
    window = open_window(five)
    settings = go(window, "Settings")
    settings.show_place("schedule")
    table = settings.pages["schedule"].table
    open_row(window, table, "Value percentage for ranking 15.0")
    fill(window, value="75")
    click(window, "Save")
    assert dialog(window).form.faults["source"].isVisible()
    fill(window, source="GN 1 of 2019")
    click(window, "Save")
    assert ["75%", "2017", "Second Schedule", "GN 1 of 2019"] in [row[1:] for row in cells(table)]
    # (1,805.240 – 1,176.240) t × Rs 20,000 × 75%
    assert assess(five, 2023).units[1].compensation == 9_435_000_00


def test_a_later_value_holds_from_its_crop_year_only(five, open_window):
    window = open_window(five)
    table = go(window, "Settings").pages["rates"].table
    choose(window, table, "Late registration fee")
    click(window, "Add a later value")
    fill(window, from_crop_year="2024", value="250", source="Act 9 of 2024")
    click(window, "Save")
    fees = [row[1:3] for row in cells(table) if row[0] == "Late registration fee"]
    assert fees == [["Rs 100", "2017"], ["Rs 250", "2024"]]
    assert assess(five, 2023).totals[2] == 150_00


def test_two_administrators_change_different_lines_of_the_letterhead(office, open_window):
    window = open_window(office)
    window.go("settings", "letterhead")
    fields = window.current.pages["letterhead"].form.fields
    type_into(fields["signatory"].widget, "The Secretary")
    set_letterhead(office, Letterhead("The Fund"))
    QTest.keyClick(fields["signatory"].widget, Qt.Key.Key_Return)
    settle(window)
    assert letterhead(office)[:3] == ("The Fund", "", "The Secretary")
    assert fields["office_name"].widget.text() == "The Fund"


def test_wording_saved_elsewhere_is_shown_unless_it_is_being_edited(office, open_window):
    window = open_window(office)
    window.go("settings", "wording")
    settle(window)
    page = window.current.pages["wording"]
    form, original = (page.kind.currentData(), "en"), page.editor.toPlainText()

    def save_elsewhere(words):
        save_wording(office, *form, original.replace("[title]\n", f"[title]\n{words} "))
        window.context.notice_changes()
        settle(window)

    save_elsewhere("First")
    assert "First " in page.editor.toPlainText()
    page.editor.appendPlainText("Mine")
    save_elsewhere("Second")
    assert page.editor.toPlainText().endswith("Mine")


def test_choosing_a_language_stays_on_its_page(office, open_window):
    window = open_window(office)
    window.go("settings", "own")
    type_into(window.current.pages["own"].language, "Français")
    settle(window)
    assert window.menu.currentItem().text() == "Paramètres"
    assert window.current.pages["own"].isVisible()
