"""Compensation that was paid and is no longer due, most often because of a correction."""

from collections import Counter
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law.money.accounts import ADVANCE, COMPENSATION, FIRE_COMPENSATION, TRANSPORT
from sifdesk.law.money.settling import debts
from sifdesk.law.quantities import Cents
from sifdesk.office.core.office import Office
from sifdesk.office.money.balances import approved_years, open_items
from sifdesk.office.money.cached_totals import running_sums
from sifdesk.store.records import Condition
from sifdesk.store.tables.money import postings

_PAID_OUT = (COMPENSATION, FIRE_COMPENSATION, TRANSPORT, ADVANCE)


class Overpaid(NamedTuple):
    """What one insured has been paid too much for one crop year."""

    crop_year: int
    account: str
    amount: Cents


def overpayments(office: Office) -> list[Overpaid]:
    """List what is still to be recovered, the largest amount first.

    An advance counts so far as the approved compensation falls short of it.
    """
    with office.reading() as connection:
        sums = _overpaid(connection)
    found = (Overpaid(*key, amount) for key, amount in sums.items())
    return sorted(found, key=lambda one: (-one.amount, one))


@running_sums
def _overpaid(connection: Connection, among: Condition) -> dict[tuple[int, str], Cents]:
    posted, approved = postings.c, approved_years(connection)
    paid_out = posted.head.in_(_PAID_OUT)
    # Few accounts are ever in debit under these heads, so only theirs are read item by item.
    in_debit = (
        select(posted.account)
        .where(among, paid_out, posted.account != "")
        .group_by(posted.account, posted.crop_year, posted.head)
        .having(func.sum(posted.amount) > 0)
    )
    found: Counter[tuple[int, str]] = Counter()
    chosen = posted.account.in_(in_debit.correlate(None))
    for account, items in open_items(connection, None, among, paid_out, chosen).items():
        for item, amount in debts(items, approved).items():
            found[item.crop_year, account] += amount
    return found
