"""Lists of fires, with the status and the cultivator of each."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection, Select, func, select, union

from sifdesk.law.quantities import SquareMetres
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.inspector_edits import corrections
from sifdesk.office.core.cache import cached, last_change
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey
from sifdesk.office.fires.stages import OPEN_STAGES, FireStatus, Stage, in_order, status_of
from sifdesk.office.money.paid_fires import last_changes_to_paying, paid_fires
from sifdesk.store import tables
from sifdesk.store.records import get, read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.field_work import FireAssignment, FireDecision, Inspection

OfAFire = TypeVar("OfAFire", Inspection, FireDecision)
_FIELD_WORK = (FireAssignment.table, Inspection.table, FireDecision.table)
_FIRES = tables.fires.c


class Cultivator(NamedTuple):
    """Who cultivates a holding, and where it is. Both are empty if it is not registered."""

    name: str | None = None
    locality: str | None = None


class FireSummary(NamedTuple):
    """One line of a list of fires."""

    reference: str
    fire: Fire | None  # None if a bundle removed it after the list was made
    cultivator: Cultivator
    status: FireStatus
    is_unconfirmed: bool
    area_burnt: SquareMetres | None  # as inspected while that awaits a decision, else the book's
    days: int | None  # for which an open fire has been at its stage


class _Statuses(NamedTuple):
    by_reference: dict[str, FireStatus]  # the newest first
    unconfirmed: list[str]
    measured: dict[str, SquareMetres]  # by an inspection that awaits a decision


def fire_list(office: Office, stage: Stage | None = None) -> Sequence[FireSummary]:
    """List the fires at a stage, or all of them: the open ones first, then the newest first."""
    with office.reading() as connection:
        work_out = partial(_read_statuses, connection)
        found = office.remembered("fires", _last_changes(connection), work_out)
    stages = [(name, one.stage) for name, one in found.by_reference.items()]
    listed = [name for name, at in stages if stage in (None, at) and at in OPEN_STAGES]
    listed += [name for name, at in stages if stage in (None, at) and at not in OPEN_STAGES]
    return ByKey(listed, partial(_summaries, office, found))


def open_fires(office: Office, *stages: Stage) -> list[FireSummary]:
    """List the fires at any of these open stages, the newest first."""
    with office.reading() as connection:
        found, _counts = _open_and_counted(connection)
    wanted = [name for name, status in found.by_reference.items() if status.stage in stages]
    return [one for one in ByKey(wanted, partial(_summaries, office, found)) if one.fire]


def count_by_stage(office: Office) -> dict[Stage | None, int]:
    """Count the fires at each stage, with the total under None."""
    with office.reading() as connection:
        _found, counts = _open_and_counted(connection)
    return {stage: counts[stage] if stage else counts.total() for stage in (*Stage, None)}


def cultivators(
    connection: Connection, holdings: Select[str] | Sequence[str], years: set[int]
) -> dict[tuple[int, str], Cultivator]:
    """Return the cultivator of each registered holding, by crop year and holding."""
    land, insureds = tables.registrations.c, tables.insureds.c
    query = (
        select(land.crop_year, land.holding, insureds.name, land.locality)
        .join(tables.insureds, land.account == insureds.account)
        .where(land.crop_year.in_(years), land.holding.in_(holdings))
    )
    return {
        (crop_year, holding): Cultivator(name, locality)
        for crop_year, holding, name, locality in fetch(connection, query)
    }


def _last_changes(connection: Connection) -> object:
    read = (tables.fires, *_FIELD_WORK)
    return last_change(connection, read), last_changes_to_paying(connection)


@cached(_last_changes)
def _open_and_counted(connection: Connection) -> tuple[_Statuses, Counter[Stage]]:
    found = _read_statuses(connection)
    still_open = {name: one for name, one in found.by_reference.items() if one.stage in OPEN_STAGES}
    counts = Counter(one.stage for one in found.by_reference.values())
    return found._replace(by_reference=still_open), counts


def _read_statuses(connection: Connection) -> _Statuses:
    paid, corrected = paid_fires(connection), corrections(connection)
    newest = select(_FIRES.reference).order_by(_FIRES.fire_date.desc(), _FIRES.reference)
    # A fire that came with its verdict, and that nobody has worked on, needs no closer look.
    settled = FireStatus(Stage.DECIDED, None, None), FireStatus(Stage.PAID, None, None)
    statuses = {name: settled[name in paid] for (name,) in fetch(connection, newest)}
    worked_on = _FIRES.reference.in_(union(*(select(table.c.reference) for table in _FIELD_WORK)))
    undecided = _FIRES.cane_lost.is_(None) & (func.coalesce(_FIRES.refused_under, "") == "")
    fires = read(connection, Fire, worked_on | undecided)
    fires += [fire for name in corrected if (fire := get(connection, Fire, name))]
    assignments = {one.reference: one for one in read(connection, FireAssignment)}
    inspections, decisions = _by_fire(connection, Inspection), _by_fire(connection, FireDecision)
    measured: dict[str, SquareMetres] = {}
    for fire in fires:
        reference = fire.reference
        statuses[reference] = status_of(
            fire,
            assignments.get(reference),
            in_order(inspections[reference]),
            in_order(decisions[reference]),
            corrected.get(reference),
            paid=reference in paid,
        )
        finished = [one for one in in_order(inspections[reference]) if one.finished_on]
        area = finished[-1].area_burnt if finished else None
        is_corrected = reference in corrected and "area_burnt" in corrected[reference].figures
        if area is not None and statuses[reference].stage is Stage.INSPECTED and not is_corrected:
            measured[reference] = area
    unconfirmed = sorted(name for name, one in corrected.items() if one.unconfirmed)
    return _Statuses(statuses, unconfirmed, measured)


def _summaries(office: Office, found: _Statuses, references: Sequence[str]) -> list[FireSummary]:
    with office.reading() as connection:
        page = read(connection, Fire, _FIRES.reference.in_(references))
        years = {crop_year_of(fire.fire_date) for fire in page}
        known = cultivators(connection, [fire.holding for fire in page], years)
    fires, day = {fire.reference: fire for fire in page}, today()

    def summary(reference: str) -> FireSummary:
        fire, status, days = fires.get(reference), found.by_reference[reference], None
        cultivator = known.get((crop_year_of(fire.fire_date), fire.holding)) if fire else None
        if status.since and status.stage in OPEN_STAGES:
            days = max(0, (day - status.since).days)
        is_unconfirmed = reference in found.unconfirmed
        area = found.measured.get(reference, fire.area_burnt) if fire else None
        return FireSummary(
            reference, fire, cultivator or Cultivator(), status, is_unconfirmed, area, days
        )

    return list(map(summary, references))


def _by_fire(connection: Connection, kind: type[OfAFire]) -> dict[str, list[OfAFire]]:
    found = defaultdict(list)
    for record in read(connection, kind):
        found[record.reference].append(record)
    return found
