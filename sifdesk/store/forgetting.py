"""Erases rows from a laptop's past: its journal, its replaced rows and the file's free space.

This is the one place that rewrites the journal. The office's journal is never rewritten.
"""

import hashlib
import json
import re
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field

import orjson
from sqlalchemy import Connection, bindparam, select

from sifdesk.store import tables
from sifdesk.store.dialects.site import Site
from sifdesk.store.journal import HASHED, entry_hash
from sifdesk.store.rows import RowTuple, as_json, fetch, json_bytes
from sifdesk.store.tables.core import CachedResult

_DIGEST = re.compile(rb'"([0-9a-f]{64})\\?"')
_PASSWORD = "password_hash"


@dataclass
class Forgotten:
    """What to erase: the keys of removed rows by table, and the past passwords of some users."""

    rows: dict[str, set[RowTuple]] = field(default_factory=dict)
    passwords: set[str] = field(default_factory=set)


def forget(connection: Connection, gone: Forgotten, needed: Collection[str]) -> None:
    """Erase these things, with the attachments that only they named and that are not `needed`.

    The journal is chained again, so the hash of every entry from the first altered one changes.
    """
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("PRAGMA secure_delete = ON")
    _forget_replaced_rows(connection, gone)
    connection.execute(CachedResult.table.delete())
    named_before: set[bytes] = set()
    named_after: set[bytes] = set()

    def without_rows(line: bytes) -> bytes:
        kept = _without(line, gone)
        if _table_of(line) != tables.attachments.name:
            named_before.update(_DIGEST.findall(line))
            named_after.update(_DIGEST.findall(kept))
        return kept

    _rewrite(connection, without_rows)
    if unused := {name.decode() for name in named_before - named_after}.difference(needed):
        files = Forgotten({tables.attachments.name: {(digest,) for digest in unused}})
        _rewrite(connection, lambda line: _without(line, files))
        delete = tables.attachments.delete().where(tables.attachments.c.digest == bindparam("one"))
        connection.execute(delete, [{"one": digest} for digest in unused])


def clear_free_space(site: Site) -> None:
    """Clear what was deleted out of a database's file and its log."""
    if site.file:
        with site.connection() as connection:
            if not site.key_id():  # SQLCipher overwrites what it deletes
                connection.exec_driver_sql("PRAGMA temp_store = FILE")  # photos would fill memory
                try:
                    connection.exec_driver_sql("VACUUM")
                finally:
                    connection.exec_driver_sql("PRAGMA temp_store = MEMORY")
            connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")


def _forget_replaced_rows(connection: Connection, gone: Forgotten) -> None:
    table, past = tables.superseded, tables.superseded.c
    for name, keys in gone.rows.items():
        delete = table.delete().where(past.table_name == name, past.row_key == bindparam("one"))
        if keys:
            connection.execute(delete, [{"one": as_json(key)} for key in keys])
    for login in gone.passwords:
        theirs = past.table_name == tables.users.name, past.row_key == as_json([login])
        for entry, text in fetch(connection, select(past.last_entry, past.row).where(*theirs)):
            blanked = as_json(json.loads(text) | {_PASSWORD: ""})
            update = table.update().where(*theirs, past.last_entry == entry)
            connection.execute(update.values(row=blanked))


def _rewrite(connection: Connection, alter: Callable[[bytes], bytes]) -> None:
    """Pass every line of the journal through `alter`, and mend the chain where it was whole."""
    journal = tables.journal.c
    new_hash_of: dict[str, str] = {}
    for entry in _entries(connection):
        this = journal.entry == entry["entry"]
        was = zlib.decompress(connection.execute(select(journal.changes).where(this)).scalar_one())
        now = b"".join(map(alter, was.splitlines(keepends=True)))
        values: dict[str, object] = {}
        if now != was:
            values["changes"] = zlib.compress(now, 1)
            if hashlib.sha256(was).hexdigest() == entry["digest"]:  # or `verify` must still object
                values["digest"] = hashlib.sha256(now).hexdigest()
        if previous := new_hash_of.get(str(entry["previous_hash"])):
            values["previous_hash"] = previous
        if values and entry_hash(entry) == entry["hash"]:
            values["hash"] = new_hash_of[str(entry["hash"])] = entry_hash({**entry, **values})
        if values:
            connection.execute(tables.journal.update().where(this).values(values))


def _entries(connection: Connection) -> Iterator[Mapping[str, object]]:
    names = (*HASHED, "hash")
    query = select(*tables.journal.c[names]).order_by(tables.journal.c.entry)
    return (dict(zip(names, row, strict=True)) for row in fetch(connection, query))


def _table_of(line: bytes) -> str:
    return line.split(b'"', 4)[3].decode()


def _without(line: bytes, gone: Forgotten) -> bytes:
    """Return a line of the journal without what is forgotten, which may leave nothing."""
    name = _table_of(line)
    keys, passwords = gone.rows.get(name, set()), gone.passwords
    if not (keys or (passwords and name == tables.users.name)):
        return line
    change, width = orjson.loads(line), len(tables.metadata.tables[name].primary_key)
    sides = [side for side in ("before", "after") if side in change]
    for side in sides:
        change[side] = [row for row in change[side] if tuple(row[:width]) not in keys]
        for row in change[side] if name == tables.users.name else ():
            if row[0] in passwords:
                row[change["columns"].index(_PASSWORD)] = ""
    return json_bytes(change) + b"\n" if any(change[side] for side in sides) else b""
