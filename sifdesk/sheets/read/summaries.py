"""Recognises summary sheets, and compares the totals that stand apart from a file's rows."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.language.numbers import Unreadable
from sifdesk.office.books.file_tables import FileTable
from sifdesk.office.books.incoming import Batch, LeftOut, NonRecord, ParsedImport
from sifdesk.office.books.questions import DOUBTFUL_ROWS, WRONG_TOTAL
from sifdesk.office.core.columns import Column, Kind
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.heading_words import HEADING_ROWS
from sifdesk.sheets.read.body import row_text
from sifdesk.sheets.read.cells import read_cell, text_of
from sifdesk.sheets.read.headings import HeaderRow, book_called
from sifdesk.sheets.read.non_records import difference_text
from sifdesk.sheets.read.row_words import Label, is_carried, label_of, names_a_summary
from sifdesk.sheets.read.sheet import SUMMED

Headed = tuple[Grid, HeaderRow | None]
_LONGEST_SUMMARY = 200  # rows that are searched for a total
_FIGURE = re.compile(r"(?:(?:rs\.?|mur) ?)?\d[\d ,.']*$")


def without_summaries(
    sheets: Sequence[Headed], reading: ParsedImport, *, adds_up: bool
) -> tuple[list[Headed], list[Grid]]:
    """Return a file's sheets less its summaries, and those summaries, which are listed.

    Where rows are added up, a summary that has every heading would count them all twice.
    """
    complete = [grid for grid, heading in sheets if heading and not _lacks_keys(heading)]
    if all(names_a_summary(fold(grid.names[0])) for grid in complete):
        return list(sheets), []
    rest, summaries = [], []
    for grid, heading in sheets:
        named = names_a_summary(fold(grid.names[0]))
        if heading and not _lacks_keys(heading):
            is_summary = named and adds_up
        else:
            has_total = any(label_of(fold(text_of(c))) for row in _start_of(grid) for c in row)
            is_cover = adds_up and heading and not _has_figures_below(grid, heading)
            unnamed = not (heading and _has_names(heading)) and (has_total or bool(is_cover))
            is_summary = (named or unnamed) and not book_called(grid.names[0], exactly=True)
        if is_summary:
            summaries.append(grid)
            reading.left_out.append(LeftOut(grid.place, None, NonRecord.SUMMARY, ""))
            reading.notice(_("{file} is a summary, and is left out.", file=grid.place))
        else:
            rest.append((grid, heading))
    return rest, summaries


def _start_of(grid: Grid) -> Sequence[Sequence[object]]:
    return grid.rows[:_LONGEST_SUMMARY]


def _has_figures_below(grid: Grid, heading: HeaderRow) -> bool:
    places = [at for at, column in enumerate(heading.columns) if column]
    cells = (row[at] for row in grid.rows[heading.row + 1 :] for at in places if at < len(row))
    return any(re.search(r"\d", text_of(cell)) for cell in cells)


def _lacks_keys(heading: HeaderRow) -> bool:
    keys = (key for key in heading.book.keys if not key.optional)
    return not heading.in_layout and any(key not in heading.columns for key in keys)


def _has_names(heading: HeaderRow) -> bool:
    return any(column and column.kind is Kind.NAME for column in heading.columns)


def drop_repeated_sheet(batches: list[Batch], reading: ParsedImport) -> None:
    """Ask about a sheet that adds up to the same as all the others, as a summary or a copy does."""
    sums = [_sums(batch) for batch in batches]
    for batch, own in sorted(zip(batches, sums, strict=True), key=lambda pair: len(pair[0].rows)):
        for column, value in own.items():
            if len(batches) > 1 and 0 < 2 * value == sum(one.get(column, 0) for one in sums):
                cause = _(
                    "This sheet adds up to {sum}, the same as the rest of the file. It may be a "
                    "summary or a copy.",
                    sum=column.shown(value),
                )
                if reading.ask(DOUBTFUL_ROWS, cause, batch.file) != "read":
                    reading.batches.remove(batch)
                    batches.remove(batch)
                    reading.left_out.append(LeftOut(batch.file, None, NonRecord.SUMMARY, ""))
                return


def compare_stated_totals(
    sheets: Sequence[Headed], summaries: Sequence[Grid], batches: list[Batch], reading: ParsedImport
) -> None:
    """Compare a file's rows with a total in its title, its footer or a summary sheet.

    Such a total is under no heading, so this needs a table with one column of figures.
    """
    columns = {column for batch in batches for column in _summed(batch)}
    if len(columns) != 1 or reading.problems or not isinstance(batches[0].book, FileTable):
        return
    (column,) = columns
    sums = [_sums(batch).get(column, 0) for batch in batches]
    count = sum(len(batch.rows) for batch in batches)
    lines = [(g.place, n, row) for g in summaries for n, row in enumerate(_start_of(g), 1)]
    for grid, heading in sheets:
        above = grid.rows[: min(heading.row, HEADING_ROWS)] if heading and heading.row > 0 else []
        lines += [(grid.place, number, row) for number, row in enumerate(above, 1)]
        lines += [
            (one.file, one.row, grid.rows[one.row - 1])
            for one in reading.left_out
            if one.file == grid.place and one.row and not one.figures and one.why is NonRecord.TOTAL
        ]
    stated = [
        (place, number, value)
        for place, number, row in lines
        for value in _totals_in(row, column)
        if column.written(value).partition(".")[0] != str(count) or value in sums
    ]
    if stated and not {value for _place, _number, value in stated} & {*sums, sum(sums)}:
        place, number, value = max(stated, key=lambda one: one[2])
        reading.ask(WRONG_TOTAL, difference_text(column, value, sum(sums)), place, number)


def _totals_in(row: Sequence[object], column: Column) -> Iterator[int]:
    """Yield the figures of a row that is labelled as a total, and as nothing else."""
    texts = [fold(text_of(cell)) for cell in row]
    labels = [_FIGURE.sub("", text) for text in texts]
    if not any(label_of(label) is Label.ALONE and not is_carried(label) for label in labels):
        return
    for cell, text, label in zip(row, texts, labels, strict=True):
        figure = _FIGURE.search(text)
        if figure and not re.fullmatch(r"20\d\d", figure[0]):
            try:
                whole_cell = not label and isinstance(cell, int | float | Decimal)
                yield read_cell(column, cell if whole_cell else figure[0])
            except Unreadable:
                continue


def _summed(batch: Batch) -> list[Column]:
    return [c for c in batch.cells if c.kind is Kind.NUMBER and c.measure in SUMMED]


def _sums(batch: Batch) -> dict[Column, int]:
    return {
        column: sum(cell for cell in batch.cells[column] if isinstance(cell, int))
        for column in _summed(batch)
    }


def list_titles(grid: Grid, heading: HeaderRow, reading: ParsedImport) -> None:
    """List the rows above the headings as left out."""
    for number, row in enumerate(grid.rows[: max(heading.row, 0)], 1):
        texts = set(filter(None, map(text_of, row)))
        if texts and not texts & set(heading.titles):
            reading.left_out.append(LeftOut(grid.place, number, NonRecord.NOTE, row_text(row)))
