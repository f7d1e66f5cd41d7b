"""Rows on their way into the books, as they were read from files or typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple, TypeVar

from sifdesk.language import _
from sifdesk.office.books.questions import Question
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


class Asked(NamedTuple):
    """A question that a file raised."""

    question: Question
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

    def notice(self, text: str) -> None:
        """Tell the user something that does not stop the import."""
        if text not in self.notices:
            self.notices.append(text)

    def ask(
        self, question: Question, cause: str, file: str, row: int | None = None, column: str = ""
    ) -> str | None:
        """Return the user's answer to a question, or None after refusing the file for want of one.

        `cause` is one or more whole sentences. An answered question is kept as a notice.
        """
        placed = str(Problem(file, row, column, None, cause))
        if answer := self.answers.get(question.flag):
            self.asked.append(Asked(question, placed, None))
            choice = _(question.choices[answer])
            self.notice(_("{cause} You chose: {choice}.", cause=placed, choice=choice))
            return answer
        flags = "; ".join(
            f"--{question.flag} {value} ({_(label)})" for value, label in question.choices.items()
        )
        text = _("{cause} Choose one: {flags}.", cause=cause, flags=flags)
        self.problems.append(Problem(file, row, column, None, text))
        self.asked.append(Asked(question, placed, self.problems[-1]))
        return None
