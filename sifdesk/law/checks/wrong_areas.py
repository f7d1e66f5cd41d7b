"""Areas in the wrong unit, for one holding or a whole mill.

The cane tells the cases apart. More land brings more cane, a drought brings less cane from the same
land, and a wrong unit brings the same cane from what seems to be more land.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median, median_high
from typing import NamedTuple

import numpy as np

from sifdesk.law.checks.causes import ACRES, ARPENTS, area_cause, is_local_unit
from sifdesk.law.checks.check import Check, hectares
from sifdesk.law.checks.harvest_table import Figures, Flags, HarvestTable, areas_burnt
from sifdesk.law.checks.spread import Band, apart
from sifdesk.law.checks.suspect import (
    FEWEST,
    Suspect,
    harvest_source,
    is_widespread,
    listed,
    out_of_scale,
)
from sifdesk.law.facts import Facts
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import HECTARE, SquareMetres
from sifdesk.law.records import Harvest, Registration
from sifdesk.law.sharing import registration_source

_OUT = 1.7  # times its usual area, from which a holding is looked at closely
_ALIKE = 1.25
_PLAUSIBLE_YIELD = Band(0.55, 1.8)  # of the usual cane yield in the rates
_SAME_CANE = Band(0.68, 1.45)  # a yield outside this, of the holding's own, bears out a wrong unit
REGISTERED = 0  # in place of a crop year: this year's registration


class _Misfit(NamedTuple):
    """A holding's registered area, or one year's harvested area, against its usual area."""

    holding: Registration
    year: int
    ratio: float


def wrong_area_units(table: HarvestTable) -> Iterator[Suspect]:
    """Find the mills, and then the single holdings, whose areas seem to be in another unit."""
    facts, finder = table.facts, _Finder(table.facts)
    varies = _varies(table.area, table, _OUT) & _varies(table.cropped, table, _ALIKE)
    files: dict[tuple[object, ...], list[_Misfit]] = defaultdict(list)
    singles: dict[tuple[str, bool], list[_Misfit]] = defaultdict(list)
    every = [one for holding in table.holdings_where(varies) for one in finder.misfits(holding)]
    for area in sorted({misfit.holding.factory_area for misfit in every}):
        holdings = [table.holdings[row] for row in table.rows_in[area]]
        misfits = [misfit for misfit in every if misfit.holding.factory_area == area]
        swept = finder.whole_files(holdings, misfits)
        for factor, rows in swept.items():  # one fault in several factory areas is one check
            files[factor, *sorted({row.year for row in rows})] += rows
        taken = {row.holding for rows in swept.values() for row in rows}
        for misfit in misfits:
            if is_local_unit(misfit.ratio) and misfit.holding not in taken:
                singles[misfit.holding.holding, misfit.ratio > 1].append(misfit)
    for rows in (*files.values(), *singles.values()):
        yield _suspect(sorted(rows), facts)


def _varies(areas: Figures, table: HarvestTable, factor: float) -> Flags:
    """Flag the holdings whose areas, harvested and registered, differ by such a factor."""
    sizes = np.hstack([areas, table.to_harvest, table.under_cane])
    largest, least = (end(sizes, axis=1, keepdims=True) for end in (np.nanmax, np.nanmin))
    return np.asarray(largest >= least * factor)


class _Finder:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._burnt = facts, areas_burnt(facts)
        self._typical = facts.rates.check_usual_cane_yield.value / HECTARE
        year = facts.crop_year - 1
        self._last_year = {
            row.holding: row.area_under_cane
            for row in facts.books.registrations
            if row.crop_year == year and row.area_to_harvest
        }

    def misfits(self, holding: Registration) -> Iterator[_Misfit]:
        cropped = self._cropped(holding)
        if not cropped:
            return
        usual = self._usual_area(holding, cropped)
        yields = {row: row.cane / row.area_harvested for row in cropped}
        own = [yields[row] for row, area in cropped.items() if apart(area, usual) < _ALIKE]
        usual_yield, this_year = median(own if len(own) >= FEWEST else [self._typical, *own]), usual
        for row, area in cropped.items():
            ratio, part = self._ratio(row, area, usual), yields[row] / usual_yield
            if (ratio > _OUT and part < _SAME_CANE.low) or (
                ratio * _OUT < 1 and part > _SAME_CANE.high
            ):
                yield _Misfit(holding, row.crop_year, ratio)
            elif row.crop_year == self._facts.crop_year:
                this_year = area
        ratio = self._registered_ratio(holding, usual)
        if apart(ratio, 1) > _OUT and not self._is_borne_out(holding, this_year):
            yield _Misfit(holding, REGISTERED, ratio)

    def whole_files(
        self, holdings: Sequence[Registration], misfits: Sequence[_Misfit]
    ) -> dict[float, list[_Misfit]]:
        """Return the rows of each fault that many holdings of one factory area share, by factor."""
        by_year: dict[tuple[int, bool], list[float]] = defaultdict(list)
        for misfit in misfits:
            by_year[misfit.year, misfit.ratio > 1].append(misfit.ratio)
        factors: dict[int, float] = {}
        whole = set()
        for (year, _larger), ratios in sorted(by_year.items()):
            middle = median(ratios)
            count = sum(apart(ratio, middle) < _ALIKE for ratio in ratios)
            cause = area_cause(middle)
            if is_widespread(count, len(holdings)) and (cause or count * 2 >= len(holdings)):
                factors[year] = cause.factor if cause else round(middle, 1) or middle
                if count * 2 >= len(holdings):
                    whole.add(year)
        found: dict[float, list[_Misfit]] = defaultdict(list)
        for holding in holdings if factors else ():
            for misfit in self._sharing_the_fault(holding, factors, whole):
                found[factors[misfit.year]].append(misfit)
        return {factor: rows for factor, rows in found.items() if rows}

    def _sharing_the_fault(
        self, holding: Registration, factors: dict[int, float], whole: set[int]
    ) -> Iterator[_Misfit]:
        """Judge a holding by its years that are not in doubt. With none, it follows its mill."""
        cropped = self._cropped(holding)
        sound = [area for row, area in cropped.items() if row.crop_year not in factors]
        if not sound and REGISTERED not in factors and holding.area_to_harvest:
            sound = [holding.area_to_harvest]
        usual = median_high(sound) if sound else 0
        ratios = {
            row.crop_year: self._ratio(row, area, usual) if usual else 0
            for row, area in cropped.items()
        }
        ratios[REGISTERED] = self._registered_ratio(holding, usual) if usual else 0
        for year, ratio in ratios.items():
            if not (factor := factors.get(year)):
                continue
            if not usual and year in whole:
                yield _Misfit(holding, year, factor)
            elif usual and apart(ratio, factor) < apart(ratio, 1):
                yield _Misfit(holding, year, ratio)

    def _cropped(self, holding: Registration) -> dict[Harvest, SquareMetres]:
        """Return each harvest with the area that was harvested or burnt."""
        burnt = self._burnt.get(holding.holding)
        return {
            row: row.area_harvested + (burnt[row.crop_year] if burnt else 0)
            for row in self._facts.history.get(holding.holding, ())
            if row.area_harvested and row.cane
        }

    def _ratio(self, row: Harvest, cropped: SquareMetres, usual: SquareMetres) -> float:
        """Return a harvested area against the usual one. Burnt land is in hectares either way."""
        left = usual - (cropped - row.area_harvested)
        is_comparable = left * 5 > usual and apart(cropped, usual) > _ALIKE
        return row.area_harvested / left if is_comparable else cropped / usual

    def _usual_area(self, holding: Registration, cropped: dict[Harvest, int]) -> SquareMetres:
        """Return the median area, unless the cane shows that most years are the wrong ones."""
        areas = [*cropped.values(), *filter(None, [holding.area_to_harvest])]
        usual = median_high(areas)
        canes = (row.cane * area / row.area_harvested for row, area in cropped.items())
        carried_by = median(canes) / self._typical
        if _PLAUSIBLE_YIELD.holds(carried_by / usual):
            return usual
        fitting = [area for area in areas if _PLAUSIBLE_YIELD.holds(carried_by / area)]
        fitting = [area for area in fitting if apart(area, usual) > _OUT]
        return median_high(fitting) if fitting else usual

    def _registered_ratio(self, holding: Registration, usual: SquareMetres) -> float:
        """Return the registered area against the usual one, or last year's if that agrees."""
        ratio = (holding.area_to_harvest or usual) / usual
        last = self._last_year.get(holding.holding)
        if last and holding.area_under_cane:
            grown = holding.area_under_cane / last
            only_under_cane = holding.area_under_cane > 2 * holding.area_to_harvest > 0
            if apart(grown, ratio) < _ALIKE or (
                only_under_cane and is_local_unit(grown) and grown > 1
            ):
                return grown
        return ratio

    def _is_borne_out(self, holding: Registration, cropped: SquareMetres) -> bool:
        """Tell whether this year's harvest is of about the area that is registered."""
        destroyed = self._facts.decisions.destroyed_area.get(holding.holding, 0)
        areas = (holding.area_to_harvest, holding.area_under_cane)
        return all(area and apart(area, cropped + destroyed) < _OUT for area in areas)


def _suspect(rows: Sequence[_Misfit], facts: Facts) -> Suspect:
    holdings = {row.holding for row in rows}
    of_registrations = [row.ratio for row in rows if row.year == REGISTERED]
    ratios = of_registrations or [row.ratio for row in rows]
    ratio = median(ratios)
    cause = area_cause(ratio, is_exact=_is_exact(ratios, len(holdings)))
    factor = cause.factor if cause else ratio
    typed = [
        harvest
        for row in rows
        for harvest in facts.history.get(row.holding.holding, ())
        if harvest.crop_year == row.year
    ]
    registered = [row.holding for row in rows if row.year == REGISTERED]
    if registered:
        source = registration_source(max(registered, key=lambda row: row.area_under_cane))
        total = sum(row.area_under_cane for row in registered)
    else:
        largest = max(typed, key=lambda row: row.area_harvested)
        source = harvest_source(largest)
        total = sum(row.area_harvested for row in typed if row.crop_year == largest.crop_year)
    text = _finding(rows, facts.crop_year, ratio, total)
    one = rows[0].holding
    about = (one.account, one.holding) if len(holdings) == 1 else ("", "")
    return Suspect(
        Check("unit", *about, text, source).advising(cause.question if cause else None),
        [row._replace(area_harvested=round(row.area_harvested / factor)) for row in typed],
        [_in_hectares(row, factor) for row in registered],
        is_clear=True,
    )


def _is_exact(ratios: Sequence[float], holdings: int) -> bool:
    """Tell whether the median of these ratios is sure enough to tell arpents from acres."""
    middle = median(ratios)
    if holdings < FEWEST:
        return min(apart(middle, ARPENTS), apart(middle, ACRES)) < 1.002
    return median(abs(ratio / middle - 1) for ratio in ratios) < 0.003 * math.sqrt(holdings)


def _in_hectares(row: Registration, factor: float) -> Registration:
    under_cane = round(row.area_under_cane / factor)
    only_under_cane = factor > 1 and row.area_to_harvest <= under_cane
    to_harvest = row.area_to_harvest if only_under_cane else round(row.area_to_harvest / factor)
    return row._replace(area_under_cane=under_cane, area_to_harvest=to_harvest)


def _finding(rows: Sequence[_Misfit], crop_year: int, ratio: float, total: SquareMetres) -> Message:
    harvested = {row.year for row in rows} - {REGISTERED}
    if not harvested:
        what = message("the areas registered for {year}", year=crop_year)
    elif all(row.year != REGISTERED for row in rows):
        what = message("the areas harvested in {years}", years=listed(harvested))
    else:
        what = message(
            "the areas registered for {year} and harvested in {years}",
            year=crop_year,
            years=listed(harvested),
        )
    return out_of_scale({row.holding for row in rows}, what, ratio, hectares(total))


def in_arpents_throughout(check: Check, holdings: Sequence[Registration], facts: Facts) -> Suspect:
    """Return a check on holdings whose every area, in every year, seems to be in arpents."""
    rows = [row for holding in holdings for row in facts.history.get(holding.holding, ())]
    return Suspect(
        check.advising(message("Were arpents or acres given instead of hectares?")),
        [row._replace(area_harvested=round(row.area_harvested / ARPENTS)) for row in rows],
        [_in_hectares(holding, ARPENTS) for holding in holdings],
        is_clear=True,
    )
