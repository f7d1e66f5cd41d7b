"""The tax, stamp duty, commission and voucher that go with a charge or a payment."""

from dataclasses import replace
from datetime import date

from sqlalchemy import Connection

from sifdesk.law.quantities import WHOLE, half_up
from sifdesk.office.tea.events import CHARGES
from sifdesk.office.tea.policy import Policy
from sifdesk.store.journal import Change
from sifdesk.store.numbers import next_serial
from sifdesk.store.records import get
from sifdesk.store.tables.tea import EventKind
from sifdesk.store.tables.tea_money import QUOTATION, Bill, Broker, Levy, LevyKind

_RECEIPT, CREDIT_NOTE, DEBIT_NOTE = "R-", "CN-", "DN-"


def bill_for(policy: Policy, premium: int, day: date) -> Bill:
    """Return the bill for a change of premium, as the policy's next event.

    A reduction returns its share of the tax that was charged, whatever the rate is now.
    """
    bill = Bill(policy=policy.number, event=len(policy.history) + 1)
    if premium < 0:
        charged = sum(event.tax for event in policy.events)
        return replace(bill, tax=share(premium, charged, policy.premium) if charged else 0)
    rate = in_force(policy, LevyKind.TAX, day)
    if rate is None or rate.percent is None:
        return bill
    return replace(bill, percent=rate.percent, tax=share(premium, rate.percent))


def opening_bill(policy: Policy, day: date) -> Bill:
    """Return the bill for a quotation that is paid on this day."""
    duty = in_force(policy, LevyKind.STAMP_DUTY, day)
    return replace(
        bill_for(policy, policy.quotation.premium, day),
        stamp_duty=duty.amount if duty else None,
        earlier_balance=policy.earlier_balance,
    )


def with_levies(premium: int, bill: Bill) -> int:
    """Add a bill's tax and stamp duty to its premium."""
    return premium + (bill.tax or 0) + (bill.stamp_duty or 0)


def due_to_issue(policy: Policy, day: date) -> int:
    """Return all that must be paid on this day for a quotation to become a policy."""
    return with_levies(policy.premium, opening_bill(policy, day))


def store_bill(change: Change, policy: Policy, kind: EventKind, amount: int, day: date) -> None:
    """Store the bill of the policy's next event, if it is a charge or a payment."""
    connection = change.connection
    if kind is EventKind.ISSUE:
        bill = opening_bill(policy, day)
        if policy.quoted_bill:
            change.save(replace(bill, event=QUOTATION))
        bill = replace(bill, voucher=next_voucher(connection, _RECEIPT))
        if policy.client.broker and (broker := get(connection, Broker, policy.client.broker)):
            bill = _with_commission(bill, amount, broker.broker, broker.commission_percent)
    elif kind in CHARGES:
        bill = bill_for(policy, amount, day)
        if amount < 0:
            bill = replace(bill, voucher=next_voucher(connection, CREDIT_NOTE))
        first = policy.issue.bill if policy.issue else None
        if first and first.broker:
            bill = _with_commission(bill, amount, first.broker, first.commission_percent or 0)
    elif kind is EventKind.PAYMENT:
        voucher = next_voucher(connection, _RECEIPT)
        bill = Bill(policy=policy.number, event=len(policy.history) + 1, voucher=voucher)
    else:
        return
    change.add(bill)


def in_force(policy: Policy, kind: LevyKind, day: date) -> Levy | None:
    """Return the rate that the insurer has entered for this day, if there is one."""
    begun = [levy for levy in policy.levies if levy.kind is kind and levy.first_day <= day]
    return max(begun, key=lambda levy: levy.first_day, default=None)


def share(amount: int, part: int, whole: int = WHOLE) -> int:
    """Return a share of an amount, rounded alike for a charge and for a reduction."""
    size = half_up(abs(amount) * part, whole)
    return -size if amount < 0 else size


def _with_commission(bill: Bill, premium: int, broker: str, percent: int) -> Bill:
    commission = share(premium, percent)
    return replace(bill, broker=broker, commission_percent=percent, commission=commission)


def next_voucher(connection: Connection, series: str) -> str:
    """Return a series' next number. Bills are never deleted, so none is used twice."""
    return next_serial(connection, Bill.table.c.voucher, series)
