"""Reduced premiums, limitation, special duty and assistance. The figures are worked by hand."""

import pytest

from sifdesk.errors import Refused
from sifdesk.law.money.limits import least_reduction
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.money import measures
from sifdesk.office.money.manual_entries import make_entry
from sifdesk.store.tables.money import Basis, MeasureKind, Purpose
from tests.helpers import enter
from tests.office.money.scene import (
    ANIL,
    DAY,
    ESTATE,
    FIRE,
    GENERAL,
    IQBAL,
    MARIE,
    MILL,
    advice,
    approved,
    balances,
    debit,
    expected,
    pay,
    rs,
    sent,
    under,
)


def record(office, kind, year=2023, **terms):
    return measures.record_measure(office, kind, year, "GN 1 of 2024", DAY, **terms)


def test_the_consolidated_fund_owes_the_reduction_and_the_ranking_keeps_the_full_premium(five):
    record(five, MeasureKind.REDUCTION, percent=5000, most_sugar=60_000)
    approved(five)
    halves = {MARIE: rs(3_541), ANIL: rs(9_914), IQBAL: rs(2_833)}  # 2,832.50 rounds up
    assert under(five, "general_premium") == {MILL: rs(407_141), ESTATE: rs(1_265_084), **halves}
    assert debit(five, "consolidated-fund") == rs(3_541 + 9_914 + 2_832)
    assert debit(five, GENERAL) == rs(10_445_368 - 1_704_800 - 150)
    assert [unit.ranking for unit in assess(five, 2024).units] == [62, 54, 52]


@pytest.mark.parametrize(
    ("group", "relieved"),
    [
        ({"most_sugar": 13_759}, 7_082 + 19_828 + 5_665),  # 78% of 17.640 t, exactly
        ({"most_sugar": 13_758}, 7_082 + 5_665),
        ({"most_area": 20_000}, 7_082 + 5_665),
        ({"most_area": 19_999}, 5_665),
        ({"place": "riviere du rempart"}, 7_082),
    ],
)
def test_a_group_is_set_by_tonnage_area_or_place(five, group, relieved):
    number = record(approved(five), MeasureKind.REDUCTION, percent=10_000, **group)
    assert debit(five, "consolidated-fund") == rs(relieved)
    measures.withdraw_measure(five, number, "Revoked")
    assert balances(five) == expected(2023)


def test_an_account_a_cent_short_needs_the_least_reduction_that_there_is():
    owed = rs(10_445_368)
    assert [least_reduction(owed, held) for held in (owed, owed - 1, 0, -5)] == [
        0,
        1,
        10_000,
        10_000,
    ]
    assert [least_reduction(rs(1000), held) for held in (rs(750), rs("749.99"))] == [2500, 2501]


def test_a_limitation_is_only_proposed_until_the_regulation_is_recorded(five):
    proposal = measures.propose_limitation(approved(five), 2023, GENERAL)
    assert proposal == (2023, GENERAL, rs(10_445_368), rs(1_704_950), 8368)  # 83.677…%
    assert balances(five) == expected(2023)
    record(five, MeasureKind.LIMITATION, fund=GENERAL, percent=8368)
    assert -rs(1_045) < debit(five, GENERAL) <= 0  # it fits, and 0.01% less would not
    assert measures.propose_limitation(five, 2023, GENERAL) == proposal
    assert advice(five, pay(five, set_off=False), ANIL) == [
        ("owed", "compensation", rs(76_764)),
        ("limited", "compensation", -rs("64236.12")),
    ]
    with pytest.raises(Refused, match="already recorded"):
        record(five, MeasureKind.LIMITATION, fund=GENERAL, percent=100)


def test_the_fire_account_is_limited_apart(five):
    assert measures.propose_limitation(approved(five), 2023, FIRE).reduction == 0
    assert measures.propose_limitation(five, 2023, FIRE, rs(8_400)).reduction == 2000
    record(five, MeasureKind.LIMITATION, fund=FIRE, percent=2000)
    assert under(five, "fire_compensation") == {MILL: -rs(1_848), MARIE: -rs(6_552)}


@pytest.mark.parametrize(
    ("basis", "fund", "duty"),
    [
        (Basis.SUGAR_ACCRUED, "reserve-fund", "153577.90"),
        (Basis.INSURABLE_SUGAR, "reinsurance-fund", "238299.40"),
    ],
)
def test_special_duty_goes_to_the_fund_that_the_levy_names(five, basis, fund, duty):
    with pytest.raises(Refused, match="fund"):
        record(approved(five), MeasureKind.DUTY, basis=basis, rate=rs(100), fund=GENERAL)
    record(five, MeasureKind.DUTY, basis=basis, rate=rs(100), fund=fund)
    assert (debit(five, "syndicate"), debit(five, fund)) == (rs(duty), -rs(duty))
    make_entry(five, "special_duty", rs(duty), DAY, "Advice 7", crop_year=2023)
    assert debit(five, "syndicate") == 0


def test_flat_assistance_counts_a_part_of_a_tonne_as_one_for_each_insured(five):
    record(five, MeasureKind.ASSISTANCE, basis=Basis.FLAT, rate=rs(1_250))
    assert under(five, "assistance") == {
        MILL: -rs(336 * 1_250),  # 335.952 t
        ESTATE: -rs(1_177 * 1_250 + 1_250),  # 1,176.240 t on two holdings; a fifth of the métayer's
        MARIE: -rs(5 * 1_250),  # 4.914 t
        ANIL: -rs(14 * 1_250),  # 13.759 t
        IQBAL: -rs(5_000),
    }


def test_a_top_up_pays_only_what_compensation_leaves_short(five):
    with pytest.raises(Refused, match="Approve crop year 2023"):
        record(five, MeasureKind.ASSISTANCE, basis=Basis.TOP_UP, rate=rs(6_000))
    record(approved(five), MeasureKind.ASSISTANCE, basis=Basis.TOP_UP, rate=rs(6_000))
    assert sent(five, pay(five, Purpose.ASSISTANCE)) == {ANIL: rs(14 * 6_000 - 76_764)}


def test_the_two_schemes_of_the_act_are_preloaded_and_ask_for_what_they_lack(five):
    schemes = measures.assistance_in_the_act()
    assert [(s.crop_year, s.basis, s.rate) for s in schemes] == [
        (2014, Basis.TOP_UP, rs(2_000)),
        (2016, Basis.FLAT, rs(1_250)),
    ]
    with pytest.raises(Refused, match="No holding is registered for crop year 2016"):
        measures.record_measure(five, day=DAY, **schemes[1]._asdict())
    enter(
        five,
        registrations="crop_year,holding,account,factory_area,area_under_cane_ha,area_to_harvest_ha,"
        f"registered_on\n2016,H3,{MARIE},Mon Loisir,2,2,2016-05-01\n",
        harvests="crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n2016,H3,2,100,10\n",
    )
    with pytest.raises(Refused, match="planters_share is not known for crop year 2016"):
        measures.record_measure(five, day=DAY, **schemes[1]._asdict())
    enter(five, rates="rate,from_crop_year,value,source\nplanters_share,2016,78,The Act of 2016\n")
    measures.record_measure(five, day=DAY, **schemes[1]._asdict())
    assert under(five, "assistance", 2016) == {MARIE: -rs(8 * 1_250)}


def test_a_measure_keeps_only_its_own_terms_and_is_not_recorded_twice(five):
    terms = {"basis": Basis.SUGAR_ACCRUED, "fund": "reserve-fund"}
    first = record(five, MeasureKind.DUTY, rate=100, percent=5000, **terms)
    with pytest.raises(Refused, match="already recorded"):
        measures.record_measure(five, MeasureKind.DUTY, 2023, "GN 2", today(), rate=100, **terms)
    record(five, MeasureKind.DUTY, rate=200, **terms)
    measures.withdraw_measure(five, first, "Revoked")
    record(five, MeasureKind.DUTY, rate=100, **terms)
    found = [(one.rate, one.percent, one.withdrawn) for one in measures.posted_measures(five)]
    assert found == [(100, None, None), (200, None, None), (100, None, "Revoked")]
