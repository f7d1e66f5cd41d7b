"""The sums that a run sends: one to each insured, or one to each heir of an insured."""

from collections import defaultdict
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import Connection, Table, select

from sifdesk.law.quantities import Cents
from sifdesk.office.books.identifiers import bank_in, compact
from sifdesk.office.core.cache import cached, changes_to
from sifdesk.office.money.heir_shares import shares_in
from sifdesk.office.money.references import new_payment_reference, plain_reference
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, get_as_of, read
from sifdesk.store.rows import RowTuple, fetch
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.money import PaymentRun, RunState, ledger_entries, payments
from sifdesk.store.tables.paying import BankConfirmation, FrozenPayee
from sifdesk.store.tables.succession import HeirPayment, heir_payments, heirs

AGAIN = "+"  # ends the source of a return that follows one that was taken back
UNTIL_PAYOUTS_CHANGE = changes_to(
    PaymentRun.table,
    payments,
    heir_payments,
    FrozenPayee.table,
    BankConfirmation.table,
    tables.insureds,
    heirs,
)


class Route(StrEnum):
    """The two ways in which a run goes out. Each is sent, and confirmed, by itself."""

    BANK = "bank"  # to the payees' own accounts
    SYNDICATE = "syndicate"  # one transfer and a list, for everybody else


def sent_on(run: PaymentRun, route: Route) -> date | None:
    """Return the day on which a route went out. The first release sent a run as it approved it."""
    day = run.sent_to_bank_on if route is Route.BANK else run.sent_to_syndicate_on
    return day if run.reference else run.paid_on


class Payout(NamedTuple):
    """A sum sent to one person."""

    run: int
    account: str
    heir: int  # the number of the heir's part, or 0 if it goes to the insured
    name: str
    route: PaidThrough
    payee: str  # the bank account or the broker
    amount: Cents
    returned_on: date | None
    bank: str = ""  # the BIC or code of the payee's bank, if it is known
    frozen_reference: str = ""
    confirmed_on: date | None = None
    returned_for: str = ""  # the reason that was given

    @property
    def key(self) -> tuple[int, str, int]:
        return self.run, self.account, self.heir

    @property
    def reference(self) -> str:
        """The reference on the advice, and in the file for the bank or the Syndicate."""
        return self.frozen_reference or plain_reference(*self.key)

    @property
    def is_direct(self) -> bool:
        return self.route == PaidThrough.DIRECT

    @property
    def sent_by(self) -> Route:
        return Route.BANK if self.is_direct else Route.SYNDICATE

    @property
    def is_open(self) -> bool:
        """Whether the bank has neither confirmed it nor given it back."""
        return not (self.confirmed_on or self.returned_on)

    @property
    def bank_account(self) -> str:
        """The payee's account number without spaces, or "" if the sum goes by the Syndicate."""
        return compact(self.payee) if self.is_direct else ""


def payouts_of(connection: Connection, run: int, account: str | None = None) -> list[Payout]:
    """Return what a run sends, or would send, in the order of the accounts."""

    def rows(table: Table, *columns: str) -> list[RowTuple]:  # an island's run has 12,000
        query = select(table.c.account, *table.c[columns]).where(table.c.run == run)
        query = query if account is None else query.where(table.c.account == account)
        return fetch(connection, query.order_by(*table.primary_key))

    frozen = {
        row[:2]: row[2:] for row in rows(FrozenPayee.table, "heir", "name", "bank", "reference")
    }
    confirmed = {row[:2]: row[2] for row in rows(BankConfirmation.table, "heir", "day")}
    names = {} if frozen else _names(connection, run, account)
    banks, reasons = _banks(connection, account), _reasons_for_returns(connection, run)
    shares = defaultdict[str, list[HeirPayment]](list)
    for share in shares_in(connection, run, account):
        shares[share.account].append(share)

    def completed(
        account: str,
        heir: int,
        name: str,
        route: PaidThrough,
        payee: str,
        amount: Cents,
        returned_on: date | None,
    ) -> Payout:
        name, bank, reference = frozen.get((account, heir), (name, "", ""))
        if not bank and route == PaidThrough.DIRECT:
            bank = banks.get((account, compact(payee))) or bank_in(payee)
        reason, source = "", f"return/{run}/{account}"
        if returned_on:
            reason = reasons.get(f"{source}/{heir}") or reasons.get(source, "")
        sent, seen = (route, payee, amount, returned_on), _day(confirmed.get((account, heir)))
        return Payout(run, account, heir, name, *sent, bank, reference, seen, reason)

    routes, found = {route.value: route for route in PaidThrough}, []
    for whose, route, payee, amount, back in rows(
        payments, "route", "payee", "amount", "returned_on"
    ):
        if whose in shares:
            parts = (payout_to_heir(share) for share in shares[whose] if share.amount)
            found += [
                completed(whose, x.heir, x.name, x.route, x.payee, x.amount, x.returned_on)
                for x in parts
            ]
        elif amount:
            name = names.get(whose, "")
            found.append(completed(whose, 0, name, routes[route], payee, amount, _day(back)))
    return found


@cached(UNTIL_PAYOUTS_CHANGE)
def direct_payouts(connection: Connection, run: int) -> list[Payout]:
    """Return what a run sends to the payees' own bank accounts."""
    return [one for one in payouts_of(connection, run) if one.is_direct]


def payout_to_heir(share: HeirPayment) -> Payout:
    """Return an heir's part. Like an insured, one who names no bank is paid by the Syndicate."""
    route = PaidThrough.DIRECT if share.bank_account else PaidThrough.SYNDICATE
    sent = (route, share.bank_account, share.amount, share.returned_on)
    return Payout(share.run, share.account, share.number, share.name, *sent)


def freeze_payees(change: Change, run: PaymentRun) -> None:
    """Fix each payee's name, bank and reference, so that no later change reaches the bank."""
    if get(change.connection, FrozenPayee, run.number):
        return
    change.add(
        *(
            FrozenPayee(
                run=run.number,
                account=one.account,
                heir=one.heir,
                name=one.name,
                bank=one.bank,
                reference=new_payment_reference(run, one.account, one.heir),
            )
            for one in payouts_of(change.connection, run.number)
        )
    )


def names_changed_since(connection: Connection, run: int, entry: int) -> dict[str, str]:
    """Return the earlier name of each insured in a run who was renamed after a journal entry."""
    insureds = tables.insureds.c
    paid = select(payments.c.account).where(payments.c.run == run, payments.c.amount != 0)
    earlier = {}
    for now in read(connection, Insured, insureds.entry > entry, insureds.account.in_(paid)):
        then = get_as_of(connection, Insured, now.key, entry)
        if then and then.name != now.name:
            earlier[now.account] = then.name
    return earlier


def _names(connection: Connection, number: int, account: str | None) -> dict[str, str]:
    """Return the insureds' names. The first release froze none, so the journal gives those."""
    insureds, run = tables.insureds.c, get(connection, PaymentRun, number)
    query = select(insureds.account, insureds.name).where(
        insureds.account == payments.c.account, payments.c.run == number
    )
    query = query if account is None else query.where(payments.c.account == account)
    names: dict[str, str] = dict(fetch(connection, query))
    if run and run.state == RunState.PAID:
        names |= names_changed_since(connection, number, run.entry)
    return names


def _reasons_for_returns(connection: Connection, run: int) -> dict[str, str]:
    entries = ledger_entries.c
    query = select(entries.source, entries.authority).where(entries.origin == f"run/{run}")
    found = fetch(connection, query.order_by(entries.number))
    return {source.rstrip(AGAIN): reason for source, reason in found}


def _banks(connection: Connection, account: str | None) -> dict[tuple[str, str], str]:
    """Return the banks that are on record, by the insured's account and the bank account."""
    found: dict[tuple[str, str], str] = {}
    for people in (tables.insureds.c, heirs.c):
        query = select(people.account, people.bank_account, people.bank).where(people.bank != "")
        query = query if account is None else query.where(people.account == account)
        found |= {
            (whose, compact(number)): bank for whose, number, bank in fetch(connection, query)
        }
    return found


def _day(stored: str | None) -> date | None:
    return date.fromisoformat(stored) if stored else None
