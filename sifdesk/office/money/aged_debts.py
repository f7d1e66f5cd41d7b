"""Debts by age."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection, case, func, select, tuple_

from sifdesk.law.quantities import Cents
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import debts_by_account, total_debts
from sifdesk.office.money.cached_totals import running_sums
from sifdesk.office.money.ledger import next_number, posted_by
from sifdesk.store import tables
from sifdesk.store.records import Condition
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import Part, ledger_entries, postings

_E, _P, _I = ledger_entries.c, postings.c, tables.insureds.c
_MOST_DAYS = (30, 90, 365)  # in each band but the last


class AgedDebt(NamedTuple):
    """What one insured owes, in bands by age. A band that holds nothing is None."""

    account: str
    name: str
    total: Cents
    up_to_30_days: Cents | None
    up_to_90_days: Cents | None
    up_to_365_days: Cents | None
    older: Cents | None


def debts_by_age(
    office: Office, day: date, *, as_at: bool = False
) -> tuple[Sequence[AgedDebt], Cents]:
    """Return each debtor's debts by age, the largest debtor first, and the total owed.

    With `as_at`, the entries that are dated after the day are left out.
    """
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        counted = (_P.number < next_number(connection)) & posted_by(day if as_at else None)
        owed = total_debts(connection, counted) if as_at else _debts_now(connection)
    debtors = sorted(sorted(owed), key=owed.__getitem__, reverse=True)
    return ByKey(debtors, partial(_aged_debts, office, day, counted)), sum(owed.values())


@running_sums
def _debts_now(connection: Connection, among: Condition) -> dict[str, Cents]:
    return total_debts(connection, among)


def _aged_debts(
    office: Office, day: date, counted: Condition, accounts: Sequence[str]
) -> list[AgedDebt]:
    """Return these accounts' debts, from the postings that are counted.

    A debt is as old as the first charge of its item.
    """
    place = (_P.account, _P.crop_year, _P.head)
    unsettled = select(*place).where(_P.account.in_(accounts), counted).group_by(*place)
    unsettled = unsettled.having(func.sum(_P.amount) != 0).correlate(None)
    among = (tuple_(*place).in_(unsettled), counted)
    charged = func.min(case(((_P.part == Part.DUE) & (_P.amount > 0), _E.day)))
    query = select(*place, func.coalesce(charged, func.max(_E.day))).where(_E.number == _P.number)
    query = query.where(*among).group_by(*place).having(func.sum(_P.amount) > 0)
    with office.reading() as connection:
        owed = debts_by_account(connection, among=among)
        since = {tuple(key): first for *key, first in fetch(connection, query)}
        named = select(_I.account, _I.name).where(_I.account.in_(accounts))
        names: dict[str, str] = dict(fetch(connection, named))
    rows = []
    for account in accounts:
        bands = [0] * (len(_MOST_DAYS) + 1)
        for item, amount in owed.get(account, {}).items():
            age = (day - date.fromisoformat(since[account, *item])).days
            bands[bisect_left(_MOST_DAYS, age)] += amount
        rows.append(AgedDebt(account, names[account], sum(bands), *(one or None for one in bands)))
    return rows
