"""How far each fire has got, who has it, and since when."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from sifdesk.law.messages import N_
from sifdesk.office.books.inspector_edits import Correction, has_verdict
from sifdesk.store.rows import Record, as_json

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
