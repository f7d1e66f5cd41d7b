from datetime import date

from sifdesk.office.tea import book
from sifdesk.office.tea.claims import register_claim
from sifdesk.office.tea.clients import save_risk
from sifdesk.office.tea.past_years import enter_past_year
from sifdesk.office.tea.quotations import drop
from sifdesk.store.tables.tea import PastYear, RiskKind
from tests.tea.desk import CROP, insured, open_desk, quoted
from tests.ui.driving import cells, go, open_row, settle
from tests.ui.tea.test_desk import tab


def test_the_book_divides_premium_and_claims_three_ways(office, open_window):
    garden = open_desk(office)
    first = insured(office, 2020, CROP | {"srcc_rate_pct": "0.02"})  # 24,000 without SRCC
    register_claim(office, first, date(2020, 6, 1), 14_000_00, "Wet")  # 12,000 after the excess
    insured(office, 2021)
    quoted(office, 2022)  # not issued, so not counted
    packer = save_risk(office, "Packer", RiskKind.BLENDING, "1")
    blending = insured(office, 2021, {"turnover": 10**7}, risk=packer)  # 50,000
    past = PastYear(risk=garden, year=2019, premium=2_000_00, claims_paid=0, claims_outstanding=0)
    enter_past_year(office, past)
    window = open_window(office)
    tea = go(window, "Tea")
    tab(window, tea.tabs, "At a glance")
    page = tea.book
    assert [one.text() for one in page.figures] == ["₹98,000.00", "₹12,000.00", "12.24%", "2"]
    assert [row for row in cells(page.results) if row[1]] == [
        ["Section I: tea crop", "₹48,000.00", "₹12,000.00", "25%"],
        ["Section III: blending and packing", "₹50,000.00", "₹0.00", "0%"],
        ["2021/22", "₹74,000.00", "₹0.00", "0%"],
        ["2020/21", "₹24,000.00", "₹12,000.00", "50%"],
        ["Hill Garden", "₹48,000.00", "₹12,000.00", "25%"],
        ["Packer", "₹50,000.00", "₹0.00", "0%"],
    ]
    page.earlier.setChecked(True)
    settle(window)
    assert page.figures[2].text() == "12%"
    at = page.years.findText("2020/21")
    page.years.setCurrentIndex(at)
    page.years.activated.emit(at)
    settle(window)
    assert page.figures[2].text() == "50%"
    tab(window, page.tabs, "Renewals due")
    assert [row[-1] for row in cells(page.renewals)] == ["Renewal quoted", "Expired"]
    open_row(window, page.renewals, "Packer")
    assert tea.policies.page.policy.number == blending


def test_a_renewal_is_due_from_120_days_before_until_it_is_dropped(office, monkeypatch):
    open_desk(office)
    number = insured(office, 2020)

    def due_on(day):
        monkeypatch.setattr(book, "today", lambda: day)
        return [due.stage for due in book.book_at_a_glance(office).renewals]

    assert due_on(date(2020, 11, 30)) == []
    assert due_on(date(2020, 12, 1)) == ["Not yet quoted"]
    drop(office, number, date(2020, 12, 1))
    assert due_on(date(2020, 12, 1)) == []
