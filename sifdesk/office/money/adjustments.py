"""What the measures of a crop year add to, or take from, each account's assessed amounts."""

from collections import defaultdict

from sqlalchemy import Connection, func, select

from sifdesk.law.messages import N_
from sifdesk.law.money import accounts as ledger
from sifdesk.law.quantities import Cents
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import EntryKind, ledger_entries, measures, postings

NAMES = {
    ledger.GENERAL_PREMIUM: N_("Premium paid by the Consolidated Fund (s51)"),
    ledger.COMPENSATION: N_("Reduction directed by the Minister (s29)"),
    ledger.FIRE_COMPENSATION: N_("Reduction directed by the Minister (s38)"),
    ledger.ASSISTANCE: N_("One-off assistance (s57)"),
}
LIMITED = (ledger.COMPENSATION, ledger.FIRE_COMPENSATION)
_KINDS = (EntryKind.REDUCTION, EntryKind.LIMITATION, EntryKind.ASSISTANCE)

Adjustments = dict[str, dict[str, Cents]]  # by account, then by head


def entries_with_adjustments(connection: Connection, crop_year: int) -> list[int]:
    """Return the journal entries at which a crop year's measures posted anything, in order."""
    numbers = connection.scalars(select(measures.c.number).where(measures.c.crop_year == crop_year))
    entries, origins = ledger_entries.c, [f"measure/{number}" for number in numbers]
    query = select(entries.entry).where(entries.origin.in_(origins), entries.kind.in_(_KINDS))
    return sorted(set(connection.scalars(query)))


def adjustments(
    connection: Connection, crop_year: int, as_of: int | None = None, account: str | None = None
) -> Adjustments:
    """Return what a year's measures have posted to each insured, or to one, as debits.

    With `as_of`, return them as they stood at that journal entry.
    """
    entries, posted = ledger_entries.c, postings.c
    measured = select(entries.number).where(entries.kind.in_(_KINDS))
    if as_of is not None:
        measured = measured.where(entries.entry <= as_of)
    query = (
        select(posted.account, posted.head, func.sum(posted.amount))
        .where(posted.number.in_(measured), posted.crop_year == crop_year, posted.account != "")
        .group_by(posted.account, posted.head)
        .having(func.sum(posted.amount) != 0)
    )
    query = query.where(posted.account == account) if account else query
    found: Adjustments = defaultdict(dict)
    for owner, head, amount in fetch(connection, query):
        found[owner][head] = int(amount)
    return dict(found)
