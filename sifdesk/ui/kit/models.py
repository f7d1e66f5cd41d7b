"""Table models over a list in memory, or over a listing that is read a page at a time."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, partial
from numbers import Real
from typing import Any, Generic, NamedTuple, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont

from sifdesk.language import _, current
from sifdesk.language.folding import fold
from sifdesk.law.quantities import PLACES, Measure, Quantity, plain
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.paging import PAGE, ByKey, Listing
from sifdesk.sheets.formats.table_writer import Cell, NumberWithUnit
from sifdesk.store.schema import field_types
from sifdesk.ui.kit.context import AppContext

K = TypeVar("K")
R = TypeVar("R")
Index = QModelIndex | QPersistentModelIndex
Rows = Listing[R] | Sequence[R]
Source = Rows[R] | Callable[[], Rows[R]]  # a function is called in the background
_Sort = tuple[str, bool]  # the field, and whether the order is descending
_ROOT = QModelIndex()
_LONG = 5_000  # rows; in a longer list, as in a listing, figures are not searched
_PAGES_KEPT = 20
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_PLAIN = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_WITH_UNIT = re.compile(r"((?:Rs|₹)\s?)?(-?[0-9][0-9,.\s]*?)(\s?(?:ha|t|t/ha|%))?")
_ISO_DAY = re.compile(r"(19|2[0-9])[0-9]{2}-[0-9]{2}-[0-9]{2}")


@dataclass(frozen=True)
class Heading:
    """One column of a table."""

    field: str  # of the row's type: a field, a property, or a path such as "claim.number"
    title: str
    show: Callable[[Any], str] = str
    right: bool = False
    stretch: bool = False
    write: Callable[[Any], str] | None = None  # for a spreadsheet, where that differs

    def value(self, row: object) -> object:
        """Return what the row holds for this column. A number is a place in a row of cells."""
        for name in self.field.split("."):
            if row is not None:
                row = (
                    row[int(name)]
                    if isinstance(row, Sequence) and name.isdigit()
                    else getattr(row, name)
                )
        return row

    def text(self, row: object) -> str:
        value = self.value(row)
        return "" if value is None else self.show(value)

    def written(self, row: object) -> str:
        value = self.value(row)
        return "" if value is None else (self.write or self.show)(value)

    def cell(self, row: object) -> Cell:
        """Return a spreadsheet's cell. Only figures are numbers, so accounts keep their zeros."""
        text = self.written(row)
        if not self.right:
            is_day = self.write and _ISO_DAY.fullmatch(text) and self.text(row) != text
            return date.fromisoformat(text) if is_day else text
        if _PLAIN.fullmatch(text):
            return Decimal(text)
        if shown := _WITH_UNIT.fullmatch(text):
            digits = "".join(shown[2].split()).replace(",", "." if current().code == "fr" else "")
            if _PLAIN.fullmatch(digits):
                value, before, after = Decimal(digits), shown[1] or "", shown[3] or ""
                return NumberWithUnit(text, value, before, after) if before or after else value
        return text


def figure(field: str, title: str, measure: Measure) -> Heading:
    """Make a right-aligned column of figures with their unit."""

    def show(value: int) -> str:
        if measure == Measure.RUPEES:
            return current().rupees(value, always_cents=True)
        return current().quantity(Quantity(value, measure))

    return Heading(field, title, show, True, write=lambda value: plain(value, PLACES[measure]))


def day(field: str, title: str) -> Heading:
    return Heading(field, title, current().date, write=str)


def money(field: str, title: str) -> Heading:
    return figure(field, title, Measure.RUPEES)


def named(field: str, title: str, names: Mapping[K, str], *, stretch: bool = False) -> Heading:
    """Make a column that shows each value by its translated name."""
    return Heading(field, title, lambda key: _(names[key]) if key in names else "", stretch=stretch)


def has_field(kind: type, path: str) -> bool:
    """Tell whether rows of this type have what a heading asks for."""
    name, _dot, rest = path.partition(".")
    declared = field_types(kind).get(name)
    if declared is None:
        return name.isdigit() or isinstance(getattr(kind, name, None), property | cached_property)
    return not rest or has_field(declared.base, rest)


def of_column(column: Column) -> Heading:
    """Make the table column for a column of a book or a form."""
    right = column.kind is Kind.NUMBER
    return Heading(column.field, _(column.label), column.shown, right, write=column.written)


class _Arranged(NamedTuple, Generic[R]):
    """A table's rows once they are searched and sorted."""

    size: int
    page: Callable[[int], Sequence[R]]
    everything: Callable[[], Sequence[R]]


class Model(QAbstractTableModel, Generic[R]):
    """The rows of a table, as searched and sorted. The database is read in the background."""

    def __init__(
        self, context: AppContext, headings: Sequence[Heading], bold: Callable[[R], object]
    ) -> None:
        super().__init__()
        self._context, self.headings, self._bold = context, headings, bold
        self._source: Source[R] = []
        self._search = ""
        self.namesakes: Mapping[str, Mapping[str, str]] = {}  # each one's locality, by account
        self._sort: _Sort | None = None
        self._rows: _Arranged[R] = _Arranged(0, lambda number: [], list)
        self._pages: dict[int, Sequence[R]] = {}  # the last one used comes last
        self._asked_for: set[int] = set()
        self._once_shown: list[Callable[[], object]] | None = None  # None unless rows are awaited

    @property
    def everything(self) -> Callable[[], Sequence[R]]:
        """A function that reads all the rows that are listed now."""
        return self._rows.everything

    def show(self, source: Source[R]) -> None:
        self._source = list(source) if isinstance(source, list) else source  # its owner may go on
        self._arrange(in_view=[number for number in list(self._pages)[-2:] if number])

    def search(self, text: str) -> None:
        self._search = text
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        descending = order == Qt.SortOrder.DescendingOrder
        self._sort = (self.headings[column].field, descending) if column >= 0 else None
        self._arrange()

    def when_shown(self, action: Callable[[], object]) -> None:
        """Do something once the rows that were last asked for are in the table."""
        if self._once_shown is None:
            action()
        else:
            self._once_shown.append(action)

    def shown(self, heading: Heading, row: R | None) -> str:
        """Return a cell's text. A name that several insureds bear has the locality after it."""
        text = heading.text(row)
        if localities := self.namesakes.get(text):
            for account in (getattr(row, "account", ""), *(h.text(row) for h in self.headings)):
                if locality := localities.get(account):
                    return f"{text} ({locality})"
        return text

    def record(self, place: int) -> R | None:
        """Return a row to act on, even if its page must be waited for."""
        if place // PAGE not in self._pages:
            self._keep(place // PAGE, self._rows.page(place // PAGE))
        return self.at_hand(place)

    def at_hand(self, place: int) -> R | None:
        """Return a row to paint, or None while its page is being read."""
        number = place // PAGE
        if number not in self._pages and number not in self._asked_for:
            self._asked_for.add(number)
            self.when_read(place, lambda: None, f"page {number}")
        if number not in self._pages:
            return None
        page = self._pages[number] = self._pages.pop(number)
        return page[place % PAGE] if place % PAGE < len(page) else None  # withdrawn meanwhile

    def when_read(self, place: int, action: Callable[[], object], purpose: str) -> None:
        """Do something once a row's page is read. A later call for that purpose replaces this."""
        number, rows = place // PAGE, self._rows

        def arrived(page: Sequence[R]) -> None:
            if rows is self._rows:
                self._keep(number, page)
                last = self.index(min((number + 1) * PAGE, rows.size) - 1, len(self.headings) - 1)
                self.dataChanged.emit(self.index(number * PAGE, 0), last)
                action()

        if number not in self._pages and place >= 0 and not _needs_reading(self._source):
            self._keep(number, rows.page(number))
        if number in self._pages or place < 0:
            action()
        else:
            self._context.load(self, partial(rows.page, number), arrived, purpose)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._rows.size

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.shown(self.headings[index.column()], self.at_hand(index.row()))
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return _RIGHT if self.headings[index.column()].right else _LEFT
        if (
            role == Qt.ItemDataRole.FontRole
            and (row := self.at_hand(index.row()))
            and self._bold(row)
        ):
            font = QFont()
            font.setBold(True)
            return font
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            if role == Qt.ItemDataRole.DisplayRole:
                return self.headings[section].title
            if role == Qt.ItemDataRole.TextAlignmentRole:
                return _RIGHT if self.headings[section].right else _LEFT
        return None

    def _keep(self, number: int, page: Sequence[R]) -> None:
        self._pages[number] = page
        self._asked_for.discard(number)
        if len(self._pages) > _PAGES_KEPT:
            del self._pages[next(iter(self._pages))]

    def _arrange(self, in_view: Sequence[int] = ()) -> None:
        source, search, sort = self._source, self._search, self._sort
        awaited = self._once_shown or []

        def read() -> tuple[Rows[R], _Arranged[R], dict[int, Sequence[R]]]:
            given = source() if callable(source) else source
            if isinstance(given, Listing):
                rows = _arranged_listing(given, search, sort)
            else:
                rows = _arranged_list(given, self.headings, search, sort)
            return given, rows, {number: rows.page(number) for number in (0, *in_view)}

        def show(found: tuple[Rows[R], _Arranged[R], dict[int, Sequence[R]]]) -> None:
            if source is not self._source:  # a list in memory has been shown meanwhile
                return
            self.beginResetModel()
            self._source, self._rows, self._pages = found
            self._asked_for, self._once_shown = set(), None
            self.endResetModel()
            for action in awaited:
                action()

        if _needs_reading(source):
            self._once_shown = awaited
            self._context.load(self, read, show)
        else:
            show(read())


def _needs_reading(source: Source[R]) -> bool:
    return callable(source) or isinstance(source, Listing | ByKey)


def _arranged_listing(source: Listing[R], search: str, sort: _Sort | None) -> _Arranged[R]:
    listing = source.searched(search)
    listing = listing.sorted_by(*sort) if sort else listing
    return _Arranged(
        listing.count(),
        lambda number: listing.page(number * PAGE, PAGE),
        lambda: listing.page(0, None),
    )


def _arranged_list(
    source: Sequence[R], headings: Sequence[Heading], search: str, sort: _Sort | None
) -> _Arranged[R]:
    rows = source
    if words := fold(search).split():
        searched = [h for h in headings if not h.right or len(source) <= _LONG]
        rows = [row for row in source if _has(row, searched, words)]
    if sort:
        field, descending = sort
        heading = next(heading for heading in headings if heading.field == field)
        rows = sorted(rows, key=lambda row: _order(row, heading), reverse=descending)
    return _Arranged(
        len(rows), lambda number: rows[number * PAGE : (number + 1) * PAGE], lambda: rows
    )


def _has(row: object, headings: Sequence[Heading], words: list[str]) -> bool:
    text = fold(" ".join(heading.text(row) for heading in headings))
    return all(word in text for word in words)


def _order(row: object, heading: Heading) -> tuple[int, Any]:
    """Return a row's sort key: figures and dates by their value, and the rest as they read."""
    value = heading.value(row)
    if value is None:
        return 0, 0
    if isinstance(value, Real | Decimal):
        return 1, value
    return 2, fold(str(value) if isinstance(value, str | date) else heading.text(row))
