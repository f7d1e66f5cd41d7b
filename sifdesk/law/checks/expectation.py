"""The cane yield to expect of a holding: its own usual yield, times that year's weather.

Medians are used throughout, so that a slip cannot move the figure it is measured against.
"""

from statistics import median_high

import numpy as np

from sifdesk.law.checks.harvest_table import AreaYear, HarvestTable, counts, medians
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
        self._enlarged, self._row_of = table.facts.enlarged, table.row_of
        yields, span = table.yields, table.years
        known = medians(yields)[counts(yields) >= FEWEST].tolist()
        # A holding with too short a history borrows the island's, or failing that the setting.
        self.typical = table.facts.rates.check_usual_cane_yield.value
        if len(known) >= FEWEST:
            self.typical = int(median_high(known))
        levels = [usual / (self.typical or 1) for usual in known]
        self.among_holdings = band_of(levels, Band(0, 10))
        own = np.where(counts(yields) >= FEWEST - 1, yields, np.nan)
        self.usual = medians(own, np.where(counts(yields) < FEWEST, self.typical, np.nan))

        self._relative = table.in_order(np.floor(yields * WHOLE / np.maximum(self.usual, 1)))
        self.witnesses: dict[AreaYear, int] = {}  # the harvests that each weather is taken from
        self._weather = {
            area: {year: self._weather_in(area, year) for year in span} for area in self._enlarged
        }
        self.weather = table.for_each_holding(
            {area: list(years.values()) for area, years in self._weather.items()}
        )
        strays = [one for year in span for one in self._strays(year)]
        self.spread = band_of(strays, _UNKNOWN_SPREAD).widened(_LEAST_SPREAD)
        self.spreads = {
            area: [self._spread_in(area, year) for year in span] for area in self._enlarged
        }

    def of(self, holding: Registration) -> tuple[Kilograms, dict[int, BasisPoints]]:
        """Return a holding's usual cane a hectare, and each year's weather as a part of that."""
        usual = self.usual[self._row_of[holding.holding], 0]
        return int(usual), self._weather[holding.factory_area]

    def _weather_in(self, factory_area: str, crop_year: int) -> BasisPoints:
        """Return a year's yield as a part of the usual one.

        It is taken from the nearest that has enough holdings: the factory area, the enlarged area
        or the island.
        """
        enlarged = self._enlarged[factory_area]
        neighbours = [area for area, other in self._enlarged.items() if other == enlarged]
        self.witnesses[factory_area, crop_year] = len(self._in(factory_area, crop_year))
        for areas in ([factory_area], neighbours, list(self._enlarged)):
            relative = [part for area in areas for part in self._in(area, crop_year)]
            if len(relative) >= FEWEST:
                break
        else:
            relative = [*relative, WHOLE] if len(relative) == FEWEST - 1 else [WHOLE]
        weather = int(median_high(relative))
        return weather if WORST_WEATHER <= weather <= BEST_WEATHER else WHOLE

    def _in(self, factory_area: str, crop_year: int) -> list[float]:
        """Return a year's yields in order, each as a part of its holding's usual one."""
        return self._relative.get((factory_area, crop_year), [])

    def _strays(self, crop_year: int) -> list[float]:
        return [one for area in self._enlarged for one in self._strays_in(area, crop_year)]

    def _strays_in(self, factory_area: str, crop_year: int) -> list[float]:
        """Return a sample of harvests, each as a ratio to what was expected of it."""
        ordered = self._in(factory_area, crop_year)
        weather, step = self._weather[factory_area][crop_year], len(ordered) // _SAMPLE + 1
        return [part / weather for part in ordered[step // 2 :: step]]

    def _spread_in(self, factory_area: str, crop_year: int) -> Band:
        """Return the usual spread, or a bad year's own, since bad weather falls unevenly."""
        if self._weather[factory_area][crop_year] > WHOLE * _LEAST_SPREAD.low:
            return self.spread
        return band_of(self._strays_in(factory_area, crop_year), self.spread).widened(self.spread)
