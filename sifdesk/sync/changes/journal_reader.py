"""Finding what changed, and rows by their keys, without going through whole tables."""

import json
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, select

from sifdesk.store import tables
from sifdesk.store.rows import Record, Row, fetch, records, with_key

_AT_A_TIME = 900


class Written(NamedTuple):
    """One row in one journal entry."""

    entry: Record
    table: Table
    key: Row
    before: Record | None
    after: Record | None


def written_since(connection: Connection, since: int, names: Collection[str]) -> Iterator[Written]:
    journal = tables.journal.c
    query = select(*journal["entry", "hash", "who", "at", "tables"]).where(journal.entry > since)
    starts = tuple(f'{{"table":"{name}",'.encode() for name in names)
    for entry in records(connection, query.order_by(journal.entry)):
        if not any(name in names for name in entry["tables"].split()):
            continue
        packed = select(journal.changes).where(journal.entry == entry["entry"])
        for line in zlib.decompress(connection.execute(packed).scalar_one()).split(b"\n"):
            if line.startswith(starts):
                yield from _rows(entry, json.loads(line))


def _rows(entry: Record, line: Record) -> Iterator[Written]:
    table = tables.metadata.tables[line["table"]]
    keys = len(table.primary_key)
    before, after = (
        {tuple(row[:keys]): dict(zip(line["columns"], row, strict=True)) for row in rows}
        for rows in (line.get("before", ()), line.get("after", ()))
    )
    for key in {**before, **after}:
        yield Written(entry, table, key, before.get(key), after.get(key))


def in_parts(values: Iterable[Any]) -> Iterator[list[Any]]:
    listed = list(values)
    for start in range(0, len(listed), _AT_A_TIME):
        yield listed[start : start + _AT_A_TIME]


def rows_with_keys(connection: Connection, table: Table, keys: Iterable[Row]) -> dict[Row, Row]:
    ends = defaultdict(list)
    for key in keys:
        ends[key[:-1]].append(key[-1])
    *_first, last = table.primary_key
    return {
        row[: len(start) + 1]: row
        for start, values in ends.items()
        for part in in_parts(values)
        for row in fetch(connection, select(table).where(*with_key(table, start), last.in_(part)))
    }


def mark_of(connection: Connection, entry: int) -> str:
    """Names an entry so that a restored copy cannot mistake it for its own of that number."""
    journal = tables.journal.c
    found = connection.scalar(select(journal.hash).where(journal.entry == entry))
    return f"{entry}:{found}" if found else ""


def entry_of(connection: Connection, mark: str) -> int:
    """0 unless the mark is of this very journal."""
    number = mark.partition(":")[0]
    entry = int(number) if number.isdecimal() and len(number) < 10 else 0
    return entry if mark_of(connection, entry) == mark else 0
