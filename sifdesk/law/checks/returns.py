"""Returns that are lacking or that disagree, and prices that are far out."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median_high

from sifdesk.law.checks.check import Check, far_apart, hectares, tonnes
from sifdesk.law.destroyed import area_left
from sifdesk.law.event_year import EventTest
from sifdesk.law.facts import Facts
from sifdesk.law.messages import message
from sifdesk.law.miller import preceding_returns
from sifdesk.law.quantities import WHOLE, Kilograms, Measure, Quantity, half_up
from sifdesk.law.records import CLASS_NAMES, FactoryReturn
from sifdesk.law.working import Source

PRICE_YEARS = 3  # so that one year typed wrongly throughout is outvoted


def return_checks(tests: Sequence[EventTest], facts: Facts) -> Iterator[Check]:
    accrued: Counter[str] = Counter()
    for test in tests:
        accrued[test.enlarged_area] += test.sugar_accrued
    for (year, area), current in facts.returns.items():
        if year == facts.crop_year:
            yield from _against_harvests(current, accrued[area], facts)
            for row in (*preceding_returns(area, facts.returns, facts.rates), current):
                yield from _millers_part(row, facts)
    yield from _missing_harvests(facts)
    yield from _prices(facts)


def _against_harvests(row: FactoryReturn, accrued: Kilograms, facts: Facts) -> Iterator[Check]:
    difference = abs(row.sugar_to_planters - accrued)
    if difference * WHOLE > accrued * facts.rates.check_return_tolerance.value:
        text = message(
            "The factory return of {area} gives planters {returned} of sugar, but their harvests "
            "come to {accrued}.",
            area=row.enlarged_area,
            returned=tonnes(row.sugar_to_planters),
            accrued=tonnes(accrued),
        )
        yield Check("factory-return", row.miller_account, "", text, _source(row))


def _millers_part(row: FactoryReturn, facts: Facts) -> Iterator[Check]:
    rates = facts.rates
    usual = half_up(row.sugar_to_planters * rates.millers_share.value, rates.planters_share.value)
    if far_apart(row.sugar_to_miller, usual, rates.check_miller_factor.value):
        text = message(
            "The {year} factory return of {area} leaves the miller {left} of sugar. With "
            "{planters} to planters, about {usual} would be usual.",
            year=row.crop_year,
            area=row.enlarged_area,
            left=tonnes(row.sugar_to_miller),
            planters=tonnes(row.sugar_to_planters),
            usual=tonnes(usual),
        )
        yield Check("factory-return", row.miller_account, "", text, _source(row))


def _missing_harvests(facts: Facts) -> Iterator[Check]:
    holdings = facts.registered.values()
    # An area with no harvest at all is caught once, by its factory return.
    returns_in = {facts.enlarged[h.factory_area] for h in holdings if h.holding in facts.harvested}
    for holding in holdings:
        if (
            area_left(holding, facts.decisions)
            and holding.holding not in facts.harvested
            and facts.enlarged[holding.factory_area] in returns_in
        ):
            text = message(
                "Holding {holding} is registered to harvest {area} in {year}, but has no return. "
                "If nothing was cut, enter a harvest of 0.",
                holding=holding.holding,
                area=hectares(holding.area_to_harvest),
                year=facts.crop_year,
            )
            source = Source("harvests", holding[:2])
            yield Check("missing-return", holding.account, holding.holding, text, source)


def _prices(facts: Facts) -> Iterator[Check]:
    prices = [row for row in facts.books.prices if row.crop_year == facts.crop_year]
    years = range(facts.crop_year - PRICE_YEARS, facts.crop_year)
    earlier = [row.price for row in facts.books.prices if row.crop_year in years]
    factor = facts.rates.check_price_factor.value
    # Earlier prices judge alone only while they bear each other out: one may be a slip itself.
    trusted = len(earlier) > 1 and not far_apart(min(earlier), max(earlier), factor)
    witnesses = earlier if trusted else [*earlier, *(row.price for row in prices)]
    for row in prices:
        usual = median_high(witnesses)
        if len(witnesses) == len(prices) == 2:  # either may be the wrong one
            usual = sum(witnesses) - row.price
        if far_apart(row.price, usual, factor):
            text = message(
                "{insured_class}: the sugar price is {price}, where other prices are near {usual}.",
                insured_class=message(CLASS_NAMES[row.insured_class]),
                price=Quantity(row.price, Measure.RUPEES),
                usual=Quantity(usual, Measure.RUPEES),
            )
            yield Check("price", "", "", text, Source("prices", row[:2]))


def _source(row: FactoryReturn) -> Source:
    return Source("factory_returns", row[:2])
