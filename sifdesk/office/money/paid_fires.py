"""Finds the fires that have been paid for, so that nobody changes one without knowing."""

from collections import defaultdict

from sqlalchemy import Connection, String, cast, func, literal, select

from sifdesk.law.time_limits import first_day
from sifdesk.office.core.cache import cached, changes_to, last_change
from sifdesk.office.money.fire_dues import fire_of_origin
from sifdesk.office.money.merged_accounts import surviving_accounts
from sifdesk.store import tables
from sifdesk.store.rows import fetch, rows_as_of
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.money import (
    EntryKind,
    HoldReason,
    Purpose,
    ledger_entries,
    payment_runs,
    payments,
    postings,
)

_E = ledger_entries.c
_Payees = dict[tuple[int, str], int]  # by crop year and account: the journal entry of its last run


def paid_fires(connection: Connection) -> set[str]:
    """Return the references of the fires whose planter has had compensation.

    An instalment counts, and so does a set-off. A fire that was raised since does not.
    """
    return set(_paid_fires(connection))


def last_changes_to_paying(connection: Connection) -> object:
    """Return all that `paid_fires` can change with. Most of the ledger has no bearing on it."""
    posted = connection.scalar(select(func.max(_E.number)).where(_E.kind == EntryKind.FIRE))
    read = (payment_runs, payments, tables.approvals, tables.books.account_mergers)
    return last_change(connection, read), posted, _millers(connection)


@cached(changes_to(tables.insureds))
def _millers(connection: Connection) -> list[str]:
    insureds = tables.insureds.c
    return sorted(
        connection.scalars(select(insureds.account).where(insureds.kind == InsuredKind.MILLER))
    )


@cached(last_changes_to_paying)
def _paid_fires(connection: Connection) -> list[str]:
    runs, kept, approvals = payment_runs.c, surviving_accounts(connection), tables.approvals.c
    query = select(runs.crop_year, payments.c.account, func.max(_E.entry)).where(
        runs.number == payments.c.run,
        _E.source == literal("run/") + cast(runs.number, String),
        runs.purpose == Purpose.FIRE_COMPENSATION,
        payments.c.held == HoldReason.NONE,
        payments.c.returned_on.is_(None),
    )
    payees: _Payees = defaultdict(int)
    for year, account, entry in fetch(
        connection, query.group_by(runs.crop_year, payments.c.account)
    ):
        place = year, kept.get(account) or account
        payees[place] = max(payees[place], entry)
    if not payees:
        return []
    paid, drafts = set[str](), tables.drafts.c
    approved = select(approvals.crop_year, approvals.entry, drafts.as_of).where(
        approvals.crop_year == drafts.crop_year, approvals.draft == drafts.draft
    )
    for year, entry, as_of in fetch(connection, approved):
        if since := {name for (at, name), run in payees.items() if at == year and run > entry}:
            since |= {old for old, new in kept.items() if new in since}
            fires = _in_the_assessment(connection, year, as_of)
            paid.update(name for name, owners in fires.items() if not since.isdisjoint(owners))
    for reference, is_paid in _posted_singly(connection, payees, kept).items():
        (paid.add if is_paid else paid.discard)(reference)
    return sorted(paid)


@cached(lambda connection, year, as_of: "the past, which never changes")
def _in_the_assessment(connection: Connection, year: int, as_of: int) -> dict[str, list[str]]:
    """Return each compensated fire in the books that were approved, with who had the land."""
    columns, span = ("holding", "account", "owner_account"), ("crop_year", year, year)
    registered = rows_as_of(connection, tables.registrations, columns, as_of, span)
    owners = {holding: accounts for holding, *accounts in registered}
    wanted = ("reference", "holding", "cane_lost", "refused_under")
    days = ("fire_date", first_day(year).isoformat(), f"{year + 1}-05-31")
    return {
        reference: [account for account in owners[holding] if account]
        for reference, holding, lost, refused in rows_as_of(
            connection, tables.fires, wanted, as_of, days
        )
        if holding in owners and lost and not refused
    }


def _posted_singly(
    connection: Connection, payees: _Payees, kept: dict[str, str]
) -> dict[str, bool]:
    """Tell, of each fire that has entries of its own, whether a run followed its last increase."""
    posted, insureds = postings.c, tables.insureds.c
    query = select(_E.origin, _E.entry, posted.account).where(
        _E.kind == EntryKind.FIRE,
        _E.number == posted.number,
        posted.amount < 0,
        posted.account == insureds.account,
        insureds.kind != InsuredKind.MILLER,
    )
    by_increase: dict[tuple[int, str], bool] = defaultdict(bool)
    for origin, entry, account in fetch(connection, query):
        year, reference = fire_of_origin(origin)
        by_increase[entry, reference] |= payees[year, kept.get(account) or account] >= entry
    return {reference: is_paid for (_entry, reference), is_paid in sorted(by_increase.items())}
