"""A mill's whole return whose tonnages or extractions no weather could explain.

A fall can be a drought, so only a fall to almost nothing is queried. A rise far above the area's
best years cannot be.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import median, median_high
from typing import NamedTuple

from sifdesk.law.checks.causes import Cause, decimal_cause, is_local_unit, weight_cause
from sifdesk.law.checks.check import Check, percent, tonnes
from sifdesk.law.checks.harvest_table import AreaYear, HarvestTable, harvests_in
from sifdesk.law.checks.spread import Band
from sifdesk.law.checks.suspect import (
    FEWEST,
    MANY,
    Suspect,
    harvest_source,
    is_widespread,
    land_named,
    listed,
    out_of_scale,
)
from sifdesk.law.checks.wrong_areas import in_arpents_throughout
from sifdesk.law.facts import Facts
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import HECTARE, Measure, Quantity
from sifdesk.law.records import Harvest

_POSSIBLE_YIELD = Band(0.17, 4)  # of the usual cane yield in the rates
_ABOVE_THE_BEST = 1.25  # times the second best of the area's other years
_ABOVE_THE_BEST_OF_FEW = 1.5
_TWICE = 1.75
_USUAL_EXTRACTION = 1000


class _Fault(NamedTuple):
    """The figures of one factory area and year that lie in `wrong` are `ratio` times too large."""

    place: AreaYear
    ratio: float
    wrong: Band


def wrong_returns(table: HarvestTable) -> Iterator[Suspect]:
    facts, rates = table.facts, table.facts.rates
    typical = rates.check_usual_cane_yield.value
    possible = Band(typical * _POSSIBLE_YIELD.low, typical * _POSSIBLE_YIELD.high)
    for faults in _alike(list(_faults(table.area_yields, possible, typical, facts))):
        yield _tonnages(faults, facts)
    possible = Band(rates.check_lowest_extraction.value, rates.check_highest_extraction.value)
    for faults in _alike(list(_faults(table.extractions, possible, _USUAL_EXTRACTION, facts))):
        yield _extractions(faults, facts)
    yield from _always_low(table)


def _faults(
    figures: Mapping[AreaYear, Sequence[float]], possible: Band, typical: int, facts: Facts
) -> Iterator[_Fault]:
    medians = {place: ordered[len(ordered) // 2] for place, ordered in figures.items()}
    for place, ordered in figures.items():
        others = sorted(
            middle
            for other, middle in medians.items()
            if other[0] == place[0] and other != place and possible.holds(middle)
        )
        usual = median(others or [typical])
        below = ordered[: bisect_left(ordered, possible.low)]
        above = ordered[bisect_right(ordered, possible.high) :]
        if is_widespread(len(below), len(ordered)):
            yield _Fault(place, max(median(below), 1) / usual, Band(0, below[-1]))
        elif is_widespread(len(above), len(ordered)):
            yield _Fault(place, median(above) / usual, Band(above[0], above[-1]))
        elif len(ordered) >= FEWEST and len(others) >= FEWEST:
            limit = _ABOVE_THE_BEST if len(ordered) >= MANY else _ABOVE_THE_BEST_OF_FEW
            middle, weather = medians[place], _neighbours_weather(place, medians, facts)
            if not possible.holds(middle):
                continue
            # In a drought, a doubled return looks merely good, but its neighbours give it away.
            if len(ordered) >= MANY and middle > max(others[-1], usual * weather * _TWICE):
                yield _Fault(place, middle / usual / weather, Band(0, ordered[-1]))
            elif middle > others[-2] * limit:
                yield _Fault(place, middle / usual, Band(0, ordered[-1]))


def _neighbours_weather(place: AreaYear, medians: Mapping[AreaYear, float], facts: Facts) -> float:
    """Return that year's figure as a part of the usual, in the rest of the enlarged area."""
    area, year = place
    parts = [
        middle / usual
        for (other, when), middle in medians.items()
        if when == year and other != area and facts.enlarged[other] == facts.enlarged[area]
        if (usual := median(figure for key, figure in medians.items() if key[0] == other))
    ]
    return max([part for part in parts if part > _POSSIBLE_YIELD.low], default=1)


def _alike(faults: Sequence[_Fault]) -> list[list[_Fault]]:
    """Gather the faults of about the same size, which are taken to have one cause."""
    groups: list[list[_Fault]] = []
    for fault in sorted(faults, key=lambda one: one.ratio):
        if groups and fault.ratio < groups[-1][0].ratio * 2.5:
            groups[-1].append(fault)
        else:
            groups.append([fault])
    return groups


def _tonnages(faults: Sequence[_Fault], facts: Facts) -> Suspect:
    rows = [
        row
        for fault in faults
        for row in harvests_in(facts, *fault.place)
        if row.cane and row.area_harvested
        if fault.wrong.holds(row.cane * HECTARE // row.area_harvested)
    ]
    ratio = median(fault.ratio for fault in faults)
    cause = weight_cause(ratio)
    what = message("the tonnages of {years}", years=listed(row.crop_year for row in rows))
    check = _check(rows, what, ratio, tonnes(sum(row.cane for row in rows)), cause, facts)
    factor = cause.factor if cause else ratio
    likely = [row._replace(cane=round(row.cane / factor)) for row in rows]
    return Suspect(check, likely, is_clear=True)


def _extractions(faults: Sequence[_Fault], facts: Facts) -> Suspect:
    rows = [
        row
        for fault in faults
        for row in harvests_in(facts, *fault.place)
        if row.cane and fault.wrong.holds(row.extraction)
    ]
    ratio = median(fault.ratio for fault in faults)
    cause = decimal_cause(ratio, 1.3)
    what = message("the extractions of {years}", years=listed(row.crop_year for row in rows))
    middle = percent(round(median_high(row.extraction for row in rows)))
    factor = cause.factor if cause else ratio
    likely = [
        row._replace(extraction=round(row.extraction / factor) or _USUAL_EXTRACTION) for row in rows
    ]
    return Suspect(_check(rows, what, ratio, middle, cause, facts), likely, is_clear=True)


def _check(
    rows: Sequence[Harvest],
    what: Message,
    ratio: float,
    figure: Quantity,
    cause: Cause | None,
    facts: Facts,
) -> Check:
    text = out_of_scale({facts.registered[row.holding] for row in rows}, what, ratio, figure)
    source = harvest_source(max(rows, key=lambda row: (row.cane, row)))
    question = message("Weather does not explain that. Compare the file with the mill's records.")
    return Check("unit", "", "", text, source).advising(cause.question if cause else question)


def _always_low(table: HarvestTable) -> Iterator[Suspect]:
    """Find factory areas whose yields are those of arpents in every year, even the best."""
    facts, medians = table.facts, defaultdict(list)
    for (area, _year), ordered in table.area_yields.items():
        if len(ordered) >= FEWEST:
            medians[area].append(ordered[len(ordered) // 2])
    typical = facts.rates.check_usual_cane_yield.value
    low = {
        area: level
        for area, years in medians.items()
        if len(years) >= FEWEST and max(years) * 1.7 < typical
        if (level := median_high(years)) and is_local_unit(typical / level)
    }
    if not low:
        return
    holdings = sorted(row for row in facts.registered.values() if row.factory_area in low)
    rows = [row for holding in holdings for row in facts.history.get(holding.holding, ())]
    text = message(
        "{land}: the cane yield is about {level} in every year, where {typical} is usual.",
        land=land_named(holdings),
        level=Quantity(round(median_high(low.values())), Measure.YIELD),
        typical=Quantity(typical, Measure.YIELD),
    )
    check = Check(
        "unit", "", "", text, harvest_source(max(rows, key=lambda row: (row[0], row.cane)))
    )
    yield in_arpents_throughout(check, holdings, facts)
