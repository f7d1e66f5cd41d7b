"""Shows what an import would add and change, and what is wrong with it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, repeat
from typing import NamedTuple

from PySide6.QtWidgets import QTabWidget, QWidget

from sifdesk.language import _, current
from sifdesk.law.quantities import Measure
from sifdesk.office.books.change_set import BookPlan, Plan, Total
from sifdesk.office.books.edits import AppliedEdit
from sifdesk.office.books.file_tables import Readable
from sifdesk.office.books.incoming import BAD, Batch, LeftOut, ParsedImport
from sifdesk.office.core.columns import Book, Column
from sifdesk.office.core.validation import Problem
from sifdesk.office.imports.corrections import EDIT_KINDS
from sifdesk.store.schema import BookRecord
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure, named, of_column
from sifdesk.ui.kit.sheet_view import NumberedCells
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import row
from sifdesk.ui.reading.mending import RowAt

_NEW_ROWS_SHOWN = 500  # of each book
_LAST_YEAR = (3, 4)  # columns of the totals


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
    """The totals of an import, its rows, its errors, and what is left out or was mended.

    Rows of a book are shown as new or changed. Those of another table are simply listed.
    """

    def __init__(self, context: AppContext, first: Readable) -> None:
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
            context,
            _("Summary"),
            [book, *counts],
            _("No file has been chosen yet."),
            of=_BookCounts,
        )
        headings = [book, key, Heading("values", _("Values"), stretch=True), *source]
        self.new = Table(context, _("New"), headings, _("There are no new rows."), of=_NewRow)
        was, now = Heading("was", _("Was")), Heading("now", _("Becomes"))
        headings = [book, key, column, was, now, *source]
        self.changed = Table(
            context, _("Changed"), headings, _("No existing row changes."), of=_ChangedCell
        )
        headings = [
            Heading("file", _("File")),
            Heading("row", _("Row"), right=True),
            column,
            Heading("fault", _("What is wrong"), stretch=True),
        ]
        self.wrong = Table(
            context, _("Errors"), headings, _("There are no errors."), of=Problem, wrap=True
        )
        headings = [Heading("text", _("Notice"), stretch=True)]
        self.notices = Table(
            context, _("Notices"), headings, _("There are no notices."), of=_Notice, wrap=True
        )
        headings = [
            Heading("title", ""),
            Heading("label", _("Total")),
            Heading("now_text", _("In the file"), right=True),
            Heading("last_year_text", _("Last year"), right=True),
            Heading("change_text", _("Difference"), right=True),
        ]
        self.totals = Table(context, _("Totals"), headings, of=Total, sortable=False)
        self.lines: Table[NumberedCells] = Table(
            context, _("Rows"), [], _("None of the files has any rows."), of=tuple
        )
        headings = [
            Heading("file", _("File")),
            Heading("row", _("Row"), right=True),
            Heading("why", _("What it is"), lambda why: _(why.value)),
            Heading("text", _("In the file"), stretch=True),
        ]
        self.left_out = Table(
            context, _("Left out"), headings, _("No row is left out."), of=LeftOut
        )
        headings = [
            Heading("edit.file", _("File")),
            Heading("edit.row", _("Row"), right=True),
            named("edit.kind", _("What was done"), EDIT_KINDS),
            Heading("heading", _("Column")),
            Heading("was", _("In the file")),
            Heading("edit.now", _("Becomes")),
            Heading("edit.reason", _("Reason"), stretch=True),
        ]
        self.edits = Table(
            context, _("Your changes"), headings, _("You have changed nothing."), of=AppliedEdit
        )
        self.of_sums = (self.new, self.changed)
        self.of_records = (*self.of_sums, self.lines, self.wrong)
        self._is_book = isinstance(first, Book)
        self._first = QWidget()
        self._first.setLayout(row(self.summary, self.totals))
        self.summary.setVisible(self._is_book)
        self.summary.setMaximumWidth(460)
        self.addTab(self._first, _("Summary"))
        for table in (*self.of_records, self.left_out, self.edits, self.notices):
            self.addTab(table, table.accessibleName())
        for table in self.of_sums:
            self.setTabVisible(self.indexOf(table), self._is_book)
        self.setTabVisible(self.indexOf(self.lines), not self._is_book)

    def show_plan(self, reading: ParsedImport, plan: Plan) -> None:
        """Fill the tables, and open the one that most needs a look."""
        books, lines = plan.books, reading.loads if self._is_book else reading.batches
        self.summary.show_rows(
            [_BookCounts(_(b.book.title), len(b.new), len(b.after), b.unchanged) for b in books]
        )
        for column in _LAST_YEAR:
            self.totals.setColumnHidden(column, all(one.last_year is None for one in plan.totals))
        self.totals.show_rows(plan.totals)
        self.new.show_rows([new for book in books for new in _new_rows(book)])
        self.changed.show_rows([cell for book in books for cell in _changed_cells(book)])
        show_batches(self.lines, lines[0].book.columns if lines else (), lines)
        self.setTabVisible(self.indexOf(self.lines), bool(lines))
        self.wrong.show_rows(_without_flags(reading, plan))
        self.left_out.show_rows(reading.left_out)
        self.edits.show_rows(reading.applied)
        self.notices.show_rows(list(map(_Notice, plan.notices)))
        for table, count in (
            (self.new, plan.rows_added),
            (self.changed, plan.rows_changed),
            (self.lines, sum(len(batch.rows) for batch in lines)),
            (self.wrong, len(plan.problems)),
            (self.left_out, len(reading.left_out)),
            (self.edits, len(reading.applied)),
            (self.notices, len(plan.notices)),
        ):
            title = f"{table.accessibleName()} ({current().number(count)})"
            self.setTabText(self.indexOf(table), title)
        changes = self.changed if self.changed.rows.rowCount() else self._first
        self.setCurrentWidget(self.wrong if plan.problems else changes)

    def chosen_rows(self) -> list[RowAt]:
        """Return the files' rows that are chosen in the table in view, or its only one."""
        page = self.currentWidget()
        if isinstance(page, Table) and page.rows.rowCount() == 1:
            page.selectRow(0)
        places: list[tuple[object, object]]
        if page is self.lines:
            places = [(line[-1], line[0]) for line in self.lines.chosen]
        elif page is self.wrong:
            places = [(problem.file, problem.row) for problem in self.wrong.chosen]
        elif page is self.left_out:
            places = [(one.file, one.row) for one in self.left_out.chosen]
        elif page is self.edits:
            places = [(one.edit.file, one.edit.row) for one in self.edits.chosen]
        else:
            chosen = self.new.chosen if page is self.new else self.changed.chosen
            places = [(o.record.source_file, o.record.source_row) for o in chosen if o.record]
        return [RowAt(str(file), number) for file, number in places if isinstance(number, int)]


def show_batches(
    table: Table[NumberedCells],
    columns: Sequence[Column],
    batches: Sequence[Batch],
    most: int | None = None,
) -> None:
    """Fill a table with rows as they were read: each one's number, its cells, and its file."""
    rows: list[NumberedCells] = []
    for batch in batches:
        cells = (batch.cells.get(one, repeat(None)) for one in columns)
        lines = islice(zip(batch.rows, *cells, repeat(batch.file), strict=False), most)
        rows += [tuple(None if cell is BAD else cell for cell in line) for line in lines]
    headings = [replace(of_column(one), field=str(at)) for at, one in enumerate(columns, 1)]
    files = [Heading(str(len(columns) + 1), _("File"))] if len(batches) > 1 else []
    table.rows.sort(-1)
    table.rows.headings = [Heading("0", _("Row"), right=True), *headings, *files]
    table.show_rows(rows)


def _without_flags(reading: ParsedImport, plan: Plan) -> list[Problem]:
    """Return the problems, each question without the command's flags that settle it."""
    causes = {one.refusal.expected: one.words for one in reading.asked if one.refusal}
    return [p._replace(expected=causes.get(p.expected, p.expected)) for p in plan.problems]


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
