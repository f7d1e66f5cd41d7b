"""Rows on their way into the books, and what can be wrong with them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple

from sifdesk.office.core.columns import Book, Column
from sifdesk.office.core.validation import Problem

BAD: Final = object()  # a cell whose fault has been reported already


@dataclass
class Batch:
    """One sheet's worth of a book, column by column. It need not have every column."""

    book: Book
    file: str  # empty for a row typed in the window
    rows: Sequence[int | None]  # where each is in the file
    cells: dict[Column, list[Any]]


class Original(NamedTuple):
    """The file that a sheet was in, and how the sheet was read."""

    file: str
    content: bytes
    encoding: str = ""
    layout: str | None = None
    heading_row: int = 0
    columns: Mapping[Column, int] = {}  # where each is


@dataclass
class ParsedImport:
    batches: list[Batch] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    needs_decimal_mark: bool = False  # some number reads two ways, and the user can choose
    doubts_date_order: bool = False  # read with the day first, for want of proof
    doubts_encoding: bool = False
    originals: dict[str, Original] = field(default_factory=dict)  # by a batch's `file`
