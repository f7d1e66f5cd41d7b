"""Finds, from the journal, the holdings that an account had when a finding was made on it."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection

from sifdesk.law.records import Books, FoundOn
from sifdesk.law.units import enlarged_areas
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.store import tables
from sifdesk.store.journal import last_change_to
from sifdesk.store.records import read
from sifdesk.store.rows import rows_as_of
from sifdesk.store.schema import BookRecord, from_stored
from sifdesk.store.tables.books import Finding, Registration
from sifdesk.store.tables.core import Superseded

R = TypeVar("R", bound=BookRecord)
Place = tuple[str, str]  # an account and an enlarged area


class _Made(NamedTuple):
    """When a finding was first entered, and on which account. That may have been merged since."""

    entry: int
    account: str


class _Held(NamedTuple):
    """A holding in one account's name, from one journal entry until before another."""

    holding: str
    first_entry: int
    last_entry: int


def land_found_on(connection: Connection, books: Books, as_of: int) -> list[FoundOn]:
    """List the findings whose account has other holdings now than it had then, oldest first."""
    if not any(row.gaps or row.weeds for row in books.findings):
        return []
    made = _when_made(connection, books.crop_year, as_of)
    earliest = min(one.entry for one in made.values())
    if last_change_to(connection, [tables.registrations]) <= earliest:
        return []
    held = _holdings_through_time(connection, books, earliest, as_of)
    moved = []
    for (account, area), (entry, then_named) in sorted(made.items(), key=lambda p: (p[1], p[0])):
        then = {h.holding for h in held[then_named, area] if h.first_entry <= entry < h.last_entry}
        now = {h.holding for h in held[account, area] if h.last_entry > as_of}
        if then and then != now:  # one that came before any registration is on today's land
            moved.append(FoundOn(account, area, tuple(sorted(then))))
    return moved


def _when_made(connection: Connection, crop_year: int, as_of: int) -> dict[Place, _Made]:
    """Date each finding by its first figure, so that correcting it does not move it."""
    replaced = {
        (until, row.account, row.enlarged_area): row
        for row, until in _replaced(connection, Finding, crop_year, 0, as_of)
        if row.gaps or row.weeds
    }
    kept: Mapping[str, str] = kept_accounts(connection) if replaced else {}
    fields = ("account", "enlarged_area", "gaps", "weeds", "entry")
    rows = rows_as_of(connection, Finding.table, fields, as_of, ("crop_year", crop_year, crop_year))
    made = {}
    for account, area, gaps, weeds, entry in rows:
        if not (gaps or weeds):
            continue
        first, survivor = _Made(entry, account), kept.get(account, account)
        names = [account, *(old for old, new in kept.items() if new == survivor)]
        while earlier := [
            replaced[key] for name in names if (key := (first.entry, name, area)) in replaced
        ]:
            first = _Made(earlier[0].entry, earlier[0].account)
        made[account, area] = first
    return made


def _holdings_through_time(
    connection: Connection, books: Books, since: int, as_of: int
) -> dict[Place, list[_Held]]:
    year, held = books.crop_year, defaultdict(list)
    areas, fields = (
        enlarged_areas(books.areas, year),
        ("holding", "account", "factory_area", "entry"),
    )
    rows = rows_as_of(connection, Registration.table, fields, as_of, ("crop_year", year, year))
    for holding, account, factory_area, entry in rows:
        held[account, areas.get(factory_area, "")].append(_Held(holding, entry, as_of + 1))
    for row, until in _replaced(connection, Registration, year, since, as_of):
        place = (row.account, areas.get(row.factory_area, ""))
        held[place].append(_Held(row.holding, row.entry, until))
    return held


def _replaced(
    connection: Connection, kind: type[R], crop_year: int, since: int, as_of: int
) -> Iterator[tuple[R, int]]:
    """Yield a crop year's rows that were replaced between two entries, each with that entry."""
    past = Superseded.table.c
    for one in read(
        connection,
        Superseded,
        past.table_name == kind.table.name,
        past.row_key.startswith(f"[{crop_year},"),
        past.last_entry > since,
        past.last_entry <= as_of,
    ):
        yield from_stored(kind, json.loads(one.row)), one.last_entry
