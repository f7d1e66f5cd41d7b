"""Builds a file's sheets cell by cell, within the limits."""

from sifdesk.sheets.formats import limits
from sifdesk.sheets.formats.grid import Grid, Merge, Rows


class SheetBuilder:
    """Collects sheets. Cells go into the one that was started last, whose `place` is its title."""

    def __init__(self) -> None:
        self.sheets: list[Grid] = []
        self._merges: list[Merge] = []
        self._cells = self._text = self._width = 0

    @property
    def sheet(self) -> Grid:
        return self.sheets[-1]

    def start(self, title: str, rows: Rows | None = None, *, hidden: bool = False) -> Grid:
        """Start a sheet, with the rows that a library has read of it."""
        limits.check_parts(len(self.sheets) + 1)
        self._cells += len(self.sheet.rows) * self._width if self.sheets else 0
        self._merges, self._width = [], max(map(len, rows or ()), default=0)
        empty = [""] * self._width
        for row in filter(empty.__eq__, rows or ()):
            row.clear()
        self.sheets.append(Grid(title, (title,), rows or [], merges=self._merges, hidden=hidden))
        return self.sheet

    def put(self, row: int, place: int, cell: object) -> None:
        """Set the cell at these indexes, making room for it."""
        rows = self.sheet.rows
        if row < 0 or place < 0:
            raise ValueError(row, place)
        if row >= len(rows) or place >= self._width:
            self._width = max(self._width, place + 1)
            limits.check_extent(max(len(rows), row + 1), self._width, self._cells)
            rows += [[] for _row in range(len(rows), row + 1)]
        if isinstance(cell, str):
            self._text += len(cell)
            limits.check_text(self._text)
        rows[row] += [""] * (place + 1 - len(rows[row]))
        rows[row][place] = cell

    def merge(self, top: int, bottom: int, left: int) -> None:
        self._merges.append(Merge(top, bottom, left))

    def hide_columns(self, first: int, end: int) -> None:
        self.sheet.hidden_columns.update(range(max(first, 0), min(end, limits.MOST_COLUMNS)))

    def hide_rows(self, first: int, count: int = 1) -> None:
        """Mark rows as hidden, as far as they have been read: the empty rest may be hidden too."""
        self.sheet.hidden_rows.update(range(first, min(first + count, len(self.sheet.rows))))
