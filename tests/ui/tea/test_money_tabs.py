from sifdesk.office.tea.brokers import broker_account
from tests.tea.desk import insured, open_desk
from tests.ui.driving import cells, click, dialog, go, open_row, shown_text
from tests.ui.tea.test_desk import save, tab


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
