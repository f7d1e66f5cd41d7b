"""Decisions that cannot stand together, and what an imported one may not do."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.decisions import CONTROL, Decision, DecisionKind
from sifdesk.law.reductions import NEGLECT
from sifdesk.office.books.change_set import BookPlan, problem_in
from sifdesk.office.books.decision_fields import as_decision
from sifdesk.office.books.definitions import DECISIONS
from sifdesk.office.core.validation import Problem
from sifdesk.store.records import Condition, read_as
from sifdesk.store.tables.decisions import (
    BoardDecision,
    decisions,
)


def decisions_in_force(connection: Connection, *where: Condition) -> list[Decision]:
    """List the decisions that have not been revoked or released, oldest first."""
    query = select(decisions).where(decisions.c.ended_on.is_(None), *where)
    return read_as(connection, Decision, query.order_by(decisions.c.number))


def conflict(
    new: Decision, others: Sequence[Decision], former_holdings: Collection[str] = ()
) -> tuple[str, str] | None:
    """Return the field at fault and the reason, if a decision cannot stand with the others.

    `former_holdings` are the numbers that its holding had earlier.
    """
    for old in others:
        if old.number == new.number or old.crop_year != new.crop_year:
            continue
        if _pools_overlap(new, old):
            return "account", _(
                "Decision {number} already pools this land. Name the person who controls all of "
                "it.",
                number=old.number,
            )
        if _same_question(new, old, former_holdings):
            why = _("Decision {number} already settles this. Revoke it first.", number=old.number)
            return "reason", why
    return None


def import_problems(connection: Connection, plan: BookPlan[BoardDecision]) -> Iterator[Problem]:
    """Find the imported rows that would edit a decision, or conflict with one in force."""
    for before, after in zip(plan.before, plan.after, strict=True):
        if before.ended_on or _as_first_recorded(before) != _as_first_recorded(after):
            why = _(
                "Decision {number} is on record and cannot be edited. Revoke it and record "
                "another.",
                number=before.number,
            )
            yield problem_in(after, "number", why)
    ending = {record.number for record in plan.after}
    by_subject = defaultdict(list)
    for one in decisions_in_force(connection):
        if one.number not in ending:
            by_subject[_subject(one)].append(one)
    for record in plan.new:
        if not record.ended_on:
            new = as_decision(record)
            if found := conflict(new, by_subject[_subject(new)]):
                field, why = found
                yield problem_in(record, DECISIONS.column(field).name, why)
            by_subject[_subject(new)].append(new)


def _as_first_recorded(record: BoardDecision) -> BoardDecision:
    """Return the decision without its ending, and without the file that it came from."""
    return replace(
        record, ended_on=None, ended_by=None, end_reason=None, source_file=None, source_row=None
    )


def _subject(one: Decision) -> tuple[int, tuple[str, ...]]:
    """Return the crop year and the kinds of decision among which this one could conflict."""
    rivals = next((group for group in (CONTROL, NEGLECT) if one.kind in group), (one.kind,))
    return one.crop_year, rivals


def _pools_overlap(new: Decision, old: Decision) -> bool:
    """Tell whether an account would both control and be controlled in one area."""
    both = new.kind in CONTROL and old.kind in CONTROL and new.enlarged_area == old.enlarged_area
    return both and (old.other_account == new.account or old.account == new.other_account)


def _same_question(new: Decision, old: Decision, former_holdings: Collection[str]) -> bool:
    """Tell whether two decisions would contradict each other, or cut one amount twice."""
    if _subject(new) != _subject(old) or new.kind == DecisionKind.DESTROYED_EXTENT:
        return False
    if new.holding and old.holding:
        return old.holding in (new.holding, *former_holdings)
    if new.kind == DecisionKind.UNRELIABLE_YEAR and new.figure != old.figure:
        return False
    if new.kind == DecisionKind.MILLED_TOGETHER and new.other_account != old.other_account:
        return False
    return (new.account, new.enlarged_area) == (old.account, old.enlarged_area)
