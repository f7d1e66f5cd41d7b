"""Warns when a crop year's amounts may be in the ledger twice: assessed, and brought forward."""

from collections.abc import Iterable, Iterator

from sqlalchemy import Connection, select

from sifdesk.language import current
from sifdesk.law.messages import Message, message
from sifdesk.store.records import get
from sifdesk.store.tables.accounts import OpeningBalance
from sifdesk.store.tables.assessment import Approval


def counted_twice(crop_year: int) -> Message:
    return message(
        "Crop year {year} has both an assessment and opening balances. Check that the same "
        "amounts are not in both, or they will be collected or paid twice.",
        year=crop_year,
    )


def has_opening_balances(connection: Connection, crop_year: int) -> bool:
    balances = OpeningBalance.table.c
    query = select(balances.account).where(balances.crop_year == crop_year).limit(1)
    return connection.scalar(query) is not None


def overlap_notices(connection: Connection, incoming: Iterable[OpeningBalance]) -> Iterator[str]:
    """Yield a warning for each approved crop year that these opening balances are of."""
    for crop_year in sorted({balance.crop_year for balance in incoming}):
        if get(connection, Approval, crop_year):
            yield current().say(counted_twice(crop_year))
