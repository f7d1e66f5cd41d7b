"""Recording and ending the Board's decisions. The product never takes one by itself."""

from datetime import date
from typing import Any

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.office.board.decision_checks import validate_decision
from sifdesk.office.board.records import add, numbered, past_day, require_text
from sifdesk.office.books.decision_fields import figure_column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store.journal import Change
from sifdesk.store.tables.decisions import decisions


def record_decision(
    change: Change,
    kind: DecisionKind,
    crop_year: int,
    *,
    reason: str,
    decided_on: date,
    approver: str,
    **particulars: Any,
) -> int:
    """Returns its number. The caller has checked Right.APPROVE.

    `particulars` are those that `needs.NEEDS` lists for the kind. For neglect: `holding`
    (or `account` and `enlarged_area`), and as `figure` the cut in basis points, where 10,000
    refuses all. For an extent destroyed: `holding`, and as `figure` its square metres.
    """
    reason, day = require_text("reason", reason), past_day("decided_on", decided_on)
    given = {name: None if value == "" else value for name, value in particulars.items()}
    decision = Decision(0, crop_year, kind.value, reason, decided_on, approver, **given)
    row = {**validate_decision(change.connection, decision)._asdict(), "decided_on": day}
    del row["number"]
    if column := figure_column(kind):
        row[column] = row["figure"]
    return add(change, decisions, **row)


def decide(
    office: Office,
    kind: DecisionKind,
    crop_year: int,
    *,
    reason: str,
    decided_on: date,
    **particulars: Any,
) -> int:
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
    """Revokes a decision, or releases what it withheld."""
    with office.changing(Right.APPROVE, "revoke", f"decision {number}") as change:
        row = numbered(change.connection, decisions, number)
        if row["ended_on"]:
            raise Refused(_("Decision {number} has been ended already.", number=number))
        change.put(
            decisions,
            number=number,
            ended_on=past_day("ended_on", ended_on, row["decided_on"]),
            ended_by=office.who,
            end_reason=require_text("end_reason", reason),
        )
