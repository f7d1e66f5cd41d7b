"""Rulings 20 to 23. Every expected figure is worked by hand in the comment above it.

Unless a test says otherwise, land gave 8 t of sugar a hectare, so 6.24 t are insurable. A tonne
short is worth 20,000 × 58.45% = Rs 11,690, and its premium is 20,000 × 3.85% = Rs 770.
"""

from datetime import date

import pytest
from holidays import country_holidays
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.law.checks.check import Weight
from sifdesk.law.claims import in_time
from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.law.missing import MissingFigures
from sifdesk.law.records import GROWING_UNIT, LARGE, MILLER, Declaration, Finding
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.working import steps
from tests.law.scene import YEAR, Scene, ha, pct, rates, result, rs, t, unit, working


def decide(scene, kind, account=None, area="North", **more):
    number = len(scene.books.decisions) + 1
    head = (number, YEAR, kind, "Minute 7", date(2025, 1, 9), "chair")
    return scene.add(decisions=[Decision(*head, account, area, **more)])


def paid(scene, *accounts):
    assessment = scene.assess()
    return [result(assessment, account).compensation // 100 for account in accounts]


def drought():
    """62.4 t insurable, 31.2 t accrued: Rs 364,728, of which A has 6/10 and B 4/10."""
    return Scene().plot("H1", "A", 6, now=40).plot("H2", "B", 4, now=40).declare()


def limits(year, **own):
    holidays = frozenset(country_holidays("MU", years=range(year, year + 5)))
    return TimeLimits(rates(year, **own), holidays)


def test_the_last_days_of_section_25_fall_two_years_on_and_move_off_a_weekend():
    # 28 February 2026 is a Saturday, 31 May a Sunday, 15 July a Wednesday.
    moved, fixed = limits(2024), limits(2024, extend_to_working_day="no")
    assert (moved.for_declaration(), fixed.for_declaration()) == (
        date(2026, 3, 2),
        date(2026, 2, 28),
    )
    assert (moved.for_request(), fixed.for_request()) == (date(2026, 6, 1), date(2026, 5, 31))
    assert moved.for_answer() == date(2026, 7, 15)


def test_a_last_day_steps_over_a_weekend_and_the_public_holidays_after_it():
    # Sunday 31 December 2023, then the two days of the New Year.
    assert limits(2023).for_price() == date(2024, 1, 3)


@pytest.mark.parametrize(
    ("declared", "order", "last"),
    [
        (date(2024, 2, 12), None, date(2024, 11, 12)),
        (date(2024, 5, 31), None, date(2025, 2, 28)),  # February has no 31st
        (date(2024, 6, 12), None, date(2025, 3, 13)),  # 12 March is Independence Day
        (date(2024, 2, 12), date(2025, 1, 15), date(2025, 4, 15)),
    ],
)
def test_a_claim_is_in_time_on_the_last_day_and_not_the_day_after(declared, order, last):
    rows = [Declaration(2023, "North", LARGE, "drought", declared, order and "SCR 1", order)]
    assert in_time(last, rows, limits(2023)).met
    assert not in_time(date.fromordinal(last.toordinal() + 1), rows, limits(2023)).met


def uneven():
    """Normal years 2018 (10 t/ha), 2020 (9) and 2022 (8); the next best is 2023 (7)."""
    return Scene().plot("H1", "A", 10, past={2018: 100, 2020: 90, 2022: 80, 2023: 70})


def test_an_unreliable_normal_year_is_dropped_and_not_replaced():
    assessment = decide(uneven(), DecisionKind.UNRELIABLE_YEAR, figure=2018).assess()
    # 78% × 8.5 × 10 ha. With 2023 in its place it would be 62.4 t.
    assert unit(assessment)[4:6] == ("2020 2022", t(66.3))
    step = "Decision 1: Unreliable normal year: Minute 7 (approved by chair) = 9 January 2025"
    assert step in working(assessment, "A")


def test_with_every_normal_year_dropped_the_board_must_assess_a_yield():
    scene = uneven()
    for year in (2018, 2020, 2022):
        decide(scene, DecisionKind.UNRELIABLE_YEAR, figure=year)
    with pytest.raises(MissingFigures):
        scene.assess()
    decide(scene, DecisionKind.ASSESSED_YIELD, figure=t(5))
    assert unit(scene.assess()).insurable_sugar == t(39)  # 78% × 5 × 10 ha


@pytest.mark.parametrize(("latest", "insurable"), [(1, 62.4), (2, 66.3)])
def test_an_improved_plantation_goes_by_its_latest_normal_years(latest, insurable):
    scene = decide(uneven(), DecisionKind.IMPROVED_YIELD, figure=latest)
    assert unit(scene.assess()).insurable_sugar == t(insurable)


def test_a_decided_ranking_wins_over_the_book():
    scene = decide(drought(), DecisionKind.RANKING, figure=50)
    # 62.4 t × 20,000 × 4.40%, and 31.2 t × 20,000 × 44.20%.
    assert unit(scene.assess())[7:] == (rs(54_912), rs(275_808))


def two_estates():
    """Each has 1,872 t insurable. A accrued 936 t and B 2,106 t."""
    return Scene().plot("H1", "A", 300, now=40).plot("H2", "B", 300, now=90).declare(LARGE)


def test_canes_milled_under_another_name_share_the_insurable_sugar_by_sugar_accrued():
    scene = decide(two_estates(), DecisionKind.MILLED_TOGETHER, "A", other_account="B")
    # 3,744 t × 4/13 and × 9/13; short by 216 t and 486 t.
    large = [row for row in scene.assess().units if row.insured_class == LARGE]
    assert [row.insurable_sugar for row in large] == [t(1152), t(2592)]
    assert [row.general_premium for row in large] == [rs(887_040), rs(1_995_840)]
    assert paid(scene, "A", "B") == [2_525_040, 5_681_340]


@pytest.mark.parametrize(
    ("kind", "figure", "left"),
    [
        (DecisionKind.NEGLECT, pct(25), 164_128),  # 218,837 × 75% = 164,127.75
        (DecisionKind.NEGLECT, pct(100), 0),
        (DecisionKind.NEGLECT_AMOUNT, rs(1_000), 1_000),
        (DecisionKind.NEGLECT_AMOUNT, rs(218_838), 218_837),  # it never raises
    ],
)
def test_neglect_falls_on_that_account_alone(kind, figure, left):
    scene = decide(drought(), kind, "A", figure=figure)
    assert paid(scene, "A", "B") == [left, 145_891]
    assert unit(scene.assess()).compensation == rs(left + 145_891)


def test_neglect_of_one_holding_spares_the_others():
    scene = Scene().plot("H1", "A", 6, now=40).plot("H2", "A", 4, now=40).declare()
    assert paid(decide(scene, DecisionKind.NEGLECT, "A", holding="H1", figure=pct(100)), "A") == [
        145_891
    ]


def test_a_decision_of_forfeiture_reaches_every_area_and_fires_but_no_premium():
    scene = drought().plot("H3", "A", 1, now=40, at="S1").declare(area="South").fire("H3", 10)
    before = result(scene.assess(), "A")
    after = result(decide(scene, DecisionKind.FORFEITURE, "A", None).assess(), "A")
    assert before.fire_compensation == rs(3_900)
    assert after[1:6] == (*before[1:4], 0, 0)
    assert paid(scene, "B") == [145_891]


def test_a_controlling_planter_is_paid_on_the_pooled_shortfall_and_premiums_stay():
    before = two_estates().assess()
    scene = decide(two_estates(), DecisionKind.CONTROLLING_INTEREST, "A", other_account="B")
    # Alone, A is 936 t short. Pooled: 3,744 – 3,042 = 702 t.
    assert paid(two_estates(), "A", "B") == [10_941_840, 0]
    assert paid(scene, "A", "B") == [0, 8_206_380]
    assert [row[:4] for row in scene.assess().accounts] == [row[:4] for row in before.accounts]
    assert unit(scene.assess(), MILLER) == unit(before, MILLER)


def test_plantations_under_one_control_share_the_pool_by_area_harvested():
    scene = Scene().plot("H1", "A", 300, now=40).plot("H2", "B", 100, now=90).declare(LARGE)
    scene.plot("H3", "C", 100, now=30).declare()
    neighbour = paid(scene, "C")
    decide(scene, DecisionKind.COMMON_CONTROL, "A", controller="Holding Co")
    decide(scene, DecisionKind.COMMON_CONTROL, "B", controller="holding  co")
    # 2,496 – 1,638 = 858 t, which is Rs 10,030,020, shared 3 to 1.
    assert paid(scene, "A", "B", "C") == [7_522_515, 2_507_505, *neighbour]


def test_within_a_growing_unit_control_only_changes_who_is_paid():
    scene = decide(drought(), DecisionKind.CONTROLLING_INTEREST, "A", other_account="B")
    assert paid(scene, "A", "B") == [0, 364_728]


def flattened():
    """A lost 2 of its 6 ha, and the métayer B 1 of 4. What stood gave a normal crop."""
    scene = Scene().plot("H1", "A", 6, cut=4)
    scene.plot("H2", "B", 4, cut=3, owner_account="O", owner_share=pct(25))
    decide(scene, DecisionKind.DESTROYED_EXTENT, "A", holding="H1", figure=ha(2))
    return decide(scene, DecisionKind.DESTROYED_EXTENT, "B", holding="H2", figure=ha(1))


def test_a_destroyed_extent_leaves_the_unit_and_is_paid_net_of_its_premium():
    scene = decide(flattened(), DecisionKind.DESTROYED_RATE, figure=rs(9_000))
    assessment = scene.assess()
    # 7 ha are left: 43.68 t, and the miller has 22/78 of that.
    assert unit(assessment).insurable_sugar == t(43.68)
    assert unit(assessment, MILLER).insurable_sugar == t(12.32)
    assert not assessment.event_tests[0].meets_test
    # 18.72 t × 9,000 = 168,480, less 14,414 of premium: 154,066. Two thirds are 102,710.67,
    # and the owner has a quarter of the other 51,355.
    assert paid(scene, "A", "B", "O") == [102_711, 38_516, 12_839]
    assert result(assessment, "A").fire_premium == rs("512.18")  # 24.96 t × 20.52
    assert scene.checks() == []


def test_a_rate_below_the_premium_pays_nil_and_never_charges():
    assert paid(decide(flattened(), DecisionKind.DESTROYED_RATE, figure=rs(769)), "A") == [0]


def test_a_destroyed_extent_without_a_rate_bars_approval():
    assert {(c.kind, c.weight) for c in flattened().checks()} == {("decision", Weight.BAR)}


def test_a_unit_that_is_wholly_destroyed_pays_no_premium_and_is_compensated():
    scene = Scene().plot("H1", "A", 1, now=None)
    decide(scene, DecisionKind.DESTROYED_EXTENT, "A", holding="H1", figure=ha(1))
    decide(scene, DecisionKind.DESTROYED_RATE, figure=rs(9_000))
    # 6.24 t × 9,000 = 56,160, less 4,805.
    assert result(scene.assess(), "A")[1:5] == (0, 0, 0, rs(51_355))


def test_a_finding_of_forfeiture_takes_the_destroyed_extent_too():
    scene = decide(flattened(), DecisionKind.DESTROYED_RATE, figure=rs(9_000))
    scene.add(findings=[Finding(YEAR, "A", "North", forfeited="yes")])
    assert paid(scene, "A", "B") == [0, 38_516]


def test_a_neighbours_decision_stays_off_a_planters_letter():
    scene = decide(flattened(), DecisionKind.DESTROYED_RATE, figure=rs(9_000))
    shown = steps(scene.assess().working("A").amounts, asides=False)
    numbers = {step.label.arguments["number"] for step in shown if "Decision" in str(step.label)}
    assert numbers == {1, 3}


def test_a_decision_that_changes_nothing_is_pointed_out():
    scene = decide(uneven(), DecisionKind.UNRELIABLE_YEAR, figure=2023)
    assert [check.kind for check in scene.checks()] == ["decision"]


@given(st.sets(st.integers(0, 7)), st.integers(0, 90), st.integers(1, 10_000))
def test_whatever_is_decided_each_working_comes_to_its_result(chosen, now, cut):
    scene = two_estates().plot("H3", "C", 3, now=now).plot("H4", "C", 2, now=now, cut=1).declare()
    scene.plot("H5", "C", 1, now=now, owner_account="B", owner_share=pct(30))
    possible = [
        (DecisionKind.CONTROLLING_INTEREST, "C", {"other_account": "A"}),
        (DecisionKind.COMMON_CONTROL, "B", {"controller": "X"}),
        (DecisionKind.MILLED_TOGETHER, "A", {"other_account": "B"}),
        (DecisionKind.DESTROYED_EXTENT, "C", {"holding": "H4", "figure": cut}),
        (DecisionKind.DESTROYED_RATE, None, {"figure": rs(9_000)}),
        (DecisionKind.NEGLECT, "C", {"figure": cut}),
        (DecisionKind.FORFEITURE, "B", {}),
        (DecisionKind.IMPROVED_YIELD, None, {"figure": 1}),
    ]
    for kind, account, more in (possible[index] for index in chosen):
        decide(scene, kind, account, **more)
    assessment = scene.assess()
    for row in assessment.accounts:
        assert tuple(a.value for a in assessment.working(row.account).amounts) == row[1:6]
        assert row.compensation >= 0
        assert row.compensation % 100 == 0
        assert working(assessment, row.account)
    totals = [sum(r.compensation for r in rows) for rows in (assessment.accounts, assessment.units)]
    assert totals[0] == totals[1]
    assert unit(assessment, GROWING_UNIT).general_premium > 0
