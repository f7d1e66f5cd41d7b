"""A client's account, and the lines of which any statement of the tea desk is made."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from sifdesk.law.messages import N_
from sifdesk.office.core.office import Office
from sifdesk.office.tea.events import CHARGES, EVENT_NAMES, Event
from sifdesk.office.tea.policy_store import all_policies
from sifdesk.store.tables.tea import EventKind


class AccountLine(NamedTuple):
    """A line of a statement. Its amount adds to what is owed, or takes from it."""

    day: date
    policy: str
    what: str  # not yet translated
    detail: str
    amount: int


def client_account(office: Office, client: str) -> list[AccountLine]:
    """Return all that a client was charged and has paid, oldest first."""
    lines = [
        AccountLine(event.day, policy.number, what, detail, amount)
        for policy in all_policies(office)
        if policy.client.client == client
        for event in policy.events
        for what, detail, amount in _parts(event)
        if amount
    ]
    return sorted(lines, key=lambda line: line.day)


def _parts(event: Event) -> Iterator[tuple[str, str, int]]:
    voucher = (event.bill.voucher or "") if event.bill else ""
    if event.kind is EventKind.ISSUE:
        duty = (event.bill.stamp_duty or 0) if event.bill else 0
        yield N_("Premium"), "", event.amount
        yield N_("Tax"), "", event.tax
        yield N_("Stamp duty"), "", duty
        yield EVENT_NAMES[EventKind.PAYMENT], voucher, -(event.amount + event.tax + duty)
    elif event.kind in CHARGES:
        yield EVENT_NAMES[event.kind], voucher, event.amount
        yield N_("Tax") if event.tax > 0 else N_("Tax returned"), voucher, event.tax
    else:
        yield EVENT_NAMES[event.kind], voucher, event.owed
