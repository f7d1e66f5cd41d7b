"""All that is particular to one database system: SQLite in a file, or PostgreSQL on a server."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import orjson
from sqlalchemy import Connection, Select, Table, exists, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.store.dialects.addresses import is_server
from sifdesk.store.dialects.site import Site
from sifdesk.store.dialects.sqlite import File, insert_many

_Row = tuple[Any, ...]
_WORTH_INDEXING_AFTERWARDS = 20_000  # rows


def site_of(location: str) -> Site:
    """Return the file or server that --db names, without opening it yet."""
    if not is_server(location):
        return File(_file_of(location))
    try:
        from sifdesk.store.dialects.postgresql import Server
    except ImportError as error:
        raise Refused(
            _(
                "This copy of sifdesk cannot use a PostgreSQL server. Install it with its "
                'postgresql extra: pip install ".[postgresql]".'
            )
        ) from error
    return Server(location)


def insert_rows(
    connection: Connection, table: Table, rows: Sequence[_Row], entry: int | None = None
) -> None:
    """Insert rows, given in column order, by the driver's quickest way.

    With `entry`, the rows lack their last column, and all get that number in it.
    """
    if connection.dialect.name == "sqlite":
        insert_many(connection, table, rows, entry)
    else:
        from sifdesk.store.dialects.postgresql import copy_in

        copy_in(connection, table, [(*row, entry) for row in rows] if entry else rows)


@contextmanager
def filling(connection: Connection, table: Table, rows: int) -> Iterator[None]:
    """Index an empty SQLite table after many rows go in, which is quicker than row by row.

    After an error, the transaction's rollback brings the indexes back.
    """
    is_worth_it = (
        connection.dialect.name == "sqlite"
        and rows >= _WORTH_INDEXING_AFTERWARDS
        and not connection.scalar(select(exists().select_from(table)))
    )
    indexes = [index for index in table.indexes if is_worth_it and not index.unique]
    for index in indexes:
        index.drop(connection)
    yield
    for index in indexes:
        index.create(connection)


@contextmanager
def writing_without_waiting(connection: Connection) -> Iterator[None]:
    """Write outside the journal and commit, or fail at once if another writer is in the way."""
    if connection.dialect.name == "sqlite":
        usual = connection.exec_driver_sql("PRAGMA busy_timeout").scalar()
        connection.exec_driver_sql("PRAGMA busy_timeout = 0")
        try:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield
            connection.commit()
        finally:
            connection.exec_driver_sql(f"PRAGMA busy_timeout = {usual}")
    else:
        connection.exec_driver_sql("SET LOCAL lock_timeout = 1")
        yield
        connection.commit()


def columns_of(connection: Connection, query: Select[*_Row]) -> list[Sequence[Any]]:
    """Return each column of a query of text and integers, with no ORDER BY or LIMIT."""
    if connection.dialect.name == "sqlite":  # its driver takes longer, cell by cell
        as_json = query.with_only_columns(*map(func.json_group_array, query.selected_columns))
        return list(map(orjson.loads, connection.execute(as_json).one()))
    with connection.execute(query) as result:
        rows = result.cursor.fetchall()
    return list(zip(*rows, strict=True)) or [()] * len(query.selected_columns)


def batches(
    connection: Connection, query: Select[*_Row], at_a_time: int
) -> Iterator[Sequence[_Row]]:
    """Yield a query's rows in batches, with only one batch in memory at a time."""
    if connection.dialect.name == "sqlite":
        with connection.execute(query) as result:
            while rows := result.cursor.fetchmany(at_a_time):
                yield rows
    else:
        with connection.execute(query.execution_options(yield_per=at_a_time)) as result:
            for part in result.partitions():
                yield list(map(tuple, part))


def _file_of(location: str) -> Path:
    if location.startswith("sqlite:///"):
        return Path(location.removeprefix("sqlite:///"))
    if "://" in location:
        raise Refused(_("A database is a file, or an address that starts with postgresql://."))
    return Path(location).expanduser()
