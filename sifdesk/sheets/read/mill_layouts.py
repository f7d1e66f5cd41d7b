"""Reads a file in its sender's own layout: other headings, other units, a value left out."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from pathlib import Path

from xlsxwriter.utility import xl_col_to_name

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _, ngettext
from sifdesk.language.folding import fold
from sifdesk.language.numbers import Unreadable
from sifdesk.law.quantities import Measure, plain
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.edits import Edit
from sifdesk.office.books.file_tables import FileTable, Readable
from sifdesk.office.books.incoming import BAD, ParsedImport
from sifdesk.office.core.columns import Column
from sifdesk.office.core.validation import Problem
from sifdesk.office.imports.mill_layouts import AREA_REPEATS, ARPENTS, KILOGRAMS, Layout
from sifdesk.office.register.arpents import read_area
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.heading_words import HEADING_ROWS
from sifdesk.sheets.formats.open_file import files_in
from sifdesk.sheets.read.books import missing_text, read_sheets
from sifdesk.sheets.read.cells import read_cell, text_of
from sifdesk.sheets.read.headings import HeaderRow
from sifdesk.sheets.read.sheet import OtherUnit, SheetRules, read_sheet
from sifdesk.sheets.read.summaries import list_titles
from sifdesk.sheets.read.weighbridge import add_up_loads

UNIT_WORDS = {ARPENTS: r"(a|arp|arpents?)\.?", KILOGRAMS: r"(kgs?|kilos?|kilogram(me)?s?)\.?"}
_ARPENTS_AND_PERCHES = re.compile(r"(\d{1,6}) ?a ?(\d\d?) ?p", re.IGNORECASE)


def read_in_layout(
    paths: Sequence[Path],
    layout: Layout,
    progress: Progress = no_progress,
    answers: Mapping[str, str] | None = None,
    edits: Sequence[Edit] = (),
    table: Readable | None = None,
    tidy: Callable[[object], object] | None = None,
) -> ParsedImport:
    """Read files in a saved layout, and convert them to our own columns and units.

    `table` is needed only if the layout is not of one of the books.
    """
    reading, table = ParsedImport(answers=answers or {}, edits=edits), table or BOOKS[layout.book]
    rules = _rules_of(layout, table, _fixed_values(layout, table, reading), tidy)
    for name, title in layout.sources.items():
        if list(layout.sources.values()).count(title) > 1:
            fault = _("{heading} is matched to more than one column", heading=title)
            reading.problems.append(Problem("", None, _(table.column(name).label), None, fault))
    if len(set(layout.sources.values())) < len(layout.sources):
        return reading
    lines: dict[tuple[object, ...], list[tuple[str, int | None]]] = defaultdict(list)

    def read(grid: Grid, heading: HeaderRow) -> None:
        list_titles(grid, heading, reading)
        rows = read_sheet(grid, heading, rules, reading)
        for number, row in (
            zip(reading.batches[-1].rows, rows, strict=True) if rules.repeats else ()
        ):
            lines[tuple(row)].append((grid.place, number))

    adds_up = rules.repeats or isinstance(table, FileTable)
    for name, chosen, grids in files_in(paths, reading, layout.encoding, progress):
        headed = [(grid, heading_in(grid, layout, table)) for grid in grids]
        if read_sheets(headed, read, reading, adds_up=adds_up):
            continue
        if chosen:
            reading.problems.append(Problem(name, None, "", None, _no_headings_text(layout)))
        else:
            reading.notice(_("{file} has different headings, so it was skipped.", file=name))
    if not reading.batches and not reading.problems:
        reading.problems.append(Problem("", None, "", None, _no_headings_text(layout)))
    if layout.add_up and reading.batches:
        if repeats := [place for places in lines.values() for place in places[1:]]:
            text = ngettext(
                "{count} line repeats another in every cell, and is counted again.",
                "{count} lines repeat another in every cell, and are counted again.",
                len(repeats),
            )
            reading.warn(reading.placed(*repeats[0], "", text))
        reading.loads = reading.batches
        reading.batches = add_up_loads(reading, layout.add_up)
        if not lines and not reading.problems:
            reading.problems.append(
                Problem("", None, "", None, _("None of the files has any rows."))
            )
    for batch in (
        *reading.batches,
        *reading.loads,
    ):  # only now, so that a sum of arpents is rounded once
        batch.cells = {
            column: [v if v in (BAD, None) else read_area(f"{plain(v, 4)}A") for v in cells]
            if layout.units.get(column.name) == ARPENTS and column.name in layout.sources
            else cells
            for column, cells in batch.cells.items()
        }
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


def heading_in(grid: Grid, layout: Layout, table: Readable | None = None) -> HeaderRow | None:
    """Find the row of a sheet that has all the layout's headings."""
    book = table or BOOKS[layout.book]
    wanted = {fold(title): book.column(name) for name, title in layout.sources.items()}
    for row in range(min(len(grid.rows), HEADING_ROWS)) if layout.headed else [-1]:
        titles = titles_at(grid, row)
        if wanted and wanted.keys() <= set(map(fold, titles)):
            return HeaderRow(book, row, [wanted.get(fold(title)) for title in titles], titles, True)
    return None


def _fixed_values(layout: Layout, book: Readable, reading: ParsedImport) -> dict[Column, object]:
    """Read the values that the layout gives for every row, and report a missing key."""
    values = {}
    for column in book.columns:
        if column.name in layout.values:
            text = layout.values[column.name]
            try:
                values[column] = read_cell(column, text)
            except Unreadable as error:
                values[column] = BAD
                reading.problems.append(Problem("", None, _(column.label), text, str(error)))
                continue
            reading.warn(  # last year's crop year must not slip through
                _(
                    "{column} is {value} for every row, as the layout says.",
                    column=_(column.label),
                    value=column.shown(values[column]) or "–",
                )
            )
        elif column in book.keys and not column.optional and column.name not in layout.sources:
            values[column] = BAD
            reading.problems.append(Problem("", None, _(column.label), None, missing_text(book)))
    return values


def _rules_of(
    layout: Layout,
    table: Readable,
    fixed: dict[Column, object],
    tidy: Callable[[object], object] | None,
) -> SheetRules:
    units = {
        column: OtherUnit(
            unit, _in_unit(column, unit), UNIT_WORDS[unit], partial(_without_unit, unit=unit)
        )
        for column in table.columns
        if (unit := layout.units.get(column.name))
    }
    repeated = [table.column("area_harvested")] if layout.add_up == AREA_REPEATS else []
    return SheetRules(
        layout.decimal_mark,
        layout.month_first,
        tidy,
        layout.to_json(),
        units,
        fixed,
        bool(layout.add_up),
        repeated,
    )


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
        "we could not find the headings that this layout expects: {headings}",
        headings=", ".join(layout.sources.values()) or "–",
    )
