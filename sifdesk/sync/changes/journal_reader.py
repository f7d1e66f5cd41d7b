"""Finds what changed, and rows by their keys, without going through whole tables."""

import json
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import Connection, Table, select

from sifdesk.store import tables
from sifdesk.store.records import get, read_as
from sifdesk.store.rows import RowTuple, fetch, with_key
from sifdesk.store.schema import Scalar
from sifdesk.store.tables.stations import SentMark
from sifdesk.sync.bundle.rows import key_in, key_reader

T = TypeVar("T")
_AT_A_TIME = 900


class EntryHeading(NamedTuple):
    """A journal entry without its changes."""

    entry: int
    hash: str
    who: str
    at: str
    action: str
    tables: str


class RowChange(NamedTuple):
    """What one journal entry did to one row."""

    entry: EntryHeading
    table: Table
    key: RowTuple
    before: Mapping[str, Scalar] | None
    after: Mapping[str, Scalar] | None


def changes_since(
    connection: Connection, since: int, names: Collection[str]
) -> Iterator[RowChange]:
    """Yield the changes to the named tables after an entry, oldest first."""
    journal = tables.journal.c
    query = select(*journal[EntryHeading._fields]).where(journal.entry > since)
    starts = tuple(f'{{"table":"{name}",'.encode() for name in names)
    for entry in read_as(connection, EntryHeading, query.order_by(journal.entry)):
        if not any(name in names for name in entry.tables.split()):
            continue
        packed = select(journal.changes).where(journal.entry == entry.entry)
        for line in zlib.decompress(connection.execute(packed).scalar_one()).split(b"\n"):
            if line.startswith(starts):
                yield from _rows(entry, json.loads(line))


def _rows(entry: EntryHeading, line: dict[str, Any]) -> Iterator[RowChange]:
    table = tables.metadata.tables[line["table"]]
    before, after = (
        {
            key_in(table, row): row
            for row in (dict(zip(line["columns"], cells, strict=True)) for cells in rows)
        }
        for rows in (line.get("before", ()), line.get("after", ()))
    )
    for key in {**before, **after}:
        yield RowChange(entry, table, key, before.get(key), after.get(key))


def in_parts(values: Iterable[T]) -> Iterator[list[T]]:
    """Yield the values in lists that are short enough for one query."""
    listed = list(values)
    for start in range(0, len(listed), _AT_A_TIME):
        yield listed[start : start + _AT_A_TIME]


def rows_with_keys(
    connection: Connection, table: Table, keys: Iterable[RowTuple]
) -> dict[RowTuple, RowTuple]:
    """Return the whole rows that have these keys, by key."""
    ends = defaultdict(list)
    for *first, end in keys:
        ends[tuple(first)].append(end)
    *_first, last = table.primary_key
    key_of_row = key_reader(table)
    return {
        key_of_row(row): row
        for start, values in ends.items()
        for part in in_parts(values)
        for row in fetch(connection, select(table).where(*with_key(table, start), last.in_(part)))
    }


def mark_of(connection: Connection, entry: int) -> str:
    """Name an entry by number and hash, so that a restored copy cannot take it for its own."""
    journal = tables.journal.c
    if sent := get(connection, SentMark, entry):
        return f"{entry}:{sent.hash}"
    found = connection.scalar(select(journal.hash).where(journal.entry == entry))
    return f"{entry}:{found}" if found else ""


def entry_of(connection: Connection, mark: str) -> int:
    """Return the number of the entry that a mark names, or 0 if it is not of this journal."""
    number = mark.partition(":")[0]
    entry = int(number) if number.isdecimal() and len(number) < 10 else 0
    return entry if mark_of(connection, entry) == mark else 0
