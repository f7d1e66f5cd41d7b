"""How far each fire has got, who has it, and since when."""

import hashlib
from collections.abc import Sequence
from datetime import date
from enum import StrEnum
from typing import NamedTuple, TypeVar

from sifdesk.law.messages import N_
from sifdesk.office.books.inspector_edits import Correction, has_verdict
from sifdesk.store.rows import as_json
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.field_work import FireAssignment, FireDecision, Inspection

Numbered = TypeVar("Numbered", Inspection, FireDecision)


class Stage(StrEnum):
    """The stages that a fire passes through, in order."""

    REPORTED = "reported"
    ASSIGNED = "assigned"
    INSPECTED = "inspected"
    DECIDED = "decided"
    PAID = "paid"


STAGE_NAMES = {
    Stage.REPORTED: N_("Reported"),
    Stage.ASSIGNED: N_("Assigned"),
    Stage.INSPECTED: N_("Inspected"),
    Stage.DECIDED: N_("Decided"),
    Stage.PAID: N_("Paid"),
}
OPEN_STAGES = (Stage.REPORTED, Stage.ASSIGNED, Stage.INSPECTED)


class FireStatus(NamedTuple):
    """A fire's stage, and the day on which it reached it."""

    stage: Stage
    inspector: str | None  # who has it, while it is in the field
    since: date | None


def in_order(rows: Sequence[Numbered]) -> list[Numbered]:
    """Sort inspections or decisions, the latest last, in an order that every station agrees on."""
    return sorted(rows, key=lambda row: (row.number, row.inspection or ""))


def inspected_as(inspections: Sequence[Inspection]) -> str | None:
    """Return a digest of the findings that a decision could turn on, or None if none is finished.

    Decisions store it, so these fields and their order must never change.
    """
    found = [
        [
            *(one.inspection, one.area_burnt, one.cane_lost, one.cause),
            *(one.ground_a, one.ground_b, one.ground_c, one.ground_d, one.ground_e),
        ]
        for one in inspections
        if one.finished_on
    ]
    return hashlib.sha256(as_json(found).encode()).hexdigest() if found else None


def status_of(
    fire: Fire,
    assignment: FireAssignment | None,
    inspections: Sequence[Inspection],
    decisions: Sequence[FireDecision],
    correction: Correction | None,
    *,
    paid: bool,
) -> FireStatus:
    """Work out a fire's status from its records, which are given with the latest last."""
    finished = [one for one in inspections if one.finished_on]
    done = finished[-1].number if finished else 0
    decision = decisions[-1] if decisions else None
    if correction and correction.unconfirmed:
        return FireStatus(Stage.INSPECTED, None, correction.day)
    if assignment and not assignment.closed_on and done < (assignment.number or 1):
        return FireStatus(Stage.ASSIGNED, assignment.inspector, assignment.assigned_on)
    if finished and (not decision or decision.inspected_as != inspected_as(inspections)):
        return FireStatus(Stage.INSPECTED, None, finished[-1].finished_on)
    if has_verdict(fire):
        decided_on = decision.decided_on if decision else None
        return FireStatus(Stage.PAID if paid else Stage.DECIDED, None, decided_on)
    if inspections:
        return FireStatus(Stage.ASSIGNED, inspections[-1].inspector, inspections[-1].inspected_on)
    return FireStatus(Stage.REPORTED, None, fire.posted_on)
