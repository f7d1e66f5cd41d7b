"""Import: files are dropped, previewed, and only then stored."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication

from sifdesk.errors import Progress, Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.edits import Edit
from sifdesk.office.core.rights import Right
from sifdesk.office.imports.corrections import edits_to_repeat
from sifdesk.office.imports.mill_layouts import Layout, layout_from_json
from sifdesk.office.imports.original_files import kept_file, originals_of
from sifdesk.office.imports.run import import_books, preview_import
from sifdesk.sheets.read.tables import read_any_books
from sifdesk.sheets.write.books import export_books
from sifdesk.sheets.write.templates import write_templates
from sifdesk.ui.imports.history import PastImports
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.scrolling import reveal
from sifdesk.ui.kit.sheet_view import save_original
from sifdesk.ui.kit.widgets import STRETCH, button, card, column, label, row
from sifdesk.ui.reading.import_dialog import choose_spreadsheets
from sifdesk.ui.reading.review import FileKind, FileReview
from sifdesk.ui.reading.set_aside import SetAsideRows


class Import(Screen):
    """The screen on which files are chosen, previewed and imported."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.setAcceptDrops(True)
        paste = QShortcut(QKeySequence.StandardKey.Paste, self)
        paste.setContext(Qt.ShortcutContext.WindowShortcut)
        paste.activated.connect(self._paste)
        for_readers = partial(self.button_for, Right.SEE_AMOUNTS)
        self.import_button = button(_("Import"), self._import, "primary")
        self.go_button = for_readers(
            _("Go to the crop year"), lambda: context.go("crop-year"), "primary"
        )
        self.choose_button = button(_("Choose files…"), self._choose_files)
        words = column(
            label(_("Drop CSV files, workbooks or a folder here"), "heading"),
            label(_("You will see what changes before anything is stored."), "muted"),
            spacing=2,
        )
        inside = row(
            words,
            button(_("Paste rows"), self._paste),
            self.choose_button,
            button(_("Choose a folder…"), self._choose_folder),
            margin=12,
        )
        inside.setStretchFactor(words, 1)
        title = row(
            label(_("Import"), "title", wrap=False),
            STRETCH,
            for_readers(_("Past imports…"), lambda: PastImports(context).open()),
            button(_("Corrections…"), lambda: SetAsideRows(context, everything=True).open()),
            button(_("Blank templates…"), self._templates),
            for_readers(_("Export every book…"), self._export),
        )
        self.review = FileReview(
            context,
            FileKind(list(BOOKS.values()), read_any_books, partial(preview_import, self.office)),
            self.import_button,
            self.go_button,
        )
        self.review.reviewed.connect(self._reviewed)
        self.banner, self.preview, self.ways = (
            self.review.banner,
            self.review.preview,
            self.review.ways,
        )
        layout = column(title, card(inside, "drop"), self.review, margin=MARGIN)
        layout.setStretchFactor(self.review, 1)
        self.setLayout(layout)
        self._reviewed()

    def take_focus(self) -> None:
        self.choose_button.setFocus()

    def take(self, paths: Sequence[Path]) -> None:
        """Read and preview these files or folders."""
        if paths:
            self.review.take(paths)

    def show_place(self, *place: int | str) -> None:
        """Preview a past import's file again, given the import's number and the sheet."""
        if len(place) != 2:
            return
        number, folder = int(place[0]), self.context.scratch_folder()

        def restore(progress: Progress) -> tuple[list[Path], Layout | None, list[Edit]]:
            sheet = kept_file(self.office, number, str(place[1]))
            layout = layout_from_json(sheet.layout) if sheet.layout else None
            # Loads are added up over all the files, so one file alone would lose some.
            files = originals_of(self.office, number) if layout and layout.add_up else [sheet]
            paths = [folder.joinpath(*Path(original.file).parts[-2:]) for original in files]
            for original, path in zip(files, paths, strict=True):
                save_original(original, path)
            return paths, layout, edits_to_repeat(self.office, number)

        self.context.run(
            _("Opening the original file"), restore, lambda found: self.review.take(*found)
        )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.take([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
        event.acceptProposedAction()

    def _choose_files(self) -> None:
        self.take(choose_spreadsheets(self.context, _("Import")))

    def _choose_folder(self) -> None:
        if folder := file_dialogs.folder(self, _("Import")):
            self.take([folder])

    def _reviewed(self) -> None:
        self.import_button.setVisible(self.review.reading is not None)
        self.go_button.hide()
        if self.review.reading:
            self.import_button.setFocus()
            reveal(self.import_button, self.banner)

    def _import(self) -> None:
        if reading := self.review.reading:
            self.context.run(
                _("Importing"),
                lambda progress: import_books(self.office, reading, progress),
                self._imported,
            )

    def _imported(self, plan: Plan) -> None:
        self.review.show_stored(plan)
        self.import_button.hide()
        self.go_button.show()
        (self.go_button if self.context.may(Right.SEE_AMOUNTS) else self.choose_button).setFocus()

    def _paste(self) -> None:
        data = QApplication.clipboard().mimeData()
        if files := [url for url in (data.urls() if data else ()) if url.isLocalFile()]:
            self.take([Path(url.toLocalFile()) for url in files])
        elif not (text := QApplication.clipboard().text()).strip():
            self.context.tell(_("Copy some rows in a spreadsheet first, with their headings."))
        else:
            path = self.context.scratch_folder() / f"{_('Pasted rows')}.tsv"
            try:
                with replacing(path) as scratch:
                    scratch.write_bytes(text.encode(errors="replace"))
            except Refused as refusal:
                self.context.report(refusal)
            else:
                self.take([path])

    def _templates(self) -> None:
        if folder := file_dialogs.folder(self, _("Blank templates")):
            self.context.run(
                _("Blank templates"),
                lambda progress: write_templates(folder, progress),
                lambda done: self.context.tell(
                    _("The templates are in {folder}", folder=str(folder))
                ),
            )

    def _export(self) -> None:
        if folder := file_dialogs.folder(self, _("Export every book to")):
            self.context.run(
                _("Exporting the books"),
                lambda progress: export_books(self.office, folder, progress),
                lambda done: self.context.tell(_("The books are in {folder}", folder=str(folder))),
            )
