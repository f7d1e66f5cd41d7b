"""What incoming rows would add and change."""

from dataclasses import dataclass, field

from sifdesk.office.core.columns import Book
from sifdesk.office.core.validation import Problem
from sifdesk.store.rows import Record, Row


@dataclass
class BookPlan:
    book: Book
    new: list[Row] = field(default_factory=list)
    before: list[Row] = field(default_factory=list)
    after: list[Row] = field(default_factory=list)
    unchanged: int = 0


@dataclass
class Plan:
    books: list[BookPlan]
    problems: list[Problem]
    notices: list[str]
    bank_changes: list[Record] = field(default_factory=list)  # to be approved

    @property
    def changes_anything(self) -> bool:
        return bool(self.bank_changes) or any(book.new or book.after for book in self.books)
