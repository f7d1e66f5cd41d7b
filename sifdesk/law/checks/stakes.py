"""Estimates the rupees that depend on a check. An estimate ranks checks, and is never posted.

It works on the units' totals, and takes an area that meets the event test as declared.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sifdesk.law.checks.suspect import Suspect
from sifdesk.law.event_year import meets_event_test
from sifdesk.law.facts import Facts
from sifdesk.law.premium import sugar_price
from sifdesk.law.quantities import RUPEE, TONNE, WHOLE, Cents, Kilograms
from sifdesk.law.rates import PREMIUM_PERCENTAGE, VALUE_PERCENTAGE, schedule_cell
from sifdesk.law.records import MILLER, UnitKey
from sifdesk.law.sugar import Crop, UnitSugar, crops, normal_years, preceding_crops, sugar_of
from sifdesk.law.valuation import Valuation

Tested = tuple[str, str]  # an enlarged area and a class
_COLUMNS = (PREMIUM_PERCENTAGE, VALUE_PERCENTAGE)


class Sugar(NamedTuple):
    insurable: float
    accrued: float


Sugars = Mapping[UnitKey, Sugar]


class LikelySugar:
    """Works out the planters' sugar again, with likely figures in place of doubted ones."""

    def __init__(self, sugars: Mapping[UnitKey, UnitSugar], facts: Facts) -> None:
        self._sugars, self._facts = sugars, facts
        self.typed = {k: Sugar(one.insurable.value, one.accrued.value) for k, one in sugars.items()}
        self.unit_of = {h.holding: key for key, one in sugars.items() for h in one.unit.holdings}
        self._crops: dict[UnitKey, dict[int, Crop]] = {}

    def with_mended(self, suspects: Iterable[Suspect]) -> Sugars:
        """Return the sugar of every unit, were these suspects' likely figures the right ones."""
        facts, mended = self._facts, list(suspects)
        by_year: dict[UnitKey, dict[int, Crop]] = {}
        more_land: dict[UnitKey, int] = defaultdict(int)
        for number, row in {r.holding: r for one in mended for r in one.registrations}.items():
            if key := self.unit_of.get(number):
                more_land[key] += row.area_to_harvest - facts.registered[number].area_to_harvest
        for (year, number), new in {r[:2]: r for one in mended for r in one.harvests}.items():
            if key := self.unit_of.get(number):
                years = by_year.get(key) or by_year.setdefault(key, dict(self._crops_of(key)))
                _, area, cane, sugar = years.get(year, Crop(year, 0, 0, 0))
                for old in facts.history.get(number, ()):
                    if old.crop_year == year:
                        area, sugar = area - old.area_harvested, sugar - sugar_of(old)
                years[year] = Crop(year, area + new.area_harvested, cane, sugar + sugar_of(new))
        likely = dict(self.typed)
        for key in by_year.keys() | more_land.keys():
            likely[key] = self._sugar(key, by_year.get(key), more_land.get(key, 0))
        return likely

    def meeting_the_test(self, sugars: Sugars) -> set[Tested]:
        totals: dict[Tested, list[float]] = defaultdict(lambda: [0, 0])
        for key, sugar in sugars.items():
            totals[key[:2]][0] += sugar.insurable
            totals[key[:2]][1] += sugar.accrued
        rates = self._facts.rates
        return {k for k, (i, a) in totals.items() if meets_event_test(round(i), round(a), rates)}

    def hectares_cut(self, key: UnitKey) -> int:
        return self._sugars[key].harvested.value

    def _sugar(self, key: UnitKey, years: dict[int, Crop] | None, more_land: int) -> Sugar:
        facts, unit = self._facts, self._sugars[key]
        insurable, accrued = self.typed[key]
        land, new_land = unit.to_harvest.value, unit.to_harvest.value + more_land
        this_year = years.get(facts.crop_year, unit.this_year) if years else unit.this_year
        if facts.rates.insure_hectares_cut.value:
            land, new_land = unit.this_year.area, this_year.area
        if years:
            accrued = this_year.sugar * facts.rates.planters_share.value / WHOLE
            if unit.normal_years and (before := self._normal_yield(self._crops_of(key))):
                insurable *= self._normal_yield(years) / before
        return Sugar(insurable * new_land / land if land else insurable, accrued)

    def _normal_yield(self, years: Mapping[int, Crop]) -> float:
        normal = normal_years(preceding_crops(years, self._facts.rates), self._facts.rates)
        return sum(crop.sugar for crop in normal) / (sum(crop.area for crop in normal) or 1)

    def _crops_of(self, key: UnitKey) -> dict[int, Crop]:
        if key not in self._crops:
            history, holdings = self._facts.history, self._sugars[key].unit.holdings
            self._crops[key] = crops(row for h in holdings for row in history.get(h.holding, ()))
        return self._crops[key]


class Stakes:
    """Prices changes to the units' sugar at their own prices and rankings."""

    def __init__(
        self, sugar: LikelySugar, valuations: Mapping[UnitKey, Valuation], facts: Facts
    ) -> None:
        self._sugar, self._valuations, self._facts = sugar, valuations, facts
        self._ordered = {row[1:3] for row in facts.books.declarations if row.court_order}
        self._per_tonne = {
            (key, column): sugar_price(key.insured_class, facts.books).value
            * self._percentage(column, unit.ranking.value)
            for key, unit in valuations.items()
            for column in _COLUMNS
        }
        self._typed = self._amounts(sugar.typed)

    def of_suspect(self, suspect: Suspect, likely: Sugars) -> Cents:
        """Return how far the units' amounts would move, or else the shares within them."""
        shares = 0.0
        for row in suspect.harvests:
            old, key = self._facts.harvested.get(row.holding), self._sugar.unit_of.get(row.holding)
            if old and key and old.crop_year == row.crop_year and suspect.check.holding:
                shares += self.of_land(key, abs(old.area_harvested - row.area_harvested))
        return max(self._moved(self._amounts(likely)), _rounded(shares))

    def of_land(self, key: UnitKey, area: int) -> Cents:
        """Return the part of a unit's premium and compensation that goes with so much land."""
        whole = self._sugar.hectares_cut(key)
        return _rounded(sum(self._typed[key]) * min(area / whole, 1) if whole else 0)

    def of_event(self, tested: Iterable[Tested]) -> Cents:
        """Return the compensation that these classes get in an event year, or would at the line."""
        line, total = self._facts.rates.event_threshold.value / WHOLE, 0.0
        chosen = set(tested)
        for area in {area for area, _class in chosen}:
            met = self._sugar.meeting_the_test(self._sugar.typed)
            # The miller is paid once either class is declared.
            has_miller = not any(one[0] == area for one in met - chosen)
            for key, unit in self._valuations.items():
                if (key[:2] in chosen and key[0] == area) or (
                    has_miller and key[:2] == (area, MILLER)
                ):
                    insurable, accrued = unit.insurable.value, unit.accrued.value
                    is_met = key[:2] in met or (key[1] == MILLER and chosen & met)
                    short = insurable - (accrued if is_met else min(accrued, insurable * line))
                    total += self._compensation(key, short)
        return _rounded(total)

    def of_sugar(self, key: UnitKey, weight: Kilograms) -> Cents:
        """Return the premium on some of a unit's sugar, and in an event year its compensation."""
        is_paid = self._typed[key][1] or self._valuations[key].loss
        paid = self._value(key, weight, VALUE_PERCENTAGE) if is_paid else 0
        return _rounded(self._value(key, weight, PREMIUM_PERCENTAGE) + paid)

    def of_price(self, insured_class: str, likely: Cents) -> Cents:
        typed = sugar_price(insured_class, self._facts.books).value
        amounts = (sum(both) for key, both in self._typed.items() if key[1] == insured_class)
        return _rounded(sum(amounts) * abs(likely - typed) / typed)

    def of_ranking(self, keys: Sequence[UnitKey], likely: int) -> Cents:
        total = 0.0
        for key in keys:
            for column, amount in zip(_COLUMNS, self._typed[key], strict=True):
                typed = self._percentage(column, self._valuations[key].ranking.value)
                total += amount * abs(self._percentage(column, likely) - typed) / (typed or 1)
        return _rounded(total)

    def _amounts(self, planters: Sugars) -> dict[UnitKey, tuple[float, float]]:
        """Return each unit's premium and compensation, the millers' too."""
        paid = self._sugar.meeting_the_test(planters) | self._ordered
        paid |= {(area, MILLER) for area, _class in paid}
        amounts = {}
        for key in self._valuations:
            insurable, accrued = planters.get(key) or self._millers_sugar(key, planters)
            short = insurable - accrued if key[:2] in paid else 0
            premium = self._value(key, insurable, PREMIUM_PERCENTAGE)
            amounts[key] = (premium, self._compensation(key, short))
        return amounts

    def _millers_sugar(self, key: UnitKey, planters: Sugars) -> Sugar:
        """Its insurable sugar follows the planters'. What accrued is in the factory return."""
        mill = self._valuations[key]
        typed, likely = (
            sum(sugar.insurable for other, sugar in sugars.items() if other[0] == key[0])
            for sugars in (self._sugar.typed, planters)
        )
        return Sugar(mill.insurable.value * (likely / typed if typed else 1), mill.accrued.value)

    def _moved(self, amounts: Mapping[UnitKey, tuple[float, float]]) -> Cents:
        moves = (
            abs(new - old)
            for key in amounts
            for new, old in zip(amounts[key], self._typed[key], strict=True)
        )
        return _rounded(sum(moves))

    def _compensation(self, key: UnitKey, short: float) -> float:
        loss = self._valuations[key].loss
        burnt = loss.fire_sugar.value if loss else 0
        return self._value(key, short - burnt, VALUE_PERCENTAGE) if short > burnt else 0

    def _value(self, key: UnitKey, weight: float, column: str) -> float:
        return weight * self._per_tonne[key, column] / (TONNE * WHOLE)

    def _percentage(self, column: str, ranking: int) -> int:
        """Return a cell of the Second Schedule. The nearest below stands in for a lost one."""
        cells = (schedule_cell(column, lower) for lower in range(ranking, 0, -1))
        known = self._facts.rates.by_name
        return next((known[cell].value for cell in cells if cell in known), 0)


def _rounded(cents: float) -> Cents:
    """Round to the rupee, and to three figures, since it is only an estimate."""
    whole = round(cents / RUPEE)
    return round(whole, min(3 - len(str(whole)), 0)) * RUPEE
