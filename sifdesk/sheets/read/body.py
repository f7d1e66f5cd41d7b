"""The rows below a sheet's headings."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from sifdesk.office.books.incoming import ColumnCells
from sifdesk.office.core.columns import Column
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.headings import HeaderRow


def row_text(row: Sequence[object]) -> str:
    """Return a row's cells on one line."""
    return "  ·  ".join(filter(None, map(text_of, row)))


@dataclass
class Body:
    """The rows below a sheet's headings, and how to read them. A run of empty rows is one row."""

    grid: Grid
    heading: HeaderRow
    rows: Sequence[Sequence[object]]  # each at least as wide as the heading
    numbers: Sequence[int]  # of each in the sheet
    by_place: Sequence[Sequence[object]]  # the same cells, a column at a time
    summed: Mapping[int, Column]  # the columns that a total adds up, by place
    read_figures: Callable[[], dict[int, ColumnCells]]  # of those columns
    repeats: bool  # whether several rows may be for one thing, as a weighbridge's loads are
    kept: Collection[int] = field(default_factory=set)  # rows that the clerk says are records
    set_aside: Collection[int] = field(default_factory=set)  # no question is asked about these

    def number(self, index: int) -> int:
        return self.numbers[index]

    @cached_property
    def figures(self) -> dict[int, ColumnCells]:
        return self.read_figures()
