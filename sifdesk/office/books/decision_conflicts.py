"""Decisions that cannot stand together, and what an imported one may not do."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.decisions import CONTROL, Decision, DecisionKind
from sifdesk.law.reductions import NEGLECT
from sifdesk.office.books.change_set import BookPlan
from sifdesk.office.books.definitions import DECISIONS
from sifdesk.office.core.validation import Problem
from sifdesk.store.rows import Row, fetch
from sifdesk.store.tables.decisions import decisions

_NAMES = decisions.c.keys()
_ENDING = _NAMES.index("ended_on")


def in_force(connection: Connection, *where: Any) -> list[Decision]:
    query = select(*(decisions.c[name] for name in Decision._fields))
    query = query.where(decisions.c.ended_on.is_(None), *where).order_by(decisions.c.number)
    return list(map(Decision._make, fetch(connection, query)))


def conflict(
    new: Decision, others: Sequence[Decision], formerly: Collection[str] = ()
) -> tuple[str, str] | None:
    """The field at fault, and why. `formerly` are the earlier numbers of its holding."""
    for old in others:
        if old.number == new.number or old.crop_year != new.crop_year:
            continue
        if _chained(new, old):
            return "account", _(
                "Decision {number} pools this land already. Name whoever controls it all.",
                number=old.number,
            )
        if _same_question(new, old, formerly):
            why = _("Decision {number} already settles this. Revoke it first.", number=old.number)
            return "reason", why
    return None


def import_problems(connection: Connection, plan: BookPlan) -> Iterator[Problem]:
    for before, after in zip(plan.before, plan.after, strict=True):
        if before[_ENDING] or before[:_ENDING] != after[:_ENDING]:
            why = _(
                "Decision {number} is on record, and is never edited. Revoke it and record "
                "another.",
                number=before[0],
            )
            yield _problem(after, "number", why)
    ending = {row[0] for row in plan.after}
    standing = defaultdict(list)
    for one in in_force(connection):
        if one.number not in ending:
            standing[_matter(one)].append(one)
    for row in plan.new:
        if not row[_ENDING]:
            new = Decision._make(row[_NAMES.index(name)] for name in Decision._fields)
            if found := conflict(new, standing[_matter(new)]):
                yield _problem(row, *found)
            standing[_matter(new)].append(new)


def _problem(row: Row, column: str, why: str) -> Problem:
    return Problem(row[-2] or "", row[-1], DECISIONS.column(column).name, None, why)


def _matter(one: Decision) -> tuple[int, tuple[str, ...]]:
    rivals = next((group for group in (CONTROL, NEGLECT) if one.kind in group), (one.kind,))
    return one.crop_year, rivals


def _chained(new: Decision, old: Decision) -> bool:
    """Land belongs to one pool, so nobody in an area both controls and is controlled."""
    both = new.kind in CONTROL and old.kind in CONTROL and new.enlarged_area == old.enlarged_area
    return both and (old.other_account == new.account or old.account == new.other_account)


def _same_question(new: Decision, old: Decision, formerly: Collection[str]) -> bool:
    """Two decisions on one question would contradict each other, or cut twice."""
    if _matter(new) != _matter(old) or new.kind == DecisionKind.DESTROYED_EXTENT:
        return False
    if new.holding and old.holding:
        return old.holding in (new.holding, *formerly)
    same = ["account", "enlarged_area"]
    same += ["figure"] if new.kind == DecisionKind.UNRELIABLE_YEAR else []
    same += ["other_account"] if new.kind == DecisionKind.MILLED_TOGETHER else []
    return all(getattr(new, name) == getattr(old, name) for name in same)
