"""A client's account, and the lines of which any statement of the tea desk is made."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import date
from typing import NamedTuple

from sifdesk.law.messages import N_
from sifdesk.office.core.office import Office
from sifdesk.office.tea.brokers import brokers
from sifdesk.office.tea.clients import clients
from sifdesk.office.tea.events import BILLED, EVENT_NAMES, Event
from sifdesk.office.tea.policy_store import all_policies
from sifdesk.store.tables.tea import Client, EventKind


class AccountLine(NamedTuple):
    """A line of a statement. Its amount adds to what is owed, or takes from it."""

    day: date
    policy: str
    what: str  # not yet translated
    detail: str
    amount: int


@dataclass(frozen=True, kw_only=True)
class ListedClient(Client):
    """A client with the broker's name, and what is owed on all the policies."""

    broker_name: str | None
    balance: int


def listed_clients(office: Office) -> list[ListedClient]:
    """Return every client, by name."""
    names: dict[str | None, str] = {one.broker: one.name for one in brokers(office)}
    owed: Counter[str] = Counter()
    for policy in all_policies(office):
        owed[policy.client.client] += policy.balance
    return [
        ListedClient(**asdict(one), broker_name=names.get(one.broker), balance=owed[one.client])
        for one in clients(office)
    ]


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
        yield N_("Premium"), "", event.amount
        yield N_("Tax"), "", event.tax
        yield N_("Stamp duty"), "", event.stamp_duty
        yield EVENT_NAMES[EventKind.PAYMENT], voucher, -event.gross
    elif event.kind in BILLED:
        yield EVENT_NAMES[event.kind], voucher, event.amount
        yield N_("Tax") if event.tax > 0 else N_("Tax returned"), voucher, event.tax
        duty = event.stamp_duty
        yield N_("Stamp duty") if duty > 0 else N_("Stamp duty returned"), voucher, duty
    else:
        yield EVENT_NAMES[event.kind], voucher, event.owed
