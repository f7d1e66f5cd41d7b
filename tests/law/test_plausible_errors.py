"""Errors that look like ordinary figures each make one check, with its cause and its rupees."""

from dataclasses import replace
from datetime import date
from functools import cache
from random import Random

import pytest

from benchmarks import planted_errors as planted
from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Weight
from sifdesk.law.checks.year import checks_of, event_checks
from sifdesk.law.records import GROWING_UNIT, MILLER, ApprovedUnit, FactoryReturn, Harvest, Price
from tests.law.scene import YEAR, Scene, ha, pct, rs, said, t


@cache
def island():
    return planted.island(1, 180, 0.07)


def still_open(checks):
    return [check for check in checks if check.weight != Weight.NOTE]


def four(now=80):
    """Four holdings of 10 ha. At 80 t/ha they insure 4 × 10 × 8 × 78% = 249.6 t of sugar."""
    scene = Scene()
    for number in "ABCD":
        scene.plot(number, number, 10, now)
    return scene


def changed(scene, **books):
    scene.books = replace(scene.books, **books)
    return scene


@pytest.mark.parametrize(
    ("kind", "cause"),
    [
        ("registered in arpents", "arpents"),
        ("harvested in acres", "acres"),
        ("both in arpents", "arpents"),
        ("both converted twice", "converted"),
        ("an earlier year in arpents", "arpents"),
        ("an earlier year converted twice", "converted"),
        ("all earlier years in arpents", "arpents"),
        ("every year in arpents", "arpents"),
        ("cane in kilograms", "kilograms"),
        ("an earlier year in kilograms", "kilograms"),
        ("an earlier year doubled", "twice"),
        ("an old return sent again", "sent again"),
        ("an earlier year repeats another", "sent again"),
    ],
)
@pytest.mark.parametrize("scale", ["Mill", "Holding"])
def test_one_cause_makes_one_check_that_names_it(scale, kind, cause):
    name = f"{scale}: {kind}"
    books = planted.with_factory_returns(planted.KINDS[name](island(), Random(name)))
    (check,) = planted.open_checks(books)
    assert cause in said(check.message)
    assert bool(check.holding) == (scale == "Holding")


@pytest.mark.parametrize("seed", range(2))
def test_an_honest_island_with_droughts_and_wide_noise_has_at_most_one_check_in_500(seed):
    books = planted.island(seed, 1000, 0.25)
    assert len(still_open(checks_of(Assessment(books, planted.RATES)))) <= 2


def test_registrations_in_arpents_are_priced_and_do_not_prompt_a_declaration():
    scene = four()
    rows = [
        row._replace(area_under_cane=236_922, area_to_harvest=236_922)
        for row in scene.books.registrations
    ]
    assessment = changed(scene, registrations=rows).assess()
    note, check = checks_of(assessment)
    assert (note.kind, note.weight) == ("doubted-event", Weight.NOTE)
    assert said(check.message) == (
        "4 holdings in N1: the areas registered for 2024 are 2.37 times the usual (94.7688 ha). "
        "Were arpents given instead of hectares? Only with these figures is the event test met "
        "(North, Growing unit)."
    )
    # 249.6 t × 1.36922 more, ÷ 78% with the miller's, × Rs 20,000 × (3.85% + 58.45%) = Rs 5.459m.
    assert check.stake == rs(5_460_000)
    before_a_draft = event_checks(assessment.event_tests, assessment.sugars, assessment.facts)
    assert [one.kind for one in before_a_draft] == ["doubted-event"]


def test_a_holding_that_really_grew_is_not_taken_for_arpents():
    scene = four().plot("H", "H", 10, now=None)
    rows = [
        row._replace(area_under_cane=ha(23.7), area_to_harvest=ha(23.7)) if row[1] == "H" else row
        for row in scene.books.registrations
    ]
    changed(scene, registrations=rows).add(
        harvests=[Harvest(YEAR, "H", ha(23.7), t(1896), pct(10))]
    )
    assert scene.checks() == []


@pytest.mark.parametrize(
    ("now", "question"), [(160, "counted twice"), (108, None), (8, "decimal point")]
)
def test_a_tonnage_is_held_against_the_holdings_past(now, question):
    found = [said(c.message) for c in four().plot("H", "H", 1, now).checks()]
    assert [question in text for text in found] == ([True] if question else [])


def test_swapped_digits_are_named():
    scene = four().plot("H", "H", 0.35, 234.286)  # 82 t for 28 t
    (check,) = scene.checks()
    assert "Were two digits of 28.000 t swapped?" in said(check.message)


def test_a_factory_return_points_to_the_slip_that_the_history_cannot_show():
    scene = four().plot("H", "H", 10, 78)  # typed for 870 t
    sugar = (4 * 800 + 870) * 78
    scene.add(factory_returns=[FactoryReturn(YEAR, "North", "M", sugar, sugar * 22 // 78)])
    (check,) = scene.checks()
    assert "if holding H had 870.000 t of cane, not 780.000 t" in said(check.message)


def test_more_harvested_than_is_under_cane():
    (check,) = four().plot("H", "H", 1, cut=1.2).checks()
    assert check[:3] == ("over-harvest", "H", "H")


@pytest.mark.parametrize(("cut", "kinds"), [(10.2, []), (10.21, ["mill-area"])])
def test_a_mill_may_harvest_two_percent_more_than_is_registered(cut, kinds):
    scene = Scene()
    for number in "ABCD":
        scene.plot(number, number, 10, cut=cut, area_under_cane=ha(11))
    assert [check.kind for check in scene.checks()] == kinds


def test_a_fire_entered_twice_is_one_check_for_what_it_is_paid():
    scene = four().plot("H", "H", 2, cut=1.5).fire("H", 40, area=0.5)
    assert scene.checks() == []
    (check,) = scene.fire("H", 40, area=0.5).checks()
    assert (check.kind, check.source.key, check.stake) == ("fire-twice", ("F2",), rs(40 * 500))


def test_two_real_fires_on_one_holding_are_not_queried():
    scene = four().plot("H", "H", 2, cut=1).fire("H", 40, area=0.5)
    assert scene.fire("H", 37, date(YEAR, 11, 5), area=0.5).checks() == []


def test_land_cannot_be_both_paid_for_as_burnt_and_harvested():
    (check,) = four().plot("H", "H", 2, cut=1.75).fire("H", 40, area=0.5).checks()
    assert (check.kind, check.stake) == ("fire-area", rs(20 * 500))


@pytest.mark.parametrize(("now", "is_near"), [(62.3, 0), (62.4, 1), (65.6, 1), (65.7, 0)])
def test_two_points_either_side_of_the_line_are_near_it(now, is_near):
    assert [check.kind for check in four(now).checks()].count("near-line") == is_near


def test_an_area_near_the_line_names_the_figures_that_would_tip_it():
    (check,) = four(65).checks()
    # 80% of 249.6 t is 199.68 t, and 202.8 t accrued. The 3.12 t between them is 40 t of cane.
    assert "With 3.120 t less it would meet the test" in said(check.message)
    assert "610.000 t of cane on holding A in place of 650.000 t" in said(check.message)
    # At the line: 20% × 249.6 t ÷ 78% × Rs 20,000 × 58.45% = Rs 748,160.
    assert check.stake == rs(748_000)


def test_a_declaration_after_its_last_day_is_queried_unless_a_court_ordered_it():
    assert four(50).declare(on=date(2026, 3, 2)).checks() == []  # 28 February is a Saturday
    (check,) = four(50).declare(on=date(2026, 3, 3)).checks()
    assert check.kind == "late-declaration"
    order = {"court_order": "SC 1", "court_order_on": date(2026, 9, 1)}
    assert four(50).declare(on=date(2026, 9, 3), **order).checks() == []


def test_a_test_that_only_fire_meets_proposes_no_declaration_and_queries_one():
    scene = Scene().plot("H", "A", 10, cut=6).fire("H", 320, area=4)
    assert [(c.kind, c.weight) for c in scene.checks()] == [("not-to-declare", Weight.NOTE)]
    assert [c.kind for c in still_open(scene.declare().checks())] == ["declaration-by-fire"]


@pytest.mark.parametrize(("last_year", "count"), [(91, 0), (80, 1)])
def test_an_assigned_ranking_is_held_against_the_formula(last_year, count):
    """With no claim, 9.1 becomes 10.0, which is the ranking that is assigned."""
    scene = four().add(previous_year=[ApprovedUnit("North", GROWING_UNIT, "", last_year, 100, 0)])
    found = [said(check.message) for check in scene.checks()]
    assert ["10.0, but the First Schedule gives 8.8" in text for text in found] == [True] * count


def test_a_price_that_stands_apart_from_the_other_classes_is_queried():
    scene = four()
    prices = [row for row in scene.books.prices if row.insured_class != MILLER]
    (check,) = changed(scene, prices=[*prices, Price(YEAR, MILLER, rs(12_000))]).checks()
    assert check.source.key == (YEAR, MILLER)
