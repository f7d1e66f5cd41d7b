"""A return that repeats an earlier year's.

Equal figures are evidence only where the holding's figures otherwise vary from year to year.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import gcd
from statistics import median

import numpy as np

from sifdesk.law.checks.check import Check, tonnes
from sifdesk.law.checks.harvest_table import HarvestTable
from sifdesk.law.checks.spread import apart
from sifdesk.law.checks.suspect import FEWEST, MANY, Suspect, harvest_source, land_named
from sifdesk.law.facts import Facts
from sifdesk.law.messages import message
from sifdesk.law.quantities import WHOLE
from sifdesk.law.records import Harvest
from sifdesk.law.sugar import sugar_of

REPEATED = "repeated-return"
_CHANCE = 1 / 20_000  # that an honest holding repeats one of its years
_OTHER_FIGURE_AGREES = 1 / 20  # the chance for an area or an extraction that varies


def repeated_returns(table: HarvestTable) -> Iterator[Suspect]:
    repeats: dict[tuple[int, int], list[Harvest]] = defaultdict(list)  # by year and earlier year
    facts, beyond_chance = table.facts, set()
    has_a_tonnage_twice = np.diff(np.sort(table.cane)) == 0
    for holding in table.holdings_where(has_a_tonnage_twice):
        for earlier, row, is_beyond_chance in _repeats(facts.history[holding.holding]):
            repeats[row.crop_year, earlier].append(row)
            if is_beyond_chance:
                beyond_chance.add((row, earlier))
    reported: set[Harvest] = set()
    for (year, earlier), found in sorted(repeats.items()):
        rows = sorted(row for row in found if row not in reported)
        sure = [row for row in rows if (row, earlier) in beyond_chance]
        is_many = len(rows) >= max(FEWEST, min(MANY, min(map(len, table.rows_in.values())) // 10))
        areas = _areas_repeated(rows, sure, year, facts) if is_many else set()
        if whole := [row for row in rows if facts.registered[row.holding].factory_area in areas]:
            yield _suspect(whole, earlier, areas, facts)
        reported.update(whole)
        for row in sure:
            if row not in reported:
                reported.add(row)
                yield _suspect([row], earlier, set(), facts)


def _repeats(history: Sequence[Harvest]) -> Iterator[tuple[int, Harvest, bool]]:
    """Yield each earlier year and the harvest that repeats it, and whether chance is ruled out."""
    rows = sorted(row for row in history if row.cane)
    canes = {row.cane for row in rows}
    if len(rows) - len(canes) > max(1, len(rows) // 4):
        return
    pairs = list(combinations(rows, 2))
    for first, later in pairs:
        if first.cane == later.cane:
            # A tonnage could have been any of so many steps, of the size that it is recorded in.
            steps = max(max(canes) - min(canes), later.cane // 5) / gcd(*canes, 1000)
            chance = len(pairs) / max(steps, 1)
            for figures in ({row.area_harvested for row in rows}, {row.extraction for row in rows}):
                chance *= _OTHER_FIGURE_AGREES if len(figures) > 1 else 1
            yield first.crop_year, later, first[2:] == later[2:] and chance < _CHANCE


def _areas_repeated(
    rows: Sequence[Harvest], sure: Sequence[Harvest], year: int, facts: Facts
) -> set[str]:
    """Return the factory areas where the repeats are of the whole file."""
    harvested = [
        holding.factory_area
        for number, holding in facts.registered.items()
        if any(row.crop_year == year and row.cane for row in facts.history.get(number, ()))
    ]
    places = [facts.registered[row.holding].factory_area for row in rows]
    sure_places = [facts.registered[row.holding].factory_area for row in sure]
    areas = set()
    for area in set(places):
        mill = [other for other in facts.enlarged if facts.enlarged[other] == facts.enlarged[area]]
        count = places.count(area)
        is_most = count * 2 > harvested.count(area) and sum(map(places.count, mill)) >= FEWEST
        if is_most or sure_places.count(area) >= MANY:
            areas.add(area)
    return areas


def _suspect(rows: Sequence[Harvest], earlier: int, areas: set[str], facts: Facts) -> Suspect:
    year, holdings = rows[0].crop_year, [facts.registered[row.holding] for row in rows]
    text = message(
        "{land}: the return of {year} gives the same cane as that of {earlier} ({cane}).",
        land=land_named(holdings),
        year=year,
        earlier=earlier,
        cane=tonnes(sum(row.cane for row in rows)),
    )
    about = ("", "") if areas else (holdings[0].account, holdings[0].holding)
    check = Check(REPEATED, *about, text, harvest_source(max(rows, key=lambda row: row.cane)))
    # An old file lacks the holdings that are new, and has some that are no longer registered.
    explains = [(year, n) for n, row in facts.registered.items() if row.factory_area in areas]
    explains += [(year, n) for n in facts.harvested if areas and n not in facts.registered]
    return Suspect(
        check.advising(message("Was the old return sent again?")),
        _by_factory_return(rows, facts) or [_as_usual(row, facts) for row in rows],
        is_clear=bool(areas),
        explains=explains,
    )


def _as_usual(row: Harvest, facts: Facts) -> Harvest:
    others = [one for one in facts.history[row.holding] if one != row and one.area_harvested]
    usual = median([one.cane / one.area_harvested for one in others] or [0])
    return row._replace(cane=round(usual * row.area_harvested) or row.cane)


def _by_factory_return(rows: Sequence[Harvest], facts: Facts) -> list[Harvest]:
    """Scale this year's tonnages to agree with the factory returns, if those are not old too."""
    if rows[0].crop_year != facts.crop_year:
        return []
    sugar: dict[str, int] = defaultdict(int)
    doubted: dict[str, list[Harvest]] = defaultdict(list)
    for number, holding in facts.registered.items():
        if number in facts.harvested:
            sugar[facts.enlarged[holding.factory_area]] += sugar_of(facts.harvested[number])
    for row in rows:
        doubted[facts.enlarged[facts.registered[row.holding].factory_area]].append(row)
    likely = []
    for area, repeated in doubted.items():
        returned = [row.sugar_to_planters for key, row in facts.returns.items() if key[1] == area]
        current = facts.returns.get((facts.crop_year, area))
        if current is None or returned.count(current.sugar_to_planters) > 1:
            return []
        lacking = current.sugar_to_planters * WHOLE / facts.rates.planters_share.value - sugar[area]
        factor = max(1 + lacking / max(sum(map(sugar_of, repeated)), 1), 0.2)
        if len(rows) < FEWEST and not 1.05 < apart(factor, 1) < 2:
            return []  # the return's difference is not this holding's
        likely += [row._replace(cane=round(row.cane * min(factor, 3))) for row in repeated]
    return likely
