"""Debts by age."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import partial

from sqlalchemy import case, func, select

from sifdesk.law.messages import N_
from sifdesk.law.quantities import Cents
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import approved_years, debts_by_account, debts_in_all
from sifdesk.office.money.cached_totals import running_sums
from sifdesk.office.money.ledger import DUE, next_number
from sifdesk.store import tables
from sifdesk.store.rows import Record, fetch
from sifdesk.store.tables.money import ledger_entries, postings

_E, _P, _I = ledger_entries.c, postings.c, tables.insureds.c
# The most days in each band but the last.
AGES = {30: N_("Up to 30 days"), 90: N_("31 to 90 days"), 365: N_("91 to 365 days")}
OLDER = N_("Over a year")


def debts_by_age(office: Office, day: date) -> tuple[Sequence[Record], Cents]:
    """Each debtor, the largest first, and their sum."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        add_up, approved = partial(debts_in_all, connection), approved_years(connection)
        owed = running_sums(office, connection, "debts", add_up, approved)
        later = next_number(connection)
    debtors = sorted(filter(owed.__getitem__, owed), key=owed.__getitem__, reverse=True)
    return ByKey(debtors, partial(_aged, office, day, later)), sum(owed.values())


def _aged(office: Office, day: date, later: int, accounts: Sequence[str]) -> list[Record]:
    """A debt is as old as the first charge of its item. Entries from `later` on are left out."""
    among = (_P.account.in_(accounts), _P.number < later)
    place = (_P.account, _P.crop_year, _P.head)
    charged = func.min(case(((_P.part == DUE) & (_P.amount > 0), _E.day)))
    query = select(*place, func.coalesce(charged, func.max(_E.day))).where(_E.number == _P.number)
    query = query.where(*among).group_by(*place).having(func.sum(_P.amount) > 0)
    with office.reading() as connection:
        owed = debts_by_account(connection, among=among)
        since = {tuple(key): first for *key, first in fetch(connection, query)}
        named = select(_I.account, _I.name).where(_I.account.in_(accounts))
        names: dict[str, str] = dict(fetch(connection, named))
    rows: list[Record] = []
    for account in accounts:
        bands: Counter[str] = Counter()
        for item, amount in owed.get(account, {}).items():
            age = (day - date.fromisoformat(since[account, *item])).days
            bands[next((str(most) for most in AGES if age <= most), "older")] += amount
        rows.append({"account": account, "name": names[account], "total": bands.total(), **bands})
    return rows
