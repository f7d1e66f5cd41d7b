"""Sections 24(2), 29 and 30: a crop year estimated from the register (ruling 31)."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from sifdesk.law.assessment import AccountWorking, Assessment, UnitResult
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.event_year import EventTest, event_tests
from sifdesk.law.expected_harvest import as_expected
from sifdesk.law.facts import Facts
from sifdesk.law.missing import Missing, MissingFigureLog, MissingFigures
from sifdesk.law.plantations import Plantations
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents
from sifdesk.law.rates import Rates
from sifdesk.law.records import Books, Declaration, Price, UnitKey
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.valuation import (
    Valuation,
    planters_units,
    sugar_of_units,
    value_pools,
    value_sugars,
)

Harvests = Mapping[str, BasisPoints]  # by enlarged area, as a part of its insurable sugar
HIGHEST_HARVEST: BasisPoints = 2 * WHOLE


class AreaEstimate(NamedTuple):
    """One enlarged area's general insurance at one harvest."""

    enlarged_area: str
    harvest: BasisPoints
    tests: list[EventTest]
    units: list[UnitResult]
    missing: tuple[Missing, ...] = ()  # with any, the compensation is unknown and shown as nil

    @property
    def compensation(self) -> Cents:
        return sum(unit.compensation for unit in self.units)


class Season:
    """A crop year's units and insurable sugar, ready to be estimated at any harvest."""

    def __init__(self, books: Books, rates: Rates) -> None:
        """Raise MissingFigures if even a normal harvest cannot be estimated."""
        # Hectares actually cut are not known yet, whatever the Board's setting.
        rates = replace(rates, insure_hectares_cut=rates.insure_hectares_cut._replace(value=0))
        # Section 22(2A) shares by the sugar really accrued, which is not known yet either.
        decisions = [row for row in books.decisions if row.kind != DecisionKind.MILLED_TOGETHER]
        books = replace(books, decisions=decisions)
        self.facts, gaps = Facts(books, rates), MissingFigureLog()
        self._units = planters_units(self.facts, gaps)
        self.sugars = sugar_of_units(self._units, self.facts, gaps)
        self.areas = sorted({unit.key.enlarged_area for unit in self._units})
        self._known: dict[tuple[str, BasisPoints], AreaEstimate] = {}
        if not self.areas:
            gaps.stop_if_any()
        facts, sugars = self._supposing(dict.fromkeys(self.areas, WHOLE))
        value_sugars(self._units, sugars, facts, gaps)

    @property
    def prices_not_fixed(self) -> list[Price]:
        """Return the earlier prices that stand in for those that the year lacks."""
        year, prices = self.facts.crop_year, sorted(self.facts.books.prices)
        latest = {row.insured_class: row for row in prices if row.crop_year <= year}
        return [row for row in latest.values() if row.crop_year < year]

    def valued(
        self, harvests: Harvests, *, declare: bool = True
    ) -> tuple[Facts, dict[UnitKey, UnitSugar], dict[UnitKey, Valuation]]:
        """Value the units of these areas, or raise MissingFigures."""
        facts, sugars = self._supposing(harvests, declare=declare)
        units = [sugar.unit for sugar in sugars.values()]
        return facts, sugars, value_sugars(units, sugars, facts, MissingFigureLog())

    def area_at(self, area: str, harvest: BasisPoints) -> AreaEstimate:
        """Estimate one area's units as `Estimate` would, but quickly, leaving out the accounts."""
        if (area, harvest) not in self._known:
            try:
                found = self._area_at(area, harvest, declare=True)
            except MissingFigures as error:
                found = self._area_at(area, harvest, declare=False)._replace(missing=error.missing)
            self._known[area, harvest] = found
        return self._known[area, harvest]

    def _area_at(self, area: str, harvest: BasisPoints, *, declare: bool) -> AreaEstimate:
        facts, sugars, valuations = self.valued({area: harvest}, declare=declare)
        pooled = value_pools([sugar.unit for sugar in sugars.values()], facts)
        units = []
        for key, unit in valuations.items():
            paid = unit.compensation.value
            if key in sugars and (paid or unit.destroyed or pooled):
                paid = Plantations(sugars[key], unit, facts, pooled).compensation_paid()
            units.append(UnitResult.of(unit, sugars.get(key), paid))
        return AreaEstimate(
            area, harvest, event_tests(sugars.values(), facts.books, facts.rates), units
        )

    def _supposing(
        self, harvests: Harvests, *, declare: bool = True
    ) -> tuple[Facts, dict[UnitKey, UnitSugar]]:
        """Return the facts and sugar at these harvests. An area that meets the test is declared."""
        facts, books = copy(self.facts), self.facts.books
        sugars = {
            key: as_expected(sugar, harvests[key.enlarged_area])
            for key, sugar in self.sugars.items()
            if key.enlarged_area in harvests
        }
        day = facts.limits.for_declaration()
        declared = [
            Declaration(facts.crop_year, test.enlarged_area, test.insured_class, "", day)
            for test in event_tests(sugars.values(), books, facts.rates)
            if test.meets_test and declare
        ]
        facts.books = replace(books, declarations=declared, expected_harvests=harvests)
        return facts, sugars


class Estimate(Assessment):
    """Every unit's and account's amounts at the expected harvests, by the assessment's rules."""

    def __init__(self, season: Season, harvests: Harvests) -> None:
        """Estimate the year, or raise MissingFigures. Every area must have a harvest."""
        self.harvests = {area: harvests[area] for area in season.areas}
        self._share_out(*season.valued(self.harvests))

    def working(self, account: str) -> AccountWorking:
        """Return an account's working. Nothing is really declared, so no time to claim runs."""
        return super().working(account)._replace(last_days=())
