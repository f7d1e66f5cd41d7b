"""Routine visits, and an inspector's round."""

from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.columns import VISIT
from sifdesk.office.fires.field_records import (
    merge_edits,
    new_key,
    refuse_other_inspectors,
    require_record,
)
from sifdesk.office.fires.holding_facts import HoldingFacts, land_of
from sifdesk.office.fires.lists import Cultivator, cultivators, open_fires
from sifdesk.office.fires.stages import Stage
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.field_work import Visit, inspections, visits


class Stop(NamedTuple):
    """One place on an inspector's round: a fire to inspect, or a routine visit."""

    key: str  # the fire's reference, or the visit's key
    is_fire: bool
    holding: str
    cultivator: Cultivator
    inspector: str
    is_done: bool


def start_visit(office: Office, holding: str, crop_year: int, inspector: str = "") -> str:
    """Start a routine visit to a registered holding, and return its key.

    `inspector` names who makes it, in a database without users.
    """
    with office.changing(Right.INSPECT, "visit", holding) as change:
        land = land_of(change.connection, holding, crop_year)
        if land.registration is None:
            refuse_field("holding", land.not_registered_message)
        key = new_key(change.connection, Visit, "V")
        change.add(
            Visit(
                visit=key,
                holding=holding,
                crop_year=crop_year,
                inspector=office.login or inspector or office.who,
                visited_on=today(),
            )
        )
    return key


def visit_of(office: Office, key: str) -> Visit:
    with office.reading() as connection:
        return require_record(connection, Visit, key)


def land_visited(office: Office, visit: Visit) -> HoldingFacts:
    with office.reading() as connection:
        return land_of(connection, visit.holding, visit.crop_year)


def save_visit(office: Office, seen: Visit, edited: Visit) -> None:
    """Save the findings that differ between `seen` and `edited`."""
    with office.changing(Right.INSPECT, "visit", seen.visit) as change:
        now = require_record(change.connection, Visit, seen.visit)
        refuse_other_inspectors(office, now)
        change.save(merge_edits(VISIT, seen, edited, now))


def finish_visit(office: Office, key: str) -> None:
    """Mark a visit as finished, which puts its findings before a supervisor as proposals."""
    with office.changing(Right.INSPECT, "finish-visit", key) as change:
        now = require_record(change.connection, Visit, key)
        refuse_other_inspectors(office, now)
        if not now.remarks and not now.findings:
            refuse_field("remarks", _("Enter a finding, or say that all was well."))
        change.save(replace(now, finished_on=now.finished_on or today()))


def round_of(office: Office) -> list[Stop]:
    """List the undecided fires and the routine visits, with those still to do first.

    An inspector sees only their own.
    """
    with office.reading() as connection:
        routine = read(connection, Visit, order_by=[visits.c.visited_on.desc()])
        known = cultivators(connection, select(visits.c.holding), {v.crop_year for v in routine})
        made = select(inspections.c.reference, inspections.c.inspector)
        inspected_by: dict[str, str] = dict(fetch(connection, made.order_by(inspections.c.number)))
    stops = [
        Stop(
            key=one.reference,
            is_fire=True,
            holding=one.fire.holding,
            cultivator=one.cultivator,
            inspector=one.status.inspector or inspected_by[one.reference],
            is_done=one.status.stage is Stage.INSPECTED,
        )
        for one in reversed(open_fires(office, Stage.ASSIGNED, Stage.INSPECTED))
        # An imported correction makes a fire Inspected though nobody may have been to it.
        if one.fire and (one.status.stage is Stage.ASSIGNED or one.reference in inspected_by)
    ]
    stops += [
        Stop(
            key=visit.visit,
            is_fire=False,
            holding=visit.holding,
            cultivator=known.get((visit.crop_year, visit.holding), Cultivator()),
            inspector=visit.inspector,
            is_done=bool(visit.finished_on),
        )
        for visit in routine
    ]
    if office.may(Right.INSPECT) and not office.may(Right.APPROVE):
        stops = [stop for stop in stops if stop.inspector == office.login]
    return sorted(stops, key=lambda stop: stop.is_done)
