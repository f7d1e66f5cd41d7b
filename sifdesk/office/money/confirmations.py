"""A run is confirmed once the bank's statement shows every one of its sums."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.money.payouts import Payout, freeze_payees, payouts_of
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.money import PaymentRun, RunState, payments
from sifdesk.store.tables.paying import BankConfirmation
from sifdesk.store.tables.succession import heir_payments


def confirm_payouts(
    change: Change, number: int, payouts: Iterable[Payout] | None, day: date, statement_line: str
) -> None:
    """Record that a line of a statement paid these sums of a run, or all of them."""
    confirm_each(
        change,
        number,
        [
            BankConfirmation(
                run=number,
                account=one.account,
                heir=one.heir,
                day=day,
                statement_line=statement_line,
            )
            for one in (payouts_of(change.connection, number) if payouts is None else payouts)
            if not one.confirmed_on
        ],
    )


def confirm_each(change: Change, number: int, confirmations: Iterable[BankConfirmation]) -> None:
    """Record many confirmations of one run at once, each by its own line of a statement."""
    run = get(change.connection, PaymentRun, number)
    if not run or not run.paid_on:
        raise Refused(_("Run {number} has not been approved.", number=number))
    change.add(*confirmations)
    update_state(change, number)


def unconfirm(change: Change, statement_line: str) -> None:
    """Take back all that a line of a statement confirmed."""
    by_line = BankConfirmation.table.c.statement_line == statement_line
    found = read(change.connection, BankConfirmation, by_line)
    change.delete(*found)
    for number in sorted({one.run for one in found}):
        update_state(change, number)


def update_state(change: Change, number: int) -> None:
    """Bring an approved run's state into line with its sending, confirmations and returns."""
    connection = change.connection
    run = get(connection, PaymentRun, number)
    if not run or not run.paid_on:
        return
    if not _has_unconfirmed(change, number):
        has_paid = get(connection, BankConfirmation, number)
        state = RunState.CONFIRMED if has_paid else RunState.RETURNED
    elif run.sent_on:
        state = RunState.SENT
    else:
        state = RunState.APPROVED if run.reference else RunState.PAID
    if state != run.state:
        freeze_payees(change, run)  # if the first release approved it
        change.save(replace(run, state=state))


def _has_unconfirmed(change: Change, number: int) -> bool:
    """Tell whether a sum is neither confirmed nor returned, without reading the whole run."""
    seen, whole, part = BankConfirmation.table.c, payments.c, heir_payments.c
    shared = select(part.account).where(part.run == number)
    to_insureds = select(whole.run).where(
        whole.run == number,
        whole.amount != 0,
        whole.returned_on.is_(None),
        whole.account.not_in(shared),
        whole.account.not_in(select(seen.account).where(seen.run == number)),
    )
    is_seen = select(seen.run).where(
        seen.run == number, seen.account == part.account, seen.heir == part.number
    )
    to_heirs = select(part.run).where(
        part.run == number, part.amount != 0, part.returned_on.is_(None), ~is_seen.exists()
    )
    return any(change.connection.scalar(query.limit(1)) for query in (to_insureds, to_heirs))
