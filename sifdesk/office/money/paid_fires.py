"""Finds the fires that have been paid for, so that nobody changes one without knowing."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from sqlalchemy import Connection, String, cast, func, literal, select

from sifdesk.law.time_limits import crop_year_of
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
        return set()
    paid, drafts = set[str](), tables.drafts.c
    approved = select(approvals.crop_year, approvals.entry, drafts.as_of).where(
        approvals.crop_year == drafts.crop_year, approvals.draft == drafts.draft
    )
    for year, entry, as_of in fetch(connection, approved):
        if since := {name for (at, name), run in payees.items() if at == year and run > entry}:
            since |= {old for old, new in kept.items() if new in since}
            paid.update(_in_the_assessment(connection, year, as_of, since))
    for reference, is_paid in _posted_singly(connection, payees, kept).items():
        (paid.add if is_paid else paid.discard)(reference)
    return paid


def _in_the_assessment(
    connection: Connection, year: int, as_of: int, accounts: set[str]
) -> Iterator[str]:
    """Yield the compensated fires on these accounts' land, in the books that were approved."""
    columns, span = ("holding", "account", "owner_account"), ("crop_year", year, year)
    registered = rows_as_of(connection, tables.registrations, columns, as_of, span)
    holdings = {holding for holding, *owners in registered if accounts.intersection(owners)}
    wanted = ("reference", "holding", "fire_date", "cane_lost", "refused_under")
    for reference, holding, day, lost, refused in rows_as_of(
        connection, tables.fires, wanted, as_of
    ):
        in_year = crop_year_of(date.fromisoformat(day)) == year
        if holding in holdings and in_year and lost and not refused:
            yield reference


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
