"""Finds the fires that have been paid for, so that nobody changes one without knowing."""

from collections import defaultdict
from datetime import date

from sqlalchemy import Connection, select

from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.money.merged_accounts import surviving_accounts
from sifdesk.store import tables
from sifdesk.store.rows import fetch, rows_as_of
from sifdesk.store.tables.money import HoldReason, Purpose, payment_runs, payments


def paid_fires(connection: Connection) -> set[str]:
    """Return the references of the fires whose planter has had compensation.

    An instalment counts, and so does a set-off.
    """
    runs = payment_runs.c
    query = select(runs.crop_year, runs.as_of, payments.c.account).where(
        runs.number == payments.c.run,
        runs.purpose == Purpose.FIRE_COMPENSATION,
        runs.paid_on.is_not(None),
        payments.c.held == HoldReason.NONE,
        payments.c.returned_on.is_(None),
    )
    paid: dict[tuple[int, int], set[str]] = defaultdict(set)
    for year, as_of, account in fetch(connection, query):
        paid[year, as_of].add(account)
    references, kept = set(), surviving_accounts(connection)
    for (year, as_of), accounts in paid.items():
        columns, span = ("holding", "account", "owner_account"), ("crop_year", year, year)
        registered = rows_as_of(connection, tables.registrations, columns, as_of, span)
        accounts |= {old for old, new in kept.items() if new in accounts}
        holdings = {holding for holding, *owners in registered if accounts.intersection(owners)}
        wanted = ("reference", "holding", "fire_date", "cane_lost", "refused_under")
        for reference, holding, day, lost, refused in rows_as_of(
            connection, tables.fires, wanted, as_of
        ):
            in_year = crop_year_of(date.fromisoformat(day)) == year
            if holding in holdings and in_year and lost and not refused:
                references.add(reference)
    return references
