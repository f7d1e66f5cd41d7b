"""Reads rows in bulk as plain tuples, as they are now or as they were at a journal entry."""

import json
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import orjson
from sqlalchemy import ColumnElement, Connection, Select, Table, bindparam, func, select

from sifdesk.store import dialects, tables

RowTuple = tuple[Any, ...]  # a row as the driver gives it, for bulk work within one module
Span = tuple[str, int | str, int | str]  # a column, and its lowest and highest value
_ONLY_PLAIN_VALUES = orjson.OPT_PASSTHROUGH_DATACLASS | orjson.OPT_PASSTHROUGH_DATETIME


def as_json(value: object) -> str:
    return json_bytes(value).decode()


def json_bytes(value: object) -> bytes:
    """Return compact JSON. Digests are taken of it, so both writers give the same bytes."""
    try:
        return orjson.dumps(value, default=_named_tuple, option=_ONLY_PLAIN_VALUES)
    except TypeError:  # it stops at 64 bits, which a fraction's terms can pass
        return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode()


def _named_tuple(value: object) -> list[Any]:
    if not isinstance(value, tuple):
        raise TypeError
    return list(value)


def fetch(connection: Connection, query: Select[*RowTuple]) -> list[RowTuple]:
    """Return a query's rows straight from the driver, which is three times as fast."""
    with connection.execute(query) as result:
        return list(result.cursor.fetchall())


def _fetch_by_column(connection: Connection, query: Select[*RowTuple]) -> list[RowTuple]:
    """Return a query's rows, with one copy of each crop year, holding or other part of a key.

    An island's harvests then take less memory, and each pass over them less time.
    """
    columns = zip(query.selected_columns, dialects.columns_of(connection, query), strict=True)
    shared = [
        map(dict[Any, Any]().setdefault, cells, cells) if c.primary_key else cells
        for c, cells in columns
    ]
    return list(zip(*shared, strict=True))


def stream(
    connection: Connection, query: Select[*RowTuple], at_a_time: int = 5_000
) -> Iterator[RowTuple]:
    """Yield a query's rows, holding only some of them in memory at a time."""
    for rows in dialects.batches(connection, query, at_a_time):
        yield from rows


def with_key(table: Table, key: Sequence[object]) -> list[ColumnElement[bool]]:
    """Return the conditions for the rows whose key starts with these values."""
    return [column == value for column, value in zip(table.primary_key, key, strict=False)]


def rows_as_of(
    connection: Connection,
    table: Table,
    columns: Sequence[str],
    entry: int,
    between: Span | None = None,
) -> list[RowTuple]:
    """Return these columns of a table as they stood after a journal entry."""
    query = select(*(table.c[name] for name in columns)).where(table.c.entry <= entry)
    if between:
        query = query.where(table.c[between[0]].between(*between[1:]))
    rows = _fetch_by_column(connection, query)
    for text in connection.scalars(in_force(table, entry)):
        past = json.loads(text)
        if not between or between[1] <= past[between[0]] <= between[2]:
            rows.append(tuple(past.get(name) for name in columns))
    return rows


def touched_since(connection: Connection, table: Table, entry: int, between: Span) -> bool:
    """Tell whether a row within a span was added, changed or removed after an entry."""
    column, lowest, highest = between
    newer = select(table.c.entry).where(table.c[column].between(lowest, highest))
    if connection.scalar(newer.where(table.c.entry > entry).limit(1)):
        return True
    past = fetch(connection, in_force(table, entry))
    return any(lowest <= json.loads(text)[column] <= highest for (text,) in past)


def distinct_years(connection: Connection, table: Table) -> list[int]:
    """Return the crop years that a table has rows for, reading only its key."""
    years: list[int] = []
    while year := connection.scalar(_next_year(table), {"after": max(years, default=0)}):
        years.append(year)
    return years


@cache
def _next_year(table: Table) -> Select[Any]:
    return select(func.min(table.c.crop_year)).where(table.c.crop_year > bindparam("after"))


def attachment(connection: Connection, digest: str) -> bytes:
    """Return the content that was stored under a digest."""
    query = select(tables.attachments.c.content).where(tables.attachments.c.digest == digest)
    return bytes(connection.execute(query).scalar_one())


def in_force(table: Table, entry: int) -> Select[str]:
    """Return a query for the replaced rows of a table that stood after an entry."""
    past = tables.superseded.c
    return select(past.row).where(
        past.table_name == table.name, past.first_entry <= entry, past.last_entry > entry
    )
