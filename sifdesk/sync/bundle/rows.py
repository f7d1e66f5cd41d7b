"""Reads and changes rows of any table by the names of their columns."""

from collections.abc import Callable, Mapping
from operator import itemgetter

from sqlalchemy import Table

from sifdesk.store.rows import RowTuple
from sifdesk.store.schema import Scalar


def by_name(table: Table, row: RowTuple) -> dict[str, Scalar]:
    """Return a row that was read whole from a table, by column name."""
    return dict(zip(table.c.keys(), row, strict=True))


def key_in(table: Table, values: Mapping[str, Scalar]) -> RowTuple:
    """Return the key of the row that has these values."""
    return tuple(values[column.name] for column in table.primary_key)


def key_reader(table: Table) -> Callable[[RowTuple], RowTuple]:
    """Return a quick function that gives a row's key. Key columns come first in every table."""
    return itemgetter(slice(len(table.primary_key)))


def written_columns(table: Table) -> list[str]:
    """Return the columns that a `Change` is given. It fills in `entry` itself."""
    return [column.name for column in table.c if column.name != "entry"]


def with_values(table: Table, row: RowTuple, **values: Scalar) -> RowTuple:
    """Return a row that was read whole with some values changed, ready for `Change.replace`."""
    changed = by_name(table, row) | values
    return tuple(changed[name] for name in written_columns(table))
