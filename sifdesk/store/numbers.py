"""Gives out numbers and references that were not used before, even in records since dropped."""

import re

from sqlalchemy import BigInteger, Connection, Table, cast, func, select

from sifdesk.store.records import SqlColumn, get
from sifdesk.store.tables.core import About
from sifdesk.store.tables.restoring import SpentNumber

REFERENCE_CODE = "reference_code"  # in `about`


def last_number(connection: Connection, series: str, on_record: int | None) -> int:
    """Return the highest number that a series has used, given the highest that is on record."""
    spent = get(connection, SpentNumber, series)
    return max(on_record or 0, spent.number if spent else 0)


def highest_in(connection: Connection, table: Table) -> int:
    """Return the highest number on record in a table whose key starts with a number."""
    key = next(iter(table.primary_key))
    return connection.scalar(select(func.max(cast(key, BigInteger) if _is_text(key) else key))) or 0


def next_in(connection: Connection, table: Table) -> int:
    """Return the number for a table's next record."""
    return last_number(connection, table.name, highest_in(connection, table)) + 1


def highest_serial(connection: Connection, column: SqlColumn, prefix: str) -> int:
    """Return the highest number in references such as R-00012, or R-00012-K7M2Q with a code."""
    found = connection.scalars(select(column).where(column.startswith(prefix)).distinct())
    serials = (reference.removeprefix(prefix).partition("-")[0] for reference in found)
    return max(
        (int(serial) for serial in serials if re.fullmatch("[0-9]{1,15}", serial)), default=0
    )


def next_serial(connection: Connection, column: SqlColumn, prefix: str) -> str:
    """Return the next reference of such a series."""
    number = last_number(connection, prefix, highest_serial(connection, column, prefix)) + 1
    return f"{prefix}{number:05d}{reference_ending(connection)}"


def reference_ending(connection: Connection) -> str:
    """Return what new references end with: nothing, unless a database was once lost.

    Nobody knows which references that one used, so a random code tells the new ones from them.
    """
    code = get(connection, About, REFERENCE_CODE)
    return f"-{code.value}" if code else ""


def _is_text(column: SqlColumn) -> bool:
    return column.type.python_type is str
