"""Section 36: starting an inspection, saving it as it is typed, and finishing it."""

from dataclasses import replace

from sqlalchemy import Connection

from sifdesk.language import _, current
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem
from sifdesk.office.fires.cases import read_case
from sifdesk.office.fires.columns import INSPECTION
from sifdesk.office.fires.field_records import (
    merge_edits,
    new_key,
    refuse_other_inspectors,
    require_record,
)
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.field_work import Inspection


def start_inspection(office: Office, reference: str) -> str:
    """Return the key of this inspector's unfinished inspection of the fire, or of a new one."""
    with office.changing(Right.INSPECT, "inspect", reference) as change:
        case = read_case(change.connection, reference)
        for one in case.inspections:
            if not one.finished_on and office.login in (None, one.inspector):
                return one.inspection
        key = new_key(change.connection, Inspection, "I")
        assigned = case.assignment.inspector if case.assignment else office.who
        change.add(
            Inspection(
                inspection=key,
                reference=reference,
                holding=case.land.holding,
                inspector=office.login or assigned,
                inspected_on=today(),
                category=case.report.category,
                variety=case.report.variety,
                number=1 + max((one.number for one in case.inspections), default=0),
            )
        )
    return key


def inspection_of(office: Office, key: str) -> Inspection:
    with office.reading() as connection:
        return require_record(connection, Inspection, key)


def save_inspection(office: Office, seen: Inspection, edited: Inspection) -> None:
    """Save the findings that differ between `seen` and `edited`.

    A finished inspection can be corrected, but not left incomplete.
    """
    with office.changing(Right.INSPECT, "inspect", seen.inspection) as change:
        now = require_record(change.connection, Inspection, seen.inspection)
        refuse_other_inspectors(office, now)
        merged = merge_edits(INSPECTION, seen, edited, now)
        if now.finished_on:
            _refuse_if_incomplete(change.connection, merged)
        change.save(merged)


def finish_inspection(office: Office, key: str) -> None:
    """Mark a complete inspection as finished, which puts it before a supervisor."""
    with office.changing(Right.INSPECT, "finish-inspection", key) as change:
        now = require_record(change.connection, Inspection, key)
        refuse_other_inspectors(office, now)
        _refuse_if_incomplete(change.connection, now)
        change.save(replace(now, finished_on=now.finished_on or today()))


def _refuse_if_incomplete(connection: Connection, found: Inspection) -> None:
    needed = {"area_burnt": found.area_burnt, "cane_lost": found.cane_lost, "cause": found.cause}
    faults = {name: _("The inspection needs this.") for name in needed if needed[name] is None}
    for ground, facts in found.grounds_found.items():
        if not facts:
            faults[f"facts_{ground}"] = _("Give the facts behind this ground.")
    if found.cane_lost and found.area_burnt == 0:
        faults["area_burnt"] = _("Cane cannot be lost where nothing was burnt.")
    day = require_record(connection, Fire, found.reference).fire_date
    if found.inspected_on < day:
        faults["inspected_on"] = _("This is before the fire, on {day}.", day=current().date(day))
    if faults:
        raise BadRows([Problem("", None, name, None, why) for name, why in faults.items()])
