"""A sheet as it was saved, before anything is made of it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from sifdesk.office.books.incoming import Original

Rows = list[list[Any]]  # text; a workbook's number, date or truth value; or a class below


class UnreadableFile(Exception):
    """A file cannot be read at all. The message says why, and what to do."""


class NoSheets(UnreadableFile):
    """A web page or an XML file holds no table."""


@dataclass(frozen=True)
class Percent:
    """A number that is shown as a percentage. The value of 25% is 25."""

    value: Decimal

    def __str__(self) -> str:
        return f"{self.value:f}%"


@dataclass(frozen=True)
class Formatted:
    """A number whose format shows it scaled, with a unit, or as a code such as 000-0301."""

    value: Decimal  # as stored
    shown: str
    unit: str = ""
    scale: int = 0  # the power of ten by which the value is divided to be shown

    def __str__(self) -> str:
        return self.shown


@dataclass(frozen=True)
class NoValue:
    """A formula that gave an error, or that was never calculated."""

    text: str
    uncalculated: bool = False

    def __str__(self) -> str:
        return self.text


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
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)  # indexes of hidden or filtered rows
    hidden_columns: set[int] = field(default_factory=set)
    skipped: dict[int, list[object]] = field(default_factory=dict)  # hidden rows left out
    from_1904: bool = False  # whether its dates count their days from 1904, as a Mac's once did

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
