"""The harvests of the holdings registered this year, arranged for comparison."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from sifdesk.law.facts import Facts
from sifdesk.law.quantities import HECTARE, Kilograms, SquareMetres
from sifdesk.law.records import Harvest, Registration

AreaYear = tuple[str, int]  # a factory area and a crop year
Figures = NDArray[np.float64]  # only ever compared, and never assessed
Flags = NDArray[np.bool_]
_FIGURES = attrgetter("crop_year", "area_harvested", "cane", "extraction")


class HarvestTable:
    """Arrays with a row for each holding and a column for each crop year, this year last.

    A year with no harvest holds NaN, with which every comparison is false.
    """

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.holdings = list(facts.registered.values())
        self.row_of = {number: row for row, number in enumerate(facts.registered)}
        self.years = range(facts.crop_year - facts.rates.history_years.value, facts.crop_year + 1)
        self.to_harvest = figures_of(self.holdings, "area_to_harvest").reshape(-1, 1)
        self.under_cane = figures_of(self.holdings, "area_under_cane").reshape(-1, 1)
        self.rows_in: dict[str, list[int]] = defaultdict(list)  # by factory area
        for row, holding in enumerate(self.holdings):
            self.rows_in[holding.factory_area].append(row)

        histories = [facts.history.get(number, ()) for number in facts.registered]
        cells = chain.from_iterable(map(_FIGURES, chain.from_iterable(histories)))
        years, *figures = np.fromiter(cells, np.int64).reshape(-1, 4).T
        rows = np.repeat(np.arange(len(histories)), list(map(len, histories)))
        self.area, self.cane, self.extraction = tables = [self._empty() for _ in figures]
        for table, given in zip(tables, figures, strict=True):
            table[rows, years - self.years[0]] = given
        # Burnt cane is not harvested, so a fire explains a smaller harvest.
        self.cropped = self.area.copy()
        for (year, number), fires in facts.fires.items():
            if year in self.years and number in self.row_of:
                burnt = sum(fire.area_burnt for fire in fires)
                self.cropped[self.row_of[number], self.years.index(year)] += burnt

        self.yields = np.floor(without_nil(self.cane) * HECTARE / without_nil(self.area))
        self.area_yields = self.in_order(self.yields)
        self.extractions = self.in_order(np.where(self.yields >= 0, self.extraction, np.nan))

    def yields_of(self, holding: str) -> dict[int, Kilograms]:
        """Return a holding's cane a hectare, by crop year."""
        own = zip(self.years, self.yields[self.row_of[holding]].tolist(), strict=True)
        return {year: int(cane) for year, cane in own if cane >= 0}

    def holdings_where(self, flags: Flags) -> list[Registration]:
        """Return the holdings that are flagged in any year."""
        return [self.holdings[row] for row in np.flatnonzero(flags.any(axis=1))]

    def in_order(self, figures: Figures) -> dict[AreaYear, list[float]]:
        """Return the figures of each factory area and year that has any, smallest first."""
        ordered = {}
        for area, rows in sorted(self.rows_in.items()):
            for year, column in zip(self.years, figures[rows].T, strict=True):
                if known := np.sort(column[column >= 0]).tolist():
                    ordered[area, year] = known
        return ordered

    def for_each_holding(self, by_area: Mapping[str, Sequence[float]]) -> Figures:
        """Give each holding its factory area's figure for each year."""
        figures = self._empty()
        for area, rows in self.rows_in.items():
            figures[rows] = by_area[area]
        return figures

    def _empty(self) -> Figures:
        return np.full((len(self.holdings), len(self.years)), np.nan)


def figures_of(records: Sequence[Registration], field: str) -> Figures:
    return np.fromiter(map(attrgetter(field), records), float, len(records))


def without_nil(figures: Figures) -> Figures:
    return np.where(figures > 0, figures, np.nan)


def counts(figures: Figures) -> NDArray[np.int_]:
    """Return how many figures each row has, as a column."""
    return np.asarray(np.count_nonzero(figures >= 0, axis=1, keepdims=True))


def medians(*parts: Figures) -> Figures:
    """Return each row's higher median, as a column."""
    figures = np.hstack(parts)
    return np.take_along_axis(np.sort(figures), counts(figures) // 2, axis=1)


def harvests_in(facts: Facts, factory_area: str, crop_year: int) -> list[Harvest]:
    """Return one year's harvests of the holdings that are now in a factory area."""
    numbers = sorted(n for n, row in facts.registered.items() if row.factory_area == factory_area)
    rows = (row for number in numbers for row in facts.history.get(number, ()))
    return [row for row in rows if row.crop_year == crop_year]


def areas_burnt(facts: Facts) -> dict[str, Counter[int]]:
    """Return each holding's burnt area by crop year, which explains a smaller harvest."""
    burnt: dict[str, Counter[int]] = defaultdict(Counter)
    for (year, number), fires in facts.fires.items():
        area: SquareMetres = sum(fire.area_burnt for fire in fires)
        burnt[number][year] += area
    return dict(burnt)
