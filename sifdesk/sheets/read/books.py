"""Reads sheets into batches of rows, and reports every fault that it finds on the way."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from operator import itemgetter
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.language.folding import slug
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.incoming import Batch, ParsedImport
from sifdesk.office.core.columns import Book, Kind
from sifdesk.office.core.validation import Problem
from sifdesk.sheets.formats.grid import Grid, Rows
from sifdesk.sheets.formats.heading_words import known_headings
from sifdesk.sheets.formats.open_file import files_in
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.columns import ColumnReader
from sifdesk.sheets.read.headings import UNIT, HeaderRow, book_called, find_heading, heading_for
from sifdesk.store.schema import Journalled

TOTAL_LABEL = re.compile(r"\s*(grand |sub-?|sous-)?tota(ls?|ux)\b", re.IGNORECASE)


def read_books(
    paths: Sequence[Path],
    decimal_mark: str | None = None,
    progress: Progress = no_progress,
    *,
    month_first: bool | None = None,
    encoding: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> ParsedImport:
    """Read every book in these files and folders.

    The decimal mark, date order and encoding settle only what a file leaves in doubt.
    """
    reading = ParsedImport(answers=answers or {})
    for name, chosen, grids in files_in(paths, reading, encoding, progress):
        read = [read_grid(grid, decimal_mark, reading, month_first) for grid in grids]
        if chosen and not any(read):
            reading.problems.append(Problem(name, None, "", None, _not_a_book()))
    if not reading.batches and not reading.problems:
        place = ", ".join(path.name for path in paths)
        reading.problems.append(Problem(place, None, "", None, _("there is no book here")))
    return reading


def read_book(
    book: Book[Journalled],
    paths: Sequence[Path],
    decimal_mark: str | None = None,
    *,
    month_first: bool | None = None,
    encoding: str | None = None,
    answers: Mapping[str, str] | None = None,
    tidy: Callable[[object], object] | None = None,
) -> ParsedImport:
    """Read files as one given book that is not among BOOKS. `tidy` may alter each cell first."""
    reading = ParsedImport(answers=answers or {})
    for name, _chosen, grids in files_in(paths, reading, encoding):
        if tidy:
            grids = [replace(g, rows=[list(map(tidy, row)) for row in g.rows]) for g in grids]
        headed = [(grid, heading) for grid in grids if (heading := heading_for(book, grid))]
        for grid, heading in headed:
            _read_below(heading, grid, decimal_mark, reading, month_first)
        if not headed:
            names = ", ".join(column.name for column in book.columns)
            why = _("no row names these columns: {columns}", columns=names)
            reading.problems.append(Problem(name, None, "", None, why))
    return reading


def note_heading(
    grid: Grid, heading: HeaderRow, reading: ParsedImport, layout: str | None = None
) -> None:
    """Prepare a sheet for reading: fill in its merged cells, and keep its file and notice."""
    places = {column: at for at, column in enumerate(heading.columns) if column}
    # A merged figure is one figure: repeating it would count it twice.
    grid.fill_down({at for c, at in places.items() if c.kind is not Kind.NUMBER}, heading.row)
    if grid.original:
        how = grid.original._replace(layout=layout, heading_row=heading.row, columns=places)
        reading.originals[grid.place] = how
    if grid.notice:
        reading.doubts_encoding = True
        reading.notices.append(grid.notice)


def read_grid(
    grid: Grid, decimal_mark: str | None, reading: ParsedImport, month_first: bool | None = None
) -> bool:
    """Read a sheet as whichever book it is. Return False if it is not meant as a book."""
    heading = find_heading(grid)
    if heading is None:
        if not any(text_of(cell) for row in grid.rows for cell in row):
            return False
        named = any(book_called(name, exactly=False) for name in grid.names)
        if named or any(known_headings(row) >= 3 and "crop_year" in row for row in grid.rows[:1]):
            reading.problems.append(Problem(grid.place, None, "", None, _not_a_book()))
            return True
        reading.notices.append(_("{file} is not a book, and is passed over.", file=grid.place))
        return False
    _read_below(heading, grid, decimal_mark, reading, month_first)
    return True


def _read_below(
    heading: HeaderRow,
    grid: Grid,
    mark: str | None,
    reading: ParsedImport,
    month_first: bool | None,
) -> None:
    note_heading(grid, heading, reading)
    if check_heading(heading, grid, reading):
        numbers, rows = body_of(heading, grid, reading)
        by_place: list[Sequence[object]] = list(zip(*rows, strict=True)) or [()] * len(
            heading.columns
        )
        cells = {column: by_place[at] for at, column in enumerate(heading.columns) if column}
        reader = ColumnReader(grid.place, numbers, cells, mark, reading, month_first=month_first)
        values = {column: reader.read(column) if rows else [] for column in cells}
        reading.batches.append(Batch(heading.book, grid.place, numbers, values))


def check_heading(heading: HeaderRow, grid: Grid, reading: ParsedImport) -> bool:
    """Report repeated, misspelt and missing columns, and tell whether the sheet can be read."""
    book, faults = heading.book, {}
    absent = {slug(column.name): column for column in book.columns if column not in heading.columns}
    for place, column in enumerate(heading.columns):
        name = heading.titles[place]
        if column and column in heading.columns[:place]:
            faults[column.name] = _("this column is there twice")
        elif name and not column:
            if meant := get_close_matches(slug(name), absent, n=1, cutoff=0.85):
                faults[name] = _("no such column; is it {column}?", column=absent[meant[0]].name)
            else:
                reading.notices.append(
                    _("{file}: column {column} is not used.", file=grid.place, column=name)
                )
    for column in absent.values():
        if column in book.keys and not column.optional:
            faults[column.name] = _("this column is missing; it says which row is meant")
    reading.problems += [
        Problem(grid.place, heading.row + 1, name, None, fault) for name, fault in faults.items()
    ]
    return not faults


def body_of(heading: HeaderRow, grid: Grid, reading: ParsedImport) -> tuple[list[int], Rows]:
    """Return the numbers and cells of the rows that hold records, all as wide as the heading."""
    header = grid.rows[heading.row] if heading.row >= 0 else None
    width = len(heading.titles)
    headed = max(place for place, title in enumerate(heading.titles) if title) + 1
    first = next(place for place, column in enumerate(heading.columns) if column)
    body = grid.rows[heading.row + 1 :]
    if set(map(len, body)) == {width} == {headed} and all(
        map(_starts_with_digit, set(map(itemgetter(first), body)))
    ):
        return list(range(heading.row + 2, heading.row + 2 + len(body))), body
    numbers, rows = [], []
    for number, row in enumerate(body, heading.row + 2):
        lead = row[first] if len(row) == width == headed else None
        if not _starts_with_digit(lead):  # most rows need no second look
            texts = [text_of(cell) for cell in row]
            if not any(texts) or row == header:
                continue
            texts += [""] * (width - len(row))
            if _is_total(texts, heading):
                reading.notices.append(
                    _("{file}, row {row}: totals are passed over.", file=grid.place, row=number)
                )
                continue
            if number == heading.row + 2 and all(map(UNIT.fullmatch, texts)):
                continue  # the units, under their headings
            if any(texts[headed:]):
                fault = _("there are more cells than headings; quote any that holds a separator")
                reading.problems.append(Problem(grid.place, number, "", None, fault))
                continue
            row = [*row, *[""] * width][:width]
        numbers.append(number)
        rows.append(row)
    return numbers, rows


def _starts_with_digit(cell: object) -> bool:
    return isinstance(cell, str) and cell[:1].isdigit()


def _is_total(texts: Sequence[str], heading: HeaderRow) -> bool:
    """Tell whether a row starts with "Total" and cannot be a record, as a firm's row could."""
    place = next(place for place, text in enumerate(texts) if text)
    if not TOTAL_LABEL.match(texts[place]):
        return False
    return any(
        column and not column.optional and (not text or (at == place and column.kind is Kind.YEAR))
        for at, (column, text) in enumerate(zip(heading.columns, texts, strict=False))
    )


def _not_a_book() -> str:
    return _("no row names the columns of a book; the books are {books}", books=", ".join(BOOKS))
