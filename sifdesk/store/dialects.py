"""All that is particular to one database system."""

import sqlite3
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import DBAPIError

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.store.shares import is_on_share

WAIT_SECONDS = 30
# Damage that SQLite, or its driver, reports under no code of its own.
_SIGNS_OF_DAMAGE = ("no such table", "no such column", "unsupported file", "Could not decode")


def file_of(location: str) -> Path:
    """The SQLite file that --db names, by path or by URL."""
    if location.startswith("sqlite:///"):
        return _on_own_disk(Path(location.removeprefix("sqlite:///")))
    if "://" in location:
        raise Refused(_("Only a SQLite file can be opened, not a database server."))
    return _on_own_disk(Path(location).expanduser())


def _on_own_disk(file: Path) -> Path:
    if is_on_share(file):
        raise Refused(
            _(
                "{place} is on a network share, where a database file gets damaged. Move it to "
                "this computer's own disk. For several clerks at once, use PostgreSQL.",
                place=str(file),
            )
        )
    return file


def engine_for(file: Path) -> Engine:
    engine = create_engine(
        URL.create("sqlite", database=str(file)), connect_args={"timeout": WAIT_SECONDS}
    )

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, record: Any) -> None:
        connection.isolation_level = None  # transactions begin where this module says
        connection.execute("PRAGMA foreign_keys = ON")
        try:
            connection.execute("PRAGMA synchronous = FULL")  # the first to read the schema
        except UnicodeDecodeError as error:  # SQLite's message quotes the damage
            raise sqlite3.DatabaseError("Could not decode the schema") from error
        connection.execute("PRAGMA cache_size = -65536")

    return engine


def prepare_new(connection: Connection) -> None:
    """Readers then see a steady picture and never wait for a writer."""
    connection.exec_driver_sql("PRAGMA journal_mode = WAL")


def begin_reading(connection: Connection) -> None:
    connection.exec_driver_sql("BEGIN")


def begin_writing(connection: Connection) -> None:
    """One writer at a time keeps the journal one chain."""
    connection.exec_driver_sql("BEGIN IMMEDIATE")


def advice_on(error: DBAPIError | sqlite3.Error, place: str) -> str | None:
    """What the user can do about a fault of the disk or the file; None for our own faults."""
    cause = error.orig if isinstance(error, DBAPIError) else error
    damaged = str(cause).startswith(_SIGNS_OF_DAMAGE)
    match sqlite3.SQLITE_CORRUPT if damaged else getattr(cause, "sqlite_errorcode", 0) & 0xFF:
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
            return _("{place} is in use by another program. Close that and try again.", place=place)
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_PERM | sqlite3.SQLITE_CANTOPEN:
            return _(
                "{place} cannot be opened for writing. Check that the file and its folder exist "
                "and are not read-only.",
                place=place,
            )
        case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
            return _(
                "The disk that holds {place} is full, failing or unplugged. Nothing was stored. "
                "Make room or plug it in, and try again.",
                place=place,
            )
        case sqlite3.SQLITE_NOTADB | sqlite3.SQLITE_CORRUPT:
            return _(
                "{place} is damaged, or is not a sifdesk database. Check the name, or go back to "
                "a backup.",
                place=place,
            )
    return None
