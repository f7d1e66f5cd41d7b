"""The sums that a run sends: one to each insured, or one to each heir of an insured."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.law.quantities import Cents
from sifdesk.office.money.heir_shares import shares_in
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.money import Payment, payments
from sifdesk.store.tables.succession import HeirPayment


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

    @property
    def reference(self) -> str:
        """The reference on the advice, and on the list for the bank or the Syndicate."""
        return f"PA/{self.run}/{self.account}" + (f"/{self.heir}" if self.heir else "")


def payouts_of(connection: Connection, run: int, account: str | None = None) -> list[Payout]:
    """Return what a run sends, or would send, in the order of the accounts."""
    insureds, shares = tables.insureds.c, defaultdict[str, list[HeirPayment]](list)
    where = [payments.c.run == run, *([] if account is None else [payments.c.account == account])]
    named = select(insureds.account, insureds.name).where(insureds.account == payments.c.account)
    names: dict[str, str] = dict(fetch(connection, named.where(*where)))
    for share in shares_in(connection, run, account):
        shares[share.account].append(share)
    found: list[Payout] = []
    for one in read(connection, Payment, *where):
        if one.account in shares:
            found += map(payout_to_heir, shares[one.account])
        else:
            sent = (one.route, one.payee, one.amount, one.returned_on)
            found.append(Payout(run, one.account, 0, names[one.account], *sent))
    return [payout for payout in found if payout.amount]


def payout_to_heir(share: HeirPayment) -> Payout:
    """Return an heir's part. Like an insured, one who names no bank is paid by the Syndicate."""
    route = PaidThrough.DIRECT if share.bank_account else PaidThrough.SYNDICATE
    sent = (route, share.bank_account, share.amount, share.returned_on)
    return Payout(share.run, share.account, share.number, share.name, *sent)
