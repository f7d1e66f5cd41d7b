"""Lists of fires, with the standing and the cultivator of each."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection, Select, Table, func, select, union

from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.inspector_edits import Correction, corrections
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey
from sifdesk.office.fires.stages import DECIDED, OPEN, PAID, STAGES, Standing, in_order, standing
from sifdesk.office.money.paid_fires import paid_fires
from sifdesk.store import tables
from sifdesk.store.rows import Record, fetch, find, records
from sifdesk.store.tables.books import account_mergers
from sifdesk.store.tables.field_work import fire_assignments, fire_decisions, inspections
from sifdesk.store.tables.money import payment_runs, payments

_FIELD_WORK = (fire_assignments, inspections, fire_decisions)
_READ = (tables.fires, *_FIELD_WORK, payment_runs, payments, account_mergers)
_F = tables.fires.c


class _Standings(NamedTuple):
    of: dict[str, Standing]
    unconfirmed: set[str]
    in_stage: dict[str | None, list[str]]  # under None, all of them


def fire_list(office: Office, stage: str | None = None) -> Sequence[Record]:
    """Those still open first, and then the newest first."""
    found = _standings(office)
    return ByKey(found.in_stage[stage], partial(_described, office, found))


def open_fires(office: Office, *stages: str) -> list[Record]:
    """The newest first, in any of these stages that come before a decision."""
    found = _standings(office)
    waiting = found.in_stage[None][: sum(len(found.in_stage[stage]) for stage in OPEN)]
    wanted = [reference for reference in waiting if found.of[reference].stage in stages]
    return list(filter(None, ByKey(wanted, partial(_described, office, found))))


def count_by_stage(office: Office) -> dict[str | None, int]:
    return {stage: len(references) for stage, references in _standings(office).in_stage.items()}


def cultivators(
    connection: Connection, holdings: Select[str] | Sequence[str], years: set[int]
) -> dict[tuple[int, str], Record]:
    """The name and locality of each, by crop year and holding."""
    held = tables.registrations.c
    query = (
        select(held.crop_year, held.holding, tables.insureds.c.name, held.locality)
        .join(tables.insureds, held.account == tables.insureds.c.account)
        .where(held.crop_year.in_(years), held.holding.in_(holdings))
    )
    return {row[:2]: {"name": row[2], "locality": row[3]} for row in fetch(connection, query)}


def _standings(office: Office) -> _Standings:
    with office.reading() as connection:
        return office.until_changed(connection, "fires", _READ, partial(_read, connection))


def _read(connection: Connection) -> _Standings:
    paid, corrected = paid_fires(connection), corrections(connection)
    newest = fetch(connection, select(_F.reference).order_by(_F.fire_date.desc(), _F.reference))
    # A fire that came with its verdict, and that nobody has worked on, needs no closer look.
    settled = Standing(DECIDED, None, None), Standing(PAID, None, None)
    of = {reference: settled[reference in paid] for (reference,) in newest}
    worked_on = _F.reference.in_(union(*(select(table.c.reference) for table in _FIELD_WORK)))
    undecided = _F.cane_lost.is_(None) & (func.coalesce(_F.refused_under, "") == "")
    fires = records(connection, select(tables.fires).where(worked_on | undecided))
    fires += [find(connection, tables.fires, reference) or {} for reference in corrected]
    assignments, inspected, decisions = (_by_fire(connection, table) for table in _FIELD_WORK)
    for fire in fires:
        reference = fire["reference"]
        of[reference] = standing(
            fire,
            next(iter(assignments[reference]), None),
            in_order(inspected[reference]),
            in_order(decisions[reference]),
            corrected.get(reference) or Correction(),
            paid=reference in paid,
        )
    in_stage: dict[str | None, list[str]] = {stage: [] for stage in STAGES}
    for reference, now in of.items():
        in_stage[now.stage].append(reference)
    in_stage[None] = sorted(of, key=lambda reference: of[reference].stage not in OPEN)
    return _Standings(of, {name for name, one in corrected.items() if one.unconfirmed}, in_stage)


def _described(office: Office, found: _Standings, references: Sequence[str]) -> list[Record]:
    with office.reading() as connection:
        fires = records(connection, select(tables.fires).where(_F.reference.in_(references)))
        for fire in fires:
            fire["crop_year"] = crop_year_of(date.fromisoformat(fire["fire_date"]))
        years = {fire["crop_year"] for fire in fires}
        known = cultivators(connection, [fire["holding"] for fire in fires], years)
    day = today()
    for fire in fires:
        now = found.of[fire["reference"]]
        fire["is_unconfirmed"] = fire["reference"] in found.unconfirmed
        fire |= now._asdict() | known.get((fire["crop_year"], fire["holding"]), {})
        if now.since and now.stage in OPEN:
            fire["days"] = max(0, (day - date.fromisoformat(now.since)).days)
    named = {fire["reference"]: fire for fire in fires}
    return [named.get(reference, {}) for reference in references]  # one may have gone meanwhile


def _by_fire(connection: Connection, table: Table) -> dict[str, list[Record]]:
    found = defaultdict(list)
    for row in records(connection, select(table)):
        found[row["reference"]].append(row)
    return found
