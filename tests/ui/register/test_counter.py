"""The counter's work by keyboard alone: every key goes to whatever has the focus."""

from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog

from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.books.definitions import FACTORIES, REGISTRATIONS
from sifdesk.office.books.save import find_row
from sifdesk.office.core.settings import Letterhead, set_letterhead
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.register.insureds import save_insured
from sifdesk.office.register.returns import call_for_return
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from sifdesk.store.tables.choices import InsuredKind
from tests.helpers import act_as, enter, pdf_text, staff
from tests.register_scene import (
    ANIL,
    ESTATE,
    IBAN,
    MARIE,
    MILL,
    PREM,
    SPRING,
    deed,
    edit_insured,
    held,
    insured,
    new_insured,
    on,
)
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
    open_row,
    settle,
    shown_text,
)
from tests.ui.inspecting import tab_stops


@pytest.fixture
def keys(five, open_window, monkeypatch):
    on(monkeypatch, SPRING)
    return Keyboard(open_window(five))


def run_command(keys, menu, name):
    actions = getattr(keys.window.current.page.commands, menu).menu().actions()
    next(action for action in actions if action.text() == name).trigger()
    settle(keys.window)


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

    set_letterhead(five, Letterhead("The Fund", "1 Royal Road"))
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
    told = "The late fee is Rs 150, because the last day to register was 2 June 2025."
    assert told in shown_text(dialog(keys.window))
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
    assert "this evidence: Letter of 8 April" in letter(keys)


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
    run_command(keys, menu, "History")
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


def test_a_holdings_particulars_are_corrected_and_the_form_has_all_but_its_areas(five, keys):
    keys.find("ramdhun")
    run_command(keys, "holding_button", "Particulars…")
    lacking = {c.field for c in REGISTRATIONS.columns} - set(dialog(keys.window).form.fields)
    assert lacking == {"crop_year", "holding", "account", "area_under_cane", "area_to_harvest"}
    fill(keys.window, variety="R 579", category="2nd ratoon")
    click(keys.window, "Save")
    land = held(five, "H4")
    assert (land.variety, land.category, land.area_to_harvest) == ("R 579", "ratoon-2", 42_000)


def test_a_renewal_changes_one_holding_and_gives_up_another(five, keys):
    keys.window.go("planters", ESTATE)
    settle(keys.window)
    keys.press("^r")
    table = dialog(keys.window).table
    open_row(keys.window, table, "H1")
    fill(keys.window, locality="Piton")
    click(keys.window, "OK")
    choose(keys.window, table, "H2")
    click(keys.window, "Give up or keep")
    assert [row[:2] for row in cells(table)] == [["To renew", "H1"], ["Given up", "H2"]]
    click(keys.window, "Register and print")
    assert (held(five, "H1", 2025).locality, held(five, "H2", 2025)) == ("Piton", None)


def test_a_holdings_past_lists_its_transfer_and_opens_the_notice(five, keys):
    transfer_land(five, TransferRequest("H4", deed(PREM), 5000))
    keys.find("seelall")
    run_command(keys, "holding_button", "History and deeds…")
    open_row(keys.window, dialog(keys.window).table, "Transferred from Anil")
    assert "Former holding H4" in letter(keys)


def test_a_return_that_was_called_for_is_marked_as_come(five, keys):
    call_for_return(five, ANIL, 2024, "Weighbridge slips", date(2025, 5, 1))
    keys.window.go("register", "returns", 2024)
    settle(keys.window)
    table = keys.window.current.pages["returns"].table
    open_row(keys.window, table, "Weighbridge slips")
    click(keys.window, "Save")
    assert ["Received on 10 April 2025", "Weighbridge slips"] in [row[:2] for row in cells(table)]


def test_a_factory_is_transferred_from_its_list(five, keys):
    row = f"2024,Belle Vue,{MILL},2024-05-01"
    enter(five, factories=f"crop_year,factory_area,miller_account,registered_on\n{row}\n")
    buyer = save_insured(five, new_insured("New Mill", InsuredKind.MILLER))
    keys.window.go("register", "factories", 2024)
    settle(keys.window)
    choose(keys.window, keys.window.current.pages["factories"].table, "Belle Vue")
    click(keys.window, "Transfer")
    fill(keys.window, to_account=buyer, notary="Etude Nord", deed_on="3/3/2025")
    click(keys.window, "Show the effect")
    click(keys.window, "Save")
    assert find_row(five, FACTORIES, [2024, "Belle Vue"]).miller_account == buyer


def test_an_account_is_merged_after_a_confirmation(five, keys):
    keys.find("ramdhun")
    run_command(keys, "insured_button", "Merge into another account…")
    fill(keys.window, kept=PREM)
    click(keys.window, "Merge")
    assert held(five, "H4").account == ANIL
    click(keys.window, "Merge")
    assert held(five, "H4").account == keys.window.current.page.account == PREM
