"""The one write path: who changed what, when and where, chained by hash.

An entry's changes are zlib-compressed JSON lines. Each names a table and its columns, and holds
rows `before` and `after`: only `after` for new rows, only `before` for removed ones.
"""

import hashlib
import zlib
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import UTC, datetime
from functools import cache
from itertools import groupby
from operator import attrgetter

from sqlalchemy import Connection, Table, Update, bindparam, func, or_, select

from sifdesk.store import dialects, tables
from sifdesk.store.rows import RowTuple, as_json, fetch, json_bytes, with_key
from sifdesk.store.schema import Journalled, as_stored

FORMAT = 1
_LONG_LINE = 200_000  # bytes
_LAST_LINK = (
    select(*tables.journal.c["entry", "hash"]).order_by(tables.journal.c.entry.desc()).limit(1)
)
_PLAIN = frozenset({str, int, type(None)})  # stored as they are
HASHED = (
    "entry",
    "format",
    "station",
    "at",
    "who",
    "action",
    "subject",
    "tables",
    "digest",
    "previous_hash",
)


def entry_hash(entry: Mapping[str, object]) -> str:
    """Return the hash that seals an entry, and that the next entry repeats."""
    return hashlib.sha256(json_bytes([entry[name] for name in HASHED])).hexdigest()


def head(connection: Connection) -> int:
    """Return the number of the last entry, or 0."""
    return connection.scalar(select(func.max(tables.journal.c.entry))) or 0


def last_link(connection: Connection) -> tuple[int, str]:
    """Return the last entry's number and hash."""
    last = connection.execute(_LAST_LINK).first()
    return (last.entry, last.hash) if last else (0, "")


def last_change_to(connection: Connection, changed: Iterable[Table]) -> int:
    """Return the number of the last entry that changed one of these tables, or 0."""
    journal = tables.journal.c
    touched = or_(*(journal.tables.contains(f" {t.name} ", autoescape=True) for t in changed))
    latest = select(journal.entry).where(touched).order_by(journal.entry.desc()).limit(1)
    return connection.scalar(latest) or 0


def _as_row(record: Journalled) -> RowTuple:
    values = map(vars(record).__getitem__, _written_columns(record.table))
    return tuple([value if type(value) in _PLAIN else as_stored(value) for value in values])


@cache
def _written_columns(table: Table) -> list[str]:
    return table.c.keys()[:-1]


@cache
def _update_of(table: Table) -> Update:
    return (
        table.update()
        .where(*(column == bindparam(f"new_{column.name}") for column in table.primary_key))
        .values({c.name: bindparam(f"new_{c.name}") for c in table.c if not c.primary_key})
    )


class Change:
    """The writes of one transaction, which end as one journal entry.

    Use cases `add`, `save` and `delete` records. Bulk work may `insert`, `replace` and `remove`
    tuples, which are in column order and have no `entry` unless they were read with it.
    """

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        last, self._previous_hash = last_link(connection)
        self.entry = last + 1
        self._packing: Future[None] | None = None
        self._tables: set[str] = set()
        self._digest = hashlib.sha256()
        self._packer = zlib.compressobj(1)
        self._packed = bytearray()

    def add(self, *records: Journalled) -> None:
        """Store new records. The database refuses one whose key is taken."""
        for table, group in groupby(records, attrgetter("table")):
            self.insert(table, list(map(_as_row, group)))

    def save(self, *records: Journalled) -> None:
        """Store each record in place of the one with its key, unless they are the same."""
        for table, group in groupby(records, attrgetter("table")):
            rows = {record.key: _as_row(record) for record in group}
            stored = {key: old for key in rows if (old := self._stored(table, key))}
            changed = [key for key, old in stored.items() if old[:-1] != rows[key]]
            self.insert(table, [row for key, row in rows.items() if key not in stored])
            self.replace(table, [stored[key] for key in changed], [rows[key] for key in changed])

    def delete(self, *records: Journalled) -> None:
        """Remove the rows that have these records' keys. The journal keeps what they held."""
        for table, group in groupby(records, attrgetter("table")):
            self.remove(table, [old for one in group if (old := self._stored(table, one.key))])

    def insert(self, table: Table, rows: Sequence[RowTuple]) -> None:
        """Store new rows, given as tuples."""
        if rows:
            dialects.insert_rows(self.connection, table, rows, self.entry)
            self._record(table, after=rows)

    def replace(self, table: Table, before: Sequence[RowTuple], after: Sequence[RowTuple]) -> None:
        """Replace rows that were read, with their `entry`, by rows with the same keys."""
        if not before:
            return
        names = [f"new_{name}" for name in table.c.keys()]  # noqa: SIM118
        values = [dict(zip(names, (*row, self.entry), strict=True)) for row in after]
        self.connection.execute(_update_of(table), values)
        self._supersede(table, before)
        self._record(table, before=[row[:-1] for row in before], after=after)

    def remove(self, table: Table, before: Sequence[RowTuple]) -> None:
        """Remove rows that were read, with their `entry`."""
        if not before:
            return
        names = [f"old_{column.name}" for column in table.primary_key]
        delete = table.delete().where(
            *(column == bindparam(f"old_{column.name}") for column in table.primary_key)
        )
        self.connection.execute(delete, [dict(zip(names, row, strict=False)) for row in before])
        self._supersede(table, before)
        self._record(table, before=[row[:-1] for row in before])

    def attach(self, content: bytes) -> str:
        """Store large content once, and return the digest that names it."""
        digest = hashlib.sha256(content).hexdigest()
        stored = tables.attachments.c.digest
        if not self.connection.scalar(select(stored).where(stored == digest)):
            dialects.insert_rows(self.connection, tables.attachments, [(digest, content)])
            self._record(tables.attachments, after=[(digest,)])
        return digest

    def has_written(self, table: str) -> bool:
        return table in self._tables

    def seal(self, station: str, who: str, action: str, subject: str) -> None:
        """Write the journal entry, unless nothing was changed."""
        if not self._tables:
            return
        self._await_packing()
        self._packed += self._packer.flush()
        entry = {
            "entry": self.entry,
            "format": FORMAT,
            "station": station,
            "at": datetime.now(UTC).isoformat(timespec="seconds"),
            "who": who,
            "action": action,
            "subject": subject,
            "tables": f" {' '.join(sorted(self._tables))} ",
            "digest": self._digest.hexdigest(),
            "previous_hash": self._previous_hash,
            "changes": self._packed,
        }
        self.connection.execute(tables.journal.insert(), {**entry, "hash": entry_hash(entry)})

    def _stored(self, table: Table, key: RowTuple) -> RowTuple | None:
        found = fetch(self.connection, select(table).where(*with_key(table, key)))
        return found[0] if found else None

    def _supersede(self, table: Table, before: Sequence[RowTuple]) -> None:
        names, keys = table.c.keys(), len(table.primary_key)
        past = [
            (
                table.name,
                as_json(row[:keys]),
                self.entry,
                row[-1],
                as_json(dict(zip(names, row, strict=True))),
            )
            for row in before
            if row[-1] != self.entry  # nobody else saw a state that lasted within one entry
        ]
        if past:
            dialects.insert_rows(self.connection, tables.superseded, past)

    def _record(self, table: Table, **rows: Sequence[RowTuple]) -> None:
        columns = table.c.keys()[:-1]
        line = json_bytes({"table": table.name, "columns": columns, **rows}) + b"\n"
        self._tables.add(table.name)
        self._await_packing()
        if len(line) < _LONG_LINE:
            self._pack(line)
        else:  # on another core, while the database takes the next rows
            worker = ThreadPoolExecutor(1)
            self._packing = worker.submit(self._pack, line)
            worker.shutdown(wait=False)

    def _pack(self, line: bytes) -> None:
        self._digest.update(line)
        self._packed += self._packer.compress(line)

    def _await_packing(self) -> None:
        if self._packing:
            self._packing.result()
