"""What a book and its columns are."""

from collections import namedtuple
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property, partial
from typing import Any

from sqlalchemy import Table

from sifdesk.language import _, current
from sifdesk.law.quantities import PLACES, WHOLE, Measure, Quantity, plain
from sifdesk.office.core.rights import Right
from sifdesk.store.schema import as_stored


class Kind(Enum):
    TEXT = auto()
    NAME = auto()  # text that identifies something: an account, a holding, an area
    YEAR = auto()
    DATE = auto()
    NUMBER = auto()
    CHOICE = auto()
    CAUSES = auto()


@dataclass(frozen=True, eq=False)
class Column:
    name: str  # in the books
    label: str
    kind: Kind
    stored_as: str = ""  # in the database, where that differs
    optional: bool = False
    measure: Measure = Measure.TEXT
    lowest: int = 0
    highest: int = 10**12
    choices: Mapping[str, str] = field(default_factory=dict)  # value: label
    names: str = ""  # what a NAME identifies
    introduces: bool = False  # whether a NAME may be new here
    own_choices: bool = False  # whether the labels are somebody's own text, never translated
    currency: str = ""  # the sign of a rupee that is not the Mauritian one

    @property
    def field(self) -> str:
        return self.stored_as or self.name

    def written(self, value: Any) -> str:
        """As the books have it."""
        value = as_stored(value)
        if value is None:
            return ""
        return plain(value, PLACES[self.measure]) if self.kind is Kind.NUMBER else str(value)

    def shown(self, value: Any) -> str:
        """As people read it."""
        value = as_stored(value)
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
    name: str, label: str, measure: Measure, lowest: int = 0, highest: int = 10**12
) -> Column:
    """Make a column of figures, with limits in the measure's smallest unit."""
    highest = min(highest, WHOLE) if measure == Measure.PERCENT else highest
    return Column(name, label, Kind.NUMBER, measure=measure, lowest=lowest, highest=highest)


def optional(column: Column) -> Column:
    """Return the same column, which may now be left empty."""
    return replace(column, optional=True)


# Yields (column, what was expected) for each thing that is wrong across the cells of a row.
RowRule = Callable[[Any], Iterator[tuple[str, str]]]


@dataclass(frozen=True, eq=False)
class Book:
    table: Table
    title: str
    columns: tuple[Column, ...]  # in the table's order
    rule: RowRule | None = None
    derive: Callable[[Any], tuple[Any, ...]] | None = None  # the table's further columns
    can_withdraw: bool = False
    right: Right = Right.KEEP_REGISTER  # to change it

    @property
    def name(self) -> str:
        return self.table.name

    @cached_property
    def keys(self) -> tuple[Column, ...]:
        return self.columns[: len(self.table.primary_key)]

    @cached_property
    def row(self) -> Callable[[Any], Any]:
        """Makes a row whose cells can be reached by their stored names."""
        fields = [column.field for column in self.columns]
        return partial(tuple.__new__, namedtuple(self.name, fields))

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if name in (column.name, column.field))
