"""Brokers, the commission that they earn, and its payment."""

from dataclasses import asdict, dataclass, replace
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.office import Office
from sifdesk.office.core.restore_hold import OF_THE_TEA_DESK, refuse_if_held
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, require_text
from sifdesk.office.tea.clients import next_number, save_named
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.labels import check_amount
from sifdesk.office.tea.levies import check_percent
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import read_policies
from sifdesk.store.records import read
from sifdesk.store.tables.tea_money import Broker, CommissionPayment


class CommissionLine(NamedTuple):
    """Commission on one charge, or a payment to the broker."""

    day: date
    what: str  # not yet translated
    detail: str
    amount: int
    premium: int | None = None
    percent: int | None = None


class BrokerAccount(NamedTuple):
    """What a broker has earned and been paid, oldest first."""

    lines: list[CommissionLine]
    awaited: int  # commission on premium that the clients have not yet paid

    @property
    def balance(self) -> int:
        return sum(line.amount for line in self.lines)


@dataclass(frozen=True, kw_only=True)
class ListedBroker(Broker):
    """A broker with the commission that is earned and not yet paid."""

    owed: int


def brokers(office: Office) -> list[Broker]:
    with tea_reading(office) as connection:
        return read(connection, Broker, order_by=[Broker.table.c.name])


def listed_brokers(office: Office) -> list[ListedBroker]:
    """Return every broker, by name."""
    with tea_reading(office) as connection:
        policies = read_policies(connection)
        return [
            ListedBroker(**asdict(one), owed=_account(connection, one.broker, policies).balance)
            for one in read(connection, Broker, order_by=[Broker.table.c.name])
        ]


def save_broker(
    office: Office,
    name: str,
    commission_percent: int,
    *,
    address: str | None = None,
    language: str = "en",
    tax_number: str | None = None,
    seen: Broker | None = None,
) -> str:
    """Add a broker or change one, and return the number. Issued policies keep their rate."""
    with tea_changing(office, name) as change:
        check_percent("commission_percent", commission_percent)
        broker = Broker(
            broker=seen.broker if seen else next_number(change.connection, Broker),
            name=require_text("name", name),
            address=address,
            language=language,
            commission_percent=commission_percent,
            tax_number=tax_number,
        )
        save_named(change, broker, seen)
        return broker.broker


def broker_account(office: Office, broker: str) -> BrokerAccount:
    with tea_reading(office) as connection:
        return _account(connection, broker, read_policies(connection))


def pay_commission(
    office: Office, broker: str, day: date, amount: int, note: str | None = None
) -> None:
    """Record a payment to a broker, of no more than has been earned."""
    with tea_changing(office, broker) as change:
        refuse_if_held(change.connection, OF_THE_TEA_DESK)
        due = _account(change.connection, broker, read_policies(change.connection)).balance
        if due <= 0:
            raise Refused(_("No commission is owed to this broker."))
        check_amount(amount, due)
        payment = CommissionPayment(
            broker=broker,
            number=len(_payments(change.connection, broker)) + 1,
            day=check_date("day", day),
            amount=amount,
            note=note or "",
        )
        change.add(payment)


def strike_out_payment(office: Office, broker: str, note: str) -> None:
    """Strike out the latest payment to a broker."""
    with tea_changing(office, broker, Right.APPROVE) as change:
        standing = [one for one in _payments(change.connection, broker) if not one.struck]
        if not standing:
            raise Refused(_("Nothing has been paid to this broker."))
        change.save(replace(standing[-1], struck=require_text("note", note)))


def _payments(connection: Connection, broker: str) -> list[CommissionPayment]:
    return read(connection, CommissionPayment, CommissionPayment.table.c.broker == broker)


def _account(connection: Connection, broker: str, policies: list[Policy]) -> BrokerAccount:
    """Commission is earned, or taken back, once the client owes nothing on the charge."""
    lines, awaited = [], 0
    for policy in policies:
        for event in policy.events:
            if not (bill := event.bill) or bill.broker != broker or not bill.commission:
                continue
            if policy.unpaid_of(event) > 0:
                awaited += bill.commission
                continue
            what = N_("Commission") if bill.commission > 0 else N_("Commission taken back")
            about, percent = f"{policy.number}, {policy.client.name}", bill.commission_percent
            lines.append(
                CommissionLine(event.day, what, about, bill.commission, event.amount, percent)
            )
    lines += [
        CommissionLine(paid.day, N_("Commission paid"), paid.note, -paid.amount)
        for paid in _payments(connection, broker)
        if not paid.struck
    ]
    return BrokerAccount(sorted(lines, key=lambda line: line.day), awaited)
