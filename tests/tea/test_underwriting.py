"""The loading on the rate paid, agreed values, and what is left to the underwriter."""

from datetime import date
from fractions import Fraction

import pytest

from sifdesk.office.tea.claims import register_claim
from sifdesk.office.tea.clients import save_risk
from sifdesk.office.tea.labels import TermsRefused
from sifdesk.office.tea.past_years import enter_past_year
from sifdesk.office.tea.policy_store import policy_of
from sifdesk.office.tea.quotations import renewal_terms
from sifdesk.office.tea.remarks import EXPIRING_TERMS, late_statement, remarks_on
from sifdesk.store.tables.tea import PastYear, RiskKind
from sifdesk.tea.changes import declaration
from tests.tea.desk import OPEN, insured, open_desk, quoted
from tests.tea.proposals import RATES, blending, charges, crop, premium, rupees, transit

TEN_CRORE = {"turnover": 10**8}


@pytest.mark.parametrize(
    ("paid", "ratio", "expected"),
    [
        ("0.25", 210, 7_50_000),
        (None, 210, 15_00_000),
        ("0.25", 105, 5_00_000),  # 0.375% is below the tariff's rate
        ("1.5", 210, 30_00_000),  # 4.5% is above six times the tariff's rate
        ("1.5", 70, 5_00_000),
        ("0.25", 10, 2_50_000),  # a discount is on the tariff's rate
    ],
)
def test_the_loading_is_on_the_rate_paid(paid, ratio, expected):
    assert premium(blending(**TEN_CRORE, rate_paid_pct=paid, loss_ratio_pct=ratio)) == expected


def test_another_journey_is_loaded_in_proportion():
    policy = transit(policy="open", rate_paid_pct="0.1", loss_ratio_pct=210)  # 0.30% for 0.20%
    sent = declaration(policy, {"invoice_value": 10**6, "to": "overseas"}, 0, RATES)
    assert rupees(sent.premium) == 4_950  # 0.45% of 11,00,000


def test_the_rate_paid_comes_from_the_record(office):
    risk = open_desk(office, "blending")
    for year in range(2014, 2018):
        past = PastYear(risk=risk, year=year, premium=100, claims_paid=0, claims_outstanding=0)
        enter_past_year(office, past)
    numbers = [insured(office, year, TEN_CRORE) for year in range(2018, 2022)]
    assert {policy_of(office, number).premium for number in numbers} == {2_50_000_00}
    register_claim(office, numbers[0], date(2018, 6, 1), 15_75_000_00, "Fire")  # 210%
    renewal = policy_of(office, insured(office, 2022, TEN_CRORE))
    assert (renewal.premium, renewal.terms["rate_paid_pct"]) == (7_50_000_00, Fraction(1, 4))
    assert "rate_paid_pct" not in renewal_terms(renewal)


def test_an_agreed_value_has_no_margin_and_needs_an_owner_with_no_crop_policy(office):
    assert premium(transit(agreed_value=True)) == 20_000
    open_desk(office)
    crop_policy = policy_of(office, insured(office, 2020))
    risk = save_risk(office, "Sendings", RiskKind.TRANSIT, crop_policy.client.client)
    with pytest.raises(TermsRefused, match="This client has TEA-00001"):
        quoted(office, 2020, OPEN | {"agreed_value": True}, risk)
    later = quoted(office, 2021, OPEN | {"agreed_value": True}, risk)
    assert policy_of(office, later).sum_insured == 10_00_000_00


def test_the_underwriter_may_withhold_a_discount():
    assert charges(crop(basis="factory"), "0.22")
    assert charges(crop(basis="factory", withhold_discount=True), "0.24")
    assert charges(transit(container=True), "0.18")
    assert charges(transit(container=True, withhold_discount=True), "0.20")


def test_a_late_statement_and_a_takeovers_terms_are_pointed_out(office):
    open_desk(office)
    policy = policy_of(office, insured(office, 2020))
    assert not list(late_statement(policy, date(2021, 9, 27)))  # the 180th day
    assert list(late_statement(policy, date(2021, 9, 28)))
    takeover = policy_of(office, quoted(office, 2021, previous_insurer="Other Mutual"))
    assert list(remarks_on(takeover)) == [EXPIRING_TERMS]
