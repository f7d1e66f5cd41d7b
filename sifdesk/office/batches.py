"""Rows on their way into the books, and what can be wrong with them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple, NoReturn

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.columns import Book, Column

BAD: Final = object()  # a cell whose fault has been reported already


class Problem(NamedTuple):
    file: str
    row: int | None
    column: str
    value: str | None  # None where the fault is not that of one cell
    expected: str

    @property
    def fault(self) -> str:
        if self.value is None:
            return self.expected
        if not self.value:
            return _("is empty; expected {expected}", expected=self.expected)
        value = self.value if len(self.value) < 80 else self.value[:77] + "…"
        return _('found "{value}"; expected {expected}', value=value, expected=self.expected)

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.row:
            place.append(_("row {row}", row=self.row))
        if self.column:
            place.append(_("column {column}", column=self.column))
        return f"{', '.join(place)}: {self.fault}" if place else self.fault


class BadRows(Refused):
    def __init__(self, problems: Sequence[Problem]) -> None:
        summary = _("Nothing was stored. Errors: {count}.", count=len(problems))
        super().__init__("\n".join([*map(str, problems), summary]))
        self.problems = problems


def refuse_field(column: str, why: str) -> NoReturn:
    """A form shows the sentence beside that field."""
    raise BadRows([Problem("", None, column, None, why)])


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
class Reading:
    batches: list[Batch] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    needs_decimal_mark: bool = False  # some number reads two ways, and the user can choose
    doubts_date_order: bool = False  # read with the day first, for want of proof
    doubts_encoding: bool = False
    originals: dict[str, Original] = field(default_factory=dict)  # by a batch's `file`
