"""Lists the rows that were set aside and still wait, or every correction made to a file."""

from functools import partial
from pathlib import Path

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.incoming import Original
from sifdesk.office.core.clock import moment
from sifdesk.office.core.columns import text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.imports.corrections import (
    EDIT_KINDS,
    SignedEdit,
    all_edits,
    rows_set_aside,
    settle_rows,
)
from sifdesk.office.imports.original_files import kept_file
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, named
from sifdesk.ui.kit.sheet_view import save_original
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, combo_box, label, row


class SetAsideRows(Dialog):
    """Lets the user import a row that was set aside, or say how it was dealt with."""

    def __init__(self, context: AppContext, *, everything: bool = False) -> None:
        super().__init__(context.window, _("Corrections and rows set aside"))
        self._context = context
        self.which = combo_box(_("Show"))
        self.which.addItems([_("Rows that are still waiting"), _("Every correction and answer")])
        self.which.setCurrentIndex(int(everything))
        self.which.activated.connect(lambda: self._refresh())
        headings = [
            Heading("at", _("When"), moment, write=str),
            Heading("who", _("Who"), context.name_of),
            Heading("file", _("File")),
            Heading("row", _("Row"), right=True),
            named("kind", _("What was done"), EDIT_KINDS),
            Heading("heading", _("Column")),
            Heading("was", _("In the file"), stretch=True),
            Heading("now", _("Becomes")),
            Heading("reason", _("Reason"), stretch=True),
            Heading("settled_note", _("Dealt with")),
        ]
        self.table = Table(
            context,
            self.windowTitle(),
            headings,
            _("There is nothing here."),
            of=SignedEdit,
            wrap=True,
        )
        self._again = button(_("Open the file to correct it"), self._import_again, "primary")
        self._settle = button(_("Mark as dealt with…"), self._mark)
        self._save = button(_("Save the file…"), self._save_file)
        self.table.selected.connect(self._enable_buttons)
        tools = row(self._again, self._settle, self._save, STRETCH, button(_("Close"), self.close))
        top = row(label(self.windowTitle(), "heading", wrap=False), STRETCH, self.which)
        hint = _(
            "A row that was set aside has not been imported. Correct it in its file's "
            "preview, or enter it by hand and mark it as dealt with."
        )
        self.setLayout(column(top, label(hint, "muted"), self.table, tools, margin=14))
        self.resize(1240, 460)
        context.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        find = all_edits if self.which.currentIndex() else rows_set_aside
        self._context.load(self, partial(find, self._context.office), self._show)

    def _show(self, edits: list[SignedEdit]) -> None:
        self.table.show_rows(edits)
        if self.table.current is None:
            self.table.selectRow(0)
        self._enable_buttons(self.table.current)

    def _enable_buttons(self, edit: SignedEdit | None) -> None:
        waits = edit is not None and not self.which.currentIndex()
        has_file = edit is not None and self._context.may(Right.SEE_AMOUNTS)
        self._again.setVisible(waits and has_file and edit is not None and edit.book in BOOKS)
        self._settle.setEnabled(waits)
        self._save.setEnabled(has_file)

    def _import_again(self) -> None:
        if edit := self.table.current:
            self.close()
            self._context.go("books", edit.number, edit.file)

    def _mark(self) -> None:
        if edits := self.table.chosen:
            ask(
                self._context,
                _("Mark as dealt with"),
                [text_column("note", N_("What was done"))],
                partial(settle_rows, self._context.office, edits),
            )

    def _save_file(self) -> None:
        edit, context, title = self.table.current, self._context, _("Save a copy")
        if not edit:
            return

        def choose(original: Original) -> None:
            name = Path(original.file).name
            if path := file_dialogs.file_to_save(self, title, name, f"*{Path(name).suffix}"):
                context.run(
                    title,
                    lambda progress: save_original(original, path),
                    lambda done: context.tell(_("Saved as {file}", file=str(path))),
                )

        context.load(
            self, lambda: kept_file(context.office, edit.number, edit.file), choose, "file"
        )
