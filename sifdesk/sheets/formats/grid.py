"""A sheet as it was saved, before anything is made of it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sifdesk.office.books.incoming import Original

Rows = list[list[Any]]  # a cell is text, or a workbook's number, date or truth value


class UnreadableFile(Exception):
    """A file cannot be read at all. The message says why, and what to do."""


class Merge(NamedTuple):
    """Merged cells, by their indexes. The value is in the top left one."""

    top: int
    bottom: int
    left: int


@dataclass
class Grid:
    """The cells of one sheet or text file."""

    place: str  # the file, and the sheet if it is a workbook
    names: tuple[str, ...]  # what it is called, most telling first
    rows: Rows  # rows[0] is row 1
    notice: str = ""
    merges: Sequence[Merge] = ()
    encoding: str = ""  # of a text file that does not show its own
    original: Original | None = None

    def fill_down(self, places: Collection[int], below: int) -> None:
        """Copy each merged cell of these columns into all its rows, after the row `below`."""
        reached: dict[int, int] = {}
        for top, bottom, left in sorted(self.merges):
            if left not in places or not reached.get(left, below) < top < len(self.rows):
                continue
            reached[left] = bottom
            for row in self.rows[top + 1 : bottom + 1] if left < len(self.rows[top]) else ():
                if any(cell != "" for cell in row):
                    row += [""] * (left + 1 - len(row))
                    row[left] = self.rows[top][left]
