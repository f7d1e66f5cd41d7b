"""The counter's work by keyboard alone: every key goes to whatever has the focus."""

from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog

from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.register.insureds import save_insured
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from sifdesk.store.tables.register import AreaChangeKind, DocumentKind
from sifdesk.store.tables.choices import InsuredKind, PaidThrough
from tests.register_scene import edit_insured, new_insured
from dataclasses import replace
from tests.helpers import act_as, pdf_text, staff
from tests.register_scene import ANIL, IBAN, MARIE, PREM, SPRING, deed, held, insured, on
from tests.ui.driving import (
    ENTER,
    ESCAPE,
    TAB,
    Keyboard,
    cells,
    choose,
    click,
    dialog,
    fill,
    go,
    settle,
    shown_text,
)
from tests.ui.inspecting import tab_stops


@pytest.fixture
def keys(five, open_window, monkeypatch):
    on(monkeypatch, SPRING)
    return Keyboard(open_window(five))


def letter(keys):
    return pdf_text(dialog(keys.window).file)


def test_a_new_planter_is_registered_with_land_in_arpents(five, keys):
    keys.press("^2", "^n", "Sita Gopal", TAB, "Ravi Gopal", TAB, "C0701", ENTER)
    assert "14 characters" in dialog(keys.window).form.faults["identity_number"].text()
    keys.press(Qt.Key.Key_End, "2345", ENTER)
    keys.press("B", TAB, "Piton", TAB, "2A 50P", TAB, "3A", ENTER)
    assert "no more than the 1.0552 ha under cane" in shown_text(dialog(keys.window))
    keys.press("^a", "2A", ENTER, ENTER)
    assert insured(five, "0000305").identity_number == "C07012345"
    land = held(five, "H7", 2025)
    assert (land.account, land.area_to_harvest) == ("0000305", 8442)
    assert "Sita Gopal & Ravi Gopal" in letter(keys)
    assert "1.0552 ha (2A 50P)" in letter(keys)


def test_an_unchanged_renewal_is_printed_five_keys_after_finding_the_planter(
    five, keys, monkeypatch, tmp_path
):
    def print_to_file(box):
        box.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        keys.count += 1  # Enter, in the system's own dialog
        return True

    monkeypatch.setattr(QPrintDialog, "exec", print_to_file)
    keys.find("ramdhun")
    keys.count = 0
    keys.press("^r", ENTER, ENTER)
    assert keys.count == 5
    assert held(five, "H4", 2025).area_to_harvest == 42_000
    assert "There is nothing to pay" in letter(keys)
    assert (tmp_path / "printed.pdf").stat().st_size > 10_000


def test_a_late_registration_shows_its_fee_before_it_is_saved(five, keys, monkeypatch):
    on(monkeypatch, date(2025, 6, 3))
    keys.find("ramdhun")
    keys.press("^r")
    assert "Late fee: Rs 150. The last day was 2 June 2025." in shown_text(dialog(keys.window))
    assert held(five, "H4", 2025) is None
    keys.press(ENTER)
    assert "Rs 150 (one hundred and fifty rupees)" in letter(keys)


def test_half_a_holding_is_sold_and_its_history_shows_in_the_next_assessment(five, keys):
    def assessed():
        year = assess(five, 2024)
        return year, {row.account: row.general_premium for row in account_results(five, year.draft)}

    assess(five, 2023)
    approve(five, 2023, "Looked into")
    before, premiums = assessed()
    keys.find("argeard")
    keys.press("^t", PREM, TAB)
    keys.press("1", TAB, TAB, "Etude Nord", TAB, "3/3/2025", ENTER)
    assert "H3-2: Prem Seelall, 1.0000 ha (2A 37P) under cane" in shown_text(dialog(keys.window))
    assert held(five, "H3-2") is None
    keys.press(ENTER)
    assert "registered in your name, in place of Marie-Hélène" in letter(keys)
    keys.press(ESCAPE)
    sellers = keys.window.current.page.chart.bars
    keys.find("seelall")
    page = keys.window.current.page
    assert cells(page.holdings)[0][0] == "H3-2"
    assert [bar[:2] for bar in page.chart.bars] == [bar[:2] for bar in sellers] != []
    after, shared = assessed()
    assert after.units == before.units
    assert abs(shared[PREM] - premiums[MARIE] // 2) <= 100


def test_a_likely_duplicate_is_shown_before_anything_is_stored(five, keys):
    keys.press("^2", "^n", "Seelall Prem", ENTER)
    assert f"Prem Seelall · {PREM}" in shown_text(dialog(keys.window))
    assert insured(five, "0000305") is None
    keys.press(ENTER)
    assert insured(five, "0000305").name == "Seelall Prem"


def test_two_clerks_who_save_the_same_insured_lose_nothing(five, keys):
    keys.find("ramdhun")
    keys.press("^e", "^a", "Anil Ramdhun")
    edit_insured(five, ANIL, phone="5999 0000")
    keys.press(ENTER)
    assert "Phone: 5999 0000" in shown_text(dialog(keys.window))
    keys.press(ENTER)
    assert [insured(five, ANIL).name, insured(five, ANIL).phone] == ["Anil Ramdhun", "5999 0000"]


def test_a_change_of_area_needs_its_evidence_and_gives_a_notice(five, keys):
    keys.find("ramdhun")
    keys.press("^m", "^a", "5", ENTER, "Letter of 8 April", ENTER)
    assert held(five, "H4").area_under_cane == 50_000
    assert "The evidence: Letter of 8 April" in letter(keys)


def test_reminders_are_printed_for_all_who_have_not_renewed(keys):
    go(keys.window, "Register")
    click(keys.window, "Reminders")
    assert dialog(keys.window).document.pageCount() == 4


def test_a_return_is_called_for_and_then_listed(keys):
    keys.window.go("register", "returns", 2024)
    click(keys.window, "Call for a return")
    fill(keys.window, account="seelall", wanted="Weighbridge slips", due_on="1/5/2025")
    click(keys.window, "Save")
    assert "by 1 May 2025" in letter(keys)
    assert cells(keys.window.current.pages["returns"].table)[0][:2] == ["Owed", "Weighbridge slips"]


def test_a_supervisor_approves_the_bank_account_that_a_clerk_typed(five, open_window):
    staff(five)
    edit_insured(act_as(five, "clerk"), ANIL, bank_account=IBAN)
    window = open_window(act_as(five, "supervisor"))
    window.go("register", "bank")
    choose(window, window.current.pages["bank"].table, IBAN)
    click(window, "Approve")
    assert insured(five, ANIL).bank_account == IBAN


def test_a_search_can_open_a_planter_at_one_holding(keys):
    keys.window.go("planters", "0000200", "H2")
    settle(keys.window)
    assert keys.window.current.page.holdings.current.registration.holding == "H2"


@pytest.mark.parametrize("menu", ["insured_button", "holding_button"])
def test_an_insured_and_a_holding_each_have_a_history(keys, menu):
    keys.find("ramdhun")
    actions = getattr(keys.window.current.page.commands, menu).menu().actions()
    next(action for action in actions if action.text() == "History").trigger()
    settle(keys.window)
    assert "History" in dialog(keys.window).windowTitle()


def test_tab_through_the_list_does_not_change_the_planter_in_view(keys):
    keys.press("^k", "argeard", ENTER)
    assert keys.window.current.table in tab_stops(keys.window)
    keys.window.current.page.holdings.setFocus()
    keys.press("^r")
    assert dialog(keys.window).windowTitle() == f"Register Marie-Hélène D'Argeard ({MARIE})"


def test_the_arrows_go_through_the_planters_and_a_search_without_result_keeps_the_focus(keys):
    keys.find("zzz")
    screen = keys.window.current
    assert screen.search.hasFocus()
    keys.press("^a", "000030", ENTER, Qt.Key.Key_Down)
    assert screen.page.account == cells(screen.table)[1][1]


def test_the_arrows_choose_among_what_is_found(keys):
    keys.press("^k", "000030")
    second = cells(dialog(keys.window).table)[1][1]
    keys.press(Qt.Key.Key_Down, ENTER)
    assert keys.window.current.page.account == second


def test_enter_in_the_sidebar_goes_into_every_screen(keys):
    window = keys.window
    for place in range(window.menu.count()):
        window.menu.setFocus()
        keys.press(*[Qt.Key.Key_Down] * bool(place), ENTER)
        assert window.menu.currentRow() == place
        assert window.current.isAncestorOf(window.focusWidget()), window.menu.currentItem().text()


def test_the_list_of_transfers_gives_the_last_day_of_the_notarys_month(five, keys):
    transfer_land(five, TransferRequest("H4", deed(PREM)))
    keys.window.go("register", "transfers")
    (listed,) = cells(keys.window.current.pages["transfers"].table)
    assert (listed[0], *listed[-2:]) == ("3 March 2025", "20 March 2025", "3 April 2025")


def test_an_inspector_is_not_told_that_a_planter_has_no_amounts(five, open_window):
    staff(five)
    window = open_window(act_as(five, "inspector"))
    window.go("planters", ANIL)
    settle(window)
    assert window.current.page.holdings.isVisible()
    assert not window.current.page.amounts.isVisible()
