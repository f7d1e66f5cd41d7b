"""The cane yield to expect of a holding: its own usual yield, times that year's weather.

Medians are used throughout, so that a slip cannot move the figure it is measured against.
"""

from collections import defaultdict
from statistics import median_high

from sifdesk.law.facts import Facts
from sifdesk.law.quantities import HECTARE, WHOLE, BasisPoints, Kilograms
from sifdesk.law.records import Registration

ENOUGH = 3  # the fewest figures whose median one slip cannot be
# A whole area beyond these bounds had its return typed in the wrong unit: that is not weather.
WORST_WEATHER: BasisPoints = 2_000
BEST_WEATHER: BasisPoints = 20_000


class Expectation:
    def __init__(self, facts: Facts) -> None:
        self._enlarged = facts.enlarged
        yields = {
            number: {
                harvest.crop_year: harvest.cane * HECTARE // harvest.area_harvested
                for harvest in facts.history.get(number, ())
                if harvest.area_harvested and harvest.cane
            }
            for number in facts.registered
        }
        self._usual = {
            number: median_high(years.values())
            for number, years in yields.items()
            if len(years) >= ENOUGH
        }
        # A holding with too short a history borrows the island's, or failing that the setting.
        typical = facts.rates.check_usual_cane_yield.value
        if len(self._usual) >= ENOUGH:
            typical = median_high(self._usual.values())
        for number, years in yields.items():
            if len(years) < ENOUGH:
                own = list(years.values()) if len(years) == ENOUGH - 1 else []
                self._usual[number] = median_high([typical, *own])

        self._relative: dict[str, dict[int, list[BasisPoints]]]
        self._relative = defaultdict(lambda: defaultdict(list))
        for number, years in yields.items():
            relative = self._relative[facts.registered[number].factory_area]
            usual = self._usual[number] or 1
            for year, cane in years.items():
                relative[year].append(cane * WHOLE // usual)
        span = range(facts.crop_year - facts.rates.history_years.value, facts.crop_year + 1)
        self._weather = {
            area: {year: self._weather_in(area, year) for year in span} for area in self._enlarged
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
        for areas in ([factory_area], neighbours, list(self._enlarged)):
            relative = [part for area in areas for part in self._relative[area][crop_year]]
            if len(relative) >= ENOUGH:
                break
        else:
            relative = [*relative, WHOLE] if len(relative) == ENOUGH - 1 else [WHOLE]
        weather = median_high(relative)
        return weather if WORST_WEATHER <= weather <= BEST_WEATHER else WHOLE
