"""Routine visits, and an inspector's round."""

from sqlalchemy import select

from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.columns import PROPOSALS, VISIT
from sifdesk.office.fires.field_records import edits, existing, new_key, only_its_inspector
from sifdesk.office.fires.holding_facts import HoldingFacts, land_of
from sifdesk.office.fires.lists import cultivators, open_fires
from sifdesk.office.fires.stages import ASSIGNED, INSPECTED
from sifdesk.store.rows import Record, fetch, records
from sifdesk.store.tables.field_work import inspections, visits


def start_visit(office: Office, holding: str, crop_year: int, inspector: str = "") -> str:
    """`inspector` names who makes it, in a database without users."""
    with office.changing(Right.INSPECT, "visit", holding) as change:
        land = land_of(change.connection, holding, crop_year)
        if land.registration is None:
            refuse_field("holding", land.unregistered)
        key = new_key(change.connection, visits, "V")
        change.put(
            visits,
            visit=key,
            holding=holding,
            crop_year=crop_year,
            inspector=office.login or inspector or office.who,
            visited_on=today().isoformat(),
        )
    return key


def visit_of(office: Office, key: str) -> Record:
    with office.reading() as connection:
        return existing(connection, visits, key)


def land_visited(office: Office, visit: Record) -> HoldingFacts:
    with office.reading() as connection:
        return land_of(connection, visit["holding"], visit["crop_year"])


def save_visit(office: Office, seen: Record, values: Record) -> Record:
    key = seen["visit"]
    with office.changing(Right.INSPECT, "visit", key) as change:
        now = existing(change.connection, visits, key)
        only_its_inspector(office, now)
        changed = edits(VISIT, values, seen, now)
        change.put(visits, visit=key, **changed)
    return now | changed


def finish_visit(office: Office, key: str) -> None:
    """From now on its findings stand before a supervisor as proposals."""
    with office.changing(Right.INSPECT, "finish-visit", key) as change:
        now = existing(change.connection, visits, key)
        only_its_inspector(office, now)
        if not now["remarks"] and all(now[column.field] is None for column in PROPOSALS):
            refuse_field("remarks", _("Enter a finding, or say that all was well."))
        change.put(visits, visit=key, finished_on=now["finished_on"] or today().isoformat())


def round_of(office: Office) -> list[Record]:
    """Undecided fires and routine visits, those to do first. An inspector sees only their own."""
    with office.reading() as connection:
        routine = records(connection, select(visits).order_by(visits.c.visited_on.desc()))
        known = cultivators(connection, select(visits.c.holding), {v["crop_year"] for v in routine})
        made = select(inspections.c.reference, inspections.c.inspector)
        by: dict[str, str] = dict(fetch(connection, made.order_by(inspections.c.number)))
    stops = [
        fire
        | {
            "is_done": fire["stage"] == INSPECTED,
            "inspector": fire["inspector"] or by[fire["reference"]],
        }
        for fire in reversed(open_fires(office, ASSIGNED, INSPECTED))
        # An imported correction makes a fire Inspected though nobody may have been to it.
        if fire["stage"] == ASSIGNED or fire["reference"] in by
    ]
    stops += [
        visit
        | known.get((visit["crop_year"], visit["holding"]), {})
        | {"is_done": bool(visit["finished_on"])}
        for visit in routine
    ]
    if office.may(Right.INSPECT) and not office.may(Right.APPROVE):
        stops = [stop for stop in stops if stop["inspector"] == office.login]
    return sorted(stops, key=lambda stop: stop["is_done"])
