"""Reading policies, and adding to a policy's record."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.working import AnyFigure
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea.events import Act, Event
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.stored_working import (
    freeze_working,
    restored,
    stored,
    thaw_rates,
    thaw_working,
)
from sifdesk.store.journal import Change
from sifdesk.store.rows import attachment, find, records
from sifdesk.store.tables import tea
from sifdesk.tea.proposal import Proposal
from sifdesk.tea.quote import Quote

_thawed = lru_cache(16)(thaw_rates)


def read_policies(connection: Connection, risk: str | None = None) -> list[Policy]:
    wanted = [tea.policies.c.risk == risk] if risk else []
    rows = records(connection, select(tea.policies).where(*wanted).order_by("start", "policy"))
    theirs = tea.events.c.policy.in_(select(tea.policies.c.policy).where(*wanted))
    events: dict[str, list[Event]] = defaultdict(list)
    for row in records(connection, select(tea.events).where(theirs).order_by("number")):
        row |= {"kind": Act(row["kind"]), "day": date.fromisoformat(row["day"])}
        row["detail"] = restored(row["detail"])
        events[row.pop("policy")].append(Event(**row))
    risks = {row["risk"]: row for row in records(connection, select(tea.risks))}
    clients = {row["client"]: row for row in records(connection, select(tea.clients))}
    rates = {name: _thawed(attachment(connection, name)) for name in {r["rates"] for r in rows}}
    by_risk: dict[str, list[Policy]] = defaultdict(list)
    for row in rows:
        family, record = by_risk[row["risk"]], events[row["policy"]]
        owner = clients[row["client"]]
        family.append(Policy(row, risks[row["risk"]], owner, rates[row["rates"]], record, family))
    return [policy for family in by_risk.values() for policy in family]


def read_policy(connection: Connection, number: str) -> Policy:
    row = find(connection, tea.policies, number)
    if row is None:
        raise Refused(_("There is no tea policy {number}.", number=number))
    return next(p for p in read_policies(connection, row["risk"]) if p.number == number)


def all_policies(office: Office) -> list[Policy]:
    with tea_reading(office) as connection:
        return read_policies(connection)


def policy_of(office: Office, number: str) -> Policy:
    with tea_reading(office) as connection:
        return read_policy(connection, number)


def working_of(office: Office, name: str) -> list[AnyFigure]:
    with tea_reading(office) as connection:
        return thaw_working(attachment(connection, name))


@dataclass(frozen=True)
class Entering:
    """One entry on its way into a policy's record."""

    change: Change
    policy: Policy
    day: date

    def add(
        self,
        kind: Act,
        amount: int = 0,
        note: str = "",
        working: Sequence[AnyFigure] = (),
        **detail: Any,
    ) -> int:
        number = len(self.policy.record) + 1
        self.change.put(
            tea.events,
            policy=self.policy.number,
            number=number,
            kind=kind.value,
            day=self.day.isoformat(),
            amount=amount,
            note=note.strip(),
            detail=stored(**detail),
            working=self.change.attach(freeze_working(working)) if working else None,
        )
        return number

    def not_before(self, first: date) -> None:
        if self.day < first:
            refuse_field("day", _("This cannot be before {day}.", day=current().date(first)))

    def within_cover(self) -> None:
        first, last, words = self.policy.first_day, self.policy.last_day, current()
        if not first <= self.day <= last:
            why = _(
                "The cover runs from {first} to {last}.",
                first=words.date(first),
                last=words.date(last),
            )
            refuse_field("day", why)

    def while_running(self) -> None:
        if self.policy.adjustment:
            raise Refused(_("This policy is closed by its final adjustment."))


@contextmanager
def entering(
    office: Office, number: str, day: date, *, seen: int | None = None, issued: bool = True
) -> Iterator[Entering]:
    """`seen` is the policy's stamp when a form of its terms was opened."""
    with tea_changing(office, number) as change:
        policy = read_policy(change.connection, number)
        refuse_if_changed(policy, seen)
        if issued and not policy.issue:
            raise Refused(_("This is still a quotation. Take the premium and issue it first."))
        if day > today():
            refuse_field("day", _("This day has not come yet."))
        yield Entering(change, policy, day)


def refuse_if_changed(policy: Policy, seen: int | None) -> None:
    if seen not in (None, policy.stamp):
        raise Refused(_("Somebody changed this meanwhile. Close the form and look it over."))


def new_terms(terms: Proposal, rated: Quote) -> dict[str, Any]:
    """The detail of an entry that changes the policy's terms."""
    insured = rated.sum_insured.value
    return {"terms": terms.plain(), "sum_insured": insured, "war_and_srcc": rated.war_and_srcc}


def strike_out(office: Office, number: str, event: int, reason: str) -> None:
    """Only the latest entry, since each rests on those before it."""
    with tea_changing(office, number, Right.APPROVE) as change:
        events = read_policy(change.connection, number).events
        if not events or events[-1].number != event:
            raise Refused(_("Only the latest entry can be struck out."))
        if not reason.strip():
            refuse_field("note", _("Give the reason."))
        change.put(tea.events, policy=number, number=event, struck=reason.strip())
