"""Maker and checker for where money goes: a bank account, or the way of payment (s28(2), (4)).

Requests are made wherever an insured's row is stored.
"""

from collections.abc import Sequence

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.books.definitions import PAID_THROUGH
from sifdesk.office.books.payee import REQUESTS
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, find, records
from sifdesk.store.tables.register import bank_changes


def waiting_bank_changes(office: Office, account: str | None = None) -> list[Record]:
    office.require(Right.SEE_AMOUNTS)
    insureds, journal = tables.insureds.c, tables.journal.c
    query = (
        select(bank_changes, insureds.name)
        .add_columns(journal.who, journal.at)
        .join(tables.insureds, insureds.account == bank_changes.c.account)
        .join(tables.journal, journal.entry == bank_changes.c.entry)
        .order_by(bank_changes.c.entry, *bank_changes.primary_key)
    )
    with office.reading() as connection:
        found = records(connection, query.where(insureds.account == account) if account else query)
        for request in found:
            insured = find(connection, tables.insureds, request["account"]) or {}
            request["on_record"] = _said(request["what"], insured)
            request["wanted"] = _said(request["what"], request)
    return found


def approve_bank_changes(office: Office, seen: Sequence[Record]) -> None:
    with office.changing(Right.APPROVE, "approve bank account", _subject(seen)) as change:
        for request in _taken(change, seen):
            made = find(change.connection, tables.journal, request["entry"]) or {}
            office.refuse_own_work(made["who"])
            values = {name: request[name] for name in REQUESTS[request["what"]]}
            change.put(tables.insureds, account=request["account"], **values)


def reject_bank_changes(office: Office, seen: Sequence[Record]) -> None:
    with office.changing(Right.APPROVE, "reject bank account", _subject(seen)) as change:
        _taken(change, seen)


def _said(what: str, row: Record) -> str:
    if what == "bank_account":
        return row["bank_account"] or "–"
    way = row["paid_through"] or "syndicate"
    return _(PAID_THROUGH[way]) + (f" ({row['broker']})" if way == "broker" else "")


def _subject(seen: Sequence[Record]) -> str:
    return " ".join(request["account"] for request in seen[:10])


def _taken(change: Change, seen: Sequence[Record]) -> list[Record]:
    """Only the very requests that were on screen can be decided."""
    requests = []
    for shown in seen:
        request = find(change.connection, bank_changes, shown["account"], shown["what"])
        if request is None or request["entry"] != shown["entry"]:
            raise Refused(
                _(
                    "The request for account {account} has changed meanwhile. Look at it again.",
                    account=shown["account"],
                )
            )
        requests.append(request)
    change.remove(bank_changes, [tuple(request.values()) for request in requests])
    return requests
