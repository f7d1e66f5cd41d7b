"""A fire's calls, inspections, signatures and decisions, as the rows of one table."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.office.fires.cases import Case
from sifdesk.office.fires.columns import CONTACT_WAYS, VERDICTS
from sifdesk.store.tables.choices import GROUNDS, Ground
from sifdesk.store.tables.field_work import FireDecision


class Step(NamedTuple):
    """One row of the table: an inspection, a decision or a correction."""

    day: date | None
    what: str
    who: str | None
    cane_lost: int | None
    note: str
    inspection: str | None = None  # the one that opening the row leads to
    is_in_force: bool = False  # whether the book has its figures
    contact: str | None = None  # the key of a call or a visit


def steps_of(case: Case, name_of: Callable[[str], str]) -> list[Step]:
    """List a fire's inspections and decisions, and last any figures that only the book has."""
    fire, correction = case.fire, case.unconfirmed_correction
    steps = [
        Step(
            day=one.day,
            what=_(CONTACT_WAYS[one.way]) if one.way in CONTACT_WAYS else one.way,
            who=one.person,
            cane_lost=None,
            note=one.remarks or "",
            contact=one.contact,
        )
        for one in case.contacts
    ]
    steps += [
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
    steps += [
        Step(
            day=one.signed_on,
            what=_(VERDICTS.get(one.agrees, VERDICTS["no"])),
            who=one.name,
            cane_lost=one.cane_lost,
            note=one.remarks or "",
            inspection=one.inspection,
        )
        for one in case.signatures
    ]
    not_replaced = case.decisions[-1] if correction and case.decisions else case.decision
    steps += [
        Step(
            day=one.decided_on,
            what=_("Decision") if one is not_replaced else _("Decision, replaced"),
            who=one.decided_by and name_of(one.decided_by),
            cane_lost=one.cane_lost,
            note="\n".join(filter(None, (_note([one.refused_under], one.reason), _despite(one)))),
            inspection=one.inspection,
            is_in_force=one is case.decision,
        )
        for one in case.decisions
    ]
    if correction or (case.is_decided and not case.decision):
        steps.append(
            Step(
                day=correction.day if correction else None,
                what=_("Correction") if correction else _("Decision (imported or typed in)"),
                who=name_of(correction.who) if correction else None,
                cane_lost=fire.cane_lost,
                note=_note([fire.refused_under], fire.source_file),
                is_in_force=True,
            )
        )
    return steps


def _despite(decision: FireDecision) -> str:
    if not decision.doubts:
        return ""
    why = _('Decided in spite of the doubts below: "{why}"', why=decision.despite or "")
    return "\n".join([why, *(f"•  {doubt}" for doubt in decision.doubts.splitlines())])


def _note(grounds: Iterable[Ground | None], remark: str | None) -> str:
    return "; ".join(filter(None, (*(_(GROUNDS[one]) for one in grounds if one), remark)))
