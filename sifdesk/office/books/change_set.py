"""What incoming rows would add and change, and what is wrong with them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from sifdesk.language import _, current
from sifdesk.language.rupees_india import indian
from sifdesk.law.quantities import half_up
from sifdesk.office.books.row_list import RowList
from sifdesk.office.core.columns import Book, Column
from sifdesk.office.core.validation import Problem
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.register import BankChange

R = TypeVar("R", bound=BookRecord)


@dataclass
class BookPlan(Generic[R]):
    """The changes to one book. Each record in `after` replaces its counterpart in `before`."""

    book: Book[R]
    new: RowList[R]
    before: RowList[R]
    after: RowList[R]
    unchanged: int = 0

    def amend(self, amended: Callable[[R, R | None], R]) -> None:
        """Replace each incoming record by `amended(incoming, on_record)`.

        A record that then equals the one on record counts as unchanged.
        """
        kind, before = self.book.record, list(self.before)
        self.new = RowList.of(kind, (amended(record, None) for record in self.new))
        after = list(map(amended, self.after, before))
        changed = [at for at, old in enumerate(before) if self.book.differences(old, after[at])]
        self.before, self.after = self.before.only(changed), RowList.of(kind, after).only(changed)
        self.unchanged += len(before) - len(changed)


class Total(NamedTuple):
    """One total of the incoming rows, beside last year's from the same source."""

    title: str
    column: Column | None  # None for the count of rows
    now: int
    last_year: int | None = None

    @property
    def label(self) -> str:
        return _(self.column.label) if self.column else _("Rows")

    @property
    def now_text(self) -> str:
        return self._shown(self.now)

    @property
    def last_year_text(self) -> str:
        return "" if self.last_year is None else self._shown(self.last_year)

    @property
    def change_text(self) -> str:
        if not self.last_year:
            return ""
        change = half_up(100 * abs(self.now - self.last_year), self.last_year)
        sign = "" if not change else "+" if self.now > self.last_year else "\N{MINUS SIGN}"
        return _("{change}%", change=sign + current().number(change))

    def _shown(self, value: int) -> str:
        if self.column and self.column.currency:
            return f"{self.column.currency}{indian().number(value, 2)}"
        return self.column.shown(value) if self.column else current().number(value)


@dataclass
class Plan:
    """The changes to every book that the incoming rows belong to."""

    books: list[BookPlan[Any]]
    problems: list[Problem]
    notices: list[str]
    bank_changes: list[BankChange] = field(default_factory=list)  # to be approved
    totals: list[Total] = field(default_factory=list)  # in a preview
    warnings: list[str] = field(default_factory=list)  # they are among the notices too

    def warn(self, text: str) -> None:
        """Give a notice, if there is one, that the user should see before importing."""
        if text:
            self.notices.append(text)
            self.warnings.append(text)

    @property
    def rows_added(self) -> int:
        return sum(len(book.new) for book in self.books)

    @property
    def rows_changed(self) -> int:
        return sum(len(book.after) for book in self.books)

    @property
    def changes_anything(self) -> bool:
        return bool(self.bank_changes or self.rows_added or self.rows_changed)

    def of(self, book: Book[R]) -> BookPlan[R] | None:
        """Return the changes to one book, or None if no incoming row belongs to it."""
        return next((plan for plan in self.books if plan.book is book), None)

    def incoming(self, book: Book[R]) -> RowList[R]:
        """Return a book's new and changed records, as they would be stored."""
        plan = self.of(book)
        return plan.new + plan.after if plan else RowList(book.record)


def problem_in(record: BookRecord, heading: str, text: str) -> Problem:
    """Return a problem that points at the file, row and column that a record came from."""
    return Problem(record.source_file or "", record.source_row, heading, None, text)
