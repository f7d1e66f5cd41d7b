"""A fire's inspections, decisions and any correction, as the rows of one table."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.office.fires.cases import Case
from sifdesk.store.tables.choices import GROUNDS, Ground


class Step(NamedTuple):
    """One row of the table: an inspection, a decision or a correction."""

    day: date | None
    what: str
    who: str | None
    cane_lost: int | None
    note: str
    inspection: str | None = None  # the one that opening the row leads to
    is_in_force: bool = False  # whether the book has its figures


def steps_of(case: Case, name_of: Callable[[str], str]) -> list[Step]:
    """List a fire's inspections and decisions, and last any figures that only the book has."""
    fire, correction = case.fire, case.unconfirmed_correction
    steps = [
        Step(
            day=one.inspected_on,
            what=_("Inspection") if one.finished_on else _("Inspection, not finished"),
            who=name_of(one.inspector),
            cane_lost=one.cane_lost,
            note=_note(one.grounds_found, one.remarks),
            inspection=one.inspection,
        )
        for one in case.inspections
    ]
    not_replaced = case.decisions[-1] if correction and case.decisions else case.decision
    steps += [
        Step(
            day=one.decided_on,
            what=_("Decision") if one is not_replaced else _("Decision, replaced"),
            who=one.decided_by and name_of(one.decided_by),
            cane_lost=one.cane_lost,
            note=_note([one.refused_under], one.reason),
            inspection=one.inspection,
            is_in_force=one is case.decision,
        )
        for one in case.decisions
    ]
    if correction or (case.is_decided and not case.decision):
        steps.append(
            Step(
                day=correction.day if correction else None,
                what=_("Correction") if correction else _("Decision, from the book"),
                who=name_of(correction.who) if correction else None,
                cane_lost=fire.cane_lost,
                note=_note([fire.refused_under], fire.source_file),
                is_in_force=True,
            )
        )
    return steps


def _note(grounds: Iterable[Ground | None], remark: str | None) -> str:
    return "; ".join(filter(None, (*(_(GROUNDS[one]) for one in grounds if one), remark)))
