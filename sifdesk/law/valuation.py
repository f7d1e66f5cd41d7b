"""From the books to each unit's premium and compensation, or to all that is missing for them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sifdesk.law.compensation import Loss, compensation, no_compensation, shortfall
from sifdesk.law.control import Pool, form_pools
from sifdesk.law.destroyed import net_of_premium, shares_by_extent
from sifdesk.law.event_year import EventTest, declarations_for, event_year, meets_event_test
from sifdesk.law.expected_harvest import as_expected
from sifdesk.law.facts import Facts
from sifdesk.law.fire_loss import counts_as_fire_sugar, fire_sugar
from sifdesk.law.land import Land
from sifdesk.law.messages import message
from sifdesk.law.milled_together import share_insurable_sugar
from sifdesk.law.miller import expected_miller_sugar, latest_miller_of, miller_of, miller_sugar
from sifdesk.law.missing import Missing, MissingFigureLog, MissingFigures
from sifdesk.law.premium import general_premium, sugar_price
from sifdesk.law.quantities import Kilograms
from sifdesk.law.ranking import ranking_of
from sifdesk.law.rates import PREMIUM_PERCENTAGE, VALUE_PERCENTAGE
from sifdesk.law.records import LARGE, MILLER, Registration, UnitKey
from sifdesk.law.sugar import UnitSugar, unit_sugar
from sifdesk.law.units import Unit, form_units
from sifdesk.law.working import Amount, Source

Weights = tuple[Amount, Amount, Amount]  # insurable sugar, sugar accrued, fire sugar


@dataclass(frozen=True)
class Valuation:
    """A unit's amounts before they are shared or reduced."""

    key: UnitKey
    insurable: Amount
    accrued: Amount
    ranking: Amount
    premium: Amount
    compensation: Amount
    loss: Loss | None  # None where there is nothing to compensate
    destroyed: Mapping[str, Amount] = field(default_factory=dict)  # its compensation, by holding


class PlaceInPool(NamedTuple):
    """Where a holding stands in the pool that it is compensated with."""

    land: Land
    place: int


def planters_units(facts: Facts, gaps: MissingFigureLog) -> list[Unit]:
    if not facts.registered:
        what = message("The registrations of crop year {year}", year=facts.crop_year)
        gaps.add(Missing(what, Source("registrations", (facts.crop_year,))))
    threshold = facts.rates.large_planter_area.value
    return form_units(list(facts.registered.values()), facts.enlarged, threshold, gaps)


def sugar_of_units(
    units: Sequence[Unit], facts: Facts, gaps: MissingFigureLog
) -> dict[UnitKey, UnitSugar]:
    sugars = {}
    for unit in units:
        with gaps.collecting():
            sugars[unit.key] = _sugar(unit, facts)
    return share_insurable_sugar(sugars, facts.decisions)


def _sugar(unit: Unit, facts: Facts) -> UnitSugar:
    assessed = facts.yields.get((unit.key.enlarged_area, unit.key.account))
    return unit_sugar(unit, facts.history, assessed, facts.rates, facts.decisions)


def value_units(facts: Facts) -> tuple[dict[UnitKey, UnitSugar], dict[UnitKey, Valuation]]:
    """Work out each unit's sugar, premium and compensation.

    Each step goes as far as it can, so that one run finds every missing figure.
    """
    gaps = MissingFigureLog()
    units = planters_units(facts, gaps)
    sugars = sugar_of_units(units, facts, gaps)
    return sugars, value_sugars(units, sugars, facts, gaps)


def value_sugars(
    units: Sequence[Unit], sugars: Mapping[UnitKey, UnitSugar], facts: Facts, gaps: MissingFigureLog
) -> dict[UnitKey, Valuation]:
    """Value these units and the millers of their areas, or raise MissingFigures."""
    expected = facts.books.expected_harvests
    land: dict[UnitKey, Sequence[Registration]] = {unit.key: unit.holdings for unit in units}
    weights: dict[UnitKey, Weights] = {}
    for key, sugar in sugars.items():
        with gaps.collecting():
            weights[key] = (sugar.insurable, sugar.accrued, _fire_sugar(sugar, facts))

    with gaps.collecting():
        sugar_price(MILLER, facts.books)  # named even while no return says who the miller is
    for area in sorted({unit.key.enlarged_area for unit in units}):
        with gaps.collecting():
            key = (latest_miller_of if expected else miller_of)(
                area, facts.returns, facts.crop_year
            )
            land[key] = ()
            planters = [unit.key for unit in units if unit.key.enlarged_area == area]
            if all(planter in weights for planter in planters):
                insurable = [weights[planter][0] for planter in planters]
                burnt = [weights[planter][2] for planter in planters]
                terms = (key, facts.returns, insurable, burnt, facts.rates)
                mill = (
                    expected_miller_sugar(*terms, expected[area])
                    if expected
                    else miller_sugar(*terms)
                )
                weights[key] = (mill.insurable, mill.accrued, mill.fire_sugar)

    valuations = {}
    for key, holdings in sorted(land.items()):
        if valuation := _value(key, holdings, weights.get(key), facts, gaps):
            valuations[key] = valuation
    gaps.stop_if_any()
    for key, sugar in sugars.items():
        valuations[key] = _with_destroyed(valuations[key], sugar, facts)
    return valuations


def value_pools(units: Sequence[Unit], facts: Facts) -> dict[str, PlaceInPool]:
    """Work out each pool's compensation, and return it by holding, or raise MissingFigures."""
    gaps, pooled = MissingFigureLog(), {}
    for pool in form_pools(units, facts.decisions):
        with gaps.collecting():
            land = _pooled_land(pool, facts)
            for place, holding in enumerate(pool.unit.holdings):
                pooled[holding.holding] = PlaceInPool(land, place)
    gaps.stop_if_any()
    return pooled


def _pooled_land(pool: Pool, facts: Facts) -> Land:
    """Value a pool as one plantation, at its leader's ranking and the large planters' price."""
    key, books, sugar = pool.unit.key, facts.books, _sugar(pool.unit, facts)
    if books.expected_harvests:
        sugar = as_expected(sugar, books.expected_harvests[key.enlarged_area])
    lead, loss, short = key._replace(insured_class=LARGE), None, None
    weights = (sugar.insurable, sugar.accrued, _fire_sugar(sugar, facts))
    if declarations := declarations_for(lead, books):
        short = shortfall(event_year(declarations, key), *weights, key)
    if short and short.value:
        ranking = ranking_of(lead, pool.unit.holdings, books, facts.rates)
        value = facts.rates.second_schedule(VALUE_PERCENTAGE, ranking)
        loss = Loss(*weights, short, sugar_price(LARGE, books), value, ranking)
    due = compensation(loss, key) if loss else no_compensation(short, key)
    due = due._replace(inputs=(*due.inputs, *facts.decisions.steps(pool.decisions)))
    return Land(sugar, due, loss, facts, pool.decisions[0].section)


def _with_destroyed(unit: Valuation, sugar: UnitSugar, facts: Facts) -> Valuation:
    if sugar.destroyed is None:
        return unit
    price = sugar_price(unit.key.insured_class, facts.books)
    percentage = facts.rates.second_schedule(PREMIUM_PERCENTAGE, unit.ranking)
    net = net_of_premium(sugar.destroyed.sugar, price, percentage, unit.key, facts.decisions)
    shares = shares_by_extent(net, sugar.destroyed.extent, sugar.unit.holdings, facts.decisions)
    return replace(unit, destroyed=shares)


def met_only_by_fire(
    tests: Iterable[EventTest], sugars: Iterable[UnitSugar], facts: Facts
) -> dict[tuple[str, str], Kilograms]:
    """Return the fire sugar of each area and class that would fail the event test without it.

    Section 25(1) wants a loss by the weather, so no declaration is proposed for these.
    """
    burnt: Counter[tuple[str, str]] = Counter()
    for sugar in sugars:
        with suppress(MissingFigures):  # the assessment asks for the extraction that is lacking
            burnt[sugar.unit.key[:2]] += _fire_sugar(sugar, facts).value
    return {
        area: burnt[area]
        for test in tests
        if test.meets_test
        and (area := (test.enlarged_area, test.insured_class))
        and not meets_event_test(
            test.insurable_sugar, test.sugar_accrued + burnt[area], facts.rates
        )
    }


def _fire_sugar(sugar: UnitSugar, facts: Facts) -> Amount:
    key = sugar.unit.key
    fires = (fire for holding in sugar.unit.holdings for fire in facts.fires_on(holding.holding))
    counted = [fire for fire in fires if counts_as_fire_sugar(fire, facts.limits)]
    assessed = facts.yields.get((key.enlarged_area, key.account))
    return fire_sugar(counted, sugar, assessed, facts.rates)


def _value(
    key: UnitKey,
    holdings: Sequence[Registration],
    weights: Weights | None,
    facts: Facts,
    gaps: MissingFigureLog,
) -> Valuation | None:
    books, rates = facts.books, facts.rates
    price = ranking = percentage = short = None
    with gaps.collecting():
        price = sugar_price(key.insured_class, books)
    with gaps.collecting():
        ranking = ranking_of(key, holdings, books, rates)
        percentage = rates.second_schedule(PREMIUM_PERCENTAGE, ranking)
    if not weights or not ranking:
        return None

    loss = None
    if declarations := declarations_for(key, books):
        short = shortfall(event_year(declarations, key), *weights, key)
    if short and short.value:  # only now is the value percentage needed, and three are lost
        with gaps.collecting():
            value_percentage = rates.second_schedule(VALUE_PERCENTAGE, ranking)
            if price:
                loss = Loss(*weights, short, price, value_percentage, ranking)
    if not price or not percentage:
        return None
    insurable, accrued, _ = weights
    premium = general_premium(insurable, price, percentage, ranking, key)
    due = compensation(loss, key) if loss else no_compensation(short, key)
    return Valuation(key, insurable, accrued, ranking, premium, due, loss)
