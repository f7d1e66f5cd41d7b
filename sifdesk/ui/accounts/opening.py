"""The book of insureds' opening balances, which the accountant types or imports."""

from functools import partial

from sifdesk.language import _
from sifdesk.office.books.definitions import OPENING_BALANCES
from sifdesk.office.imports.run import import_books, preview_import
from sifdesk.sheets.read.tables import read_any_books
from sifdesk.ui.kit.book_rows import BookPanel
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.reading.import_dialog import ImportDialog, choose_spreadsheets
from sifdesk.ui.reading.review import FileKind


class OpeningPage(BookPanel):
    """The page of opening balances."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context, OPENING_BALANCES, with_year=True)
        self.table.empty = _(
            "Import or add what each insured owed when this ledger was started. Enter "
            "what the Board owed as a negative amount."
        )
        self.tools.addWidget(
            self.button_for(self.book.right, _("Import…"), self._import, "primary")
        )

    def _import(self) -> None:
        title = _("Opening balances")
        if paths := choose_spreadsheets(self.context, title):
            kind = FileKind([self.book], read_any_books, partial(preview_import, self.office))
            ImportDialog(
                self.context, title, kind, paths, partial(import_books, self.office)
            ).open()
