"""What insureds owed and were owed as at a day."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law.quantities import Cents
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.ledger import posted_by
from sifdesk.store import tables
from sifdesk.store.records import Query
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import postings

_P = postings.c


class BalanceAsAt(NamedTuple):
    """What one insured owed and was owed at the end of a day. A side that is nil is None."""

    account: str
    name: str
    owes: Cents | None
    is_owed: Cents | None


def items_as_at(day: date) -> Query:
    """Select the account, crop year, head and amount of each item that is unsettled on a day."""
    item = (_P.account, _P.crop_year, _P.head)
    query = select(*item, func.sum(_P.amount).label("amount"))
    query = query.where(_P.account != "", posted_by(day))
    return query.group_by(*item).having(func.sum(_P.amount) != 0).order_by(*item)


def names_by_account(connection: Connection) -> dict[str, str]:
    return dict(fetch(connection, select(tables.insureds.c.account, tables.insureds.c.name)))


def balances_as_at(office: Office, day: date) -> list[BalanceAsAt]:
    """Return each insured who owed or was owed anything at the end of a day."""
    office.require(Right.SEE_AMOUNTS)
    owes: Counter[str] = Counter()
    is_owed: Counter[str] = Counter()
    with office.reading() as connection:
        names = names_by_account(connection)
        for account, _year, _head, amount in fetch(connection, items_as_at(day)):
            (owes if amount > 0 else is_owed)[account] += abs(int(amount))
    return [
        BalanceAsAt(account, names[account], owes.get(account), is_owed.get(account))
        for account in sorted({*owes, *is_owed})
    ]
