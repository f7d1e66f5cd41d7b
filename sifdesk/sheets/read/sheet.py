"""Reads the rows below a sheet's headings into a batch. Every table is read this way."""

import re
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

from sifdesk.language import _, ngettext
from sifdesk.language.folding import fold
from sifdesk.law.quantities import Measure
from sifdesk.office.books.file_tables import FileTable
from sifdesk.office.books.incoming import Batch, ColumnCells, NonRecord, ParsedImport
from sifdesk.office.books.questions import UNUSED_ERRORS
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.validation import Problem
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.read.balance_rows import take_out_balances
from sifdesk.sheets.read.body import Body
from sifdesk.sheets.read.cells import is_error, text_of
from sifdesk.sheets.read.columns import ColumnReader
from sifdesk.sheets.read.corrections import apply_edits
from sifdesk.sheets.read.debits import Debits
from sifdesk.sheets.read.headings import UNIT, HeaderRow
from sifdesk.sheets.read.hidden_rows import settle_hidden_rows, warn_of_hidden_columns
from sifdesk.sheets.read.non_records import non_records
from sifdesk.store.book_fields import LARGEST
from sifdesk.store.tables.imports import EditKind

SUMMED = (Measure.HECTARES, Measure.TONNES, Measure.RUPEES, Measure.COUNT, Measure.NUMBER)
Rows = list[Sequence[object]]


@dataclass(frozen=True)
class OtherUnit:
    """How to read a column whose figures are in a sender's own unit."""

    name: str
    column: Column  # as which they are read
    words: str  # a pattern for the unit's name
    tidy: Callable[[object], object]


@dataclass(frozen=True)
class SheetRules:
    """How to read one sheet, beyond what its headings say."""

    decimal_mark: str | None = None
    month_first: bool | None = None
    tidy: Callable[[object], object] | None = None
    layout: str | None = None  # as JSON, to be kept with the file
    units: Mapping[Column, OtherUnit] = field(default_factory=dict)
    fixed: Mapping[Column, object] = field(default_factory=dict)  # one value for every row
    repeats: bool = False  # whether its rows are loads, to be added up
    not_summed: Sequence[Column] = ()  # such as an area that every load repeats


def keep_sheet(grid: Grid, heading: HeaderRow, reading: ParsedImport, layout: str | None) -> None:
    """Note in the reading the sheet's file, its headings and any doubt about its encoding."""
    places = {column: at for at, column in enumerate(heading.columns) if column}
    if grid.original:
        reading.originals[grid.place] = grid.original._replace(
            layout=layout,
            heading_row=heading.row,
            columns=places,
            titles=heading.titles,
            table=heading.book,
        )
    if grid.notice:
        reading.doubts_encoding = True
        reading.notice(grid.notice)


def read_sheet(grid: Grid, heading: HeaderRow, rules: SheetRules, reading: ParsedImport) -> Rows:
    """Add a sheet's batch to the reading, and return the rows that it was made from."""
    keep_sheet(grid, heading, reading, rules.layout)
    settle_hidden_rows(grid, heading.row, reading)
    year = next((v for c, v in rules.fixed.items() if c.field == "crop_year"), None)
    edits = apply_edits(grid, heading, reading, year if isinstance(year, int) else None)
    places = {at: column for at, column in enumerate(heading.columns) if column}
    # A merged figure is one figure: repeating it would count it twice.
    grid.fill_down({at for at, c in places.items() if c.kind is not Kind.NUMBER}, heading.row)
    warn_of_hidden_columns(grid, heading, reading)
    rows, all_numbers, too_wide = _rows_below(grid, heading, rules)
    balance = heading.book.running_balance if isinstance(heading.book, FileTable) else None
    if balance:
        take_out_balances(grid, heading, rows, all_numbers, balance, reading)
    debits = Debits(heading, rows)
    # Reading these from `body` would make a cycle, which keeps the whole sheet in memory.
    every_cell = by_place = _by_place(rows, heading)

    def read_figures() -> dict[int, ColumnCells]:
        unlimited = {at: replace(column, highest=LARGEST) for at, column in summed.items()}
        trial = ParsedImport(answers=reading.answers)
        return _read_columns(grid, every_cell, all_numbers, places, rules, trial, unlimited)

    summed = {
        at: column
        for at, column in places.items()
        if column.kind is Kind.NUMBER
        and column.measure in SUMMED
        and column not in (*rules.not_summed, balance)
    }
    summed = {at: _as_read(column, rules) for at, column in summed.items()}
    kept = {edit.row for edit in edits if edit.kind is EditKind.KEPT}
    aside = {edit.row for edit in edits if edit.kind is EditKind.SET_ASIDE}
    body = Body(
        grid, heading, rows, all_numbers, by_place, summed, read_figures, rules.repeats, kept, aside
    )
    listed = len(reading.left_out)
    out = non_records(body, reading, debits.netted(body, reading)) if rows else set()
    if unread := aside | {at + 1 for at in grid.skipped}:
        out |= {index for index, number in enumerate(all_numbers) if number in unread}
    for index in sorted(too_wide - out):
        fault = _(
            "this row has more cells than there are headings; put quotation marks around "
            "any cell that contains the separator"
        )
        reading.problems.append(Problem(grid.place, body.number(index), "", None, fault))
    out |= too_wide
    left_out, amounts = debits.settle(body, out, reading)
    out |= left_out
    _ask_about_unused_errors(body, out, reading)
    _list_left_out(grid.place, listed, reading)
    numbers = all_numbers
    if out:
        numbers = [number for index, number in enumerate(numbers) if index not in out]
        rows = [row for index, row in enumerate(rows) if index not in out]
        by_place = _by_place(rows, heading)
    values = _read_columns(grid, by_place, numbers, places, rules, reading)
    netted = {at: list(values[at]) for at in set().union(*amounts.values())}
    for index in amounts.keys() - out:
        for at, amount in amounts[index].items():
            netted[at][bisect_left(numbers, all_numbers[index])] = amount
    values |= netted
    cells = {places[at]: read for at, read in values.items()}
    _note_last_row(grid.place, numbers, [values[at] for at in summed], reading)
    cells |= {column: [value] * len(rows) for column, value in rules.fixed.items()}
    reading.batches.append(Batch(heading.book, grid.place, numbers, cells))
    return rows


def _rows_below(
    grid: Grid, heading: HeaderRow, rules: SheetRules
) -> tuple[Rows, Sequence[int], set[int]]:
    """Return the rows, none narrower than the heading, their numbers, and which are too wide."""
    width = len(heading.titles)
    headed = max(place for place, title in enumerate(heading.titles) if title) + 1
    rows: Rows = list(grid.rows[heading.row + 1 :])
    numbers: Sequence[int] = range(heading.row + 2, heading.row + 2 + len(rows))
    for at, hidden in grid.skipped.items():  # a total may include them
        rows[at - heading.row - 1] = hidden
    if rows and _is_units(rows[0], heading, rules):
        rows[0] = []
    if set(map(len, rows)) == {width} == {headed}:
        return rows, numbers, set()
    # A stray cell may stand a million rows below the rest.
    filled = set(compress(range(len(rows)), rows))
    wanted = sorted(filled | {index + 1 for index in filled} - {len(rows)})
    rows, numbers = [rows[index] for index in wanted], [numbers[index] for index in wanted]
    too_wide = {index for index, row in enumerate(rows) if any(map(text_of, row[headed:]))}
    rows = [row if len(row) >= width else [*row, *[""] * (width - len(row))] for row in rows]
    return rows, numbers, too_wide


def _ask_about_unused_errors(body: Body, out: set[int], reading: ParsedImport) -> None:
    """Ask about errors in the columns that are not read, since the figures may depend on them."""
    for at, cells in enumerate(body.by_place):
        if body.heading.columns[at]:
            continue
        found = next((i for i, cell in enumerate(cells) if is_error(cell) and i not in out), None)
        if found is not None:
            cause = _(
                'This column is not used, but it has "{text}" where a formula gave no value.',
                text=text_of(cells[found]),
            )
            title = body.heading.titles[at]
            reading.ask(UNUSED_ERRORS, cause, body.grid.place, body.number(found), title)


def _by_place(rows: Rows, heading: HeaderRow) -> Sequence[Sequence[object]]:
    width = len(heading.titles)
    return list(zip(*rows, strict=False))[:width] or [()] * width


def _is_units(row: Sequence[object], heading: HeaderRow, rules: SheetRules) -> bool:
    """Tell whether a row only gives the units, under their headings."""
    for column, cell in zip(heading.columns, row, strict=False):
        text, unit = fold(text_of(cell)), rules.units.get(column) if column else None
        if column and not re.fullmatch(rf"[(\[]?({unit.words}|-)?[)\]]?" if unit else UNIT, text):
            return False
    return any(text_of(cell) for column, cell in zip(heading.columns, row, strict=False) if column)


def _as_read(column: Column, rules: SheetRules) -> Column:
    return rules.units[column].column if column in rules.units else column


def _read_columns(
    grid: Grid,
    by_place: Sequence[Sequence[object]],
    numbers: Sequence[int],
    places: Mapping[int, Column],
    rules: SheetRules,
    reading: ParsedImport,
    only: Mapping[int, Column] | None = None,
) -> dict[int, ColumnCells]:
    """Read the columns by place, or `only` some of them, each as the column given there."""
    read_as = {at: _as_read(column, rules) for at, column in places.items()} | dict(only or {})
    cells = {}
    for at, column in places.items():
        tidy = rules.units[column].tidy if column in rules.units else rules.tidy
        cells[read_as[at]] = list(map(tidy, by_place[at])) if tidy else by_place[at]
    reader = ColumnReader(
        grid.place,
        numbers,
        cells,
        rules.decimal_mark,
        reading,
        month_first=rules.month_first,
        from_1904=grid.from_1904,
        units={read_as[at]: rules.units[c].name for at, c in places.items() if c in rules.units},
    )
    wanted = places if only is None else only
    return {at: reader.read(read_as[at]) if numbers else [] for at in wanted}


def _list_left_out(place: str, start: int, reading: ParsedImport) -> None:
    found = [one for one in reading.left_out[start:] if one.why is not NonRecord.DEBIT]
    if found:
        rows = [str(one.row) for one in found]
        text = ngettext(
            "{file}: row {rows} is a title, a footer or a total, and is left out.",
            "{file}: {count} rows are titles, footers or totals, and are left out: {rows}.",
            len(found),
            file=place,
            rows=", ".join([*rows[:30], "…"] if len(rows) > 30 else rows),
        )
        reading.notice(text)


def _note_last_row(
    place: str, numbers: Sequence[int], figures: Sequence[ColumnCells], reading: ParsedImport
) -> None:
    """Point out a last row that looks like any other, yet equals the sum of all before it."""
    try:
        is_sum = (
            bool(figures) and len(numbers) > 2 and all(0 < 2 * c[-1] == sum(c) for c in figures)
        )
    except TypeError:  # an empty or unreadable figure
        return
    if is_sum:
        text = _(
            "{file}, row {row} is read as data, though it equals the sum of all the rows above "
            "it. If it is a total, set it aside.",
            file=place,
            row=numbers[-1],
        )
        reading.warn(text)
