"""Checks every table against a replay of the journal."""

import hashlib
import marshal
import zlib
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import orjson
from sqlalchemy import Connection, LargeBinary, Table, cast, inspect, select

from sifdesk.errors import Progress
from sifdesk.language import _
from sifdesk.store import tables
from sifdesk.store.copying import VERSION_TABLE
from sifdesk.store.journal import entry_hash
from sifdesk.store.records import Query
from sifdesk.store.rows import RowTuple, as_json, stream

# Rows by their keys, both packed, which takes a third of the memory of tuples.
Expected = dict[bytes, bytes]


class Difference(NamedTuple):
    """One way in which the database differs from its journal."""

    table: str
    key: RowTuple
    what: str
    column: str = ""
    found: object = None
    expected: object = None


def differences(connection: Connection, progress: Progress) -> Iterator[Difference]:
    """Yield all that was added, edited or deleted without a journal entry."""
    lines: dict[str, list[tuple[int, bytes]]] = defaultdict(list)
    yield from _chain(connection, lines)
    past: Expected = {}
    journalled = [table for table in tables.metadata.sorted_tables if table.c.keys()[-1] == "entry"]
    names = set(inspect(connection).get_table_names())
    for done, table in enumerate(journalled):
        progress(_("Checking {book}", book=table.name), done, len(journalled))
        if table.name in names:
            yield from _compare(connection, table, _replay(table, lines.pop(table.name, []), past))
    if tables.superseded.name in names:
        yield from _compare(connection, tables.superseded, past)
    if tables.attachments.name in names:
        yield from _attachments(connection, lines[tables.attachments.name])
    for name in sorted(names ^ {*tables.metadata.tables, VERSION_TABLE}):
        yield Difference(
            name, (), _("does not belong to sifdesk") if name in names else _("has been dropped")
        )
    if len(connection.exec_driver_sql(f"SELECT * FROM {VERSION_TABLE}").all()) != 1:
        yield Difference(VERSION_TABLE, (), _("should have one row"))


def _chain(
    connection: Connection, lines: dict[str, list[tuple[int, bytes]]]
) -> Iterator[Difference]:
    """Check that each entry follows the one before it, and sort its changes into `lines`.

    They are sorted by table, so that only one table at a time need be replayed.
    """
    journal, number, previous = tables.journal, 0, ""
    for row in stream(connection, _as_stored(journal).order_by(journal.c.entry), 50):
        entry = dict(zip(journal.c.keys(), row, strict=True))
        key = (entry["entry"],)
        if entry["entry"] != number + 1:
            yield Difference(journal.name, (number + 1,), _("has been deleted"))
        elif entry["previous_hash"] != previous:
            yield Difference(journal.name, key, _("does not follow from the entry before it"))
        number, previous = entry["entry"], entry["hash"]
        try:
            unpacker = zlib.decompressobj()
            changes = unpacker.decompress(entry["changes"])
            sound = hashlib.sha256(changes).hexdigest() == entry["digest"]
            sound &= (
                entry_hash(entry) == entry["hash"] and unpacker.eof and not unpacker.unused_data
            )
            named = [(line.split(b'"', 4)[3].decode(), line) for line in changes.splitlines()]
        except (zlib.error, TypeError, IndexError, ValueError):
            sound, named = False, []
        if not sound:
            yield Difference(journal.name, key, _("has been edited"))
        for table, line in named:
            lines[table].append((number, line))


def _replay(table: Table, lines: list[tuple[int, bytes]], past: Expected) -> Expected:
    """Return the rows that a table should hold, and add those that it held before to `past`."""
    names, keys = table.c.keys(), len(table.primary_key)
    rows: Expected = {}
    for entry, line in lines:
        try:
            change = orjson.loads(line)
            before, after = change.get("before", ()), change.get("after", ())
            if change["columns"] != names[:-1]:  # written before a migration added a column
                by_name = (dict(zip(change["columns"], row, strict=True)) for row in after)
                after = [[row.get(name) for name in names[:-1]] for row in by_name]
            for gone in before:
                key = tuple(gone[:keys])
                old = rows.pop(_packed(key), None)
                if old and (written := _unpacked(old)[-1]) != entry:
                    state = dict(zip([*change["columns"], "entry"], [*gone, written], strict=True))
                    place = (str(table.name), as_json(key), entry)
                    past[_packed(place)] = _packed((*place, written, as_json(state)))
            for row in after:
                whole = (*row, entry)
                rows[_packed(whole[:keys])] = _packed(whole)
        except (ValueError, KeyError, TypeError, AttributeError):
            continue  # an edited entry, which the chain has named
    return rows


def _compare(connection: Connection, table: Table, expected: Expected) -> Iterator[Difference]:
    keys = len(table.primary_key)
    for row in stream(connection, select(table)):
        should = expected.pop(_packed(row[:keys]), None)
        if should is None:
            yield Difference(table.name, row[:keys], _("has been added"))
        elif should != _packed(row):
            for name, found, value in zip(table.c.keys(), row, _unpacked(should), strict=True):
                if found != value:
                    yield Difference(
                        table.name, row[:keys], _("has been edited"), name, found, value
                    )
    for key in expected:
        yield Difference(table.name, _unpacked(key), _("has been deleted"))


def _packed(row: RowTuple) -> bytes:
    return marshal.dumps(row, 2)  # later versions may pack equal rows differently


def _unpacked(row: bytes) -> RowTuple:
    return tuple(marshal.loads(row))


def _attachments(connection: Connection, lines: list[tuple[int, bytes]]) -> Iterator[Difference]:
    table = tables.attachments
    expected = {line.rsplit(b'"', 2)[-2].decode() for _entry, line in lines}
    for digest, content in stream(connection, _as_stored(table), 20):
        if digest not in expected:
            yield Difference(table.name, (digest,), _("has been added"))
        elif hashlib.sha256(content).hexdigest() != digest:
            yield Difference(table.name, (digest,), _("has been edited"))
        expected.discard(digest)
    for digest in sorted(expected):
        yield Difference(table.name, (digest,), _("has been deleted"))


def _as_stored(table: Table) -> Query:
    """Return a query that reads bytes as bytes, even where text has been put in their place."""
    return select(
        *(cast(c, LargeBinary) if isinstance(c.type, LargeBinary) else c for c in table.c)
    )
