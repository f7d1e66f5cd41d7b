"""Holds many rows of one table as tuples, and hands them out as records.

An island's books have some 300,000 rows, and most pass through an import without being looked at
one by one. Only this module and `compare` see the tuples, and both find a cell by its name.
"""

from collections import namedtuple
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from datetime import date
from enum import Enum
from functools import lru_cache, partial
from operator import itemgetter
from typing import Any, TypeVar, overload

from sqlalchemy import Connection, select

from sifdesk.store.journal import Change
from sifdesk.store.rows import fetch
from sifdesk.store.schema import Journalled, Scalar, as_stored, field_types

R = TypeVar("R", bound=Journalled)
R_co = TypeVar("R_co", bound=Journalled, covariant=True)
Cells = tuple[Any, ...]  # in the table's order, ending with `entry` only if they were read from it

_MOST_KEYS_IN_QUERY = 500


class Zipped(Sequence[Cells]):
    """Rows that are still kept by column, as they were read. Each tuple is made when it is used."""

    def __init__(self, columns: Sequence[Sequence[Any]]) -> None:
        self.columns = columns

    def __len__(self) -> int:
        return len(self.columns[0])

    def __iter__(self) -> Iterator[Cells]:
        return zip(*self.columns, strict=True)

    def __getitem__(self, place: Any) -> Any:
        cells = tuple(column[place] for column in self.columns)
        return list(Zipped(cells)) if isinstance(place, slice) else cells


class RowList(Sequence[R_co]):
    """A list of records, each of which is made only when it is asked for."""

    def __init__(self, kind: type[R_co], tuples: Iterable[Cells] = ()) -> None:
        self.kind = kind
        self._tuples = tuples if isinstance(tuples, Sequence) else list(tuples)

    @staticmethod
    def of(kind: type[R], records: Iterable[R]) -> "RowList[R]":
        """Make a list from records."""
        names = written_columns(kind)
        return RowList(kind, (tuple(as_stored(getattr(r, n)) for n in names) for r in records))

    @staticmethod
    def from_journal(kind: type[R], names: list[str], rows: Iterable[Cells]) -> "RowList[R]":
        """Make a list from a journal entry's rows. Columns that were added since are empty."""
        places = [names.index(name) if name in names else -1 for name in written_columns(kind)]
        in_order = itemgetter(*places)
        return RowList(kind, (in_order((*row, None)) for row in rows))

    @staticmethod
    def read_all(connection: Connection, kind: type[R]) -> "RowList[R]":
        """Read a whole table, in the order of its key, whatever the database's collation."""
        return RowList(kind, sorted(fetch(connection, select(kind.table))))

    def __len__(self) -> int:
        return len(self._tuples)

    def __iter__(self) -> Iterator[R_co]:
        return map(record_maker(self.kind), self._tuples)

    @overload
    def __getitem__(self, place: int) -> R_co: ...

    @overload
    def __getitem__(self, place: slice) -> "RowList[R_co]": ...

    def __getitem__(self, place: int | slice) -> "R_co | RowList[R_co]":
        if isinstance(place, slice):
            return RowList(self.kind, self._tuples[place])
        return record_maker(self.kind)(self._tuples[place])

    def __add__(self, other: "RowList[R_co]") -> "RowList[R_co]":
        return RowList(self.kind, [*self._tuples, *other._tuples]) if other else self

    def only(self, places: Iterable[int]) -> "RowList[R_co]":
        """Return the rows at these places in the list."""
        return RowList(self.kind, map(self._tuples.__getitem__, places))

    def where(self, field: str, among: Container[object]) -> "RowList[R_co]":
        """Return the rows in which this field has one of these values."""
        place = written_columns(self.kind).index(field)
        return RowList(self.kind, (row for row in self._tuples if row[place] in among))

    def views(self) -> Iterator[R_co]:
        """Yield stand-ins whose fields read as the records' do, at a fifth of their cost."""
        return map(partial(tuple.__new__, _view_class(self.kind)), self._tuples)

    def names_in(self, field: str) -> set[str]:
        """Return the different texts that this field holds."""
        place = written_columns(self.kind).index(field)
        return {row[place] for row in self._tuples if row[place] is not None}

    def cells(self, fields: Sequence[str]) -> Iterator[tuple[Scalar, ...]]:
        """Yield two or more fields of each row, as the database holds them."""
        return map(itemgetter(*map(written_columns(self.kind).index, fields)), self._tuples)

    def still_stored(self, connection: Connection) -> "RowList[R_co]":
        """Return those of the rows that the table holds unchanged, with their journal entries."""
        length = len(self.kind.table.primary_key)
        stored = stored_rows(connection, self.kind, self._tuples)
        pairs = ((row, stored.get(row[:length])) for row in self._tuples)
        return RowList(self.kind, (now for row, now in pairs if now and now[:-1] == row))

    def insert(self, change: Change) -> None:
        """Store the rows as new."""
        change.insert(self.kind.table, self._tuples)

    def replace(self, change: Change, before: "RowList[R_co]") -> None:
        """Store the rows in place of those `before`, which were read from the table."""
        change.replace(self.kind.table, before._tuples, self._tuples)

    def remove(self, change: Change) -> None:
        """Remove the rows, which were read from the table."""
        change.remove(self.kind.table, self._tuples)


def written_columns(kind: type[Journalled]) -> list[str]:
    """Return the names of a table's columns, without `entry`, which the journal fills in."""
    return [column.name for column in kind.table.c if column.name != "entry"]


def stored_rows(
    connection: Connection, kind: type[Journalled], rows: Collection[Cells]
) -> dict[Cells, Cells]:
    """Return the table's rows by their keys: those with these rows' keys, and perhaps others."""
    query, length = select(kind.table), len(kind.table.primary_key)
    for place, column in enumerate(kind.table.primary_key):
        values = set(
            rows.columns[place] if isinstance(rows, Zipped) else map(itemgetter(place), rows)
        )
        if len(values) > _MOST_KEYS_IN_QUERY:
            break
        query = query.where(column.in_([v for v in values if isinstance(v, str | int)]))
    return {row[:length]: row for row in fetch(connection, query)}


def record_maker(kind: type[R]) -> Callable[[Cells], R]:
    """Return a function that makes a record from a row, in a quarter of `from_stored`'s time."""
    names = kind.table.c.keys()
    readers = [
        (name, lru_cache(maxsize=None)(declared.read))
        for name, declared in field_types(kind).items()
        if issubclass(declared.base, date | Enum | bool)
    ]
    new, assign = object.__new__, object.__setattr__

    def make(row: Cells) -> R:
        values = dict(zip(names, row))  # noqa: B905 (a keyword would double the time)
        for name, read in readers:
            if (value := values[name]) is not None:
                values[name] = read(value)
        record = new(kind)
        assign(record, "__dict__", values)  # a frozen class's own __init__ is the slow part
        return record

    return make


def _view_class(kind: type[Journalled]) -> type[Any]:
    """Make a class of tuples that gives each cell by its name, and converts it only if asked."""

    def converting(place: int, read: Callable[[Any], object]) -> property:
        read = lru_cache(maxsize=None)(read)
        return property(lambda row: None if row[place] is None else read(row[place]))

    types, names = field_types(kind), written_columns(kind)
    converted = {
        name: converting(place, types[name].read)
        for place, name in enumerate(names)
        if issubclass(types[name].base, date | Enum | bool)
    }
    cells = namedtuple("cells", names)  # type: ignore[misc]
    own = {name: one for name, one in vars(kind).items() if isinstance(one, property)}
    return type(kind.__name__, (cells,), own | converted | {"__slots__": ()})
