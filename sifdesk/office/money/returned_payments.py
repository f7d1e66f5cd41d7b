"""Payments that came back, and are owed again. Any debt that was set off stays settled."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from sqlalchemy import Text, literal, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import message
from sifdesk.law.money.accounts import BANK, Item
from sifdesk.law.money.settling import allocate
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money import board_accounts
from sifdesk.office.money.confirmations import update_state
from sifdesk.office.money.heir_shares import shares_in
from sifdesk.office.money.ledger import (
    balancing_line,
    entry_of,
    insured_line,
    lines_of,
    post,
    stored_message,
)
from sifdesk.office.money.merged_accounts import move_merged_balances, surviving_accounts
from sifdesk.office.money.payment_plan import advice_lines, owed_in, run_name
from sifdesk.office.money.payouts import AGAIN
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.money import (
    EntryKind,
    LedgerEntry,
    Part,
    Payment,
    PaymentRun,
    Purpose,
    ledger_entries,
    payment_runs,
    payments,
)
from sifdesk.store.tables.paying import BankPosting
from sifdesk.store.tables.succession import HeirPayment

_MOST_LISTED = 1_000  # accounts in one query


class Return(NamedTuple):
    """A payment that came back or, with `heir`, only that heir's part of it."""

    run: int
    account: str
    day: date
    reason: str
    heir: int = 0


def return_payment(
    office: Office, number: int, account: str, day: date, reason: str, heir: int = 0
) -> None:
    with office.changing(Right.KEEP_LEDGER, "returned payment", account) as change:
        post_returns(change, [Return(number, account, day, reason, heir)])


def post_returns(change: Change, returns: Sequence[Return]) -> dict[Return, int]:
    """Post payments that came back, and return the number of each one's ledger entry."""
    if len({(one.run, one.account, one.heir) for one in returns}) < len(returns):
        raise Refused(_("That payment is already recorded as returned."))
    entries: dict[Return, int] = {}
    for number in sorted({one.run for one in returns}):
        own = [one for one in returns if one.run == number]
        run = _RunReturns(change, number, [one.account for one in own])
        entries |= {one: run.post(one) for one in own}
        run.store()
    if entries:
        move_merged_balances(change)
    return entries


class _RunReturns:
    """Posts one run's returns. A statement has many, so the run is read and saved only once."""

    def __init__(self, change: Change, number: int, accounts: Sequence[str]) -> None:
        connection = change.connection
        own = [payments.c.account.in_(accounts)] if len(accounts) <= _MOST_LISTED else []
        self._change, self._number = change, number
        self._run = get(connection, PaymentRun, number)
        self._payments = {
            x.account: x for x in read(connection, Payment, payments.c.run == number, *own)
        }
        self._shares = shares_in(connection, number)
        self._returned: list[Payment] = []
        self._named: list[BankPosting] = []

    def post(self, one: Return) -> int:
        run, payment = self._run, self._payments.get(one.account)
        if not (run and payment and run.paid_on and payment.amount):
            raise Refused(_("No money was sent to this insured in that run."))
        shares = [share for share in self._shares if share.account == one.account]
        out = [share for share in shares if share.amount and not share.returned_on]
        back = [share for share in out if one.heir in (0, share.number)]
        if payment.returned_on or ((shares or one.heir) and not back):
            raise Refused(_("That payment is already recorded as returned."))
        if check_date("day", one.day) < min(run.paid_on, today()):
            refuse_field("day", _("This date is before the payment was made."))
        if back:
            self._change.save(*(replace(share, returned_on=one.day) for share in back))
            self._shares = shares_in(self._change.connection, run.number)
        if back == out:
            self._returned.append(replace(payment, returned_on=one.day))
        owed = _owed_again(run, payment, shares, back).items()
        lines = [insured_line(one.account, item, -amount, Part.SETTLED) for item, amount in owed]
        source = f"return/{run.number}/{one.account}" + (f"/{one.heir}" if one.heir else "")
        while not (
            entry := post(
                self._change,
                source,
                max(one.day, run.paid_on),  # a bank may refuse a payment before its value date
                message("Returned: {run}", run=run_name(run)),
                [*lines, balancing_line(BANK, lines)],
                kind=EntryKind.RETURN,
                origin=f"run/{run.number}",
                authority=require_text("reason", one.reason),
            )
        ):
            source += AGAIN  # an earlier return was taken back
        if name := run.board_account:
            self._named.append(BankPosting(number=entry, line=len(lines) + 1, board_account=name))
        return entry

    def store(self) -> None:
        self._change.save(*self._returned)
        self._change.add(*self._named)
        update_state(self._change, self._number)


def _owed_again(
    run: PaymentRun, payment: Payment, shares: Sequence[HeirPayment], back: Sequence[HeirPayment]
) -> dict[Item, int]:
    returned = sum(share.amount for share in back) if shares else payment.amount
    if run.purpose != Purpose.REFUND:
        return {Item(run.crop_year, run.purpose.value): returned}
    paid = owed_in(advice_lines(payment.lines))
    earlier = allocate(sum(share.amount for share in shares if share.returned_on), paid)
    return allocate(returned, {item: paid[item] - earlier.get(item, 0) for item in paid})


def heir_of(entry: LedgerEntry, run: int, account: str) -> int:
    """Return the heir whose part came back in this entry, or 0 if it was the whole payment."""
    return int(entry.source.removeprefix(f"return/{run}/{account}").strip(f"/{AGAIN}") or 0)


def undo_return(change: Change, entry_number: int, reason: str) -> None:
    """Take back a return that was recorded by mistake, unless the money has been sent again."""
    connection = change.connection
    entry = get(connection, LedgerEntry, entry_number)
    if (
        not entry
        or entry.kind != EntryKind.RETURN
        or entry_of(connection, f"reversal/{entry_number}")
    ):
        raise Refused(_("This entry has already been reversed."))
    number, posted = int(entry.origin.removeprefix("run/")), lines_of(connection, [entry_number])
    account = next(line.account for line in posted if line.account)
    run, payment = get(connection, PaymentRun, number), get(connection, Payment, number, account)
    if not (run and payment):
        raise Refused(_("No money was sent to this insured in that run."))
    runs, own = payment_runs.c, (account, surviving_accounts(connection).get(account, account))
    again = select(runs.number).where(
        (runs.purpose == run.purpose) & (runs.crop_year == run.crop_year),
        runs.paid_on.is_not(None),
        ledger_entries.c.number > entry_number,
        ledger_entries.c.source == literal("run/") + runs.number.cast(Text),
        runs.number.in_(
            select(payments.c.run).where(payments.c.account.in_(own), payments.c.amount != 0)
        ),
    )
    if later := connection.scalar(again.limit(1)):
        raise Refused(_("This insured has since been paid in run {number}.", number=later))
    heir = heir_of(entry, number, account)
    shares = shares_in(connection, number, account)
    back = [x for x in shares if (x.number == heir if heir else x.entry == entry.entry)]
    change.save(*(replace(share, returned_on=None) for share in back))
    change.save(replace(payment, returned_on=None))
    what = stored_message(entry.description)
    reversal = post(
        change,
        f"reversal/{entry_number}",
        max(today(), entry.day),
        message("Reversal of entry {number}: {what}", number=entry_number, what=what),
        [line._replace(amount=-line.amount) for line in posted],
        kind=EntryKind.REVERSAL,
        origin=entry.origin,
        authority=require_text("reason", reason),
    )
    if reversal and run.board_account:
        board_accounts.name_account(change, reversal, run.board_account)
    move_merged_balances(change)
    update_state(change, number)
