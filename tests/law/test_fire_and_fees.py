"""Sections 34 to 40 and the Fifth Schedule."""

from dataclasses import replace
from datetime import date

import pytest

from sifdesk.law.records import MILLER, Registration
from tests.law.scene import Scene, ha, pct, result, rs, unit, working

MILL = "North mill"


def plot(area=10, now=80):
    return Scene().plot("H1", "A", area, now)


def held(scene, year, account, holding="H1"):
    row = Registration(year, holding, account, "N1", ha(10), ha(10), date(year, 5, 1))
    return scene.add(registrations=[row])


@pytest.mark.parametrize(
    ("area", "burnt_on", "premium"),
    [
        (10, date(2024, 5, 31), "2133.46"),  # 62.4 t × 34.19
        (10, date(2023, 5, 31), "1706.64"),  # × 27.35
        (10, date(2022, 5, 31), "1280.45"),  # × 20.52
        (10, date(2024, 6, 1), "1280.45"),  # this year's fire counts from the next
        (300, date(2023, 6, 1), "50562.72"),  # 1,872 t × 27.01
        (300, date(2022, 6, 1), "40453.92"),  # × 21.61
        (300, date(2021, 6, 1), "30345.12"),  # × 16.21
    ],
)
def test_the_discount_level_goes_by_the_crop_year_of_the_last_fire(area, burnt_on, premium):
    scene = held(held(plot(area), 2022, "A"), 2023, "A").fire("H1", 7, burnt_on)
    assert result(scene.assess(), "A").fire_premium == rs(premium)


def test_the_discount_follows_the_cultivator_and_not_the_land():
    scene = held(plot().plot("H2", "Seller", 10), 2023, "Seller").fire("H1", 7, date(2023, 9, 4))
    buyer, seller = (working(scene.assess(), account) for account in ("A", "Seller"))
    assert "Fire premium of the holding: 62.400 t × Rs 20.52 a tonne = Rs 1,280.45" in buyer
    assert (
        "Fire premium a tonne: Level NCD1: fire F1 of last crop year was compensated = Rs 34.19"
    ) in seller


@pytest.mark.parametrize(
    "unpaid", [{"lost": None}, {"lost": 7, "ground": "c"}, {"lost": 7, "posted": date(2023, 10, 4)}]
)
def test_a_fire_that_was_not_compensated_costs_no_discount(unpaid):
    scene = held(plot(), 2023, "A").fire("H1", day=date(2023, 9, 4), **unpaid)
    assert result(scene.assess(), "A").fire_premium == rs("1280.45")


def test_the_miller_pays_22_78ths_of_the_planters_fire_premiums():
    assert (
        "Fire premium of the miller: Rs 1,280.45 due from the area's planters × 22% ÷ 78% "
        "= Rs 361.15"
    ) in working(plot().assess(), MILL)


def test_fire_compensation_is_rounded_fire_by_fire_and_shared_in_cents():
    scene = Scene().plot("H1", "A", 10, owner_account="B", owner_share=pct(25))
    assessment = scene.fire("H1", "1.001").fire("H1", "1.001").assess()  # Rs 390.39 each
    paid = [result(assessment, account).fire_compensation for account in ("A", "B", MILL)]
    assert paid == [rs("585.58"), rs("195.20"), rs("220.22")]


@pytest.mark.parametrize("ground", "abcde")
def test_a_ground_of_refusal_bars_planter_and_miller(ground):
    assessment = plot().fire("H1", 10, ground=ground).assess()
    assert [row.fire_compensation for row in assessment.accounts] == [0, 0]
    assert assessment.working("A").amounts[-1].inputs[0].section == f"s37(2)({ground})"


@pytest.mark.parametrize(
    ("burnt", "posted", "extend", "in_time"),
    [
        (2, 12, "yes", True),
        (2, 13, "yes", False),
        (4, 16, "yes", True),  # the tenth day is a Saturday
        (4, 17, "yes", False),
        (4, 14, "no", True),
        (4, 15, "no", False),
        (9, 20, "yes", True),  # the tenth day is a public holiday
        (9, 20, "no", False),
    ],
)
def test_notice_is_in_time_until_the_tenth_day(burnt, posted, extend, in_time):
    scene = plot().fire("H1", 10, date(2024, 9, burnt), date(2024, 9, posted))
    scene.books = replace(scene.books, public_holidays=frozenset({date(2024, 9, 19)}))
    paid = [row.fire_compensation for row in scene.assess(extend_to_working_day=extend).accounts]
    assert paid == ([rs(3900), rs(1100)] if in_time else [0, 0])


def test_sugar_paid_for_as_a_fire_is_not_paid_for_again():
    assessment = plot(now=40).declare().fire("H1", 100).fire("H1", 50, ground="c").assess()
    assert (
        "Fire sugar: 78% × 100.000 t of cane lost in compensated fires × 10% extraction = 7.800 t"
    ) in working(assessment, "A")
    assert unit(assessment).compensation == rs(273_546)  # 62.4 t – 31.2 t – 7.8 t
    assert unit(assessment, MILLER).compensation == rs(77_154)  # 17.6 t – 8.8 t – 2.2 t


def test_with_nothing_milled_fire_sugar_takes_the_extraction_of_the_normal_years():
    steps = working(plot(now=None).declare().fire("H1", 100).assess(), "A")
    assert "Extraction of the unit: 240.000 t of sugar ÷ 2,400.000 t of cane = 10%" in steps


@pytest.mark.parametrize(
    ("areas", "fee"), [([2], 120), (["2.0001"], 130), ([0.4, 0.4], 110), ([0.6, 0.6], 120)]
)
def test_one_late_fee_is_charged_on_the_hectares_added_up_and_then_rounded_up(areas, fee):
    scene = Scene().plot("In time", "A", 5, registered_on=date(2024, 5, 31))
    for number, area in enumerate(areas):
        scene.plot(f"H{number}", "A", area, registered_on=date(2024, 6, 1))
    assert result(scene.assess(), "A").late_fee == rs(fee)


def test_the_metayer_pays_the_late_fee_alone():
    late = {"registered_on": date(2024, 6, 1), "owner_account": "B", "owner_share": pct(20)}
    assessment = Scene().plot("H1", "A", 1.5, **late).assess()
    assert "Fee and surcharge: Rs 100 + Rs 10 × 2 = Rs 120" in working(assessment, "A")
    assert result(assessment, "B").late_fee == 0
