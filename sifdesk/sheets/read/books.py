"""Reads sheets by their own headings, and reports every fault that it finds on the way."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.language.folding import slug
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.edits import Edit
from sifdesk.office.books.file_tables import FileTable, Readable
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.books.questions import DOUBTFUL_ROWS
from sifdesk.office.core.validation import Problem
from sifdesk.sheets.formats.exported_lists import APPEALS, CLAIMS
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.heading_words import known_headings
from sifdesk.sheets.formats.open_file import files_in
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.headings import HeaderRow, book_called, find_heading, heading_for
from sifdesk.sheets.read.sheet import SheetRules, keep_sheet, read_sheet
from sifdesk.sheets.read.summaries import (
    compare_stated_totals,
    drop_repeated_sheet,
    list_titles,
    without_summaries,
)


def read_books(
    paths: Sequence[Path],
    decimal_mark: str | None = None,
    progress: Progress = no_progress,
    *,
    month_first: bool | None = None,
    encoding: str | None = None,
    answers: Mapping[str, str] | None = None,
    edits: Sequence[Edit] = (),
) -> ParsedImport:
    """Read every book in these files and folders.

    The decimal mark, date order and encoding settle only what a file leaves in doubt.
    """
    reading = ParsedImport(answers=answers or {}, edits=edits)
    rules = SheetRules(decimal_mark, month_first)
    for name, chosen, grids in files_in(paths, reading, encoding, progress):
        if not chosen and any(map(is_exported_list, grids)):
            continue
        if not _read_as_books(grids, rules, reading) and chosen:
            reading.problems.append(Problem(name, None, "", None, _not_a_book()))
        grids.clear()  # or its cells would be held while the next file is read
    if not reading.batches and not reading.problems:
        place = ", ".join(path.name for path in paths)
        reading.problems.append(
            Problem(place, None, "", None, _("we could not find any book to import here"))
        )
    return reading


def is_exported_list(grid: Grid) -> bool:
    """Tell whether this is the list of claims or of appeals that `export` writes."""
    return any(list(row) == heading for row in grid.rows[:1] for heading in (CLAIMS, APPEALS))


def read_file_of(
    table: Readable, name: str, grids: Sequence[Grid], rules: SheetRules, reading: ParsedImport
) -> None:
    """Read one file's sheets as a given table."""
    headed = [(grid, heading_for(table, grid)) for grid in grids]

    def read(grid: Grid, heading: HeaderRow) -> None:
        _read_below(grid, heading, rules, reading)

    if not read_sheets(headed, read, reading, adds_up=isinstance(table, FileTable)):
        names = ", ".join(_(column.label) for column in table.keys)
        why = _(
            "we could not find these column headings: {columns}. Add them above the figures",
            columns=names,
        )
        reading.problems.append(Problem(name, None, "", None, why))


def read_sheets(
    headed: Sequence[tuple[Grid, HeaderRow | None]],
    read: Callable[[Grid, HeaderRow], object],
    reading: ParsedImport,
    *,
    adds_up: bool,
) -> bool:
    """Read each of a file's sheets that has the headings, and tell whether any has them."""
    if not any(heading for _grid, heading in headed):
        return False
    sheets, summaries = without_summaries(headed, reading, adds_up=adds_up)
    start = len(reading.batches)
    before = None
    for grid, heading in sheets:
        if heading:
            read(grid, before := heading)
        elif adds_up and before and _continues(grid, before):
            cause = _(
                "This sheet has no headings, but its rows are like those of the sheet before. It "
                "may have more data, or be a summary."
            )
            if reading.ask(DOUBTFUL_ROWS, cause, grid.place) == "read":
                read(grid, replace(before, row=-1))
        elif any(text_of(cell) for row in grid.rows for cell in row):
            text = _("{file} has different headings, so it was skipped.", file=grid.place)
            (reading.warn if adds_up else reading.notice)(text)
    if adds_up:
        batches = reading.batches[start:]
        drop_repeated_sheet(batches, reading)
        compare_stated_totals(sheets, summaries, batches, reading)
    return True


def _continues(grid: Grid, heading: HeaderRow) -> bool:
    """Tell whether a sheet starts with a row that has a figure under each of these headings."""
    first = next((row for row in grid.rows if any(map(text_of, row))), [])
    needed = [at for at, column in enumerate(heading.columns) if column and not column.optional]
    return all(at < len(first) and re.search(r"\d", text_of(first[at])) for at in needed)


def _read_as_books(grids: Sequence[Grid], rules: SheetRules, reading: ParsedImport) -> bool:
    """Read a file's sheets, and tell whether any is meant as a book."""
    headed = [(grid, find_heading(grid)) for grid in grids]
    sheets, _summaries = without_summaries(headed, reading, adds_up=False)
    read = [_read_as_book(grid, heading, rules, reading) for grid, heading in sheets]
    return any(read)


def _read_as_book(
    grid: Grid, heading: HeaderRow | None, rules: SheetRules, reading: ParsedImport
) -> bool:
    """Read a sheet as whichever book it is. Return False if it is not meant as a book."""
    if heading:
        _read_below(grid, heading, rules, reading)
        return True
    if not any(text_of(cell) for row in grid.rows for cell in row):
        return False
    named = any(book_called(name, exactly=False) for name in grid.names)
    if named or any(known_headings(row) >= 3 and "crop_year" in row for row in grid.rows[:1]):
        reading.problems.append(Problem(grid.place, None, "", None, _not_a_book()))
        return True
    reading.notice(_("{file} is not a book, so it was skipped.", file=grid.place))
    return False


def _read_below(grid: Grid, heading: HeaderRow, rules: SheetRules, reading: ParsedImport) -> None:
    keep_sheet(grid, heading, reading, None)
    if _check_heading(heading, grid, reading):
        list_titles(grid, heading, reading)
        read_sheet(grid, heading, rules, reading)


def _check_heading(heading: HeaderRow, grid: Grid, reading: ParsedImport) -> bool:
    """Report repeated, misspelt and missing columns, and tell whether the sheet can be read."""
    book, faults = heading.book, {}
    absent = {slug(column.name): column for column in book.columns if column not in heading.columns}
    for place, column in enumerate(heading.columns):
        name = heading.titles[place]
        if column and column in heading.columns[:place]:
            faults[column.name] = _("this column appears twice")
        elif name and not column:
            if meant := get_close_matches(slug(name), absent, n=1, cutoff=0.85):
                faults[name] = _(
                    "this column is not known; did you mean {column}?", column=absent[meant[0]].name
                )
            else:
                reading.notice(
                    _("{file}: column {column} is not used.", file=grid.place, column=name)
                )
    for column in absent.values():
        if column in book.keys and not column.optional:
            faults[column.name] = missing_text(book)
    reading.problems += [
        Problem(grid.place, heading.row + 1, name, None, fault) for name, fault in faults.items()
    ]
    return not faults


def missing_text(table: Readable) -> str:
    """Say that a file lacks a column that it must have."""
    if isinstance(table, FileTable):
        return _("this column is missing")
    return _("this column is missing, and it is needed to identify each row")


def _not_a_book() -> str:
    return _(
        "we could not find the column headings of any book. The books are {books}",
        books=", ".join(BOOKS),
    )
