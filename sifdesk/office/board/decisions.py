"""Recording and ending the Board's decisions. The product never takes one by itself."""

from dataclasses import dataclass, replace
from datetime import date
from typing import TypedDict, Unpack

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.office.board.decision_checks import validate_decision
from sifdesk.office.board.records import (
    find_numbered,
    next_number,
)
from sifdesk.office.books.decision_fields import as_book_record
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, require_text
from sifdesk.store.journal import Change
from sifdesk.store.tables.decisions import (
    BoardDecision,
)


class Particulars(TypedDict, total=False):
    """What a decision names. Its kind's `power` says which of these it needs."""

    account: str | None
    enlarged_area: str | None
    holding: str | None
    other_account: str | None
    controller: str | None
    figure: int | None  # in the smallest unit of its measure, such as square metres


@dataclass(frozen=True, kw_only=True)
class NamedDecision(BoardDecision):
    name: str | None  # of the insured, where it names an account


def record_decision(
    change: Change,
    kind: DecisionKind,
    crop_year: int,
    *,
    reason: str,
    decided_on: date,
    approver: str,
    **particulars: Unpack[Particulars],
) -> int:
    """Check and store a decision, and return its number. The caller has checked Right.APPROVE."""
    decision = Decision(
        number=next_number(change.connection, BoardDecision),
        crop_year=crop_year,
        kind=kind,
        reason=require_text("reason", reason),
        decided_on=check_date("decided_on", decided_on),
        approver=approver,
        account=particulars.get("account") or None,
        enlarged_area=particulars.get("enlarged_area") or None,
        holding=particulars.get("holding") or None,
        other_account=particulars.get("other_account") or None,
        controller=particulars.get("controller") or None,
        figure=particulars.get("figure"),
    )
    change.add(as_book_record(validate_decision(change.connection, decision)))
    return decision.number


def decide(
    office: Office,
    kind: DecisionKind,
    crop_year: int,
    *,
    reason: str,
    decided_on: date,
    **particulars: Unpack[Particulars],
) -> int:
    """Record a decision with the signed-in user as its approver, and return its number."""
    with office.changing(Right.APPROVE, "decide", f"{kind} {crop_year}") as change:
        return record_decision(
            change,
            kind,
            crop_year,
            reason=reason,
            decided_on=decided_on,
            approver=office.who,
            **particulars,
        )


def end_decision(office: Office, number: int, ended_on: date, reason: str) -> None:
    """Revoke a decision, or release what it withheld."""
    with office.changing(Right.APPROVE, "revoke", f"decision {number}") as change:
        decision = find_numbered(change.connection, BoardDecision, number)
        if decision.ended_on:
            raise Refused(
                _("Decision {number} has already been revoked or released.", number=number)
            )
        ended = replace(
            decision,
            ended_on=check_date("ended_on", ended_on, decision.decided_on),
            ended_by=office.who,
            end_reason=require_text("end_reason", reason),
        )
        change.save(ended)
