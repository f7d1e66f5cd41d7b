"""The cane yield to expect of a holding: its own usual yield, times that year's weather.

Medians are used throughout, so that a slip cannot move the figure it is measured against.
"""

from collections import defaultdict
from statistics import median_high

from sifdesk.law.checks.harvest_table import AreaYear, HarvestTable
from sifdesk.law.checks.spread import Band, band_of
from sifdesk.law.checks.suspect import FEWEST
from sifdesk.law.quantities import WHOLE, BasisPoints, Kilograms
from sifdesk.law.records import Registration

# A whole area beyond these bounds had its return typed in the wrong unit: that is not weather.
WORST_WEATHER: BasisPoints = 2_000
BEST_WEATHER: BasisPoints = 20_000
_UNKNOWN_SPREAD = Band(0.5, 1.5)
_LEAST_SPREAD = Band(0.9, 1.1)
_SAMPLE = 500  # figures of one factory area and year are enough to show their spread


class Expectation:
    """Each holding's usual yield, each year's weather, and how far honest harvests stray."""

    def __init__(self, table: HarvestTable) -> None:
        facts, yields = table.facts, table.yields
        self._enlarged = facts.enlarged
        self._usual = {
            number: median_high(years.values())
            for number, years in yields.items()
            if len(years) >= FEWEST
        }
        # A holding with too short a history borrows the island's, or failing that the setting.
        self.typical = facts.rates.check_usual_cane_yield.value
        if len(self._usual) >= FEWEST:
            self.typical = median_high(self._usual.values())
        levels = [usual / (self.typical or 1) for usual in self._usual.values()]
        self.among_holdings = band_of(levels, Band(0, 10))
        for number, years in yields.items():
            if len(years) < FEWEST:
                own = list(years.values()) if len(years) == FEWEST - 1 else []
                self._usual[number] = median_high([self.typical, *own])

        self._relative: dict[str, dict[int, list[BasisPoints]]]
        self._relative = defaultdict(lambda: defaultdict(list))
        for number, years in yields.items():
            relative = self._relative[facts.registered[number].factory_area]
            usual = self._usual[number] or 1
            for year, cane in years.items():
                relative[year].append(cane * WHOLE // usual)
        for relative in self._relative.values():
            for parts in relative.values():
                parts.sort()
        span = range(facts.crop_year - facts.rates.history_years.value, facts.crop_year + 1)
        self.witnesses: dict[AreaYear, int] = {}  # the harvests that each weather is taken from
        self._weather = {
            area: {year: self._weather_in(area, year) for year in span} for area in self._enlarged
        }
        strays = {year: self._strays(year) for year in span}
        pooled = band_of([one for year in span for one in strays[year]], _UNKNOWN_SPREAD)
        self.spread = pooled.widened(_LEAST_SPREAD)
        self.spreads = {
            area: {year: self._spread_in(area, year) for year in span} for area in self._enlarged
        }

    def of(self, holding: Registration) -> tuple[Kilograms, dict[int, BasisPoints]]:
        """Return a holding's usual cane a hectare, and each year's weather as a part of that."""
        return self._usual[holding.holding], self._weather[holding.factory_area]

    def _weather_in(self, factory_area: str, crop_year: int) -> BasisPoints:
        """Return a year's yield as a part of the usual one.

        It is taken from the nearest that has enough holdings: the factory area, the enlarged area
        or the island.
        """
        enlarged = self._enlarged[factory_area]
        neighbours = [area for area, other in self._enlarged.items() if other == enlarged]
        self.witnesses[factory_area, crop_year] = len(self._relative[factory_area][crop_year])
        for areas in ([factory_area], neighbours, list(self._enlarged)):
            relative = [part for area in areas for part in self._relative[area][crop_year]]
            if len(relative) >= FEWEST:
                break
        else:
            relative = [*relative, WHOLE] if len(relative) == FEWEST - 1 else [WHOLE]
        weather = median_high(relative)
        return weather if WORST_WEATHER <= weather <= BEST_WEATHER else WHOLE

    def _strays(self, crop_year: int) -> list[float]:
        return [one for area in self._enlarged for one in self._strays_in(area, crop_year)]

    def _strays_in(self, factory_area: str, crop_year: int) -> list[float]:
        """Return a sample of harvests, each as a ratio to what was expected of it."""
        ordered = self._relative[factory_area][crop_year]
        weather, step = self._weather[factory_area][crop_year], len(ordered) // _SAMPLE + 1
        return [part / weather for part in ordered[step // 2 :: step]]

    def _spread_in(self, factory_area: str, crop_year: int) -> Band:
        """Return the usual spread, or a bad year's own, since bad weather falls unevenly."""
        if self._weather[factory_area][crop_year] > WHOLE * _LEAST_SPREAD.low:
            return self.spread
        return band_of(self._strays_in(factory_area, crop_year), self.spread).widened(self.spread)
