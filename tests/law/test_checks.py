from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from sifdesk.law.checks.check import Weight
from sifdesk.law.records import GROWING_UNIT, LARGE, MILLER, FactoryReturn, Finding, Harvest, Price
from tests.law.scene import YEAR, Scene, ha, pct, rs, said, t

CLASSES = (LARGE, GROWING_UNIT, MILLER)


def sound(now=80):
    return Scene().plot("H1", "A", 10, now)


def kinds(scene):
    return [(check.kind, check.weight) for check in scene.checks()]


def test_an_area_that_meets_the_test_and_is_not_declared_is_pointed_out():
    near, check = sound(64).checks()
    assert (near.kind, check.kind) == ("near-line", "undeclared-event")
    assert "49.920 t accrued is 80% of 62.400 t" in said(check.message)
    assert sound(64).declare().checks() == [near]
    assert sound(60).declare().checks() == []


def test_a_declaration_that_fails_the_test_bars_approval_without_a_court_order():
    assert kinds(sound().declare()) == [("declaration-fails-test", Weight.BAR)]
    assert kinds(sound().declare(LARGE)) == [("declaration-fails-test", Weight.BAR)]
    assert kinds(sound().declare(court_order="SC 1", court_order_on=date(2025, 9, 1))) == []


def test_a_holding_without_a_return_is_named_once_its_areas_returns_are_in():
    (check,) = sound().plot("H2", "B", 1, now=None).checks()
    assert check[:3] == ("missing-return", "B", "H2")
    elsewhere = sound().plot("H2", "B", 1, now=None, at="S1").checks()
    assert "missing-return" not in [check.kind for check in elsewhere]


@pytest.mark.parametrize(
    ("planters", "miller", "count"),
    [(62.4, 17.6, 0), (63, 17.6, 0), (63.1, 17.6, 1), (62.4, 176, 1)],
)
def test_a_factory_return_is_held_against_the_harvests(planters, miller, count):
    scene = sound().add(factory_returns=[FactoryReturn(YEAR, "North", "M", t(planters), t(miller))])
    assert [check[:2] for check in scene.checks()] == [("factory-return", "M")] * count


def test_a_slip_in_an_earlier_factory_return_is_caught_as_it_would_raise_fa():
    scene = sound().add(factory_returns=[FactoryReturn(2020, "North", "M", t(62), t(176))])
    assert [check.source.key for check in scene.checks()] == [(2020, "North")]


def test_rows_that_count_for_nobody_are_pointed_out():
    scene = sound().fire("H9", 7).fire("H1", None)
    scene.add(harvests=[Harvest(YEAR, "H8", ha(1), t(80), pct(10))])
    scene.add(findings=[Finding(YEAR, "Z", "North", pct(5))])
    assert [(*check[:3], check.weight) for check in scene.checks()] == [
        ("finding", "Z", "", Weight.QUERY),
        ("open-fire", "A", "H1", Weight.NOTE),
        ("unregistered", "", "H8", Weight.QUERY),
        ("unregistered", "", "H9", Weight.QUERY),
    ]


def doubted_prices(*years):
    """The prices of each year, this one first, from the last class backwards."""
    prices = [
        Price(YEAR - back, name, rs(price))
        for back, year in enumerate(years)
        for name, price in zip(reversed(CLASSES), year, strict=False)
    ]
    scene = sound()
    scene.books = replace(scene.books, prices=prices)
    return {check.source.key[1] for check in scene.checks()}


@pytest.mark.parametrize(("wrong", "count"), list(product((200_000, 2_000), (1, 2, 3))))
def test_a_price_ten_times_out_is_caught_and_does_not_taint_the_next_year(wrong, count):
    right = [20_000, 21_000, 19_000]
    slipped = [wrong, *right[1:]]
    assert doubted_prices(slipped) == {MILLER}
    assert MILLER in doubted_prices(slipped[:2])
    assert doubted_prices(slipped, right[:count]) == {MILLER}
    assert doubted_prices(right, slipped[:count]) == set()
    assert doubted_prices(right[:2], slipped[:count]) == set()


@pytest.mark.parametrize("wrong", [200_000, 2_000])
def test_a_whole_year_of_wrong_prices_is_caught_and_then_outvoted(wrong):
    assert doubted_prices([wrong] * 3, [20_000] * 3) == set(CLASSES)
    assert doubted_prices([20_000] * 3, [wrong] * 3, [20_000] * 3) == set()
