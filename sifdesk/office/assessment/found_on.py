"""Finds, from the journal, the holdings that an account had when a finding was made on it."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection, Table, select

from sifdesk.law import records as law
from sifdesk.law.decision_steps import Decisions
from sifdesk.law.findings import LandFindings
from sifdesk.law.records import Books, FoundOn
from sifdesk.law.units import enlarged_areas
from sifdesk.office.books.lineage import kept_accounts, lineage_in
from sifdesk.store import tables
from sifdesk.store.journal import head, last_change_to
from sifdesk.store.records import read, read_as
from sifdesk.store.rows import distinct_years, rows_as_of
from sifdesk.store.schema import BookRecord, from_stored
from sifdesk.store.tables.books import Finding, HoldingFinding, Registration
from sifdesk.store.tables.core import Superseded

R = TypeVar("R", bound=BookRecord)
T = TypeVar("T")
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


def holding_findings_for_export(connection: Connection) -> list[HoldingFinding]:
    """Return the book of findings on holdings, with a row for each holding that needs one.

    An export has no journal to say which land an account's finding was made on. So where land has
    changed hands since, the figures that hold for it are written out.
    """
    rows = {(row.crop_year, row.holding): row for row in read(connection, HoldingFinding)}
    for year in distinct_years(connection, tables.findings):
        rows |= {(year, row.holding): row for row in _on_moved_land(connection, year)}
    return [rows[key] for key in sorted(rows)]


def _on_moved_land(connection: Connection, crop_year: int) -> Iterator[HoldingFinding]:
    def of_year(record: type[T], table: Table) -> list[T]:
        return read_as(connection, record, select(table).where(table.c.crop_year == crop_year))

    areas = read_as(connection, law.Area, select(tables.areas))
    books = Books(crop_year, areas=areas, findings=of_year(law.Finding, tables.findings))
    if not (found_on := land_found_on(connection, books, head(connection))):
        return
    books = replace(
        books,
        holding_findings=of_year(law.HoldingFinding, HoldingFinding.table),
        former_land=lineage_in(connection, crop_year).former_land(),
    )
    registered = {row.holding: row for row in of_year(law.Registration, tables.registrations)}
    without_journal, in_force = (
        LandFindings(one, registered, enlarged_areas(areas, crop_year), Decisions((), crop_year))
        for one in (books, replace(books, found_on=found_on))
    )
    for holding in registered:
        gaps, weeds = (figure.value for figure in in_force.on(holding))
        if [gaps, weeds] != [figure.value for figure in without_journal.on(holding)]:
            yield HoldingFinding(crop_year=crop_year, holding=holding, gaps=gaps, weeds=weeds)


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
