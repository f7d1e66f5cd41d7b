import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from sifdesk.office.money import run_lists
from tests.helpers import pdf_text
from tests.office.money.scene import ESTATE, MILL, approved, balances, sent
from tests.register_scene import ANIL, PREM, edit_insured
from tests.ui.driving import Keyboard, cells, click, dialog, settle, shown_text
from tests.ui.keys import ENTER, focused


@pytest.fixture
def keys(five, open_window):
    return Keyboard(open_window(approved(five)))


def text_of(widget):
    return shown_text(widget).replace("\xa0", " ")


def test_a_misspelt_planter_is_answered_and_pays_what_he_owes(five, keys):
    keys.find("ramdoon")
    window, page = keys.window, keys.window.current.page
    assert "Rs 56,315.44" in text_of(page.cards[0])
    assert "Rs 7,714 an arpent" in text_of(page.why)
    page.why.heads.setCurrentIndex(0)
    assert "Your general premium is Rs 19,828" in text_of(page.why)
    keys.press("^p")
    assert "Why these amounts in crop year 2023?" in pdf_text(dialog(window).file)
    click(window, "Close")
    keys.press("^b")
    keys.press(ENTER)
    click(window, "Close")
    assert balances(five)[ANIL] == -76_764_00
    assert "Compensation" in text_of(page.cards[0])
    click(window, "Pay")
    click(window, "Prepare")
    assert sent(five, run_lists.runs(five)[0].number) == {ANIL: 76_764_00}
    assert "It is prepared" in text_of(page.cards[2])


def test_a_note_is_added_and_removed_and_never_goes_to_the_next_planter(keys):
    keys.find("ramdhun")
    window, timeline = keys.window, keys.window.current.page.timeline
    timeline.note.setFocus()
    keys.press("<b>Phone after 4", ENTER, "half typed")
    first = cells(timeline.table)[0][0]
    assert first.endswith("Note: <b>Phone after 4")
    timeline.table.selectRow(0)
    click(window, "Remove the note")
    click(window, "Remove the note")
    assert [first] not in cells(timeline.table)
    keys.find("seelall")
    assert timeline.note.text() == ""


def test_any_list_of_accounts_tells_namesakes_apart(five, keys):
    edit_insured(five, PREM, name="Iqbal Moossamy")
    keys.window.go("money", "insureds")
    settle(keys.window)
    names = [row[1] for row in cells(keys.window.current.insureds.table)]
    assert names[-3:] == [
        "Anil and Devi Ramdhun",
        "Iqbal Moossamy (Goodlands)",
        "Iqbal Moossamy (Triolet)",
    ]


def test_a_click_on_planters_focuses_the_search(keys):
    window, menu = keys.window, keys.window.workspace.menu
    place = menu.visualRect(menu.model().index(1, 0))
    at = place.bottomLeft() + (place.topRight() - place.bottomLeft()) / 4
    QTest.mouseClick(menu.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert focused(window) is window.current.search


def test_the_name_stays_in_view_when_a_planter_is_opened_on_a_low_screen(keys):
    keys.window.resize(1366, 600)
    keys.find("ramdoon")
    page = keys.window.current.page
    keys.window.current.search.setFocus()
    keys.window.go("planters", ANIL)  # the page is laid out by now, and taller than the window
    settle(keys.window)
    assert page.height() > page.parentWidget().height()
    assert focused(keys.window) is page.holdings
    assert page.name.visibleRegion().boundingRect() == page.name.rect()


def test_death_and_heirs_is_offered_for_a_person_and_not_for_a_company(five, keys):
    edit_insured(five, ESTATE, name="Bel Étang Ltée")
    edit_insured(five, PREM, identity_number="C07012345")
    for account in (MILL, ANIL, ESTATE, PREM):
        keys.window.go("planters", account)
        settle(keys.window)
        menu = keys.window.current.page.commands.insured_button.menu()
        offered = [one.text() for one in menu.actions() if one.isVisible()]
        assert "Particulars…" in offered
        assert ("Death and heirs…" in offered) == (account == ANIL)
        assert ("Write to the heirs…" in offered) == (account == ANIL)
