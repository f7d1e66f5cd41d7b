"""The sums that a run sends: one to each insured, or one to each heir of an insured."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection, select

from sifdesk.law.quantities import Cents
from sifdesk.office.books.identifiers import bank_in, compact
from sifdesk.office.money.heir_shares import shares_in
from sifdesk.office.money.references import new_payment_reference, plain_reference
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, get_as_of, read
from sifdesk.store.rows import fetch
from sifdesk.store.schema import Stored
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.money import Payment, PaymentRun, RunState, ledger_entries, payments
from sifdesk.store.tables.paying import BankConfirmation, FrozenPayee, PayeeBank
from sifdesk.store.tables.succession import HeirPayment

S = TypeVar("S", bound=Stored)
AGAIN = "+"  # ends the source of a return that follows one that was taken back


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
    def bank_account(self) -> str:
        """The payee's account number without spaces, or "" if the sum goes by the Syndicate."""
        return compact(self.payee) if self.is_direct else ""


def payouts_of(connection: Connection, run: int, account: str | None = None) -> list[Payout]:
    """Return what a run sends, or would send, in the order of the accounts."""

    def of_run(kind: type[S]) -> list[S]:
        only = [] if account is None else [kind.table.c.account == account]
        return read(connection, kind, kind.table.c.run == run, *only)

    names, shares = _names(connection, run, account), defaultdict[str, list[HeirPayment]](list)
    for share in shares_in(connection, run, account):
        shares[share.account].append(share)
    found: list[Payout] = []
    for one in of_run(Payment):
        if one.account in shares:
            found += map(payout_to_heir, shares[one.account])
        else:
            sent = (one.route, one.payee, one.amount, one.returned_on)
            found.append(Payout(run, one.account, 0, names[one.account], *sent))
    frozen = {(one.run, one.account, one.heir): one for one in of_run(FrozenPayee)}
    confirmed = {(one.run, one.account, one.heir): one.day for one in of_run(BankConfirmation)}
    banks = {compact(one.bank_account): one.bank for one in read(connection, PayeeBank)}
    reasons = _reasons_for_returns(connection, run)

    def completed(payout: Payout) -> Payout:
        payee, number = frozen.get(payout.key), payout.bank_account
        source = f"return/{run}/{payout.account}"
        reason = reasons.get(f"{source}/{payout.heir}") or reasons.get(source, "")
        return payout._replace(
            name=payee.name if payee else payout.name,
            bank=(payee and payee.bank) or banks.get(number) or bank_in(number),
            frozen_reference=payee.reference if payee else "",
            confirmed_on=confirmed.get(payout.key),
            returned_for=reason if payout.returned_on else "",
        )

    return [completed(payout) for payout in found if payout.amount]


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
