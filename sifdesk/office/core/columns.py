"""Describes a column of a form, table or file, and a book as a list of such columns."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum, auto
from functools import cached_property
from typing import Any, Generic, TypeVar

from sqlalchemy import Table

from sifdesk.language import _, current
from sifdesk.law.quantities import PLACES, WHOLE, Measure, Quantity, plain
from sifdesk.office.core.rights import Right
from sifdesk.store.book_fields import DERIVED, LARGEST, InBook
from sifdesk.store.schema import (
    BookRecord,
    FieldType,
    Journalled,
    Scalar,
    as_stored,
    field_types,
    from_stored,
)

R = TypeVar("R", bound=BookRecord)
R_co = TypeVar("R_co", bound=Journalled, covariant=True)


class Kind(Enum):
    """What a column holds, which decides how it is read, typed and shown."""

    TEXT = auto()
    NAME = auto()  # text that identifies something: an account, a holding, an area
    YEAR = auto()
    DATE = auto()
    NUMBER = auto()
    CHOICE = auto()
    CAUSES = auto()


@dataclass(frozen=True, eq=False)
class Column:
    """One field of a form, or one column of a table or a file."""

    name: str  # its heading in a file
    label: str
    kind: Kind
    stored_as: str = ""  # in the database, where that differs
    optional: bool = False
    measure: Measure = Measure.TEXT
    lowest: int = 0
    highest: int = LARGEST
    choices: Mapping[str, str] = field(default_factory=dict)  # value: label
    names: str = ""  # what a NAME identifies: one of `Identifies`
    introduces: bool = False  # whether a NAME may be new here
    own_choices: bool = False  # whether the labels are somebody's own text, never translated
    currency: str = ""  # the sign of a rupee that is not the Mauritian one

    @property
    def field(self) -> str:
        """The name of the record's field, and of the database column."""
        return self.stored_as or self.name

    def value_in(self, record: Journalled) -> Scalar:
        """Return this column's cell of a book's record, as the database holds it."""
        value: Scalar = as_stored(getattr(record, self.field))
        return value

    def written(self, cell: object) -> str:
        """Return a value as it is written in a file."""
        value = as_stored(cell)
        if value is None:
            return ""
        return plain(value, PLACES[self.measure]) if self.kind is Kind.NUMBER else str(value)

    def shown(self, cell: object) -> str:
        """Return a value as it is shown on screen, in the user's language."""
        value = as_stored(cell)
        if value is None or value == "":
            return ""
        if self.kind is Kind.CHOICE:
            label = self.choices.get(value, value)
            return label if self.own_choices else _(label)
        measure = {Kind.DATE: Measure.DATE, Kind.CAUSES: Measure.CAUSES}.get(self.kind)
        if measure or self.kind is Kind.NUMBER:
            return current().quantity(Quantity(value, measure or self.measure))
        return str(value)


def text_column(name: str, label: str) -> Column:
    return Column(name, label, Kind.TEXT)


def date_column(name: str, label: str) -> Column:
    return Column(name, label, Kind.DATE)


def year_column(name: str, label: str) -> Column:
    return Column(name, label, Kind.YEAR)


def choice_column(
    name: str, label: str, choices: Mapping[Any, str], *, own_choices: bool = False
) -> Column:
    """Make a column of choices. A form gives back the key that was chosen, such as an enum."""
    return Column(name, label, Kind.CHOICE, choices=choices, own_choices=own_choices)


def number_column(
    name: str, label: str, measure: Measure, lowest: int = 0, highest: int = LARGEST
) -> Column:
    """Make a column of figures, with limits in the measure's smallest unit."""
    highest = _highest(measure, highest)
    return Column(name, label, Kind.NUMBER, measure=measure, lowest=lowest, highest=highest)


def optional(column: Column) -> Column:
    """Return the same column, which may now be left empty."""
    return replace(column, optional=True)


Faults = Iterator[tuple[str, str]]  # the column at fault, and what was expected there


@dataclass(frozen=True, eq=False)
class Book(Generic[R_co]):
    """A kind of record that can be imported, exported, listed and typed. See `book_of`."""

    record: type[R_co]
    title: str
    columns: tuple[Column, ...]
    rule: Callable[[R_co], Faults] | None = None  # what must hold between the cells of a row
    derived: Mapping[str, Callable[[R_co], Scalar]] = field(default_factory=dict)  # by field
    can_withdraw: bool = False
    right: Right = Right.KEEP_REGISTER  # to change it

    @property
    def table(self) -> Table:
        return self.record.table

    @property
    def name(self) -> str:
        return self.table.name

    @cached_property
    def keys(self) -> tuple[Column, ...]:
        return self.columns[: len(self.table.primary_key)]

    def column(self, name: str) -> Column:
        """Return the column with this heading or field name."""
        for column in self.columns:
            if name in (column.name, column.field):
                return column
        raise KeyError(f"The book {self.name} has no column {name}")

    def differences(self, one: Journalled, other: Journalled) -> list[Column]:
        """Return the columns in which two of the book's records differ."""
        return [c for c in self.columns if c.value_in(one) != c.value_in(other)]

    def values_of(self, record: Journalled) -> dict[str, object]:
        """Return a record's value for each column, by field name, as a form takes them."""
        return {column.field: getattr(record, column.field) for column in self.columns}

    def record_from(self, values: Mapping[str, object]) -> R_co:
        """Build a record from a value for each column, given by field name."""
        cells = {column.field: values[column.field] for column in self.columns}
        blank = {column.field: "" for column in self.keys if cells[column.field] is None}
        return from_stored(self.record, cells | blank)


def book_of(
    record: type[R],
    title: str,
    *,
    rule: Callable[[R], Faults] | None = None,
    derived: Mapping[str, Callable[[R], Scalar]] | None = None,
    can_withdraw: bool = False,
    right: Right = Right.KEEP_REGISTER,
) -> Book[R]:
    """Make the book of a record class, with a column for each field that is marked `InBook`.

    Every other field must be marked `DERIVED` and have its function in `derived`.
    """
    derived, inherited, columns = derived or {}, field_types(BookRecord), []
    for name, declared in field_types(record).items():
        marks = [mark for mark in declared.marks if isinstance(mark, InBook)]
        if marks:
            columns.append(_column_of(name, declared, marks[-1]))
        elif name not in inherited and not (DERIVED in declared.marks and name in derived):
            raise TypeError(f"{record.__name__}.{name} must be marked InBook, or else be derived")
    keys = record.table.primary_key.columns.keys()
    if [column.field for column in columns[: len(keys)]] != keys:
        raise TypeError(f"The key of {record.__name__} must come before its other fields")
    return Book(record, title, tuple(columns), rule, derived, can_withdraw, right)


def _column_of(name: str, declared: FieldType, mark: InBook) -> Column:
    kind = _kind_of(declared, mark)
    if kind is None:
        raise TypeError(f"The mark of the field {name} lacks the measure or choices of its type")
    return Column(
        mark.heading or name,
        mark.label,
        kind,
        stored_as=name if mark.heading else "",
        optional=declared.optional or mark.may_be_blank,
        measure=mark.measure if kind is Kind.NUMBER else Measure.TEXT,
        lowest=mark.lowest,
        highest=_highest(mark.measure, mark.highest),
        choices=mark.choices,
        names=mark.identifies or "",
        introduces=mark.introduces,
        currency=mark.currency,
    )


def _kind_of(declared: FieldType, mark: InBook) -> Kind | None:
    if mark.choices:
        return Kind.CHOICE if issubclass(declared.base, str) else None
    if declared.base is date:
        return Kind.DATE
    if declared.base is int and mark.measure is Measure.YEAR:
        return Kind.YEAR
    if declared.base is int and mark.measure in PLACES:
        return Kind.NUMBER
    if declared.base is str and mark.measure is Measure.CAUSES:
        return Kind.CAUSES
    if declared.base is str and mark.measure is Measure.TEXT:
        return Kind.NAME if mark.identifies else Kind.TEXT
    return None


def _highest(measure: Measure, highest: int) -> int:
    return min(highest, WHOLE) if measure is Measure.PERCENT else highest
