"""From files and folders to batches of rows, with every fault found on the way."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from sifdesk.errors import Progress, quietly
from sifdesk.language import _
from sifdesk.language.folding import slug
from sifdesk.office.batches import Batch, Problem, Reading
from sifdesk.office.books import BOOKS
from sifdesk.office.columns import Kind
from sifdesk.sheets.cells import text_of
from sifdesk.sheets.columns import ColumnReader
from sifdesk.sheets.grid import Grid, UnreadableFile
from sifdesk.sheets.headings import Heading, book_called, find_heading, known_headings
from sifdesk.sheets.text_files import text_grid
from sifdesk.sheets.workbooks import workbook_grids

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_UNIT = re.compile(r"[(\[]?(ha|hectares?|t|tonnes?|t/ha|rs\.?|mur|%|-|)[)\]]?", re.IGNORECASE)
_TOTAL = re.compile(r"\s*(grand |sub-?|sous-)?tota(ls?|ux)\b", re.IGNORECASE)


def read_books(
    paths: Sequence[Path], decimal_mark: str | None = None, progress: Progress = quietly
) -> Reading:
    reading = Reading()
    files = list(_files(paths, reading))
    names = [file.name for file, _chosen in files]
    for done, (file, chosen) in enumerate(files):
        progress(_("Reading {file}", file=file.name), done, len(files))
        name = file.name if names.count(file.name) == 1 else f"{file.parent.name}/{file.name}"
        name = name.encode(errors="replace").decode()
        try:
            grids = _grids(file, name)
        except UnreadableFile as error:
            reading.problems.append(Problem(name, None, "", None, str(error)))
            continue
        read = [read_grid(grid, decimal_mark, reading) for grid in grids]
        if chosen and not any(read):
            reading.problems.append(Problem(name, None, "", None, _not_a_book()))
    if not reading.batches and not reading.problems:
        place = ", ".join(path.name for path in paths)
        reading.problems.append(Problem(place, None, "", None, _("there is no book here")))
    return reading


def read_grid(grid: Grid, decimal_mark: str | None, reading: Reading) -> bool:
    """False if the sheet is not meant as a book."""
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
    if grid.notice:
        reading.notices.append(grid.notice)
    if _heading_is_sound(heading, grid, reading):
        numbers, rows = _body(heading, grid, reading)
        by_place: list[Any] = list(zip(*rows, strict=True)) or [()] * len(heading.columns)
        cells = {column: by_place[at] for at, column in enumerate(heading.columns) if column}
        reader = ColumnReader(grid.place, numbers, cells, decimal_mark, reading)
        values = {column: reader.read(column) if rows else [] for column in cells}
        reading.batches.append(Batch(heading.book, grid.place, numbers, values))
    return True


def _files(paths: Sequence[Path], reading: Reading) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether it was chosen by itself rather than found in a folder."""
    for path in dict.fromkeys(paths):
        if not path.is_dir():
            yield path, True
            continue
        try:
            inside = sorted(path.iterdir())
        except OSError as error:
            reading.problems.append(Problem(path.name, None, "", None, _cannot_open(error)))
            continue
        for file in inside:
            hidden = file.name.startswith((".", "~$"))  # Excel's locks, and a Mac's side files
            if file.suffix.lower().strip() in SUFFIXES and file.is_file() and not hidden:
                yield file, False


def _grids(file: Path, name: str) -> list[Grid]:
    try:
        content = file.read_bytes()
    except OSError as error:
        raise UnreadableFile(_cannot_open(error)) from error
    if content.startswith(_WORKBOOK_MARKS):
        return workbook_grids(content, name, file.stem)
    return [text_grid(content, name, file.stem)]


def _heading_is_sound(heading: Heading, grid: Grid, reading: Reading) -> bool:
    book, faults = heading.book, {}
    absent = {slug(column.name): column for column in book.columns if column not in heading.columns}
    for place, column in enumerate(heading.columns):
        name = text_of(grid.rows[heading.row][place])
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


def _body(heading: Heading, grid: Grid, reading: Reading) -> tuple[list[int], list[list[Any]]]:
    """The rows that hold records, all as wide as the heading, and their numbers."""
    header = grid.rows[heading.row]
    width = len(header)
    headed = max(place for place, cell in enumerate(header) if text_of(cell)) + 1
    first = next(place for place, column in enumerate(heading.columns) if column)
    numbers, rows = [], []
    for number, row in enumerate(grid.rows[heading.row + 1 :], heading.row + 2):
        lead = row[first] if len(row) == width == headed else None
        if not (isinstance(lead, str) and lead[:1].isdigit()):  # most rows need no second look
            texts = [text_of(cell) for cell in row]
            if not any(texts) or row == header:
                continue
            texts += [""] * (width - len(row))
            if _is_total(texts, heading):
                reading.notices.append(
                    _("{file}, row {row}: totals are passed over.", file=grid.place, row=number)
                )
                continue
            if number == heading.row + 2 and all(map(_UNIT.fullmatch, texts)):
                continue  # the units, under their headings
            if any(texts[headed:]):
                fault = _("there are more cells than headings; quote any that holds a separator")
                reading.problems.append(Problem(grid.place, number, "", None, fault))
                continue
            row = [*row, *[""] * width][:width]
        numbers.append(number)
        rows.append(row)
    return numbers, rows


def _is_total(texts: Sequence[str], heading: Heading) -> bool:
    """A row that starts with "Total" and could not be a record, as that of a firm might."""
    place = next(place for place, text in enumerate(texts) if text)
    if not _TOTAL.match(texts[place]):
        return False
    return any(
        column and not column.optional and (not text or (at == place and column.kind is Kind.YEAR))
        for at, (column, text) in enumerate(zip(heading.columns, texts, strict=False))
    )


def _not_a_book() -> str:
    return _("no row names the columns of a book; the books are {books}", books=", ".join(BOOKS))


def _cannot_open(error: OSError) -> str:
    return _("cannot be opened: {cause}", cause=error.strerror or str(error))
