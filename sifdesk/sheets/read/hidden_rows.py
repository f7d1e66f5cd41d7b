"""Rows and columns that the sender hid. Only a person can say whether they were meant."""

from sifdesk.language import _, ngettext
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.books.questions import HIDDEN_ROWS
from sifdesk.sheets.formats.grid import Grid, Merge
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.headings import HeaderRow

_LISTED = 8


def settle_hidden_rows(grid: Grid, heading_row: int, reading: ParsedImport) -> None:
    """Ask about hidden rows below the headings, and move them to `grid.skipped` if told to."""
    hidden = sorted(
        at for at in grid.hidden_rows if at > heading_row and any(map(text_of, grid.rows[at]))
    )
    if not hidden:
        return
    numbers = [str(at + 1) for at in hidden[:_LISTED]] + ["…"] * (len(hidden) > _LISTED)
    cause = ngettext(
        "Row {rows} is hidden or filtered out, so the sender may not have meant it.",
        "{count} rows are hidden or filtered out ({rows}), so the sender may not have meant them.",
        len(hidden),
        rows=", ".join(numbers),
    )
    if reading.ask(HIDDEN_ROWS, cause, grid.place) != "skip":
        return
    grid.merges = [_from_first_shown_row(grid, merge) for merge in grid.merges]
    for at in hidden:
        grid.skipped[at], grid.rows[at] = grid.rows[at], []


def warn_of_hidden_columns(grid: Grid, heading: HeaderRow, reading: ParsedImport) -> None:
    """Point out each hidden column that is read."""
    for at, column in enumerate(heading.columns):
        if column and at in grid.hidden_columns:
            text = _("This column is hidden, but it is read. Check that the sender meant it.")
            reading.warn(reading.placed(grid.place, None, column.name, text))


def _from_first_shown_row(grid: Grid, merge: Merge) -> Merge:
    """Move a merged cell's value out of a hidden row, since it still shows in the rows below."""
    top, bottom, left = merge
    rows = range(top, min(bottom + 1, len(grid.rows)))
    shown = next((at for at in rows if at not in grid.hidden_rows), top)
    if shown != top and left < len(grid.rows[top]):
        grid.rows[shown] += [""] * (left + 1 - len(grid.rows[shown]))
        grid.rows[shown][left] = grid.rows[top][left]
    return Merge(shown, bottom, left)
