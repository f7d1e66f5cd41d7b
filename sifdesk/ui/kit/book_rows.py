"""A book's rows in the window: listed, typed, corrected and withdrawn."""

from collections.abc import Mapping

from sifdesk.language import _, ngettext
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.working import Source
from sifdesk.office.assessment.hand_edits import EXPLAINED_BOOKS
from sifdesk.office.assessment.source_rows import origin_of
from sifdesk.office.books.definitions import BOOKS, HARVESTS
from sifdesk.office.books.save import (
    REASON_FOR_EDIT,
    EditConflict,
    find_row,
    save_row,
    withdraw_row,
)
from sifdesk.office.core.columns import Book, optional
from sifdesk.office.core.paging import book_listing, named_account, with_account_name
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.decisions import BoardDecision
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog, FormValues
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, of_column
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, confirm, label, row


class RowDialog(FormDialog):
    """A form that changes the record `seen`, or adds one that starts with what is `given`."""

    def __init__(
        self,
        context: AppContext,
        book: Book[BookRecord],
        seen: BookRecord | None,
        given: Mapping[str, object] | None = None,
        why: str = "",
    ) -> None:
        self._book, self._seen = book, seen
        locked = [key.field for key in book.keys] if seen else []
        asks_why = seen and context.may(book.right) and book in EXPLAINED_BOOKS
        columns = [*book.columns, *([optional(REASON_FOR_EDIT)] if asks_why else [])]
        form = Form(context, columns, book.values_of(seen) if seen else given, locked)
        origin = _("From: {origin}.", origin=origin_of(context.office, [seen])) if seen else ""
        title = _("{book}: change a row") if seen else _("{book}: add a row")
        intro = "\n".join(filter(None, (why, origin)))
        super().__init__(context, title.format(book=_(book.title)), form, self._store, intro=intro)
        may_change = context.may(book.right)
        self.save_button.setVisible(may_change)
        self.form.setEnabled(may_change)
        if not may_change:
            self.retitle(_(book.title))
        if seen:
            key = seen.key
            self.buttons.insertWidget(
                0, button(_("History"), lambda: show_history(context, book.table, key))
            )
        if seen and book.can_withdraw and may_change:
            self.withdraw_button = button(_("Withdraw…"), self._ask_to_withdraw)
            self.buttons.insertWidget(0, self.withdraw_button)

    def refused(self, error: BaseException) -> None:
        if isinstance(error, EditConflict):
            if error.now:
                seen = self._book.values_of(self._seen) if self._seen else {}
                self.form.catch_up(seen, self._book.values_of(error.now))
            self._seen = error.now
        super().refused(error)

    def _store(self, values: FormValues) -> None:
        record, reason = self._book.record_from(values), values.get(REASON_FOR_EDIT.name)
        save_row(self.context.office, self._book, record, self._seen, reason)

    def _ask_to_withdraw(self) -> None:
        typed, _faults = self.form.read()

        def withdraw() -> None:
            if self._seen:
                withdraw_row(
                    self.context.office, self._book, self._seen, typed.get(REASON_FOR_EDIT.name)
                )

        question = _("Withdraw this row? The journal keeps it, and approved years do not change.")
        confirm(self, question, _("Withdraw"), lambda: self.attempt(withdraw))


def open_source(context: AppContext, source: Source, why: str = "") -> None:
    """Open the row that a source names, or a form to add it if it is not there."""
    book = BOOKS[source.book]
    whole_key = len(source.key) == len(book.keys)
    seen = find_row(context.office, book, source.key) if whole_key else None
    if isinstance(seen, BoardDecision):  # never edited, so it opens where it can be revoked
        context.go("board", "decisions", seen.crop_year, seen.number)
        return
    given = {column.field: value for column, value in zip(book.keys, source.key, strict=False)}
    RowDialog(context, book, seen, given, why).open()


def book_headings(book: Book[BookRecord], *, with_year: bool = True) -> list[Heading]:
    """Return a table's headings for a book, with the insured's name beside the account."""
    headings = []
    for one in book.columns:
        if with_year or one.name != "crop_year":
            headings.append(of_column(one))
        if one.field == ("holding" if book is HARVESTS else named_account(book)):
            headings.append(Heading("account_name", _("Name"), stretch=True))
    return headings


class BookPanel(Screen):
    """A book's table, with buttons to add, open and export its rows."""

    def __init__(
        self, context: AppContext, book: Book[BookRecord], *, with_year: bool = False
    ) -> None:
        super().__init__(context)
        self.book = book
        self.crop_year: int | None = None
        empty = _("There is nothing here yet. Add a row, or import a file.")
        headings = book_headings(book, with_year=with_year)
        self.table = Table(
            context, _(book.title), headings, empty, of=with_account_name(book.record)
        )
        self.table.opened.connect(self._change)
        self.add_button = self.button_for(book.right, _("Add…"), self._add)
        self._filter = self.table.filter_box()
        self.tools = row(
            self._filter,
            STRETCH,
            self.add_button,
            button(_("Open…"), self.table.open_current),
            button(_("Export…"), self.table.export),
        )
        page = column(self.tools, self.table)
        if book is HARVESTS:
            self.totals = label("", "heading")
            page.addWidget(self.totals)
            self.table.rows.modelReset.connect(self._add_up_harvests)
        self.setLayout(page)

    def refresh(self) -> None:
        self.table.show_rows(book_listing(self.office, self.book, self.crop_year))

    def _add_up_harvests(self) -> None:
        """Show the totals of the rows that the filter lets through."""
        rows = book_listing(self.office, self.book, self.crop_year).searched(self._filter.text())
        count = self.table.rows.rowCount()

        def show(totals: list[int]) -> None:
            text = ngettext(
                "Total of {count} holding: {area} harvested, {cane} of cane.",
                "Total of {count} holdings: {area} harvested, {cane} of cane.",
                count,
                area=Quantity(totals[0], Measure.HECTARES),
                cane=Quantity(totals[1], Measure.TONNES),
            )
            self.totals.setText(text if count else "")

        self.context.load(self, lambda: rows.totals(("area_harvested", "cane")), show, "totals")

    def _add(self) -> None:
        RowDialog(self.context, self.book, None, {"crop_year": self.crop_year}).open()

    def _change(self, record: BookRecord) -> None:
        key = tuple(part for part in record.key if part is not None)
        open_source(self.context, Source(self.book.name, key))
