"""Approval of a new bank account or way of payment (s28(2), (4)) by a second person.

A request is made whenever an insured is stored with such a change, typed or imported. New or
changed heirs wait in the same list.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.office.books.payee import Payee, account_and_bank
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.register.heirs_approval import (
    HeirsRequest,
    approve_heirs,
    heirs_to_approve,
    reject_heirs,
)
from sifdesk.office.register.preconditions import insured_on_record
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.choices import PAID_THROUGH, PaidThrough
from sifdesk.store.tables.register import BankChange, PayeeDetail, bank_changes


class WaitingChange(NamedTuple):
    """A request, with what the person who decides it needs to see."""

    request: BankChange | HeirsRequest
    name: str
    on_record: str
    wanted: str
    entered_by: str
    entered_at: str

    @property
    def account(self) -> str:
        return self.request.account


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
        for heirs in heirs_to_approve(connection):
            insured = insured_on_record(connection, heirs.account)
            who, at = _who_and_when(connection, heirs)
            on_record = _("Died on {day}", day=current().date(heirs.death.died_on))
            waiting.append(WaitingChange(heirs, insured.name, on_record, heirs.wording, who, at))
    return waiting


def approve_bank_changes(office: Office, seen: Sequence[WaitingChange]) -> None:
    """Put these requests into effect. Nobody may approve their own."""
    with office.changing(Right.APPROVE, "approve bank account", _subject(seen)) as change:
        for request in _remove_requests(change, seen):
            who, _at = _who_and_when(change.connection, request)
            office.refuse_own_work(who)
            insured = insured_on_record(change.connection, request.account)
            if request.what == PayeeDetail.BANK_ACCOUNT:
                insured = replace(insured, bank_account=request.bank_account, bank=request.bank)
            else:
                insured = replace(insured, paid_through=request.paid_through, broker=request.broker)
            change.save(insured)
        for heirs in _of_heirs(seen):
            approve_heirs(office, change, heirs)


def reject_bank_changes(office: Office, seen: Sequence[WaitingChange]) -> None:
    """Remove these requests, and leave the insureds as they are."""
    with office.changing(Right.APPROVE, "reject bank account", _subject(seen)) as change:
        _remove_requests(change, seen)
        for heirs in _of_heirs(seen):
            reject_heirs(change, heirs)


def _of_heirs(seen: Sequence[WaitingChange]) -> list[HeirsRequest]:
    return [one.request for one in seen if isinstance(one.request, HeirsRequest)]


def _describe(what: PayeeDetail, payee: Payee) -> str:
    if what == PayeeDetail.BANK_ACCOUNT:
        return account_and_bank(payee) or "–"
    way = payee.paid_through or PaidThrough.SYNDICATE
    return _(PAID_THROUGH[way]) + (f" ({payee.broker})" if way == PaidThrough.BROKER else "")


def _who_and_when(connection: Connection, request: BankChange | HeirsRequest) -> tuple[str, str]:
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
        if isinstance(waiting.request, HeirsRequest):
            continue
        request = get(change.connection, BankChange, *waiting.request.key)
        if request is None or request.entry != waiting.request.entry:
            raise Refused(
                _(
                    "The request for account {account} has changed in the meantime. Check it "
                    "again.",
                    account=waiting.request.account,
                )
            )
        requests.append(request)
    change.delete(*requests)
    return requests
