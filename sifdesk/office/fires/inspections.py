"""Section 36: starting an inspection, saving it as it is typed, and finishing it."""

from dataclasses import replace

from sqlalchemy import Connection

from sifdesk.language import _, current
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem
from sifdesk.office.fires.cases import Case, read_case
from sifdesk.office.fires.columns import INSPECTION
from sifdesk.office.fires.field_records import (
    merge_edits,
    new_key,
    refuse_other_inspectors,
    require_record,
)
from sifdesk.office.fires.stages import in_order
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.field_work import Inspection, Photo, StoredOutline

_I = Inspection.table.c


def start_inspection(office: Office, reference: str) -> str:
    """Return the key of this inspector's unfinished inspection of the fire, or of a new one."""
    with office.changing(Right.INSPECT, "inspect", reference) as change:
        return open_inspection(change, office, reference).inspection


def open_inspection(
    change: Change, office: Office, reference: str, source: Inspection | None = None
) -> Inspection:
    """Return this inspector's unfinished inspection of the fire, or store a new one.

    It shares the cause, police reference, photos and outline of `source`, or else of the same
    inspector's work on another holding of the fire.
    """
    connection, case = change.connection, read_case(change.connection, reference)
    for one in case.inspections:
        if not one.finished_on and office.login in (None, one.inspector):
            if source and not _has_evidence(connection, one):
                change.save(one := _sharing(one, source))
            return one
    assigned = case.assignment.inspector if case.assignment else office.who
    inspection = Inspection(
        inspection=new_key(connection, Inspection, "I", short=True),
        reference=reference,
        holding=case.land.holding,
        inspector=office.login or (source.inspector if source else assigned),
        inspected_on=today(),
        category=case.report.category,
        variety=case.report.variety,
        number=1 + max((one.number for one in case.inspections), default=0),
    )
    if source := source or _on_another_holding(connection, case, inspection.inspector):
        inspection = _sharing(inspection, source)
        if not source.finished_on or source.finished_on == today():  # it is the same trip
            inspection = replace(inspection, inspected_on=source.inspected_on)
    change.add(inspection)
    return inspection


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
        _share_changes(change, now, merged)


def finish_inspection(office: Office, key: str) -> None:
    """Mark a complete inspection as finished, which puts it before a supervisor."""
    with office.changing(Right.INSPECT, "finish-inspection", key) as change:
        now = require_record(change.connection, Inspection, key)
        refuse_other_inspectors(office, now)
        _refuse_if_incomplete(change.connection, now)
        change.save(replace(now, finished_on=now.finished_on or today()))


def _on_another_holding(connection: Connection, case: Case, inspector: str) -> Inspection | None:
    """Return the inspector's last inspection of the same fire, unless this holding has used it."""
    found = read(connection, Inspection, _I.reference.in_(case.others), _I.inspector == inspector)
    used = {one.evidence for one in case.inspections}
    return next((one for one in reversed(in_order(found)) if one.evidence not in used), None)


def _has_evidence(connection: Connection, inspection: Inspection) -> bool:
    subject = inspection.evidence
    photos = read(connection, Photo, Photo.table.c.subject == subject)
    sharers = read(connection, Inspection, _I.shared_with == inspection.inspection)
    return bool(photos or sharers or get(connection, StoredOutline, subject))


def _sharing(inspection: Inspection, source: Inspection) -> Inspection:
    return replace(
        inspection,
        shared_with=source.evidence,
        cause=inspection.cause or _cause_next_door(source.cause),
        police_reference=inspection.police_reference or source.police_reference,
    )


def _cause_next_door(cause: str | None) -> str | None:
    """Return the cause on the other holdings. A fire that one insured set only spread to them."""
    return "spread" if cause == "insured" else cause


def _share_changes(change: Change, before: Inspection, after: Inspection) -> None:
    """Pass a new cause or police reference to the other holdings, unless they have their own."""
    sharing = (_I.inspection == after.evidence) | (_I.shared_with == after.evidence)
    for other in read(change.connection, Inspection, sharing, _I.inspection != after.inspection):
        shared = other
        if after.cause not in (None, before.cause) and other.cause in (
            None,
            _cause_next_door(before.cause),
        ):
            shared = replace(shared, cause=_cause_next_door(after.cause))
        if other.police_reference == before.police_reference:
            shared = replace(shared, police_reference=after.police_reference)
        if shared != other:
            change.save(shared)


def _refuse_if_incomplete(connection: Connection, found: Inspection) -> None:
    needed = {"area_burnt": found.area_burnt, "cane_lost": found.cane_lost, "cause": found.cause}
    faults = {
        name: _("Fill this in to finish the inspection.") for name in needed if needed[name] is None
    }
    for ground, facts in found.grounds_found.items():
        if not facts:
            faults[f"facts_{ground}"] = _("Give the facts behind this ground.")
    if found.cane_lost and found.area_burnt == 0:
        faults["area_burnt"] = _(
            "Cane was entered as lost, but no area was burnt. Enter the area burnt."
        )
    day = require_record(connection, Fire, found.reference).fire_date
    if found.inspected_on < day:
        faults["inspected_on"] = _(
            "This date is before the fire, which was on {day}.", day=current().date(day)
        )
    if faults:
        raise BadRows([Problem("", None, name, None, why) for name, why in faults.items()])
