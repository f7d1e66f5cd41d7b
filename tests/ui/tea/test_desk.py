from datetime import date

import pytest
from openpyxl import load_workbook
from PySide6.QtWidgets import QCheckBox

from sifdesk.demo import tea as demo
from sifdesk.office.tea.clients import risks
from sifdesk.office.tea.policy_store import policy_of
from sifdesk.ui.kit import file_dialogs
from tests.helpers import act_as, staff
from tests.tea.desk import CROP, OPEN, insured, open_desk, quoted
from tests.ui.driving import (
    buttons,
    cells,
    click,
    dialog,
    fill,
    go,
    open_row,
    settle,
    shown_text,
    type_into,
)
from tests.ui.keys import ESC, SPACE, TAB, focused, press


def enter(form, **values):
    for name, text in values.items():
        field = form.fields[name]
        field.setChecked(text) if isinstance(field, QCheckBox) else type_into(field, text)


def tab(window, tabs, title):
    tabs.setCurrentIndex([tabs.tabText(at) for at in range(tabs.count())].index(title))
    settle(window)


def do(window, title):
    """By its button, or under More."""
    page = window.current.policies.page
    if f"{title}…" in buttons(page):
        click(window, f"{title}…")
    else:
        next(one for one in page.more.actions() if one.text() == f"{title}…").trigger()
        settle(window)


def save(window, **values):
    fill(window, **values)
    click(window, "Save")
    for _each_date in range(2):
        if dialog(window) and "years ago" in shown_text(dialog(window)):
            click(window, "Yes, it is right")
    assert dialog(window) is None, shown_text(dialog(window))


def propose(window):
    click(window, "New proposal")
    fill(window, risk="Hill Garden (Hill & <b>Sons</b>)")
    click(window, "Continue")
    form = dialog(window)
    enter(form.terms, start="1/4/2018", valuation="B: agreed value, except C.I.F. sales")
    enter(
        form.lots[0], to="An auction centre", kg="1,00,000", value_per_kg="100", distance_km="500"
    )
    return form


def pay(window, year, amount, **more):
    do(window, "Receive payment and issue")
    save(window, day=f"1/4/{year}", amount=amount, **more)


def claim(window, day, loss):
    tab(window, window.current.policies.page.tabs, "Claims made")
    click(window, "New claim")
    save(window, day=day, note="Wet chests", loss=loss)


def adjust(window, year, kg):
    do(window, "Final adjustment")
    enter(dialog(window).lots[0], kg=kg)
    save(window, day=f"1/6/{year + 1}", certificate="The auditor's certificate")


def renew(window):
    do(window, "Renew")
    total = dialog(window).total.text()
    save(window)
    return total


@pytest.fixture
def window(office, open_window):
    open_desk(office)
    window = open_window(office)
    go(window, "Tea")
    return window


def test_the_desk_is_out_of_sight_until_switched_on_and_takes_its_first_garden(office, open_window):
    window = open_window(office)
    assert "Tea" not in [window.menu.item(at).text() for at in range(window.menu.count())]
    window.go("settings", "tea")
    settle(window)
    page = window.current.pages["tea"]
    page.switch.click()
    click(window, "Save")
    assert "Enter the insurer's name" in shown_text(page)
    type_into(page.form.fields["name"].widget, "Leaf Mutual")
    click(window, "Save")
    open_row(window, page.table, "direct loading")
    save(window, percent="0.03", first_day="1/4/2020", source="Circular 1")
    assert cells(page.table)[0][2:] == ["0.03", "1 April 2020", "Circular 1"]
    tea = go(window, "Tea")
    tab(window, tea.tabs, "Clients")
    click(window, "Add")
    save(window, name="Hill Estates")
    tab(window, tea.tabs, "Gardens and businesses")
    click(window, "Add")
    save(window, name="Hill Garden", client="Hill Estates")
    assert cells(tea.risks.table)[0][:3] == ["Hill Garden", "Garden", "Hill Estates"]


def test_a_garden_is_changed_and_passes_to_a_new_owner(window):
    tea = window.current
    tab(window, tea.tabs, "Clients")
    click(window, "Add")
    save(window, name="Buyer")
    open_row(window, tea.clients.table, "Buyer")
    save(window, address="2 Test Road")
    assert cells(tea.clients.table)[0] == ["Buyer", "2 Test Road", "", "", "", "", "₹0.00"]
    tab(window, tea.tabs, "Gardens and businesses")
    open_row(window, tea.risks.table, "Hill Garden")
    save(window, first_month="January")
    click(window, "New owner")
    save(window, client="Buyer", owner_since="2021")
    assert cells(tea.risks.table) == [["Hill Garden", "Garden", "Buyer", "", "2021/22"]]
    assert risks(window.context.office)[0].first_month == 1


def test_a_takeover_is_rated_finally_and_a_wrong_rating_is_struck_out(window):
    terms = CROP | {"past_premiums": 60_000, "past_claims": 0}
    window.go("tea", insured(window.context.office, 2020, terms, previous_insurer="Old Leaf"))
    settle(window)
    page = window.current.policies.page
    do(window, "Request for the previous insurer's statistics")
    save(window, day="6/4/2020")
    do(window, "Final rating after a takeover")
    save(window, day="6/5/2020", premiums="₹60,000", claims="39,000")  # 65%: the bonus goes
    assert cells(page.record)[-1][-1] == "₹8,400.00"
    click(window, "Strike out the latest")
    save(window, note="Another garden's figures")
    assert page.policy.is_provisional
    assert cells(page.terms)[0] == ["Taken over from", "Old Leaf"]


def test_the_premium_follows_the_typing_and_a_fault_stands_beside_its_field(window):
    form = propose(window)
    assert form.total.text() == "Premium payable: ₹24,000.00"
    enter(form.lots[0], distance_km="750,01")
    assert form.total.text() == "Premium payable: ₹32,500.00"
    assert ["0.325%", "I 10(A)"] in [row[2:] for row in cells(form.working)]
    enter(form.lots[0], storage_days="151")
    click(window, "Save")
    assert "at most 150 days" in shown_text(form.lots[0])
    enter(form.lots[0], to="Held back or disposed of at the garden")
    assert "distance_km" not in form.lots[0].fields
    click(window, "Add a lot")
    enter(form.lots[1], to="Overseas", kg="10000", value_per_kg="100")
    assert form.total.text() == "Premium payable: ₹17,500.00"
    click(window, "Remove this lot")
    assert form.total.text() == "Premium payable: ₹12,500.00"


def test_a_garden_goes_from_proposal_through_a_claim_and_adjustment_to_renewal(window):
    propose(window)
    save(window)
    page = window.current.policies.page
    pay(window, 2018, "₹24,000", proposal_on="20/3/2018")
    do(window, "Endorse")
    enter(dialog(window).lots[0], fob=True)
    assert not dialog(window).lots[0].fields["value_per_kg"].isEnabled()
    save(window, day="1/5/2018")
    do(window, "Extra cover for a consignment")
    fill(window, lot="Lot 1: An auction centre")
    click(window, "Continue")
    enter(dialog(window).terms, kg="10000", late_storage_days="7")
    save(window, day="1/5/2018")
    claim(window, "9/7/2018", "12,000")
    click(window, "Pay the claim")
    save(window, day="1/8/2018", amount="10000")
    assert cells(page.claims.table)[0][4:] == ["₹12,000.00", "₹10,000.00", "₹0.00", "₹0.00"]
    adjust(window, 2018, "110000")  # 0.265% of 1.1 crore is 29,150, and 100 for the consignment
    assert "Collect ₹5,250.00. Last day: 1 July 2019." in shown_text(page)
    do(window, "Receive a payment")
    save(window, day="20/6/2019", amount="5250")
    tab(window, page.tabs, "Record")
    open_row(window, page.record, "Final adjustment")
    assert [row[1:3] for row in cells(dialog(window).table)[-2:]] == [
        ["₹29,150 – ₹26,500", "₹2,650"],
        ["₹2,650 + ₹2,600", "₹5,250"],
    ]
    click(window, "Close")
    assert renew(window) == "Premium payable: ₹26,500.00"
    assert page.title.text() == "TEA-00002 · Hill Garden · Quotation"
    (notice,) = page.letters.actions()
    notice.trigger()
    settle(window)
    assert dialog(window).windowTitle().startswith("Renewal notice")


def test_the_fourth_renewal_brings_the_first_bonus_and_a_fresh_proposal(window):
    propose(window)
    save(window)
    totals = []
    for year in range(2018, 2022):
        pay(window, year, "24000", **({"proposal_on": "20/3/2018"} if year == 2018 else {}))
        if year in (2019, 2021):  # the second is in the expiring year, and does not count
            claim(window, f"9/7/{year}", "20000")
        adjust(window, year, "100000")
        totals.append(renew(window).removeprefix("Premium payable: "))
    # 18,000 of 72,000 is 25%, which takes a quarter off.
    assert totals == ["₹24,000.00"] * 3 + ["₹18,000.00"]
    do(window, "Change the proposal")
    assert "2019/20: premium ₹24,000, net claims ₹18,000." in shown_text(dialog(window))
    save(window)
    pay(window, 2022, "18000", proposal_on="20/3/2022")


def test_an_open_policy_takes_declarations_and_notice(office, open_window):
    open_desk(office, "transit")
    window = open_window(office)
    window.go("tea", insured(office, 2020, OPEN))
    settle(window)
    do(window, "Declare a consignment")
    enter(dialog(window).terms, invoice_value="100000", modes="Both")
    assert dialog(window).total.text() == "Premium used: ₹330.00"
    save(window, day="1/5/2020", note="Invoice 7")
    do(window, "Give notice of cancellation")
    save(window, day="1/6/2020", ground="The insured gave notice (I 13(E))")
    do(window, "Final adjustment")
    save(window, day="2/7/2020")
    assert policy_of(office, "TEA-00001").balance == 330_00 - 2_200_00


def test_earlier_years_come_from_a_file_or_the_keyboard(window, tmp_path, monkeypatch):
    file = tmp_path / "years.csv"
    file.write_text(
        "name,year,premium,claims paid,claims outstanding\nHill Garden,2016,150000,0,5\n"
    )
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [file])
    tab(window, window.current.tabs, "Earlier years")
    click(window, "Import a file")
    click(window, "Import")
    assert "1 year was added. 0 years were changed." in shown_text(window.current.past_years)
    table = window.current.past_years.table
    open_row(window, table, "2016/17")
    save(window, claims_paid="20,000")
    assert cells(table) == [
        ["Hill Garden", "2016/17", "₹1,50,000.00", "₹20,000.00", "₹5.00", "", ""]
    ]
    click(window, "Withdraw")
    click(window, "Withdraw")
    assert cells(table) == []


def test_an_auditor_reads_the_demos_policies_and_changes_nothing(office, open_window):
    demo.add_to(office)
    staff(office)
    window = open_window(act_as(office, "auditor"))
    tea = go(window, "Tea")
    assert len(cells(tea.policies.table)) == 4
    open_row(window, tea.policies.table, "TEA-00002")
    # 2,07,000 of 7,20,000 is 28.75%: 0.1995% of 7.2 crore, 0.375% of 1.3 crore, and 2,250.
    assert "₹1,94,640.00" in shown_text(tea)
    assert set(buttons(tea.policies.page)) == {"All policies", "Show working", "History"}
    click(window, "History")
    history = str(cells(dialog(window).table))
    assert "Bags torn in a warehouse" in history
    assert "Rs" not in history


def test_a_file_of_years_that_reads_two_ways_is_read_again_as_chosen(window, tmp_path, monkeypatch):
    file = tmp_path / "years.csv"
    file.write_text(
        "name;year;premium;claims paid;claims outstanding;crop\nHill Garden;2016;1;0;0;400,000"
    )
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [file])
    tab(window, window.current.tabs, "Earlier years")
    page = window.current.past_years
    click(window, "Import a file")
    assert not dialog(window).save_button.isEnabled()
    type_into(dialog(window).review.ways.mark, "1,234 means 1234")
    settle(window)
    assert cells(page.table) == []
    click(window, "Import")
    assert cells(page.table)[0][-1] == "4,00,000.00"


@pytest.mark.parametrize(
    ("given", "last_day"), [(None, date(2021, 5, 31)), (date(2020, 9, 30), date(2020, 9, 30))]
)
def test_a_full_years_quotation_stays_one_when_its_start_moves(
    office, open_window, given, last_day
):
    open_desk(office, "transit")
    window = open_window(office)
    window.go("tea", number := quoted(office, 2020, OPEN, expiry=given))
    settle(window)
    do(window, "Change the proposal")
    enter(dialog(window).terms, start="1/6/2020")
    save(window)
    assert policy_of(office, number).expiry == last_day


def test_a_policy_opens_on_its_next_step_and_escape_goes_back(window):
    window.go("tea", quoted(window.context.office, 2020))
    assert focused(window).text() == "Receive payment and issue…"
    press(window, TAB, SPACE)
    click(window, "Add a lot")
    order = []
    while (name := focused(window).accessibleName()) != "Working":
        order.append(name)
        press(window, TAB)
    assert order[:3] == ["Destination", "Quantity", "Value of a kilogram"]
    assert "" not in order  # no button comes between a lot and its working
    press(window, ESC, ESC)
    assert focused(window) is window.current.policies.table


def test_the_statistics_of_the_year_shown_are_saved(window, tmp_path, monkeypatch):
    number = insured(window.context.office, 2020)
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: tmp_path / "tea.xlsx")
    window.go("tea", 2020)
    settle(window)
    click(window, "Save the workbook")
    assert load_workbook(tmp_path / "tea.xlsx")["Section I"]["A6"].value == number
