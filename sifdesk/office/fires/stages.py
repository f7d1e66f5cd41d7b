"""How far each fire has got, who has it, and since when."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, Table, select

from sifdesk.law.messages import N_
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.clock import today
from sifdesk.office.fires.corrections import Correction, corrections, has_verdict
from sifdesk.office.money.paid import paid_fires
from sifdesk.office.office import Office
from sifdesk.store import tables
from sifdesk.store.rows import Record, as_json, fetch, records
from sifdesk.store.tables import field_work

REPORTED, ASSIGNED, INSPECTED, DECIDED, PAID = (
    "reported",
    "assigned",
    "inspected",
    "decided",
    "paid",
)
STAGES = {
    REPORTED: N_("Reported"),
    ASSIGNED: N_("Assigned"),
    INSPECTED: N_("Inspected"),
    DECIDED: N_("Decided"),
    PAID: N_("Paid"),
}
OPEN = (REPORTED, ASSIGNED, INSPECTED)
_WEIGHED = ("inspection", "area_burnt", "cane_lost", "cause", *(f"ground_{g}" for g in "abcde"))


class Standing(NamedTuple):
    stage: str
    inspector: str | None  # who has it, while it is in the field
    since: str | None


def in_order(rows: Sequence[Record]) -> list[Record]:
    """Inspections or decisions, the latest last, in an order that every station agrees on."""
    return sorted(rows, key=lambda row: (row["number"], row["inspection"] or ""))


def inspected_as(inspections: Sequence[Record]) -> str | None:
    """Changes when a finding does that a decision could turn on."""
    found = [[one[name] for name in _WEIGHED] for one in inspections if one["finished_on"]]
    return hashlib.sha256(as_json(found).encode()).hexdigest() if found else None


def standing(
    fire: Record,
    assignment: Record | None,
    inspections: Sequence[Record],
    decisions: Sequence[Record],
    correction: Correction,
    *,
    paid: bool,
) -> Standing:
    finished = [one for one in inspections if one["finished_on"]]
    done = finished[-1]["number"] if finished else 0
    decision = decisions[-1] if decisions else {}
    if correction.unconfirmed:
        return Standing(INSPECTED, None, correction.day)
    if assignment and not assignment["closed_on"] and done < (assignment["number"] or 1):
        return Standing(ASSIGNED, assignment["inspector"], assignment["assigned_on"])
    if finished and inspected_as(inspections) != decision.get("inspected_as"):
        return Standing(INSPECTED, None, finished[-1]["finished_on"])
    if has_verdict(fire):
        return Standing(PAID if paid else DECIDED, None, decision.get("decided_on"))
    if inspections:
        return Standing(ASSIGNED, inspections[-1]["inspector"], inspections[-1]["inspected_on"])
    return Standing(REPORTED, None, fire["posted_on"])


def fire_list(office: Office) -> list[Record]:
    """Every fire, the newest first, with its standing and its cultivator's name."""
    with office.reading() as connection:
        fires = records(connection, select(tables.fires).order_by(tables.fires.c.fire_date.desc()))
        assignments = _by_fire(connection, field_work.fire_assignments)
        inspections = _by_fire(connection, field_work.inspections)
        decisions = _by_fire(connection, field_work.fire_decisions)
        paid, corrected = paid_fires(connection), corrections(connection)
        for fire in fires:
            fire["crop_year"] = crop_year_of(date.fromisoformat(fire["fire_date"]))
        known = cultivators(connection, tables.fires, {fire["crop_year"] for fire in fires})
    day = today()
    for fire in fires:
        reference = fire["reference"]
        correction = corrected.get(reference) or Correction()
        fire["is_unconfirmed"] = bool(correction.unconfirmed)
        now = standing(
            fire,
            next(iter(assignments[reference]), None),
            in_order(inspections[reference]),
            in_order(decisions[reference]),
            correction,
            paid=reference in paid,
        )
        fire |= now._asdict() | known.get((fire["crop_year"], fire["holding"]), {})
        if now.since and now.stage in OPEN:
            fire["days"] = max(0, (day - date.fromisoformat(now.since)).days)
    return fires


def cultivators(
    connection: Connection, table: Table, years: set[int]
) -> dict[tuple[int, str], Record]:
    """The name and locality of each holding in that table, by crop year and holding."""
    held = tables.registrations.c
    query = (
        select(held.crop_year, held.holding, tables.insureds.c.name, held.locality)
        .join(tables.insureds, held.account == tables.insureds.c.account)
        .where(held.crop_year.in_(years), held.holding.in_(select(table.c.holding)))
    )
    return {row[:2]: {"name": row[2], "locality": row[3]} for row in fetch(connection, query)}


def _by_fire(connection: Connection, table: Table) -> dict[str, list[Record]]:
    found = defaultdict(list)
    for row in records(connection, select(table)):
        found[row["reference"]].append(row)
    return found
