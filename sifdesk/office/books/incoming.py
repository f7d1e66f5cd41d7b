"""Rows on their way into the books, as they were read from files or typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Final, NamedTuple, TypeVar

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.books.edits import AppliedEdit, Edit
from sifdesk.office.books.file_tables import Readable
from sifdesk.office.books.questions import Question
from sifdesk.office.core.columns import Book, Column
from sifdesk.office.core.validation import Problem
from sifdesk.store.schema import BookRecord

R = TypeVar("R", bound=BookRecord)
BAD: Final = object()  # a cell whose fault has been reported already
ColumnCells = Sequence[Any]  # one column's values, as the database holds them, or BAD


@dataclass
class Batch:
    """One sheet's rows, column by column. It need not have every column of its table."""

    book: Readable
    file: str  # empty for rows typed in the window
    rows: Sequence[int | None]  # each row's number in the file
    cells: Mapping[Column, ColumnCells]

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
    titles: Sequence[str] = ()  # the sheet's own headings
    table: Readable | None = None


class NonRecord(Enum):
    """Why a row is left out."""

    NOTE = N_("Title or footer")
    PAGE_HEAD = N_("Repeated page heading")
    TOTAL = N_("Total or subtotal")
    CARRIED = N_("Carried forward")
    SUMMARY = N_("Summary sheet")
    DEBIT = N_("Debit")
    BALANCE = N_("Opening or closing balance")


class LeftOut(NamedTuple):
    """A row, or a whole sheet, that is no record."""

    file: str
    row: int | None
    why: NonRecord
    text: str
    figures: tuple[int, ...] = ()  # of a total


class Asked(NamedTuple):
    """A question that a file raised."""

    question: Question
    file: str
    words: str  # the cause alone
    cause: str  # with its file, row and column
    refusal: Problem | None  # None if it was answered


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
    answers: Mapping[str, str] = field(default_factory=dict)  # the user's, by flag
    asked: list[Asked] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # they are among the notices too
    loads: list[Batch] = field(default_factory=list)  # before they were added up
    left_out: list[LeftOut] = field(default_factory=list)
    edits: Sequence[Edit] = ()  # the user's
    applied: list[AppliedEdit] = field(default_factory=list)

    def notice(self, text: str) -> None:
        """Tell the user something that does not stop the import."""
        if text not in self.notices:
            self.notices.append(text)

    def warn(self, text: str) -> None:
        """Give a notice that the user should see before importing, without looking for it."""
        self.notice(text)
        self.warnings.append(text)

    def heading_of(self, file: str, name: str) -> str:
        """Return a file's own heading for one of our columns, or plain words if it has none."""
        original = self.originals.get(file)
        if not original or not original.table:
            return name
        headings = {column.name: original.titles[at] for column, at in original.columns.items()}
        if name in headings or all(ours == theirs for ours, theirs in headings.items()):
            return headings.get(name, name)
        return next((_(c.label) for c in original.table.columns if c.name == name), name)

    def in_own_words(self, problems: Sequence[Problem]) -> list[Problem]:
        """Return the problems with each column under its file's own heading."""
        headings = {at: self.heading_of(*at) for at in {(p.file, p.column) for p in problems}}
        return [p._replace(column=headings[p.file, p.column]) for p in problems]

    def placed(self, file: str, row: int | None, column: str, text: str) -> str:
        """Put a text's file, row and heading before it."""
        return str(Problem(file, row, self.heading_of(file, column), None, text))

    def ask(
        self, question: Question, cause: str, file: str, row: int | None = None, column: str = ""
    ) -> str | None:
        """Return the user's answer to a question, or None after refusing the file for want of one.

        `cause` is one or more whole sentences. An answered question is kept as a notice.
        """
        placed = self.placed(file, row, column, cause)
        if answer := self.answers.get(question.flag):
            self.asked.append(Asked(question, file, cause, placed, None))
            choice = _(question.choices[answer])
            self.notice(_("{cause} You chose: {choice}.", cause=placed, choice=choice))
            return answer
        flags = "; ".join(
            f"--{question.flag} {value} ({_(label)})" for value, label in question.choices.items()
        )
        text = _("{cause} Choose one: {flags}.", cause=cause, flags=flags)
        self.problems.append(Problem(file, row, column, None, text))
        self.asked.append(Asked(question, file, cause, placed, self.problems[-1]))
        return None
