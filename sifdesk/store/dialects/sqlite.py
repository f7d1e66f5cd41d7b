"""SQLite: an office or a laptop in one file."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from itertools import chain
from pathlib import Path
from threading import RLock
from typing import Any

import sqlcipher3
from sqlalchemy import URL, Connection, Dialect, QueuePool, Table, create_engine
from sqlalchemy.exc import DBAPIError

from sifdesk.errors import Refused
from sifdesk.files import keep_private, make_private
from sifdesk.language import _
from sifdesk.store import cipher, key_file
from sifdesk.store.dialects import site
from sifdesk.store.keys import Key, Lock
from sifdesk.store.seal import has_size_of_backup
from sifdesk.store.shares import is_on_share

# Damage that SQLite, or its driver, reports under no code of its own.
_SIGNS_OF_DAMAGE = ("no such table", "no such column", "unsupported file", "Could not decode")
_ROWS_IN_A_STATEMENT = 200  # a statement takes 32,766 values


class File(site.Site):
    file: Path

    def __init__(self, file: Path, *, on_any_disk: bool = False, key: Key | None = None) -> None:
        """Refuse a network share, unless `on_any_disk` says that this is a backup being written.

        `key` is for a new file. An existing one names its own.
        """
        if not on_any_disk and is_on_share(file):
            raise Refused(
                _(
                    "{place} is on a network share, where a database file can get damaged. Move "
                    "it to this computer's own disk. For several clerks at once, use PostgreSQL.",
                    place=str(file),
                )
            )
        self.file, self.place, self._was_there = file, str(file), False
        self._new_key, self._gate = key, RLock()
        self._engine = create_engine(
            URL.create("sqlite", database=str(file)),
            module=sqlcipher3.dbapi2,
            creator=self._connect,
        )

    def _connect(self) -> sqlcipher3.Connection:
        if not self.exists():
            with suppress(OSError):  # SQLite meets the same fault, and it is explained then
                make_private(self.file)  # its log is given the same rights
        connection = cipher.connect(self.file, self.key(), site.WAIT_SECONDS)
        try:
            _configure(connection)
        except BaseException:
            connection.close()
            raise
        return connection

    @contextmanager
    def connection(self) -> Iterator[Connection]:
        # SQLite would go on writing to a file that has gone, or start an empty one in its place.
        if self.exists():
            self._was_there = True
        elif self._was_there:
            raise Refused(
                _(
                    "{place} is no longer there. Nothing was stored. Plug its disk in or put the "
                    "file back, then start sifdesk again.",
                    place=self.place,
                )
            )
        with ExitStack() as stack:
            with self._gate:
                connection = stack.enter_context(super().connection())
            yield connection

    @contextmanager
    def closed(self) -> Iterator[None]:
        """Close the file once this program's other threads have done with it, and keep them out."""
        pool, deadline = self._engine.pool, time.monotonic() + site.WAIT_SECONDS
        assert isinstance(pool, QueuePool)
        while time.monotonic() < deadline:
            with self._gate:
                if not pool.checkedout():
                    self.close()
                    yield
                    return
            time.sleep(0.02)
        raise Refused(in_use(self.place))

    def exists(self) -> bool:
        return os.access(self.file, os.F_OK)

    def beside(self, name: str) -> Path:
        return self.file.with_name(f"{self.file.stem}-{name}")

    def key_id(self) -> str | None:
        return cipher.key_id_of(self.file)

    def key(self) -> Key | None:
        return self._new_key or cipher.key_of(self.file)

    def lock(self) -> Lock | None:
        key_id = self.key_id()
        return key_file.lock_for(self.file, key_id) if key_id else None

    def set_lock(self, lock: Lock) -> None:
        key_file.write_locks(self.file, [lock])

    def take_into_use(self, connection: Connection) -> None:
        for ending in ("", "-wal", "-shm"):
            keep_private(Path(f"{self.file}{ending}"))
        # Encrypting turns the log off, and may have been cut short. A backup must stay as it is.
        if not has_size_of_backup(self.file):
            with suppress(DBAPIError):
                connection.rollback()
                self.prepare_new(connection)

    def prepare_new(self, connection: Connection) -> None:
        connection.exec_driver_sql("PRAGMA journal_mode = WAL")

    def begin_reading(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN")

    def begin_writing(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    @contextmanager
    def migrating(self, connection: Connection) -> Iterator[None]:
        # SQLite rebuilds a table by dropping it, which foreign keys forbid. They can be turned
        # off only outside a transaction, so they are checked once, at its end.
        connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
        try:
            with super().migrating(connection):
                yield
                if broken := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                    raise Refused(
                        _(
                            "{place} cannot be upgraded, because a row of {table} refers to a "
                            "missing row of {parent}. It is untouched.",
                            place=self.place,
                            table=broken.table,
                            parent=broken.parent,
                        )
                    )
        finally:
            connection.rollback()
            connection.exec_driver_sql("PRAGMA foreign_keys = ON")

    def advice_on(self, cause: BaseException | None) -> str | None:
        return advice_on(cause, self.place)


def insert_many(
    connection: Connection, table: Table, rows: Sequence[tuple[Any, ...]], entry: int | None
) -> None:
    """Insert many rows to a statement, so that the table and its indexes are opened once."""
    one = _insert_into(table, connection.dialect)
    if entry:
        one = f"{one.removesuffix('?)')}{entry:d})"
    together = len(rows) - len(rows) % _ROWS_IN_A_STATEMENT
    if together:
        several = one + f", {one.rpartition('VALUES')[2]}" * (_ROWS_IN_A_STATEMENT - 1)
        groups = [
            tuple(chain.from_iterable(rows[start : start + _ROWS_IN_A_STATEMENT]))
            for start in range(0, together, _ROWS_IN_A_STATEMENT)
        ]
        connection.exec_driver_sql(several, groups)
    if rest := rows[together:]:
        connection.exec_driver_sql(one, rest)


@lru_cache(maxsize=256)
def _insert_into(table: Table, dialect: Dialect) -> str:
    return str(table.insert().compile(dialect=dialect))


# Without an adapter, the driver searches for one at every NULL, which slows an import by a tenth.
sqlcipher3.register_adapter(type(None), {None: None}.get)


def _configure(connection: sqlcipher3.Connection) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    try:
        connection.execute("PRAGMA synchronous = FULL")  # the first to read the schema
    except UnicodeDecodeError as error:  # SQLite's message quotes the damage
        raise sqlcipher3.DatabaseError("Could not decode the schema") from error
    connection.execute("PRAGMA cache_size = -65536")


def in_use(place: str) -> str:
    return _("{place} is in use by another program. Close that and try again.", place=place)


def advice_on(cause: BaseException | None, place: str) -> str | None:
    """Say what the user can do about a fault of the disk or file, or None if the fault is ours."""
    damaged = str(cause).startswith(_SIGNS_OF_DAMAGE)
    match sqlcipher3.SQLITE_CORRUPT if damaged else getattr(cause, "sqlite_errorcode", 0) & 0xFF:
        case sqlcipher3.SQLITE_BUSY | sqlcipher3.SQLITE_LOCKED:
            return in_use(place)
        case sqlcipher3.SQLITE_READONLY | sqlcipher3.SQLITE_PERM | sqlcipher3.SQLITE_CANTOPEN:
            return _(
                "{place} cannot be opened for writing. Check that the file and its folder exist "
                "and are not read-only.",
                place=place,
            )
        case sqlcipher3.SQLITE_FULL | sqlcipher3.SQLITE_IOERR:
            return _(
                "The disk that holds {place} is full, failing or unplugged. Nothing was stored. "
                "Make room or plug it in, and try again.",
                place=place,
            )
        case sqlcipher3.SQLITE_NOTADB | sqlcipher3.SQLITE_CORRUPT:
            return _(
                "{place} is damaged, or is not a sifdesk database. Check the name, or go back to "
                "a backup.",
                place=place,
            )
    return None
