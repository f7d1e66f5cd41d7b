from datetime import date

import pytest

from sifdesk.tea import time_limits as limits
from sifdesk.tea.adjustment import default_adjustment, final_adjustment
from sifdesk.tea.changes import consignment_extra, declaration, endorsement, ready_to_issue
from sifdesk.tea.claims import claim_payable
from sifdesk.tea.renewal import YearResult, experience_years, needs_fresh_proposal, with_experience
from tests.tea.proposals import (
    RATES,
    blending,
    crop,
    green_leaf,
    lot,
    premium,
    refusal,
    rupees,
    transit,
)

ABROAD = lot(to="overseas")


def balance(policy, paid, **actual):
    return rupees(final_adjustment(policy, policy.changed(**actual), paid * 100, RATES).balance)


@pytest.mark.parametrize(
    ("option", "expected"),
    [
        ("A", 31_200 + 84_500 + 3_120),
        ("B", 31_200 + 65_000 + 3_120),
        ("C", 40_560 + 84_500 + 3_120),
    ],
)
def test_by_default_quantities_are_loaded_and_provisional_values_too(option, expected):
    policy = crop(lot(), ABROAD, lot(waste=True, value_per_kg=10), valuation=option)
    adjusted = default_adjustment(policy, 76_400_00, RATES)
    assert rupees(adjusted.final.premium) == expected
    assert rupees(adjusted.balance) == expected - 76_400


def test_only_a_crop_policy_with_a_valuation_is_issued_or_adjusted_by_default():
    assert refusal(default_adjustment, blending(), 0, RATES) == ("", "I 5.4")
    assert refusal(default_adjustment, crop(), 0, RATES) == ("valuation", "I 2")
    assert refusal(ready_to_issue, crop(), RATES) == ("valuation", "I 2")
    assert rupees(ready_to_issue(crop(valuation="B"), RATES).premium) == 24_000


def test_agreed_tea_is_adjusted_for_quantity_and_provisional_tea_for_what_it_realised():
    policy = crop(lot(), ABROAD, valuation="A")
    actual = [lot(kg=90_000), ABROAD | {"realised": 12_000_000}, lot(to="held-back", kg=8_000)]
    assert balance(policy, 74_000, tea=actual) == 21_600 + 60_000 + 1_000 - 74_000


@pytest.mark.parametrize(
    ("actual", "expected"),
    [
        ({"tea": [lot(value_per_kg=90)]}, ("value_per_kg", "I 2")),
        ({"tea": [lot(realised=5)]}, ("realised", "I 5.2")),
        ({"tea": [ABROAD]}, ("realised", "I 5.2")),
        ({"loss_ratio_pct": 0}, ("loss_ratio_pct", "")),
    ],
)
def test_a_statement_cannot_change_the_terms(actual, expected):
    assert refusal(balance, crop(valuation="A"), 0, **actual) == expected


def test_a_refund_leaves_the_insurer_the_minimum():
    assert balance(crop(valuation="B"), 24_000, tea=[lot(kg=0)]) == -19_000
    assert balance(blending(), 50_000, turnover=1_000) == -35_000
    assert balance(transit(policy="open"), 22_000, invoice_value=100_000) == -21_780


def test_actual_turnover_may_be_below_last_years():
    assert balance(blending(last_turnover=10**7), 50_000, turnover=8_000_000) == -10_000


def test_an_endorsement_costs_the_difference():
    policy = crop(valuation="B", loss_ratio_pct=35)
    after = policy.changed(tea=[lot(fob=True), ABROAD])
    assert rupees(endorsement(policy, after, RATES)) == 2_000 + 40_000
    assert rupees(endorsement(transit(), transit(storage_days=14), RATES)) == 6_600


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        ({"tea": [lot(value_per_kg=101)]}, ("value_per_kg", "I 2")),
        ({"tea": [lot(), lot(value_per_kg=101)]}, ("value_per_kg", "I 2")),
        ({"valuation": "C"}, ("valuation", "I 2")),
        ({"tea": [lot(storage_days=30)]}, ("storage_days", "I 11(iv)(a) N.B. 2, 3")),
        ({"loss_ratio_pct": 1}, ("loss_ratio_pct", "")),
    ],
)
def test_an_endorsement_cannot_change_what_was_chosen_at_the_start(after, expected):
    policy = crop(valuation="B")
    assert refusal(endorsement, policy, policy.changed(**after), RATES) == expected


def test_a_consignment_pays_its_extra_on_its_own_weight_whatever_the_minimum():
    policy = crop(ABROAD, lot(), loss_ratio_pct=35)
    diverted = {"diverted_to": "auction", "diverted_km": 800}
    assert rupees(consignment_extra(policy, 1, 2_000, diverted, RATES)) == 260
    assert rupees(consignment_extra(policy, 1, 2_000, {"late_storage_days": 15}, RATES)) == 48
    assert refusal(consignment_extra, policy, 1, 100_001, diverted, RATES) == ("kg", "")
    assert refusal(consignment_extra, policy, 1, 5, {"value_per_kg": 1}, RATES)[1] == "I 2"


def test_declarations_are_rated_on_their_journey_until_the_sum_insured_is_used():
    policy = transit(policy="open", loss_ratio_pct=45)
    sent = {"invoice_value": 1_000_000, "distance_km": 60}
    assert rupees(declaration(policy, sent, 9_900_000_00, RATES).premium) == 880
    assert refusal(declaration, policy, sent, 9_900_000_01, RATES) == ("invoice_value", "")
    shipped = {"invoice_value": 1_000_000, "to": "overseas"}
    assert rupees(declaration(policy, shipped, 0, RATES).premium) == 2_640
    assert refusal(declaration, policy, {}, 0, RATES) == ("invoice_value", "")
    assert refusal(declaration, transit(), sent, 0, RATES) == ("policy", "")


def test_green_leaf_is_declared_at_the_agreed_value():
    policy = green_leaf(policy="open")
    assert rupees(declaration(policy, {"kg": 1_000}, 0, RATES).premium) == 24
    dearer = {"kg": 1_000, "value_per_kg": 21}
    assert refusal(declaration, policy, dearer, 0, RATES) == ("value_per_kg", "II (B)vi")


def test_only_a_crop_claim_bears_the_excess():
    losses = (1_999_99, 2_000_00, 2_000_01)
    assert [claim_payable("crop", loss, RATES).value for loss in losses] == [0, 0, 1]
    assert claim_payable("transit", 1_999_99, RATES).value == 1_999_99
    assert refusal(claim_payable, "crop", 5, RATES, "standing-crop") == ("kind", "I 8.1")
    assert refusal(claim_payable, "crop", 5, RATES, "trade-loss") == ("kind", "I 8.2")


HISTORY = [
    YearResult(2021, 100_000_00, 900_000_00),
    YearResult(2022, 100_000_00, 20_000_00),
    YearResult(2023, 100_000_00, 5_000_00, 10_000_00, 5_000_00),
    YearResult(2024, 100_000_00),
    YearResult(2025, 100_000_00, 900_000_00, adjusted=False),
]


def test_the_loss_ratio_is_exact_and_of_the_three_years_before_the_expiring_one():
    assert list(experience_years(1997, RATES)) == [1993, 1994, 1995]
    assert premium(with_experience(crop(), 2026, 2021, HISTORY, RATES)) == 15_600  # 10%
    a_paisa_more = [*HISTORY, YearResult(2024, 0, 1)]
    assert premium(with_experience(crop(), 2026, 2021, a_paisa_more, RATES)) == 16_800


def test_a_new_owner_is_a_fresh_risk_for_four_years():
    expiring = crop(loss_ratio_pct=500)
    assert premium(with_experience(expiring, 2026, 2023, HISTORY, RATES)) == 24_000
    assert premium(with_experience(expiring, 2026, 2022, HISTORY, RATES)) == 15_600


def test_a_missing_or_unadjusted_year_is_not_read_as_nil():
    for year, history in ((2026, HISTORY[2:]), (2027, HISTORY)):
        assert refusal(with_experience, crop(), year, 2000, history, RATES)[1] == "I 9.2"


def test_a_fresh_proposal_is_due_at_the_fourth_renewal_or_a_sale():
    assert [needs_fresh_proposal(year, 2022, RATES) for year in (2025, 2026)] == [False, True]
    assert needs_fresh_proposal(2023, 2022, RATES, new_owner=True)


def test_a_crop_policy_ends_with_the_financial_year():
    assert limits.crop_expiry(date(2026, 4, 1)) == date(2027, 3, 31)
    assert limits.crop_expiry(date(2027, 3, 31)) == date(2027, 3, 31)
    assert limits.crop_expiry(date(2026, 6, 9), first_month=1) == date(2026, 12, 31)
    assert limits.cover_begins(date(2026, 4, 1), date(2026, 4, 9)) == date(2026, 4, 9)


def test_each_time_limit_falls_on_its_day():
    expiry = date(2027, 3, 31)
    found = [
        limits.for_statement(expiry, RATES),
        limits.for_demand(date(2027, 10, 5), RATES),
        limits.for_cancellation(date(2027, 2, 1), expiry, RATES),
        limits.for_cancellation(date(2027, 3, 20), expiry, RATES),
        limits.for_renewal_application(expiry),
        limits.for_renewal_decision(date(2026, 12, 31), RATES),
        limits.for_statistics(2026),
        *limits.for_takeover(date(2026, 4, 1), {date(2026, 4, 3)}, RATES),
        *limits.for_previous_insurer(date(2026, 5, 10), RATES),
    ]
    assert " ".join(str(limit.last_day) for limit in found) == (
        "2027-09-27 2027-11-04 2027-03-03 2027-03-31 2027-03-31 2027-02-28 2027-12-31 "
        "2026-04-13 2026-04-13 2026-06-10 2026-06-09"
    )


@pytest.mark.parametrize(
    ("start", "last"),
    [("2020-02-29", "2021-02-28"), ("2023-03-01", "2024-02-29"), ("2020-01-01", "2020-12-31")],
)
def test_twelve_months_end_on_the_eve_of_the_anniversary(start, last):
    assert limits.twelve_months(date.fromisoformat(start)).isoformat() == last
