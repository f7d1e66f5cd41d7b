"""Reads a file in its sender's own layout: other headings, other units, a value left out."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from xlsxwriter.utility import xl_col_to_name

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _, ngettext
from sifdesk.language.folding import fold
from sifdesk.language.numbers import Unreadable
from sifdesk.law.quantities import Measure, plain
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.incoming import BAD, Batch, ParsedImport
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.validation import Problem
from sifdesk.office.imports.mill_layouts import ARPENTS, KILOGRAMS, Layout
from sifdesk.office.register.arpents import read_area
from sifdesk.sheets.formats.grid import Grid, Rows
from sifdesk.sheets.formats.heading_words import HEADING_ROWS
from sifdesk.sheets.formats.open_file import files_in
from sifdesk.sheets.read.books import body_of, note_heading
from sifdesk.sheets.read.cells import read_cell, text_of
from sifdesk.sheets.read.columns import ColumnReader
from sifdesk.sheets.read.headings import UNIT, HeaderRow
from sifdesk.sheets.read.weighbridge import add_up_loads

UNIT_WORDS = {ARPENTS: r"(a|arp|arpents?)\.?", KILOGRAMS: r"(kgs?|kilos?|kilogram(me)?s?)\.?"}
TOTAL_LABEL = r"(grand |sub[- ]?|sous[- ])?tota(ls?|ux)( general)?"
_ARPENTS_AND_PERCHES = re.compile(r"(\d{1,6}) ?a ?(\d\d?) ?p", re.IGNORECASE)


def read_in_layout(
    paths: Sequence[Path],
    layout: Layout,
    progress: Progress = no_progress,
    answers: Mapping[str, str] | None = None,
) -> ParsedImport:
    """Read files in a saved layout, and convert them to the book's own columns and units."""
    reading = ParsedImport(answers=answers or {})
    values = _fixed_values(layout, reading)
    for name, title in layout.sources.items():
        if list(layout.sources.values()).count(title) > 1:
            fault = _("{heading} is matched to more than one column", heading=title)
            reading.problems.append(Problem("", None, name, None, fault))
    if len(set(layout.sources.values())) < len(layout.sources):
        return reading
    lines: Counter[tuple[object, ...]] = Counter()
    for name, chosen, grids in files_in(paths, reading, layout.encoding, progress):
        headings = [heading_in(grid, layout) for grid in grids]
        for grid, heading in zip(grids, headings, strict=True):
            if heading:
                note_heading(grid, heading, reading, layout.to_json())
                lines.update(_read_sheet(grid, heading, layout, values, reading))
            elif grid.rows and (any(headings) or not chosen):
                text = _("{file} is not in this layout, and is passed over.", file=grid.place)
                reading.notices.append(text)
        if chosen and not any(headings):
            reading.problems.append(Problem(name, None, "", None, _no_headings_text(layout)))
    if not reading.batches and not reading.problems:
        reading.problems.append(Problem("", None, "", None, _no_headings_text(layout)))
    if layout.add_up and reading.batches:
        if twice := lines.total() - len(lines):
            text = ngettext(
                "{count} line repeats another in every cell, and is counted again.",
                "{count} lines repeat another in every cell, and are counted again.",
                twice,
            )
            reading.notices.append(text)
        reading.batches = add_up_loads(reading, layout.add_up)
        if not lines and not reading.problems:
            reading.problems.append(Problem("", None, "", None, _("No file has rows.")))
    for batch in reading.batches:  # only now, so that a sum of arpents is rounded once
        for column, cells in batch.cells.items():
            if layout.units.get(column.name) == ARPENTS and column.name in layout.sources:
                cells[:] = [v if v in (BAD, None) else read_area(f"{plain(v, 4)}A") for v in cells]
    return reading


def titles_at(grid: Grid, row: int) -> list[str]:
    """Return a row's headings, numbering any that repeat. Row -1 gives the columns' letters."""
    if row < 0:
        return [xl_col_to_name(at) for at in range(max(map(len, grid.rows), default=0))]
    own, above = grid.rows[row], grid.rows[row - 1] if row else []
    titles, seen = [], Counter[str]()
    for place in range(max(len(own), len(above))):
        texts = (text_of(cells[place]) for cells in (own, above) if place < len(cells))
        title = " ".join(next(filter(None, texts), "").split())  # above, if merged downwards
        seen[fold(title)] += 1
        titles.append(f"{title} ({n})" if title and (n := seen[fold(title)]) > 1 else title)
    return titles


def heading_in(grid: Grid, layout: Layout) -> HeaderRow | None:
    """Find the row of a sheet that has all the layout's headings."""
    book = BOOKS[layout.book]
    wanted = {fold(title): book.column(name) for name, title in layout.sources.items()}
    for row in range(min(len(grid.rows), HEADING_ROWS)) if layout.headed else [-1]:
        titles = titles_at(grid, row)
        if wanted and wanted.keys() <= set(map(fold, titles)):
            return HeaderRow(book, row, [wanted.get(fold(title)) for title in titles], titles)
    return None


def _fixed_values(layout: Layout, reading: ParsedImport) -> dict[Column, object]:
    """Read the values that the layout gives for every row, and report a missing key."""
    book, values = BOOKS[layout.book], {}
    for column in book.columns:
        if column.name in layout.values:
            text = layout.values[column.name]
            try:
                values[column] = read_cell(column, text)
            except Unreadable as error:
                values[column] = BAD
                reading.problems.append(Problem("", None, column.name, text, str(error)))
                continue
            reading.notices.append(
                _(
                    "{column} is {value} for every row, as the layout says.",
                    column=_(column.label),
                    value=column.shown(values[column]) or "–",
                )
            )
        elif column in book.keys and not column.optional and column.name not in layout.sources:
            values[column] = BAD
            fault = _("this column is missing; it says which row is meant")
            reading.problems.append(Problem("", None, column.name, None, fault))
    return values


def _read_sheet(
    grid: Grid,
    heading: HeaderRow,
    layout: Layout,
    fixed: dict[Column, object],
    reading: ParsedImport,
) -> list[tuple[object, ...]]:
    """Add a sheet's batch to the reading, and return its lines with all their cells."""
    grid = replace(grid, rows=_without_subtotals(grid, heading, layout, reading))
    numbers, rows = body_of(heading, grid, reading)
    cells, ours = {}, {}
    for place, column in enumerate(heading.columns):
        if column:
            unit = layout.units.get(column.name, "")
            theirs = _in_unit(column, unit)
            cells[theirs], ours[theirs] = [_without_unit(row[place], unit) for row in rows], column
    reader = ColumnReader(
        grid.place, numbers, cells, layout.decimal_mark, reading, month_first=layout.month_first
    )
    values = {ours[column]: reader.read(column) if rows else [] for column in cells}
    values |= {column: [value] * len(rows) for column, value in fixed.items()}
    reading.batches.append(Batch(heading.book, grid.place, numbers, values))
    return list(map(tuple, rows))


def _without_subtotals(
    grid: Grid, heading: HeaderRow, layout: Layout, reading: ParsedImport
) -> Rows:
    """Return the rows with totals and units blanked out, since a subtotal can pass for a load."""
    rows, totals = list(grid.rows), []
    names = [at for at, c in enumerate(heading.columns) if c and c.kind is Kind.NAME]
    units = [UNIT_WORDS.get(layout.units.get(c.name, "")) if c else ".*" for c in heading.columns]
    for index in range(heading.row + 1, len(rows)):
        texts = [fold(cell) if isinstance(cell, str) else text_of(cell) for cell in rows[index]]
        if index == heading.row + 1 and all(
            re.fullmatch(rf"[(\[]?({unit})?[)\]]?", text) if unit else UNIT.fullmatch(text)
            for unit, text in zip(units, texts, strict=False)
        ):
            rows[index] = []
        elif any(
            re.search(
                rf"\b{TOTAL_LABEL}\b" if at in names else rf"^{TOTAL_LABEL}( \S*\d\S*)? ?:?$", text
            )
            for at, text in enumerate(texts)
            if "tota" in text
        ):
            rows[index] = []
            totals.append(index + 1)
    if totals:
        reading.notices.append(
            ngettext(
                "{file}: the totals in row {row} are passed over.",
                "{file}: {count} rows of totals are passed over, starting with row {row}.",
                len(totals),
                file=grid.place,
                row=totals[0],
            )
        )
    return rows


def _in_unit(column: Column, unit: str) -> Column:
    """Return the column as which figures in this unit are read.

    A count of kilograms is what we store, and arpents have the four decimals of hectares.
    """
    return replace(column, measure=Measure.COUNT) if unit == KILOGRAMS else column


def _without_unit(cell: object, unit: str) -> object:
    if not unit or not isinstance(cell, str):
        return cell
    text = text_of(cell)
    if unit == ARPENTS and (both := _ARPENTS_AND_PERCHES.fullmatch(text)):
        return int(both[1]) + Decimal(both[2]) / 100
    if unit == ARPENTS and "h" in text.lower():
        return f"{text} ({_('arpents')})"  # hectares among arpents must not pass for a number
    return re.sub(rf"(?<=\d)\s*{UNIT_WORDS[unit]}$", "", text, flags=re.IGNORECASE)


def _no_headings_text(layout: Layout) -> str:
    return _(
        "no row has the headings of this layout: {headings}",
        headings=", ".join(layout.sources.values()) or "–",
    )
