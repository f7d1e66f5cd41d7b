"""Chooses the holdings of a round: a quarter by lot, and the rest by risk."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from statistics import median
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current, ngettext
from sifdesk.law import records as law
from sifdesk.law.lineage import Lineage
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.time_limits import crop_year_of, first_day
from sifdesk.office.books.lineage import lineage_in
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.visits.due import visits_due
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import Registration
from sifdesk.store.tables.field_work import visits
from sifdesk.store.tables.register import AreaChange, AreaChangeKind
from sifdesk.store.tables.rounds import PlannedVisit

METHOD = 1
_YEARS = 5  # crop years that are looked back on
_USUAL_YIELD = range(65, 141)  # percent
_CHANGED_AREA, _CHANGED_FROM_HARVEST = 10, 25  # percent


@dataclass(frozen=True)
class Risks:
    """Why a holding was chosen. The fields are those of `PlannedVisit`."""

    by_lot: bool = False
    fires: int | None = None
    planters_fires: int | None = None
    yield_year: int | None = None
    yield_of_area: int | None = None
    yield_of_usual: int | None = None
    area_before: int | None = None
    area_now: int | None = None
    last_visited: date | None = None

    def weight(self, crop_year: int) -> int:
        """Return points that order the holdings. Any one sign outweighs the longest wait."""
        waited = crop_year - crop_year_of(self.last_visited) if self.last_visited else _YEARS + 1
        points = 4 * min(max(waited, 0), _YEARS + 1)
        points += 25 + 15 * self.fires if self.fires else 30 if self.planters_fires else 0
        if odd := self.yield_of_usual or self.yield_of_area:
            points += 25 + min(abs(odd - 100), 150) // 4
        if self.area_before is not None and self.area_now is not None:
            change = 100 * abs(self.area_now - self.area_before) // max(self.area_before, 1)
            points += 25 + min(change, 150) // 4
        return points if waited > 0 else points // 4


class Choice(NamedTuple):
    """A holding that is proposed for a round."""

    land: Registration
    risks: Risks


class Draw(NamedTuple):
    """The holdings proposed for a round, and how many took part in the lot."""

    choices: list[Choice]
    holdings_in_lot: int


def reason_for(why: Risks | PlannedVisit) -> str:
    """Say why a holding is in a round."""
    if why.by_lot:
        return _("Drawn at random.")
    if signs := list(_signs(why)):
        return " ".join(signs)
    if why.last_visited is None:
        return _("No visit to this holding is on record.")
    return _("It has not been visited since {day}.", day=current().date(why.last_visited))


def _signs(why: Risks | PlannedVisit) -> Iterator[str]:
    if why.fires:
        yield ngettext(
            "It had {count} fire in {years} crop years.",
            "It had {count} fires in {years} crop years.",
            count=why.fires,
            years=_YEARS,
        )
    elif count := why.planters_fires:
        yield ngettext(
            "The planter had {count} fire in {years} crop years.",
            "The planter had {count} fires in {years} crop years.",
            count=count,
            years=_YEARS,
        )
    year = why.yield_year or 0
    if share := why.yield_of_usual:
        yield _("Its yield in {year} was {share}% of its usual yield.", share=share, year=year)
    elif share := why.yield_of_area:
        yield _("Its yield in {year} was {share}% of its factory area's.", share=share, year=year)
    if why.area_before is not None and why.area_now is not None:
        before, now = (Quantity(area, Measure.HECTARES) for area in (why.area_before, why.area_now))
        yield _("Its area changed from {before} to {now}.", before=before, now=now)


def draw(office: Office, crop_year: int, count: int, seed: int) -> Draw:
    """Propose holdings for a round, and store nothing. The same books and seed give the same.

    A holding that is still due in another round is left out.
    """
    office.require(Right.SEE_REGISTER)
    with office.reading() as connection:
        lineage, registered = lineage_in(connection, crop_year), tables.registrations.c
        lands = read(connection, Registration, registered.crop_year == crop_year)
        lands = [one for one in lands if one.area_under_cane and not lineage.has_ended(one.holding)]
        if not lands:
            raise Refused(_("No holding is registered for crop year {year}.", year=crop_year))
        due = {one.holding for one in visits_due(connection) if one.crop_year == crop_year}
        risks = _risks(connection, crop_year, lands, lineage)
    lands = [one for one in lands if one.holding not in due]
    if not lands:
        raise Refused(_("Every holding is already due in an earlier round."))
    lands.sort(
        key=lambda one: hashlib.sha256(f"{seed}/{crop_year}/{one.holding}".encode()).digest()
    )
    count = min(count, len(lands))
    by_lot = (count + 2) // 4
    riskiest = sorted(lands[by_lot:], key=lambda one: -risks[one.holding].weight(crop_year))
    choices = [Choice(one, replace(risks[one.holding], by_lot=True)) for one in lands[:by_lot]]
    choices += [Choice(one, risks[one.holding]) for one in riskiest[: count - by_lot]]
    return Draw(choices, len(lands))


def _risks(
    connection: Connection, crop_year: int, lands: list[Registration], lineage: Lineage
) -> dict[str, Risks]:
    fires, seen = tables.fires.c, visits.c
    is_recent = fires.fire_date >= first_day(max(1, crop_year - _YEARS + 1)).isoformat()
    is_past = fires.fire_date < first_day(crop_year + 1).isoformat()
    burnt: dict[str, set[str]] = defaultdict(set)  # the days: one fire may cross several holdings
    for holding, day in fetch(
        connection, select(fires.holding, fires.fire_date).where(is_recent, is_past)
    ):
        burnt[holding].add(day)
    latest = select(seen.holding, func.max(seen.visited_on)).where(seen.finished_on.is_not(None))
    visited: dict[str, str] = dict(fetch(connection, latest.group_by(seen.holding)))
    crops = tables.harvests.c
    history = select(*crops[law.Harvest._fields]).where(
        crops.crop_year.between(crop_year - _YEARS, crop_year), crops.area_harvested > 0
    )
    harvests: dict[str, list[law.Harvest]] = defaultdict(list)
    for crop in sorted(lineage.harvests(map(law.Harvest._make, fetch(connection, history)))):
        harvests[crop.holding] += [crop] if crop.area_harvested else []
    usual, before = _median_yields(lands, harvests), _areas_before(connection, crop_year)
    numbers = {one.holding: lineage.with_ancestors([one.holding]) for one in lands}
    own = {holding: set().union(*(burnt[n] for n in names)) for holding, names in numbers.items()}
    planters: dict[str, set[str]] = defaultdict(set)
    for land in lands:
        planters[land.account] |= own[land.holding]
    found = {}
    for land in lands:
        holding, days = land.holding, [visited[n] for n in numbers[land.holding] if n in visited]
        count, in_all = len(own[holding]), len(planters[land.account])
        risks = Risks(
            fires=count if count > 1 else None,
            planters_fires=in_all if count == 1 < in_all else None,
            last_visited=date.fromisoformat(max(days)) if days else None,
        )
        risks = _with_odd_yield(risks, harvests[holding], usual[land.factory_area])
        found[holding] = _with_changed_area(risks, land, before.get(holding), harvests[holding])
    return found


def _median_yields(
    lands: list[Registration], harvests: dict[str, list[law.Harvest]]
) -> dict[str, dict[int, float]]:
    """Return the median cane yield by factory area and year, so that a drought is nobody's risk."""
    yields: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for land in lands:
        of_area = yields[land.factory_area]
        for crop in harvests[land.holding]:
            of_area[crop.crop_year].append(crop.cane / crop.area_harvested)
    return {area: {y: median(one) for y, one in years.items()} for area, years in yields.items()}


def _with_odd_yield(risks: Risks, crops: list[law.Harvest], usual: dict[int, float]) -> Risks:
    crops = [crop for crop in crops if usual[crop.crop_year]]
    shares = [100 * crop.cane / crop.area_harvested / usual[crop.crop_year] for crop in crops]
    if not shares:
        return risks
    of_area, earlier = max(1, round(shares[-1])), median(shares[:-1] or [0])
    if earlier and (of_usual := max(1, round(100 * shares[-1] / earlier))) not in _USUAL_YIELD:
        return replace(risks, yield_year=crops[-1].crop_year, yield_of_usual=of_usual)
    if not 50 <= of_area <= 160:
        return replace(risks, yield_year=crops[-1].crop_year, yield_of_area=of_area)
    return risks


def _areas_before(connection: Connection, crop_year: int) -> dict[str, int]:
    """Return each area under cane as it was the year before, or else before this year's changes."""
    land, changed = tables.registrations.c, AreaChange.table.c
    changes = read(connection, AreaChange, changed.crop_year == crop_year)
    last_year = select(land.holding, land.area_under_cane).where(land.crop_year == crop_year - 1)
    before = {one.holding: one.under_cane_before for one in reversed(changes)}
    before |= dict(fetch(connection, last_year))
    surveyed = (one for one in changes if one.kind is AreaChangeKind.SURVEY)
    return before | {one.holding: one.under_cane for one in surveyed}


def _with_changed_area(
    risks: Risks, land: Registration, before: int | None, crops: list[law.Harvest]
) -> Risks:
    now, least = land.area_under_cane, _CHANGED_AREA
    if before is None:  # the register does not go back, so the harvests stand in for it
        areas = [crop.area_harvested for crop in crops if crop.crop_year < land.crop_year]
        before, now, least = (
            max(areas[-3:], default=None),
            land.area_to_harvest,
            _CHANGED_FROM_HARVEST,
        )
    if before is None or before == now or 100 * abs(now - before) < least * before:
        return risks
    return replace(risks, area_before=before, area_now=now)
