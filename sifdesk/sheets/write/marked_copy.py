"""A copy of the sheets that were read, with each bad cell marked. It can be imported again."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.books.incoming import Original, ParsedImport
from sifdesk.office.core.columns import Kind
from sifdesk.office.core.validation import Problem
from sifdesk.sheets.formats.grid import Formatted, Grid, Percent
from sifdesk.sheets.formats.open_file import grids_of
from sifdesk.sheets.formats.table_writer import Workbook, workbook
from sifdesk.sheets.read.cells import day_in, text_of

Look = Mapping[str, object]
_BAD = {"bg_color": "#ffc7ce", "font_color": "#9c0006", "border": 2, "bold": True}


def write_marked_copy(reading: ParsedImport, problems: Sequence[Problem], path: Path) -> None:
    """Write a workbook of the sheets that were read, with each problem beside its row."""
    if path.suffix.lower() != ".xlsx":
        raise Refused(_("The marked copy is a workbook: give it a name that ends in .xlsx."))
    files = {original.file: original for original in reading.originals.values()}
    with workbook(path) as book:
        for file in files.values():
            for grid in grids_of(file.content, file.file, file.encoding):
                if original := reading.originals.get(grid.place):
                    _mark(book, grid, original, [p for p in problems if p.file == grid.place])
        if others := [p for p in problems if p.file not in reading.originals]:
            sheet = book.sheet(_("Other errors"))
            sheet.set_column(0, 0, 140)
            for row, problem in enumerate(others):
                book.write(sheet, row, 0, str(problem))


def _mark(book: Workbook, grid: Grid, original: Original, problems: list[Problem]) -> None:
    """Copy one sheet, with its bad cells coloured and a column that says what is wrong.

    That column comes first, because after the last it would hide a row with a cell too many.
    """
    top = original.heading_row
    grid.fill_down({at for c, at in original.columns.items() if c.kind is not Kind.NUMBER}, top)
    titles = grid.rows[top] if top >= 0 else []
    places = {text_of(title): at for at, title in enumerate(titles)}
    places |= {title: at for at, title in enumerate(original.titles) if title}
    places |= {column.name: at for column, at in original.columns.items()}
    dates = {at for column, at in original.columns.items() if column.kind is Kind.DATE}
    faults, bad = defaultdict(list), set()
    for problem in problems:
        row = problem.row - 1 if problem.row else max(top, 0)
        faults[row].append(": ".join(filter(None, (problem.column, problem.fault))))
        if problem.column in places:
            bad.add((row, places[problem.column]))
    sheet, width = book.sheet(grid.names[0]), max(map(len, grid.rows), default=1)
    # Without headings, columns are known by their letters, which must not move.
    notes, shift = (0, 1) if top >= 0 else (width, 0)
    sheet.set_column(shift, width, 18)
    sheet.set_column(notes, notes, 60)
    for row, cells in enumerate(grid.rows):
        for place, cell in enumerate([*cells, *[""] * (width - len(cells))]):
            look: Look = _BAD if (row, place) in bad else {"bold": True} if row == top else {}
            if grid.from_1904 and place in dates:  # the copy counts its days from 1900
                cell = day_in(cell, from_1904=True) or cell
            if isinstance(cell, Percent | Formatted):
                cell, look = _with_format(cell, look)
            book.write(sheet, row, place + shift, cell, **look)
        if row in grid.hidden_rows and row not in faults:
            sheet.set_row(row, None, None, {"hidden": True})
        texts = ([_("What is wrong")] if row == top else []) + faults.get(row, [])
        if texts:
            book.write(sheet, row, notes, "\n".join(texts), font_color="#9c0006", text_wrap=True)
    sheet.freeze_panes(top + 1, 0)


def _with_format(cell: Percent | Formatted, look: Look) -> tuple[object, Look]:
    """Return a number with a format that means what its own did, so the copy reads the same."""
    if isinstance(cell, Percent):
        return float(cell.value / 100), {**look, "num_format": "0.00%"}
    if not cell.scale and cell.value % 1 == 0 and "." not in cell.shown:
        # A code such as 000-0301, or a whole number with its unit.
        code = "".join("0" if c.isdigit() else f"\\{c}" for c in cell.shown)
    else:
        code = f'0.0###{"," * (cell.scale // 3)}" {cell.unit.replace(chr(34), "")}"'
    return float(cell.value), {**look, "num_format": code}
