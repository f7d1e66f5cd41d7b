"""Where an insured's money is sent."""

from dataclasses import replace
from typing import Protocol

from sqlalchemy import Connection

from sifdesk.office.books.identifiers import compact
from sifdesk.store.records import get
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.register import BankChange, PayeeDetail
from sifdesk.store.tables.succession import Heir

PAYEE_FIELDS = ("bank_account", "bank", "paid_through", "broker")  # of an insured


class Payee(Protocol):
    """Anything that says where money goes, such as an insured or a request for a change."""

    @property
    def bank_account(self) -> str | None: ...

    @property
    def bank(self) -> str | None: ...

    @property
    def paid_through(self) -> PaidThrough | None: ...

    @property
    def broker(self) -> str | None: ...


def account_and_bank(payee: Payee | Heir) -> str:
    return (payee.bank_account or "") + (f" ({payee.bank})" if payee.bank else "")


def hold_back_payee(
    connection: Connection, new: Insured, approved: Insured | None
) -> tuple[Insured, list[BankChange]]:
    """Return the insured with the payee that is on record, and the requests to change it.

    A request that is waiting already is not made again.
    """
    account, way = PayeeDetail.BANK_ACCOUNT, PayeeDetail.PAID_THROUGH
    requests = []
    if _destination(account, new) != _destination(account, approved):
        requests.append(
            BankChange(
                account=new.account, what=account, bank_account=new.bank_account, bank=new.bank
            )
        )
    new = replace(
        new,
        bank_account=approved.bank_account if approved else None,
        bank=approved.bank if approved else None,
    )
    # Naming the Syndicate is no change, since it pays those who name nobody.
    if _destination(way, new) != _destination(way, approved):
        requests.append(
            BankChange(
                account=new.account, what=way, paid_through=new.paid_through, broker=new.broker
            )
        )
        new = replace(
            new,
            paid_through=approved.paid_through if approved else None,
            broker=approved.broker if approved else None,
        )
    return new, [request for request in requests if not _is_waiting(connection, request)]


def _is_waiting(connection: Connection, request: BankChange) -> bool:
    waiting, what = get(connection, BankChange, *request.key), request.what
    return bool(waiting) and _destination(what, waiting) == _destination(what, request)


def _destination(what: PayeeDetail, payee: Payee | None) -> object:
    """Return a value that is equal for two payees whose money goes to the same place.

    None stands for somebody who is not on record yet.
    """
    if what == PayeeDetail.BANK_ACCOUNT:
        return (compact(payee.bank_account), compact(payee.bank)) if payee else ("", "")
    if payee is None or not payee.paid_through:
        return PaidThrough.SYNDICATE, None
    return payee.paid_through, payee.broker if payee.paid_through == PaidThrough.BROKER else None
