from datetime import date

from sifdesk.office.tea import levies
from sifdesk.office.tea.brokers import broker_account
from sifdesk.office.tea.policy_store import policy_of
from tests.tea.desk import insured, open_desk, quoted
from tests.ui.driving import cells, click, dialog, fill, go, open_row, settle, shown_text
from tests.ui.tea.test_desk import do, enter, save, tab


def test_rates_and_a_broker_are_entered_and_the_broker_is_paid(office, open_window):
    open_desk(office)
    window = open_window(office)
    tea = go(window, "Tea")
    tab(window, tea.tabs, "Tax and duty")
    click(window, "Enter a rate of tax")
    save(window, percent="18", first_day="1/4/2021", source="Notice 1")
    assert "Stamp duty: no rate is entered" in shown_text(tea.levies)
    assert "Tax: no rate" not in shown_text(tea.levies)
    tea.levies.table.selectRow(0)
    click(window, "Remove this rate")
    click(window, "Remove")
    assert cells(tea.levies.table) == []
    tab(window, tea.tabs, "Brokers")
    click(window, "Add")
    save(window, name="Leaf Brokers", commission_percent="12.5")
    tab(window, tea.tabs, "Clients")
    open_row(window, tea.clients.table, "Hill")
    save(window, broker="Leaf Brokers", contact="The manager", tax_number="18ABC")
    insured(office, 2020)
    tab(window, tea.tabs, "Brokers")
    tea.brokers.table.selectRow(0)
    click(window, "Pay commission")
    assert "₹3,000.00" in shown_text(dialog(window))
    save(window, amount="1000")
    assert broker_account(office, "1").balance == 2_000_00
    assert cells(tea.brokers.table)[0][-1] == "₹2,000.00"


def test_forms_show_the_tax_of_the_typed_day_and_a_late_rate_is_billed(office, open_window):
    open_desk(office)
    levies.enter_tax(office, date(2021, 1, 1), 20_00, "Notice 2")
    number, window = quoted(office, 2020), open_window(office)
    window.go("tea", number)
    settle(window)
    do(window, "Receive payment and issue")
    assert "due is ₹28,800.00" in shown_text(dialog(window))
    fill(window, day="1/4/2020")
    assert "due is ₹24,000.00" in shown_text(dialog(window))
    save(window, amount="24000", proposal_on="1/4/2020")
    tea = window.current
    tab(window, tea.tabs, "Tax and duty")
    click(window, "Enter a rate of tax")
    save(window, percent="10", first_day="1/4/2020", source="Notice 1")
    assert "TEA-00001. That leaves ₹2,400.00 to charge" in shown_text(tea.levies)
    click(window, "Correct them all")
    save(window)
    assert "TEA-00001" not in shown_text(tea.levies)
    tab(window, tea.tabs, "Policies")
    do(window, "Endorse")
    enter(dialog(window).lots[0], kg="200000")
    fill(window, day="1/6/2020")
    assert dialog(window).total.text() == "Balance to pay: ₹28,800.00"  # 2,400 + 24,000 + 2,400
    save(window)
    assert policy_of(office, number).balance == 28_800_00
