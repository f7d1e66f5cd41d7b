"""Reads rows as named records, with real dates and enums."""

import json
from collections.abc import Sequence
from functools import cache
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Connection, Select, Table, bindparam, select

from sifdesk.store.rows import as_json, in_force, with_key
from sifdesk.store.schema import Journalled, Stored, from_stored
from sifdesk.store.tables.core import Superseded

T = TypeVar("T")
S = TypeVar("S", bound=Stored)
J = TypeVar("J", bound=Journalled)
Condition = ColumnElement[bool]
Query = Select[*tuple[Any, ...]]
SqlColumn = ColumnElement[Any]


def get(connection: Connection, kind: type[S], *key: object) -> S | None:
    """Return the record with this key, or the first whose key starts with these values."""
    values = {f"key_{at}": value for at, value in enumerate(key)}
    found = connection.execute(_first_by_key(kind.table, *values), values).mappings().first()
    return from_stored(kind, dict(found)) if found else None


@cache
def _first_by_key(table: Table, *parameters: str) -> Query:
    """Build the query once, since building it takes longer than running it."""
    return select(table).where(*with_key(table, [bindparam(name) for name in parameters])).limit(1)


def get_as_of(connection: Connection, kind: type[J], key: Sequence[object], entry: int) -> J | None:
    """Return the record with this key as it stood after a journal entry."""
    now = get(connection, kind, *key)
    if now and now.entry <= entry:
        return now
    past = in_force(kind.table, entry).where(Superseded.table.c.row_key == as_json(list(key)))
    text = connection.scalar(past)
    return from_stored(kind, json.loads(text)) if text else None


def read(
    connection: Connection, kind: type[S], *where: Condition, order_by: Sequence[SqlColumn] = ()
) -> list[S]:
    """Return the records that meet the conditions, in the order given and then by their key."""
    query = select(kind.table).where(*where).order_by(*order_by, *kind.table.primary_key)
    return read_as(connection, kind, query)


def read_as(connection: Connection, kind: type[T], query: Query) -> list[T]:
    """Return a query's rows as a dataclass or named tuple, matching columns to fields by name."""
    result = connection.execute(query)
    names = list(result.keys())
    return [from_stored(kind, dict(zip(names, row, strict=True))) for row in result]
