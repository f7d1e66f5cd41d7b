"""Past imports: their files, and undoing one."""

import re

from shiboken6 import isValid

from sifdesk.errors import Progress
from sifdesk.language import _, ngettext
from sifdesk.law.quantities import Measure
from sifdesk.office.core.clock import moment
from sifdesk.office.imports.original_files import PastImport, originals_of, past_imports
from sifdesk.office.imports.undo import undo_import
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.sheet_view import save_original
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, confirm, label, row


class PastImports(Dialog):
    """Lists past imports, and lets the user undo one or save its files."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context.window, _("Past imports"))
        self._context, self.banner = context, Banner()
        headings = [
            Heading("number", _("Number"), right=True),
            Heading("at", _("When"), moment, write=str),
            Heading("who", _("Who"), context.name_of),
            Heading("files", _("Files"), stretch=True),
            figure("added", _("New"), Measure.COUNT),
            figure("changed", _("Changed"), Measure.COUNT),
            Heading("undone_by", _("Undone"), lambda entry: _("Yes")),
        ]
        self.table = Table(
            context, _("Past imports"), headings, _("Nothing has been imported yet."), of=PastImport
        )
        self._undo = button(_("Undo this import…"), self._ask)
        self._files = button(_("Save its files…"), self._save_files)
        self.table.selected.connect(self._enable_buttons)
        tools = row(
            self._undo,
            self._files,
            button(_("Export…"), self.table.export),
            STRETCH,
            button(_("Close"), self.close),
        )
        title = label(_("Past imports"), "heading")
        self.setLayout(column(title, self.table, self.banner, tools, margin=14))
        self.resize(1000, 480)
        self._show(past_imports(context.office))

    def _show(self, past: list[PastImport]) -> None:
        self.table.show_rows(past)
        if self.table.current is None:
            self.table.selectRow(0)
        self._enable_buttons(self.table.current)

    def _enable_buttons(self, chosen: PastImport | None) -> None:
        self._undo.setEnabled(bool(chosen and not chosen.undone_by))
        self._files.setEnabled(bool(chosen))

    def _ask(self) -> None:
        if chosen := self.table.current:
            question = _undo_question(chosen)
            confirm(self, question, _("Undo the import"), lambda: self._undo_import(chosen.number))

    def _undo_import(self, number: int) -> None:
        context = self._context

        def undo(progress: Progress) -> list[PastImport]:
            undo_import(context.office, number, progress)
            return past_imports(context.office)

        def done(past: list[PastImport]) -> None:
            context.tell(_("The import is undone."))
            if isValid(self):
                self.banner.say(_("The import is undone."))
                self._show(past)

        context.run(_("Undoing the import"), undo, done)

    def _save_files(self) -> None:
        chosen, context = self.table.current, self._context
        if not chosen or not (folder := file_dialogs.folder(self, _("Save its files"))):
            return
        inside = folder / f"import-{chosen.number}"

        def save(progress: Progress) -> None:
            for original in originals_of(context.office, chosen.number):
                save_original(original, inside / re.sub(r'[<>:"/\\|?*]', "_", original.file))

        context.run(
            _("Save its files"),
            save,
            lambda done: context.tell(_("Saved as {file}", file=str(inside))),
        )


def _undo_question(past: PastImport) -> str:
    withdrawn = ngettext(
        "{count} row will be withdrawn.", "{count} rows will be withdrawn.", past.added
    )
    put_back = ngettext(
        "{count} row will be put back as it was.",
        "{count} rows will be put back as they were.",
        past.changed,
    )
    sentences = (
        _("Undo the import of {files}?", files=past.files),
        withdrawn if past.added else "",
        put_back if past.changed else "",
        _("The journal records both the import and that it was undone."),
    )
    return " ".join(filter(None, sentences))
