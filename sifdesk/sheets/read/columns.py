"""Reads a sheet's cells a column at a time: a decimal mark or date order holds for all of one."""

import re
from array import array
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from itertools import islice
from typing import Any

from sifdesk.language import _, current, ngettext
from sifdesk.language.dates import order_of, reads_either_order
from sifdesk.language.numbers import (
    COMMA,
    POINT,
    Unreadable,
    bare,
    both_readings,
    decimal_mark_of,
    reads_either_way,
    split_sign,
)
from sifdesk.law.quantities import PLACES, Measure
from sifdesk.office.books.incoming import BAD, ColumnCells, ParsedImport
from sifdesk.office.books.questions import DATE_CELLS, NUMBER_FORMATS
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.validation import Problem
from sifdesk.sheets.formats.grid import Formatted, Percent
from sifdesk.sheets.read.cells import day_in, is_dash, read_cell, text_of
from sifdesk.sheets.read.shown_units import ShownUnits

Cells = Sequence[Any]  # as saved: text, or a workbook's numbers and dates
Meanings = dict[object, object]  # what some cells stand for: another cell, or their fault
_MONTHS = 12
_MOST_LISTED = 100_000  # wrong cells in one import
# Most names and addresses: nothing to trim or compose, and neither an error nor 2.02E+11.
_PLAIN_TEXT = re.compile(r"(?![0-9]+[.,])[A-Za-z0-9][A-Za-zÀ-ÿœ0-9 ,.'&()/-]*(?<! )").fullmatch


class ColumnReader:
    """Reads the columns of one sheet, and adds their problems and notices to the reading."""

    def __init__(
        self,
        place: str,
        rows: Sequence[int],
        cells: Mapping[Column, Cells],
        decimal_mark: str | None,
        reading: ParsedImport,
        *,
        month_first: bool | None = None,
        from_1904: bool = False,
        units: Mapping[Column, str] | None = None,
    ) -> None:
        self._from_1904, self._layout_units = from_1904, units or {}
        self._chosen_order = month_first
        self._place, self._rows, self._cells = place, rows, cells
        self._chosen_mark, self._reading = decimal_mark, reading
        self._marks: dict[Column, set[str]] = {}

    def read(self, column: Column) -> ColumnCells:
        """Return a column's values, with BAD for each cell that cannot be read."""
        cells = self._cells[column]
        if column.kind is Kind.NUMBER and (clean := self._clean_numbers(column, cells)):
            return clean
        distinct = set(cells)
        month_first = column.kind is Kind.DATE and self._month_first(column, distinct)
        meant: Meanings = {}
        if column.kind is Kind.NUMBER:
            meant = self._dashes(column, distinct) | self._figures_in_formats(column, distinct)
        elif column.kind is Kind.DATE:
            meant = self._date_cells(column, distinct)
        values: dict[object, object] = {}
        faults = {}
        is_name, is_text = column.kind is Kind.NAME, column.kind is Kind.TEXT
        for cell in distinct:
            if is_name and type(cell) is str and cell.isascii() and cell.isalnum():
                values[cell] = cell
                continue
            if is_text and type(cell) is str and _PLAIN_TEXT(cell):
                values[cell] = cell
                continue
            try:
                if isinstance(meaning := meant.get(cell, cell), Unreadable):
                    raise meaning
                if meaning is BAD:  # until a question is answered
                    values[cell] = BAD
                    continue
                mark = self._mark(column, meaning) if column.kind is Kind.NUMBER else None
                values[cell] = read_cell(column, meaning, mark=mark, month_first=month_first)
            except Unreadable as error:
                values[cell], faults[cell] = BAD, str(error)
        if faults:
            self._list_faults(column, faults)
        return list(map(values.__getitem__, cells))

    def _list_faults(self, column: Column, faults: Mapping[object, str]) -> None:
        problems, numbered = (
            self._reading.problems,
            zip(self._rows, self._cells[column], strict=True),
        )
        wrong = ((row, cell) for row, cell in numbered if cell in faults)
        problems += [
            Problem(self._place, row, column.name, text_of(cell), faults[cell])
            for row, cell in islice(wrong, max(_MOST_LISTED - len(problems), 0))
        ]
        for row, _cell in islice(wrong, 1):
            text = _("from this row on, there are too many errors to list")
            problems.append(Problem(self._place, row, column.name, None, text))

    def _first_of(self, column: Column, wanted: Collection[object]) -> tuple[int, int, object]:
        """Return how many rows hold one of these cells, and the first such row with its cell."""
        numbered = zip(self._rows, self._cells[column], strict=True)
        found = [(row, cell) for row, cell in numbered if cell in wanted]
        return len(found), *found[0]

    def _dashes(self, column: Column, distinct: set[object]) -> Meanings:
        """Read an accountant's dash as nil, and say so where the figure is not money."""
        if column.optional or column.measure is Measure.RUPEES:
            return {}
        dashes: Meanings = dict.fromkeys(filter(is_dash, distinct), 0)
        if dashes:
            count, row, _cell = self._first_of(column, dashes)
            text = ngettext(
                "The dash is read as 0.", "{count} dashes are read as 0, from this row on.", count
            )
            self._reading.notice(self._reading.placed(self._place, row, column.name, text))
        return dashes

    def _figures_in_formats(self, column: Column, distinct: set[object]) -> Meanings:
        """Ask about figures that are shown scaled or in another unit than they are stored in."""
        units = ShownUnits(column, self._layout_units.get(column, ""))
        differing = {c for c in distinct if isinstance(c, Percent | Formatted) and units.differs(c)}
        if not differing:
            return {}
        count, row, first = self._first_of(column, differing)
        assert isinstance(first, Percent | Formatted)
        cause = ngettext(
            'The cell holds {stored}, but its format shows it as "{shown}", in another unit or '
            "scale.",
            'The cell holds {stored}, but its format shows it as "{shown}", in another unit or '
            "scale. In all, {count} cells of this column are like this.",
            count,
            stored=text_of(units.stored(first)),
            shown=str(first),
        )
        answer = self._reading.ask(NUMBER_FORMATS, cause, self._place, row, column.name)
        meant: Meanings = {}
        for cell in differing:
            try:
                meant[cell] = units.stored(cell) if answer == "stored" else units.shown(cell)
            except Unreadable as error:
                meant[cell] = error
        return meant if answer else dict.fromkeys(differing, BAD)

    def _date_cells(self, column: Column, distinct: set[object]) -> Meanings:
        """Return the day in each date cell, and ask if a spreadsheet may have swapped them.

        One that expects the other order converts only the dates that it can read, which have no
        day above 12, and leaves the rest as text.
        """
        days = {c: day for c in distinct if (day := day_in(c, from_1904=self._from_1904))}
        swappable = {cell for cell, day in days.items() if day.day != day.month}
        if not swappable or any(day.day > _MONTHS for day in days.values()):
            return dict(days)
        texts = [cell for cell in distinct if isinstance(cell, str) and reads_either_order(cell)]
        left_as_text = min(filter(order_of, self._date_texts()), default=min(texts, default=""))
        if not left_as_text:
            return dict(days)
        swapped = {cell: date(day.year, day.day, day.month) for cell, day in days.items()}
        _count, row, first = self._first_of(column, swappable)
        cause = _(
            'Some dates are text, such as "{text}", and others were converted by a spreadsheet, '
            "which may have swapped their day and month. This one is stored as {stored}, but may "
            "mean {swapped}.",
            text=left_as_text,
            stored=current().date(days[first]),
            swapped=current().date(swapped[first]),
        )
        answer = self._reading.ask(DATE_CELLS, cause, self._place, row, column.name)
        if answer is None:
            return dict(days) | dict.fromkeys(swappable, BAD)
        return dict(swapped if answer == "swapped" else days)

    def _clean_numbers(self, column: Column, cells: Cells) -> ColumnCells | None:
        """Read a column quickly if every cell has a point and exactly the column's decimals."""
        places = PLACES[column.measure]
        try:
            text = " ".join(cells) + " "
        except TypeError:
            return None
        sign = "-?" if column.lowest < 0 else ""
        if not re.fullmatch(rf"(?:{sign}[0-9]{{1,12}}\.[0-9]{{{places}}} )*+", text):
            return None
        # An array takes a fifth of a list's memory.
        values = array("q", map(int, text.replace(POINT, "").split()))
        in_range = column.lowest <= min(values) and max(values) <= column.highest
        # With three decimals, the point could be a thousands mark.
        doubtful = places == 3 and (self._chosen_mark == COMMA or self._sheet_has_commas())
        return values if len(values) == len(cells) and in_range and not doubtful else None

    def _mark(self, column: Column, cell: object) -> str | None:
        """Return a cell's decimal mark, going by the cell, its column, the user, then the sheet."""
        if not isinstance(cell, str):
            return None
        digits = _digits(column, text_of(cell))
        if not reads_either_way(digits):
            return decimal_mark_of(digits) or POINT
        own = COMMA if COMMA in digits else POINT
        in_column = self._marks_in(column)
        if len(in_column) == 1:
            return next(iter(in_column))
        if self._chosen_mark:
            return self._chosen_mark
        if column.measure in (Measure.PERCENT, Measure.RANKING):  # never in the thousands
            return own
        if column.measure in (Measure.RUPEES, Measure.COUNT):  # never has three decimals
            return POINT if own == COMMA else COMMA
        in_sheet = {mark for other in self._numbers() for mark in self._marks_in(other)}
        if not in_column and (in_sheet == {own} or (own == POINT and not in_sheet)):
            return own
        self._reading.needs_decimal_mark = True
        raise Unreadable(
            _(
                "{readings}; or choose the decimal mark (--decimal-mark point or comma)",
                readings=both_readings(digits),
            )
        )

    def _numbers(self) -> list[Column]:
        return [column for column in self._cells if column.kind is Kind.NUMBER]

    def _sheet_has_commas(self) -> bool:
        return any(COMMA in _as_one_text(self._cells[column]) for column in self._numbers())

    def _marks_in(self, column: Column) -> set[str]:
        if column not in self._marks:
            texts = (text_of(cell) for cell in set(self._cells[column]) if isinstance(cell, str))
            digits = (_digits(column, text) for text in texts)
            numbers = (text for text in digits if re.fullmatch(r"[0-9.,' ]+", text))
            self._marks[column] = set(filter(None, map(decimal_mark_of, numbers)))
        return self._marks[column]

    def _date_texts(self) -> Iterator[str]:
        dates = (set(cells) for column, cells in self._cells.items() if column.kind is Kind.DATE)
        return (text_of(cell) for cells in dates for cell in cells if isinstance(cell, str))

    def _orders_in_sheet(self) -> set[str]:
        return set(filter(None, map(order_of, self._date_texts())))

    def _month_first(self, column: Column, distinct: set[object]) -> bool:
        """Tell whether a column's dates have the month first.

        What the column proves comes before the user's choice. If it proves both orders, the
        dates that do not fit the one used are refused.
        """
        texts = [text_of(cell) for cell in distinct if isinstance(cell, str)]
        orders = set(filter(None, map(order_of, texts)))
        if len(orders) != 1 and self._chosen_order is not None:
            return self._chosen_order
        in_doubt = not orders and any(map(reads_either_order, texts))
        if in_doubt and self._orders_in_sheet() == {"month"}:  # one program wrote all its dates
            orders = {"month"}
        elif in_doubt:
            self._reading.doubts_date_order = True
            self._reading.notices.append(
                _(
                    "{file}, column {column}: the dates could have the day or the month first, "
                    "and are read with the day first. You can choose (--date-order).",
                    file=self._place,
                    column=self._reading.heading_of(self._place, column.name),
                )
            )
        if orders != {"month"}:
            return False
        self._reading.notices.append(
            _(
                "{file}, column {column}: the dates are read with the month first.",
                file=self._place,
                column=self._reading.heading_of(self._place, column.name),
            )
        )
        return True


def _digits(column: Column, text: str) -> str:
    return bare(split_sign(text)[1] if column.lowest < 0 else text, column.measure)


def _as_one_text(cells: Cells) -> str:
    try:
        return "".join(cells)
    except TypeError:  # a workbook's numbers
        return "".join(map(str, cells))
