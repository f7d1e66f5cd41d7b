"""Reads the late fees that were charged at the counter, apart from a year's approval."""

from collections import Counter

from sqlalchemy import Connection, func, select

from sifdesk.law.money.accounts import LATE_FEE
from sifdesk.law.quantities import Cents
from sifdesk.store.records import Condition
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import ledger_entries, postings

_E, _P = ledger_entries.c, postings.c


def origin_of_fee(crop_year: int, account: str) -> str:
    return f"late-fee/{crop_year}/{account}"


def charged_at_counter(connection: Connection, crop_year: int) -> Counter[str]:
    """Return the late fee that each account was charged when it registered."""
    return _fees(connection, _E.origin.startswith(origin_of_fee(crop_year, "")))


def charged_by_approval(connection: Connection, crop_year: int, account: str) -> Cents:
    """Return the part of an account's late fee that the year's approval posted."""
    return _fees(connection, _E.origin == f"year/{crop_year}", _P.account == account)[account]


def _fees(connection: Connection, entries: Condition, *among: Condition) -> Counter[str]:
    query = select(_P.account, func.sum(_P.amount)).group_by(_P.account)
    query = query.where(_P.number.in_(select(_E.number).where(entries)), *among)
    query = query.where(_P.head == LATE_FEE, _P.account != "")
    return Counter({account: int(amount) for account, amount in fetch(connection, query)})
