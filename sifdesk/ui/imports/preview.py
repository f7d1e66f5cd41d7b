"""What an import would add and change, and what is wrong with it."""

from collections.abc import Iterator
from itertools import islice

from PySide6.QtWidgets import QTabWidget

from sifdesk.language import _, current
from sifdesk.law.quantities import Measure
from sifdesk.office.books.compare import BookPlan, Plan
from sifdesk.store.rows import Record, Row
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.table import Table

_NEW_ROWS_SHOWN = 500  # of each book


class ImportPreview(QTabWidget):
    def __init__(self, context: AppContext) -> None:
        super().__init__()
        book, record = Heading("book", _("Book")), Heading("key", _("Record"))
        file, line = Heading("file", _("File")), Heading("row", _("Row"), right=True)
        column = Heading("column", _("Column"))
        counts = [
            figure(field, title, Measure.COUNT)
            for field, title in (
                ("new", _("New")),
                ("changed", _("Changed")),
                ("same", _("Unchanged")),
            )
        ]
        self.summary = Table(context, _("Summary"), [book, *counts], _("No file is chosen yet."))
        rest = Heading("values", _("Values"), stretch=True)
        self.new = Table(context, _("New"), [book, record, rest, file, line], _("Nothing is new."))
        headings = [book, record, column, Heading("was", _("Was")), Heading("now", _("Becomes"))]
        self.changed = Table(context, _("Changed"), [*headings, file, line], _("Nothing changes."))
        fault = Heading("fault", _("What is wrong"), stretch=True)
        self.wrong = Table(
            context, _("Wrong"), [file, line, column, fault], _("No errors."), wrap=True
        )
        notice = Heading("notice", _("Notice"), stretch=True)
        self.notices = Table(context, _("Notices"), [notice], _("No notices."), wrap=True)
        for table in (self.summary, self.new, self.changed, self.wrong, self.notices):
            self.addTab(table, table.accessibleName())

    def show_plan(self, plan: Plan) -> None:
        books = plan.books
        self.summary.show_rows(
            [
                {
                    "book": _(b.book.title),
                    "new": len(b.new),
                    "changed": len(b.after),
                    "same": b.unchanged,
                }
                for b in books
            ]
        )
        self.new.show_rows([row for book in books for row in _new(book)])
        self.changed.show_rows([row for book in books for row in _changed(book)])
        self.wrong.show_rows([{**one._asdict(), "fault": one.fault} for one in plan.problems])
        self.notices.show_rows([{"notice": notice} for notice in plan.notices])
        for table, count in (
            (self.new, sum(len(book.new) for book in books)),
            (self.changed, sum(len(book.after) for book in books)),
            (self.wrong, len(plan.problems)),
            (self.notices, len(plan.notices)),
        ):
            title = f"{table.accessibleName()} ({current().number(count)})"
            self.setTabText(self.indexOf(table), title)
        changes = self.changed if self.changed.rows.rowCount() else self.summary
        self.setCurrentWidget(self.wrong if plan.problems else changes)


def _place(plan: BookPlan, row: Row) -> Record:
    key = " ".join(
        filter(None, (c.shown(cell) for c, cell in zip(plan.book.keys, row, strict=False)))
    )
    return {"book": _(plan.book.title), "key": key, "file": row[-2], "row": row[-1]}


def _new(plan: BookPlan) -> Iterator[Record]:
    for row in plan.new[:_NEW_ROWS_SHOWN]:
        cells = islice(zip(plan.book.columns, row, strict=False), len(plan.book.keys), None)
        values = "  ·  ".join(filter(None, (column.shown(cell) for column, cell in cells)))
        yield {**_place(plan, row), "values": values}
    if (more := len(plan.new) - _NEW_ROWS_SHOWN) > 0:
        yield {"book": _(plan.book.title), "values": _("…and {count} more", count=more)}


def _changed(plan: BookPlan) -> Iterator[Record]:
    for before, after in zip(plan.before, plan.after, strict=True):
        for column, was, now in zip(plan.book.columns, before, after, strict=False):
            if was != now:
                cells = {
                    "column": _(column.label),
                    "was": column.shown(was),
                    "now": column.shown(now),
                }
                yield _place(plan, after) | cells
