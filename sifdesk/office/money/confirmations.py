"""A run is confirmed once the bank's statement shows every one of its sums."""

from collections.abc import Iterable
from dataclasses import replace

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.money.payouts import Route, freeze_payees, sent_on
from sifdesk.store.journal import Change
from sifdesk.store.records import get
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.money import PaymentRun, RunState, payments
from sifdesk.store.tables.paying import BankConfirmation
from sifdesk.store.tables.succession import heir_payments


def confirm_each(change: Change, number: int, confirmations: Iterable[BankConfirmation]) -> None:
    """Record many confirmations of one run at once, each by its own line of a statement."""
    run = get(change.connection, PaymentRun, number)
    if not run or not run.paid_on:
        raise Refused(_("Run {number} has not been approved.", number=number))
    change.add(*confirmations)
    update_state(change, number)


def update_state(change: Change, number: int) -> None:
    """Bring an approved run's state into line with its sending, confirmations and returns."""
    connection = change.connection
    run = get(connection, PaymentRun, number)
    if not run or not run.paid_on:
        return
    open_routes, has_paid = (
        _open_routes(connection, number),
        get(connection, BankConfirmation, number),
    )
    if not open_routes:
        state = RunState.CONFIRMED if has_paid else RunState.RETURNED
    elif not run.reference:
        state = RunState.PAID
    elif all(sent_on(run, route) for route in open_routes):
        state = RunState.SENT
    elif has_paid or any(sent_on(run, route) for route in Route):
        state = RunState.PART_SENT
    else:
        state = RunState.APPROVED
    if state != run.state:
        freeze_payees(change, run)  # if the first release approved it
        change.save(replace(run, state=state))


def _open_routes(connection: Connection, number: int) -> set[Route]:
    """Return the routes with a sum that is neither confirmed nor returned."""
    seen, whole, part = BankConfirmation.table.c, payments.c, heir_payments.c
    shared = select(part.account).where(part.run == number)
    to_insureds = select(whole.route == PaidThrough.DIRECT).where(
        whole.run == number,
        whole.amount != 0,
        whole.returned_on.is_(None),
        whole.account.not_in(shared),
        whole.account.not_in(select(seen.account).where(seen.run == number)),
    )
    is_seen = select(seen.run).where(
        seen.run == number, seen.account == part.account, seen.heir == part.number
    )
    to_heirs = select(part.bank_account != "").where(
        part.run == number, part.amount != 0, part.returned_on.is_(None), ~is_seen.exists()
    )
    found = connection.scalars(to_insureds.union(to_heirs))
    return {Route.BANK if is_direct else Route.SYNDICATE for is_direct in found}
