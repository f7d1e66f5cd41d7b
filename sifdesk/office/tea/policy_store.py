"""Reads policies, and adds events to them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.working import Amount, AnyFigure
from sifdesk.office.core.office import Office
from sifdesk.office.core.restore_hold import OF_THE_TEA_DESK, refuse_if_held
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.tea.billing import store_bill
from sifdesk.office.tea.event_details import Detail
from sifdesk.office.tea.events import CHARGES, Event
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.reckoning import reckon
from sifdesk.office.tea.stored_details import freeze_detail, thaw_detail
from sifdesk.office.tea.stored_working import freeze_working, thaw_rates, thaw_working
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.rows import attachment
from sifdesk.store.tables import tea
from sifdesk.store.tables.tea import ClaimStep, Client, EventKind, PolicyEvent, Risk, StoredPolicy
from sifdesk.store.tables.tea_money import QUOTATION, Bill, Levy

_cached_rates = lru_cache(16)(thaw_rates)


def read_policies(connection: Connection, risk: str | None = None) -> list[Policy]:
    """Return every quotation and policy, or those of one risk, by risk and first day."""
    wanted = [tea.policies.c.risk == risk] if risk else []
    quotations = read(connection, StoredPolicy, *wanted, order_by=[tea.policies.c.start])
    numbers = select(tea.policies.c.policy).where(*wanted)
    bills = {b.key: b for b in read(connection, Bill, Bill.table.c.policy.in_(numbers))}
    steps: dict[str, list[ClaimStep]] = defaultdict(list)
    for step in read(connection, ClaimStep, ClaimStep.table.c.policy.in_(numbers)):
        steps[step.policy].append(step)
    levies = read(connection, Levy)
    events: dict[str, list[Event]] = defaultdict(list)
    for stored in read(connection, PolicyEvent, tea.events.c.policy.in_(numbers)):
        events[stored.policy].append(_event(stored, bills.get(stored.key)))
    risks = {one.risk: one for one in read(connection, Risk)}
    clients = {one.client: one for one in read(connection, Client)}
    digests = {quotation.rates for quotation in quotations}
    rates = {digest: _cached_rates(attachment(connection, digest)) for digest in digests}
    by_risk: dict[str, list[Policy]] = defaultdict(list)
    for quotation in quotations:
        policy = Policy(
            quotation=quotation,
            risk=risks[quotation.risk],
            client=clients[quotation.client],
            rates=rates[quotation.rates],
            history=events[quotation.policy],
            risk_policies=by_risk[quotation.risk],
            quoted_bill=bills.get((quotation.policy, QUOTATION)),
            levies=levies,
            claim_steps=steps[quotation.policy],
        )
        policy.risk_policies.append(policy)
    return [policy for policies in by_risk.values() for policy in policies]


def _event(stored: PolicyEvent, bill: Bill | None) -> Event:
    return Event(
        number=stored.number,
        kind=stored.kind,
        day=stored.day,
        amount=stored.amount,
        note=stored.note,
        detail=thaw_detail(stored.kind, stored.detail),
        working=stored.working,
        struck=stored.struck,
        entry=stored.entry,
        bill=bill,
    )


def read_policy(connection: Connection, number: str) -> Policy:
    """Return the policy with this number, or refuse a number that is not on record."""
    quotation = get(connection, StoredPolicy, number)
    if quotation is None:
        raise Refused(_("There is no tea policy {number}.", number=number))
    return next(p for p in read_policies(connection, quotation.risk) if p.number == number)


def all_policies(office: Office) -> list[Policy]:
    with tea_reading(office) as connection:
        return read_policies(connection)


def policy_of(office: Office, number: str) -> Policy:
    with tea_reading(office) as connection:
        return read_policy(connection, number)


def working_of(office: Office, digest: str) -> list[AnyFigure]:
    """Return the amounts of a quotation or an event, with the steps behind them."""
    with tea_reading(office) as connection:
        return thaw_working(attachment(connection, digest))


@dataclass(frozen=True)
class PolicyUpdate:
    """A policy that is open for one new event, on a given day."""

    change: Change
    policy: Policy
    day: date

    def add(
        self,
        kind: EventKind,
        amount: int = 0,
        note: str | None = None,
        working: Sequence[Amount] = (),
        detail: Detail = None,
    ) -> int:
        """Add an event on this update's day, and return its number."""
        refuse_if_held(self.change.connection, OF_THE_TEA_DESK)
        store_bill(self.change, self.policy, kind, amount, self.day)
        if kind in CHARGES and kind is not EventKind.ISSUE:
            working = [reckon(self.policy, working[0], self.day), *working[1:]]
        event = PolicyEvent(
            policy=self.policy.number,
            number=len(self.policy.history) + 1,
            kind=kind,
            day=self.day,
            amount=amount,
            note=(note or "").strip(),
            detail=freeze_detail(detail),
            working=self.change.attach(freeze_working(working)) if working else None,
        )
        self.change.add(event)
        return event.number

    def require_cover(self) -> None:
        """Refuse a day outside the period of cover."""
        first, last, words = self.policy.first_day, self.policy.last_day, current()
        if not first <= self.day <= last:
            why = _(
                "The cover runs from {first} to {last}.",
                first=words.date(first),
                last=words.date(last),
            )
            refuse_field("day", why)

    def require_running(self) -> None:
        """Refuse a policy that its final adjustment has closed."""
        if self.policy.adjustment:
            raise Refused(_("This policy is closed by its final adjustment."))


@contextmanager
def updating_policy(
    office: Office,
    number: str,
    day: date,
    *,
    seen: int | None = None,
    issued: bool = True,
    right: Right = Right.KEEP_TEA,
) -> Iterator[PolicyUpdate]:
    """Open a policy for an event on this day, in one journal entry.

    `seen` is the policy's `last_entry` when the form was opened. A quotation is refused unless
    `issued` is False.
    """
    with tea_changing(office, number, right) as change:
        policy = read_policy(change.connection, number)
        refuse_if_changed(policy, seen)
        if issued and not policy.issue:
            raise Refused(
                _("This is still a quotation. Receive the premium and issue the policy first.")
            )
        yield PolicyUpdate(change, policy, check_date("day", day))


def refuse_if_changed(policy: Policy, seen: int | None) -> None:
    """Refuse a policy that has changed since its `last_entry` was `seen`."""
    if seen not in (None, policy.last_entry):
        raise Refused(
            _("Somebody changed this in the meantime. Close the form and check it again.")
        )


def strike_out(office: Office, number: str, event: int, reason: str) -> None:
    """Strike out a policy's latest event. An earlier one is refused: later ones rest on it."""
    with tea_changing(office, number, Right.APPROVE) as change:
        events = read_policy(change.connection, number).events
        if not events or events[-1].number != event:
            raise Refused(_("Only the latest entry can be struck out."))
        reason = require_text("note", reason)
        if stored := get(change.connection, PolicyEvent, number, event):
            change.save(replace(stored, struck=reason))
