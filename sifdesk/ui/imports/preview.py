"""Shows what an import would add and change, and what is wrong with it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from PySide6.QtWidgets import QTabWidget

from sifdesk.language import _, current
from sifdesk.law.quantities import Measure
from sifdesk.office.books.change_set import BookPlan, Plan
from sifdesk.office.core.columns import Book, Column
from sifdesk.office.core.validation import Problem
from sifdesk.store.schema import BookRecord
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.table import Table

_NEW_ROWS_SHOWN = 500  # of each book


class _BookCounts(NamedTuple):
    book: str
    new: int
    changed: int
    unchanged: int


class _NewRow(NamedTuple):
    book: str
    key: str | None
    values: str
    record: BookRecord | None  # None in the line that says how many more there are


class _ChangedCell(NamedTuple):
    book: str
    key: str
    column: str
    was: str
    now: str
    record: BookRecord


class _Notice(NamedTuple):
    text: str


class ImportPreview(QTabWidget):
    """Five tables: the counts for each book, new rows, changed cells, errors and notices."""

    def __init__(self, context: AppContext) -> None:
        super().__init__()
        book, key = Heading("book", _("Book")), Heading("key", _("Record"))
        column = Heading("column", _("Column"))
        source = [
            Heading("record.source_file", _("File")),
            Heading("record.source_row", _("Row"), right=True),
        ]
        counts = [
            figure("new", _("New"), Measure.COUNT),
            figure("changed", _("Changed"), Measure.COUNT),
            figure("unchanged", _("Unchanged"), Measure.COUNT),
        ]
        self.summary = Table(
            context, _("Summary"), [book, *counts], _("No file is chosen yet."), of=_BookCounts
        )
        headings = [book, key, Heading("values", _("Values"), stretch=True), *source]
        self.new = Table(context, _("New"), headings, _("Nothing is new."), of=_NewRow)
        was, now = Heading("was", _("Was")), Heading("now", _("Becomes"))
        headings = [book, key, column, was, now, *source]
        self.changed = Table(
            context, _("Changed"), headings, _("Nothing changes."), of=_ChangedCell
        )
        headings = [
            Heading("file", _("File")),
            Heading("row", _("Row"), right=True),
            column,
            Heading("fault", _("What is wrong"), stretch=True),
        ]
        self.wrong = Table(context, _("Wrong"), headings, _("No errors."), of=Problem, wrap=True)
        headings = [Heading("text", _("Notice"), stretch=True)]
        self.notices = Table(
            context, _("Notices"), headings, _("No notices."), of=_Notice, wrap=True
        )
        for table in (self.summary, self.new, self.changed, self.wrong, self.notices):
            self.addTab(table, table.accessibleName())

    def show_plan(self, plan: Plan) -> None:
        """Fill the tables, and open the one that most needs a look."""
        books = plan.books
        self.summary.show_rows(
            [_BookCounts(_(b.book.title), len(b.new), len(b.after), b.unchanged) for b in books]
        )
        self.new.show_rows([row for book in books for row in _new_rows(book)])
        self.changed.show_rows([cell for book in books for cell in _changed_cells(book)])
        self.wrong.show_rows(plan.problems)
        self.notices.show_rows(list(map(_Notice, plan.notices)))
        for table, count in (
            (self.new, plan.rows_added),
            (self.changed, plan.rows_changed),
            (self.wrong, len(plan.problems)),
            (self.notices, len(plan.notices)),
        ):
            title = f"{table.accessibleName()} ({current().number(count)})"
            self.setTabText(self.indexOf(table), title)
        changes = self.changed if self.changed.rows.rowCount() else self.summary
        self.setCurrentWidget(self.wrong if plan.problems else changes)


def _new_rows(plan: BookPlan[BookRecord]) -> Iterator[_NewRow]:
    book, title = plan.book, _(plan.book.title)
    others = [column for column in book.columns if column not in book.keys]
    for record in plan.new[:_NEW_ROWS_SHOWN]:
        yield _NewRow(title, _key(book, record), "  ·  ".join(_texts(others, record)), record)
    if (more := len(plan.new) - _NEW_ROWS_SHOWN) > 0:
        yield _NewRow(title, None, _("…and {count} more", count=more), None)


def _changed_cells(plan: BookPlan[BookRecord]) -> Iterator[_ChangedCell]:
    book, title = plan.book, _(plan.book.title)
    for before, after in zip(plan.before, plan.after, strict=True):
        for column in book.differences(before, after):
            was, now = column.shown(column.value_in(before)), column.shown(column.value_in(after))
            yield _ChangedCell(title, _key(book, after), _(column.label), was, now, after)


def _key(book: Book[BookRecord], record: BookRecord) -> str:
    return " ".join(_texts(book.keys, record))


def _texts(columns: Iterable[Column], record: BookRecord) -> Iterator[str]:
    """Yield those of the record's cells that are not empty, as they are shown."""
    return filter(None, (column.shown(column.value_in(record)) for column in columns))
