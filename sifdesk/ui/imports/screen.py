"""Import: files are dropped, previewed, and only then stored."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication

from sifdesk.errors import Progress, Refused
from sifdesk.files import replacing
from sifdesk.language import _, ngettext
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem
from sifdesk.office.imports.mill_layouts import Layout, all_layouts
from sifdesk.office.imports.run import import_books, preview_import
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.open_file import SUFFIXES, files_in
from sifdesk.sheets.write.books import export_books
from sifdesk.sheets.write.marked_copy import write_marked_copy
from sifdesk.sheets.write.templates import write_templates
from sifdesk.ui.imports.history import PastImports
from sifdesk.ui.imports.layout_dialog import LayoutDialog
from sifdesk.ui.imports.preview import ImportPreview
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.reading_options import ReadingOptions, doubts_text
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.scrolling import reveal
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, card, column, label, row


class Import(Screen):
    """The screen on which files are chosen, previewed and imported."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.setAcceptDrops(True)
        self._paths: Sequence[Path] = ()
        self._reading: ParsedImport | None = None
        self.banner, self.preview = Banner(), ImportPreview(context)
        self._problems: Sequence[Problem] = ()
        self.ways = ReadingOptions()
        self.mark = self.ways.mark
        self.ways.chosen.connect(self._read)
        self.match_button = self.button_for(Right.KEEP_REGISTER, _("Match columns…"), self._match)
        self.marked_button = button(_("Save a marked copy…"), self._save_marked)
        paste = QShortcut(QKeySequence.StandardKey.Paste, self)
        paste.setContext(Qt.ShortcutContext.WindowShortcut)
        paste.activated.connect(self._paste)
        for_readers = partial(self.button_for, Right.SEE_AMOUNTS)
        self.again_button = button(_("Read again"), self._read)
        self.import_button = button(_("Import"), self._import, "primary")
        self.go_button = for_readers(
            _("Go to the crop year"), lambda: context.go("crop-year"), "primary"
        )
        self.choose_button = button(_("Choose files…"), self._choose_files)
        words = column(
            label(_("Drop CSV files, workbooks or a folder here"), "heading"),
            label(_("You see what would change before anything is stored."), "muted"),
            spacing=2,
        )
        inside = row(
            words,
            button(_("Paste rows"), self._paste),
            self.choose_button,
            button(_("Choose a folder…"), self._choose_folder),
            margin=20,
        )
        inside.setStretchFactor(words, 1)
        title = row(
            label(_("Import"), "title", wrap=False),
            STRETCH,
            for_readers(_("Past imports…"), lambda: PastImports(context).open()),
            button(_("Blank templates…"), self._templates),
            for_readers(_("Export every book…"), self._export),
        )
        outcome = row(
            self.banner, self.marked_button, self.again_button, self.import_button, self.go_button
        )
        outcome.setStretchFactor(self.banner, 1)
        layout = column(
            title,
            card(inside, "drop"),
            row(self.ways, self.match_button, STRETCH),
            outcome,
            self.preview,
            margin=MARGIN,
        )
        layout.setStretchFactor(self.preview, 1)
        self.setLayout(layout)
        self._show_buttons()

    def take_focus(self) -> None:
        self.choose_button.setFocus()

    def take(self, paths: Sequence[Path]) -> None:
        """Read and preview these files or folders."""
        if paths:
            self._paths = paths
            self.ways.start(all_layouts(self.office))
            self._read()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.take([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
        event.acceptProposedAction()

    def _choose_files(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
        self.take(
            file_dialogs.files_to_open(self, _("Import"), f"{_('Spreadsheets')} ({patterns})")
        )

    def _choose_folder(self) -> None:
        if folder := file_dialogs.folder(self, _("Import")):
            self.take([folder])

    def _show_buttons(self, *, again: bool = False, store: bool = False, go: bool = False) -> None:
        self.again_button.setVisible(again)
        self.marked_button.setVisible(again and bool(self._reading and self._reading.originals))
        self.ways.setVisible(bool(self._paths) and not go)
        self.match_button.setVisible(bool(self._paths) and not go)
        self.import_button.setVisible(store)
        self.go_button.setVisible(go)

    def _read(self) -> None:
        paths, way = self._paths, self.ways.way
        self._reading = None

        def read(progress: Progress) -> tuple[ParsedImport, Plan]:
            reading = way.read(paths, progress)
            return reading, preview_import(self.office, reading, progress)

        self._show_buttons()
        self.banner.say("")

        def show(result: tuple[ParsedImport, Plan]) -> None:
            if (paths, way) == (self._paths, self.ways.way):
                self._show(*result)
            else:  # something else was chosen meanwhile
                self._read()

        self.context.run(_("Reading the files"), read, show)

    def _show(self, reading: ParsedImport, plan: Plan) -> None:
        self._reading, self._problems = reading, plan.problems
        self.preview.show_plan(plan)
        doubt = doubts_text(reading)
        if not reading.batches:
            doubt = _("If the file has a layout of its own, choose it above or match its columns.")
        if plan.problems:
            text = ngettext(
                "There is {count} error. Nothing can be stored until it is corrected.",
                "There are {count} errors. Nothing can be stored until they are corrected.",
                len(plan.problems),
            )
            self.banner.say(f"{text} {doubt}".strip(), "error")
        elif plan.changes_anything:
            text = _("Ready to import. {counts}", counts=_counts(plan))
            if layout := self.ways.way.layout:  # last year's crop year must not slip through
                doubt = " ".join([*reading.notices[: len(layout.values)], doubt]).strip()
            self.banner.say(f"{text} {doubt}".strip(), "warning" if doubt else "good")
        else:
            self.banner.say(_("All of this is on record already."))
        self._show_buttons(
            again=bool(plan.problems), store=plan.changes_anything and not plan.problems
        )
        next_step = self.preview.wrong if plan.problems else self.import_button
        next_step.setFocus()
        reveal(next_step, self.banner)

    def _import(self) -> None:
        if reading := self._reading:
            self.context.run(
                _("Importing"),
                lambda progress: import_books(self.office, reading, progress),
                self._imported,
            )

    def _imported(self, plan: Plan) -> None:
        self._reading = None
        self.preview.show_plan(plan)
        self.banner.say(_("Stored. {counts}", counts=_counts(plan)))
        self._show_buttons(go=True)
        (self.go_button if self.office.may(Right.SEE_AMOUNTS) else self.choose_button).setFocus()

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

    def _match(self) -> None:
        paths, way = self._paths, self.ways.way
        start = way.applied_to(way.layout or Layout("", "", {}))

        def sheets(progress: Progress) -> list[Grid]:
            reading = ParsedImport()
            for _name, _chosen, grids in files_in(paths, reading, start.encoding, progress):
                if filled := [grid for grid in grids if grid.rows]:
                    return filled
            raise BadRows(reading.problems) if reading.problems else Refused(_("No file has rows."))

        def ask(grids: list[Grid]) -> None:
            dialog = LayoutDialog(self.context, paths, grids, start)
            dialog.saved.connect(self._use_layout)
            dialog.open()

        self.context.run(_("Match the columns"), sheets, ask)

    def _use_layout(self, name: str | None) -> None:
        self.ways.start(all_layouts(self.office), name)
        self._read()

    def _save_marked(self) -> None:
        reading, problems, title = self._reading, self._problems, _("Save a marked copy")
        name, kinds = f"{_('Errors')}.xlsx", f"{_('Workbook')} (*.xlsx)"
        if reading and (path := file_dialogs.file_to_save(self, title, name, kinds)):
            self.context.run(
                title,
                lambda progress: write_marked_copy(reading, problems, path),
                lambda done: self.context.tell(_("Saved as {file}", file=str(path))),
            )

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


def _counts(plan: Plan) -> str:
    return _(
        "{new} and {changed}.",
        new=ngettext("{count} new row", "{count} new rows", plan.rows_added),
        changed=ngettext("{count} changed row", "{count} changed rows", plan.rows_changed),
    )
