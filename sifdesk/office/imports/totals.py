"""The totals of an import beside last year's, and how many stored values it would clear."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Any

from sqlalchemy import Connection, select

from sifdesk.language import _, ngettext
from sifdesk.language.folding import fold
from sifdesk.law.quantities import Measure
from sifdesk.office.books.change_set import Plan, Total
from sifdesk.office.books.incoming import Batch, ParsedImport
from sifdesk.office.core.columns import Book, Column, Kind
from sifdesk.office.imports.mill_layouts import layout_from_json
from sifdesk.store.tables.imports import imported_sheets

_MEASURES = (Measure.HECTARES, Measure.TONNES, Measure.RUPEES)


def totals_of(connection: Connection, reading: ParsedImport) -> list[Total]:
    """Add up each book's rows. Those of its latest year stand beside the year before."""
    totals: list[Total] = []
    for book in dict.fromkeys(batch.book for batch in reading.batches):
        if isinstance(book, Book):
            batches = [batch for batch in reading.batches if batch.book is book]
            totals += _of_book(connection, reading, book, batches)
    return totals


def _of_book(
    connection: Connection, reading: ParsedImport, book: Book[Any], batches: Sequence[Batch]
) -> Iterator[Total]:
    def cells(column: Column) -> list[object]:
        return [c for batch in batches for c in batch.cells.get(column, [None] * len(batch.rows))]

    present = [column for column in book.columns if any(column in b.cells for b in batches)]
    figures = [c for c in present if c.kind is Kind.NUMBER and c.measure in _MEASURES]
    year_column = next((c for c in present if c.kind is Kind.YEAR), None)
    of_rows = cells(year_column) if year_column else []
    years = {year for year in of_rows if isinstance(year, int)}
    if len(years) != 1:
        title = _("{book}, all years", book=_(book.title)) if years else _(book.title)
        yield Total(title, None, sum(len(batch.rows) for batch in batches))
        yield from (Total(title, column, _sum(cells(column))) for column in figures)
    if not year_column or not years:
        return
    year = max(years)
    title, in_year = f"{_(book.title)} {year}", [one == year for one in of_rows]
    name = next((key for key in book.keys if key.kind is Kind.NAME), None)
    table = book.table.c
    query = select(
        table.source_file, table[(name or year_column).field], *(table[c.field] for c in figures)
    )
    stored = connection.execute(query.where(table[year_column.field] == year - 1)).all()
    files = _files_of_the_source(connection, reading, batches, {file for file, *_rest in stored})
    last = [values for file, _name, *values in stored if file in files]
    if not last:  # a first file from this source: take the same holdings or accounts
        names = set(compress(cells(name), in_year)) if name else {year - 1}
        last = [values for _file, named, *values in stored if named in names]
    yield Total(title, None, sum(in_year), len(last) if last else None)
    for at, column in enumerate(figures):
        before = _sum([values[at] for values in last]) if last else None
        yield Total(title, column, _sum(list(compress(cells(column), in_year))), before)


def _files_of_the_source(
    connection: Connection, reading: ParsedImport, batches: Sequence[Batch], files: set[str | None]
) -> set[str | None]:
    """Return the files read in the same layout, or else with the same name but for its digits."""
    layouts = {_layout_name(original.layout) for original in reading.originals.values()} - {""}
    if layouts:
        sheets = connection.execute(select(imported_sheets.c.place, imported_sheets.c.layout))
        return {place for place, layout in sheets if _layout_name(layout) in layouts}
    names = {_without_digits(batch.file) for batch in batches}
    return {file for file in files if file and _without_digits(file) in names}


def _layout_name(stored: str | None) -> str:
    return fold(layout_from_json(stored).name) if stored else ""


def _without_digits(file: str) -> str:
    return re.sub(r"\.[a-z]{3,4}\b|[\W\d_]", "", fold(file))


def _sum(cells: Sequence[object]) -> int:
    return sum(cell for cell in cells if isinstance(cell, int))


def cleared_text(plan: Plan) -> str:
    """Say how many stored values the import leaves empty, or nothing if it clears none."""
    count, labels = 0, dict[str, None]()
    for book in plan.books:
        if optional := [column for column in book.book.columns if column.optional]:
            for before, after in zip(book.before, book.after, strict=True):
                for column in optional:
                    if column.value_in(after) in (None, "") and column.written(
                        column.value_in(before)
                    ):
                        count += 1
                        labels[_(column.label)] = None
    if not count:
        return ""
    return ngettext(
        "This import clears {count} stored value, because its cell is empty: {columns}.",
        "This import clears {count} stored values, because their cells are empty: {columns}.",
        count,
        columns=", ".join(labels),
    )
