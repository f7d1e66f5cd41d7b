"""Section 36: an inspection, saved entry by entry."""

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem
from sifdesk.office.fires.cases import read_case
from sifdesk.office.fires.columns import INSPECTION
from sifdesk.office.fires.field_records import edits, existing, new_key, only_its_inspector
from sifdesk.store import tables
from sifdesk.store.rows import Record
from sifdesk.store.tables.field_work import inspections


def start_inspection(office: Office, reference: str) -> str:
    """The key of this inspector's unfinished inspection of the fire, or of a new one."""
    with office.changing(Right.INSPECT, "inspect", reference) as change:
        case = read_case(change.connection, reference)
        for one in case.inspections:
            if not one["finished_on"] and office.login in (None, one["inspector"]):
                return str(one["inspection"])
        key = new_key(change.connection, inspections, "I")
        named = case.assignment["inspector"] if case.assignment else office.who
        change.put(
            inspections,
            inspection=key,
            reference=reference,
            holding=case.land.holding,
            inspector=office.login or named,
            inspected_on=today().isoformat(),
            category=case.fire["category"],
            variety=case.fire["variety"],
            number=1 + max((one["number"] for one in case.inspections), default=0),
        )
    return key


def inspection_of(office: Office, key: str) -> Record:
    with office.reading() as connection:
        return existing(connection, inspections, key)


def save_inspection(office: Office, seen: Record, values: Record) -> Record:
    """Returns it as it now stands. A finished one can be corrected, but not left incomplete."""
    key = seen["inspection"]
    with office.changing(Right.INSPECT, "inspect", key) as change:
        now = existing(change.connection, inspections, key)
        only_its_inspector(office, now)
        changed = edits(INSPECTION, values, seen, now)
        if now["finished_on"]:
            _refuse_if_incomplete(change.connection, now | changed)
        if changed:
            change.put(inspections, inspection=key, **changed)
    return now | changed


def finish_inspection(office: Office, key: str) -> None:
    with office.changing(Right.INSPECT, "finish-inspection", key) as change:
        now = existing(change.connection, inspections, key)
        only_its_inspector(office, now)
        _refuse_if_incomplete(change.connection, now)
        change.put(
            inspections, inspection=key, finished_on=now["finished_on"] or today().isoformat()
        )


def _refuse_if_incomplete(connection: Connection, found: Record) -> None:
    needed = _("The inspection needs this.")
    faults = {name: needed for name in ("area_burnt", "cane_lost", "cause") if found[name] is None}
    for ground in "abcde":
        if found[f"ground_{ground}"] == "yes" and not found[f"facts_{ground}"]:
            faults[f"facts_{ground}"] = _("Give the facts behind this ground.")
    if found["cane_lost"] and found["area_burnt"] == 0:
        faults["area_burnt"] = _("Cane cannot be lost where nothing was burnt.")
    day = existing(connection, tables.fires, found["reference"])["fire_date"]
    if found["inspected_on"] < day:
        faults["inspected_on"] = _(
            "This is before the fire, on {day}.", day=Quantity(day, Measure.DATE)
        )
    if faults:
        raise BadRows([Problem("", None, name, None, why) for name, why in faults.items()])
