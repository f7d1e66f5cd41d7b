"""Rows on their way into the books, as they were read from files or typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple, TypeVar

from sifdesk.office.core.columns import Book, Column
from sifdesk.office.core.validation import Problem
from sifdesk.store.schema import BookRecord

R = TypeVar("R", bound=BookRecord)
BAD: Final = object()  # a cell whose fault has been reported already
ColumnCells = list[Any]  # values of one column's kind, as the database holds them, or BAD


@dataclass
class Batch:
    """One sheet's worth of a book, column by column. It need not have every column."""

    book: Book[Any]
    file: str  # empty for rows typed in the window
    rows: Sequence[int | None]  # each row's number in the file
    cells: dict[Column, ColumnCells]

    @staticmethod
    def of_records(book: Book[R], records: Sequence[R]) -> "Batch":
        """Make a batch of records that were typed in the window."""
        cells = {column: [column.value_in(one) for one in records] for column in book.columns}
        return Batch(book, "", [None] * len(records), cells)


class Original(NamedTuple):
    """The file that a sheet was in, and how the sheet was read."""

    file: str
    content: bytes
    encoding: str = ""
    layout: str | None = None  # the mill's layout, as JSON
    heading_row: int = 0
    columns: Mapping[Column, int] = {}  # the place of each in the sheet


@dataclass
class ParsedImport:
    """All that was read from some files, before it is compared with what is on record."""

    batches: list[Batch] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    needs_decimal_mark: bool = False  # some number reads two ways, and the user can choose
    doubts_date_order: bool = False  # read with the day first, for want of proof
    doubts_encoding: bool = False
    originals: dict[str, Original] = field(default_factory=dict)  # by a batch's `file`
