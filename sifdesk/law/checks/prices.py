"""Prices that are far from the others, and rankings that differ from the formula's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median_high

from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Check, far_apart, rupees
from sifdesk.law.checks.spread import apart
from sifdesk.law.checks.stakes import Stakes
from sifdesk.law.facts import Facts
from sifdesk.law.messages import message
from sifdesk.law.quantities import Cents
from sifdesk.law.ranking import formula_ranking
from sifdesk.law.records import CLASS_NAMES, Price, UnitKey
from sifdesk.law.working import Source

PRICE_YEARS = 3  # so that one year typed wrongly throughout is outvoted
_CLASSES_APART = 1.3  # one year's three prices come from the same sales, so they move together


def price_checks(facts: Facts, stakes: Stakes) -> Iterator[Check]:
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
        if not far_apart(row.price, usual, factor):
            usual = _of_other_classes(row, facts.books.prices, usual)
        if usual:
            text = message(
                "{insured_class}: the sugar price is {price}, where other prices are near {usual}.",
                insured_class=message(CLASS_NAMES[row.insured_class]),
                price=rupees(row.price),
                usual=rupees(usual),
            )
            stake = stakes.of_price(row.insured_class, usual)
            yield Check("price", "", "", text, Source("prices", row[:2]), stake=stake)


def _of_other_classes(row: Price, prices: Sequence[Price], usual: Cents) -> Cents:
    """Return the other classes' price if this one stands apart as it did not last year, or 0."""

    def others(year: int) -> list[Cents]:
        return [one.price for one in prices if one.crop_year == year and one[1] != row[1]]

    now, before = others(row.crop_year), others(row.crop_year - 1)
    if len(now) < 2 or apart(min(now), max(now)) > _CLASSES_APART or apart(max(now), usual) > 2:
        return 0
    last = [one.price for one in prices if one[:2] == (row.crop_year - 1, row.insured_class)]
    ratios = [1, *(price / median_high(before) for price in last if before)]
    stands_apart = all(apart(row.price, p * r) > _CLASSES_APART for p in now for r in ratios)
    return median_high(now) if stands_apart else 0


def ranking_checks(assessment: Assessment, stakes: Stakes) -> Iterator[Check]:
    """Query an assigned ranking where the records are enough to work one out (s21(3))."""
    facts = assessment.facts
    holders: dict[tuple[str, str], list[UnitKey]] = defaultdict(list)
    for key in assessment.valuations:
        holders[key.ranked_as].append(key)
    for (account, _area), keys in holders.items():
        used = assessment.valuations[keys[0]].ranking
        formula = formula_ranking(keys[0], facts.books, facts.rates)
        if formula and formula.value != used.value:
            text = message(
                "{unit}: the Board assigned a ranking of {assigned}, but the First Schedule gives "
                "{formula}. Section 21(3) allows that only where the records are insufficient.",
                unit=keys[0].name,
                assigned=used.quantity,
                formula=formula.quantity,
            )
            source = used.source or Source("rankings", (facts.crop_year, *keys[0].ranked_as))
            stake = stakes.of_ranking(keys, formula.value)
            yield Check("ranking", account, "", text, source, stake=stake)
