"""Applies a clerk's corrections to a sheet as it is read."""

from sifdesk.language import _
from sifdesk.language.dates import read_crop_year
from sifdesk.language.numbers import Unreadable
from sifdesk.office.books.edits import AppliedEdit, Edit
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.read.body import row_text
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.headings import HeaderRow


def apply_edits(
    grid: Grid, heading: HeaderRow, reading: ParsedImport, crop_year: int | None
) -> list[Edit]:
    """Write the corrected cells into the grid, and return every edit that holds for this sheet."""
    edits = []
    for edit in (edit for edit in reading.edits if edit.file == grid.place):
        in_body = heading.row + 1 < edit.row <= len(grid.rows)
        if in_body and row_text(grid.rows[edit.row - 1]) == edit.seen:
            edits.append(edit)
        else:
            text = _(
                "{file}, row {row} has changed since you saw it, so your correction was not "
                "applied.",
                file=edit.file,
                row=edit.row,
            )
            reading.warn(text)
    was = {}
    for edit in edits:
        if edit.place is not None:
            row = grid.rows[edit.row - 1]
            row += [""] * (edit.place + 1 - len(row))
            was[edit], row[edit.place] = text_of(row[edit.place]), edit.now
    titles = dict(enumerate(heading.titles))
    reading.applied += [
        AppliedEdit(
            edit,
            heading.book.name,
            "" if edit.place is None else titles.get(edit.place, ""),
            was.get(edit, edit.seen),
            _crop_year(grid.rows[edit.row - 1], heading) or crop_year,
        )
        for edit in edits
    ]
    return edits


def _crop_year(row: list[object], heading: HeaderRow) -> int | None:
    for column, cell in zip(heading.columns, row, strict=False):
        if column and column.field == "crop_year":
            try:
                return read_crop_year(text_of(cell))
            except Unreadable:
                break
    return None
