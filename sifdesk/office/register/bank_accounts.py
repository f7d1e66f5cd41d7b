"""Approval of a new bank account or way of payment (s28(2), (4)) by a second person.

A request is made whenever an insured is stored with such a change, typed or imported.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.books.payee import Payee
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.register.preconditions import insured_on_record
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.choices import PAID_THROUGH, PaidThrough
from sifdesk.store.tables.register import BankChange, PayeeDetail, bank_changes


class WaitingChange(NamedTuple):
    """A request, with what the person who decides it needs to see."""

    request: BankChange
    name: str
    on_record: str
    wanted: str
    entered_by: str
    entered_at: str


def waiting_bank_changes(office: Office) -> list[WaitingChange]:
    """Return the requests that wait for approval, oldest first."""
    office.require(Right.SEE_AMOUNTS)
    waiting = []
    with office.reading() as connection:
        for request in read(connection, BankChange, order_by=[bank_changes.c.entry]):
            insured = insured_on_record(connection, request.account)
            on_record, wanted = _describe(request.what, insured), _describe(request.what, request)
            who, at = _who_and_when(connection, request)
            waiting.append(WaitingChange(request, insured.name, on_record, wanted, who, at))
    return waiting


def approve_bank_changes(office: Office, seen: Sequence[WaitingChange]) -> None:
    """Put these requests into effect. Nobody may approve their own."""
    with office.changing(Right.APPROVE, "approve bank account", _subject(seen)) as change:
        for request in _remove_requests(change, seen):
            who, _at = _who_and_when(change.connection, request)
            office.refuse_own_work(who)
            insured = insured_on_record(change.connection, request.account)
            if request.what == PayeeDetail.BANK_ACCOUNT:
                insured = replace(insured, bank_account=request.bank_account)
            else:
                insured = replace(insured, paid_through=request.paid_through, broker=request.broker)
            change.save(insured)


def reject_bank_changes(office: Office, seen: Sequence[WaitingChange]) -> None:
    """Remove these requests, and leave the insureds as they are."""
    with office.changing(Right.APPROVE, "reject bank account", _subject(seen)) as change:
        _remove_requests(change, seen)


def _describe(what: PayeeDetail, payee: Payee) -> str:
    if what == PayeeDetail.BANK_ACCOUNT:
        return payee.bank_account or "–"
    way = payee.paid_through or PaidThrough.SYNDICATE
    return _(PAID_THROUGH[way]) + (f" ({payee.broker})" if way == PaidThrough.BROKER else "")


def _who_and_when(connection: Connection, request: BankChange) -> tuple[str, str]:
    journal = tables.journal.c
    query = select(journal.who, journal.at).where(journal.entry == request.entry)
    who, at = connection.execute(query).one()
    return who, at


def _subject(seen: Sequence[WaitingChange]) -> str:
    return " ".join(waiting.request.account for waiting in seen[:10])


def _remove_requests(change: Change, seen: Sequence[WaitingChange]) -> list[BankChange]:
    """Remove the requests and return them. Refuse if one has changed since it was on screen."""
    requests = []
    for waiting in seen:
        request = get(change.connection, BankChange, *waiting.request.key)
        if request is None or request.entry != waiting.request.entry:
            raise Refused(
                _(
                    "The request for account {account} has changed meanwhile. Look at it again.",
                    account=waiting.request.account,
                )
            )
        requests.append(request)
    change.delete(*requests)
    return requests
