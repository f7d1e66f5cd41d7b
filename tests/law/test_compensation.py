"""Sections 24 to 28, 32 and 33: the premium, the event test, compensation and their sharing."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.law.quantities import apportion
from sifdesk.law.records import LARGE, MILLER, Finding
from tests.law.scene import YEAR, Scene, pct, result, rs, t, unit, working


def drought():
    """62.4 t insurable and 31.2 t accrued: Rs 364,728 at Rs 20,000 and 58.45%."""
    return Scene().plot("H1", "A", 6, 40).plot("H2", "B", 4, 40).declare()


def amounts(assessment, head, accounts="AB"):
    return [getattr(result(assessment, account), head) for account in accounts]


def test_the_premium_is_worked_on_the_unit_and_shared_by_area_harvested():
    assessment = Scene().plot("H1", "A", 5, cut=1).plot("H2", "B", 5, cut=3).assess()
    steps = working(assessment, "A")
    assert (
        "General premium of the unit: 62.400 t × Rs 20,000 a tonne × 3.85%, the premium "
        "percentage at ranking 10.0 = Rs 48,048"
    ) in steps
    assert "Share of the premium, by area: Rs 48,048 × 1.0000 ha ÷ 4.0000 ha = Rs 12,012" in steps


def test_before_any_harvest_the_premium_is_shared_by_area_to_be_harvested():
    assessment = Scene().plot("H1", "A", 7.5, None).plot("H2", "B", 2.5, None).assess()
    assert amounts(assessment, "general_premium") == [rs(36_036), rs(12_012)]


def test_a_tie_in_sharing_goes_to_the_lower_holding_compared_as_text():
    assessment = Scene().plot("9", "A", 0.5).plot("10", "B", 0.5).assess()  # Rs 4,805
    assert amounts(assessment, "general_premium") == [rs(2402), rs(2403)]
    assert any("rounded down so that the shares add up" in s for s in working(assessment, "A"))


def test_a_tie_between_metayer_and_owner_goes_to_the_metayer():
    assessment = Scene().plot("H1", "B", 1, owner_account="A", owner_share=pct(50)).assess()
    assert amounts(assessment, "general_premium") == [rs(2402), rs(2403)]
    assert "Owner's part: 50% of Rs 4,805; the odd half goes to the métayer = Rs 2,402" in working(
        assessment, "A"
    )


@given(
    st.integers(0, 10**9),
    st.lists(st.integers(0, 10**7), min_size=1, max_size=30).filter(any),
    st.sampled_from([1, 100]),
)
def test_shares_add_up_to_the_whole_and_each_is_within_a_coin(coins, weights, coin):
    shares = apportion(coins * coin, weights, coin)
    assert sum(shares) == coins * coin
    for share, weight in zip(shares, weights, strict=True):
        assert share % coin == 0
        assert abs(share // coin * sum(weights) - coins * weight) < sum(weights)


@pytest.mark.parametrize(("now", "met", "shown"), [(64, True, 8000), ("64.001", False, 8001)])
def test_exactly_80_percent_meets_the_event_test_and_a_kilogram_more_does_not(now, met, shown):
    (test,) = Scene().plot("H1", "A", 10, now).assess().event_tests
    assert (test.meets_test, test.percentage) == (met, shown)


def test_large_planters_are_tested_together_and_paid_each_on_its_own_shortfall():
    assessment = Scene().plot("H1", "A", 300, 40).plot("H2", "B", 300, 85).declare(LARGE).assess()
    assert assessment.event_tests == [("North", LARGE, t(3744), t(2925), True, True)]
    assert amounts(assessment, "compensation") == [rs(10_941_840), 0]


def test_compensation_is_the_shortfall_at_the_value_percentage():
    assessment = drought().assess()
    steps = working(assessment, "A")
    assert (
        "Shortfall: 62.400 t insurable – 31.200 t accrued – 0.000 t fire sugar, not below nil "
        "= 31.200 t"
    ) in steps
    assert amounts(assessment, "compensation") == [rs(218_837), rs(145_891)]


def test_nothing_is_paid_to_a_class_that_is_not_declared_but_the_miller_follows_either():
    scene = Scene().plot("H1", "A", 10, 40).plot("H2", "B", 300, 40)
    assert not any(row.compensation for row in scene.assess().accounts)
    assessment = scene.declare(LARGE).assess()
    assert amounts(assessment, "in_event_year") == [False, True]
    assert unit(assessment).compensation == 0
    assert unit(assessment, MILLER).compensation == rs(3_189_032)  # 545.6 t – 272.8 t


def test_gaps_and_weeds_fall_on_that_account_alone():
    assessment = drought().add(findings=[Finding(YEAR, "B", "North", pct(10), pct(5))]).assess()
    steps = working(assessment, "B")
    assert (
        "Adjusted insurable sugar: 62.400 t × (1 – 10% gaps) × (1 – 5% weeds) = 53.352 t" in steps
    )
    assert (
        "Compensation after gaps and weeds: 22.152 t × Rs 20,000 × 58.45% × 4.0000 ha ÷ "
        "10.0000 ha, at most Rs 145,891 = Rs 103,583"
    ) in steps
    assert amounts(assessment, "compensation") == [rs(218_837), rs(103_583)]
    assert unit(assessment).compensation == rs(322_420)


@pytest.mark.parametrize("found", [{"gaps": pct(60)}, {"forfeited": "yes"}])
def test_wide_gaps_or_forfeiture_leave_nothing_and_pass_nothing_on(found):
    assessment = drought().add(findings=[Finding(YEAR, "B", "North", **found)]).assess()
    assert amounts(assessment, "compensation") == [rs(218_837), 0]
    assert amounts(assessment, "general_premium") == [rs(28_829), rs(19_219)]


def test_a_finding_in_another_area_or_year_reduces_nothing():
    others = [Finding(YEAR, "B", "South", pct(50)), Finding(YEAR - 1, "B", "North", pct(50))]
    assert unit(drought().add(findings=others).assess()).compensation == rs(364_728)


@pytest.mark.parametrize(
    ("declared", "ordered", "last_day"),
    [
        (date(2025, 2, 12), None, "2025-11-12"),
        (date(2025, 5, 31), None, "2026-03-02"),  # 28 February is a Saturday
        (date(2025, 2, 12), date(2025, 3, 3), "2025-11-12"),
        (date(2025, 2, 12), date(2025, 10, 6), "2026-01-06"),
    ],
)
def test_the_time_to_claim_is_nine_months_or_three_from_a_later_order(declared, ordered, last_day):
    scene = Scene().plot("H1", "A", 1, 40).declare(on=declared, court_order_on=ordered)
    assert [day.value for day in scene.assess().working("A").last_days] == [last_day]
