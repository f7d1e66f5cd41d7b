"""Import: files are dropped, previewed, and only then stored."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtGui import QDragEnterEvent, QDropEvent

from sifdesk.errors import Progress
from sifdesk.language import _, current
from sifdesk.language.numbers import COMMA, POINT
from sifdesk.office.batches import Reading
from sifdesk.office.importing import import_books, preview_import
from sifdesk.office.planning import Plan
from sifdesk.sheets.reading import SUFFIXES, read_books
from sifdesk.sheets.writing import export_books
from sifdesk.ui.books.preview import ImportPreview
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit import choosing
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, card, column, combo_box, label, row


class Import(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.setAcceptDrops(True)
        self._paths: Sequence[Path] = ()
        self._reading: Reading | None = None
        self.banner, self.preview = Banner(), ImportPreview(desk)
        self.mark = combo_box(_("Decimal mark"))
        self.mark.hide()
        self.mark.addItem(_("Choose the decimal mark"), None)
        self.mark.addItem(_("1,234 is a thousand and more"), POINT)
        self.mark.addItem(_("1,234 is one and a bit"), COMMA)
        self.mark.activated.connect(lambda: self._read())
        self.again_button = button(_("Read again"), self._read)
        self.import_button = button(_("Import"), self._import, "primary")
        self.go_button = button(_("Go to the crop year"), lambda: desk.go("crop-year"), "primary")
        self.choose_button = button(_("Choose files…"), self._choose_files)
        words = column(
            label(_("Drop CSV files, workbooks or a folder here"), "heading"),
            label(_("You see what would change before anything is stored."), "muted"),
            spacing=2,
        )
        inside = row(
            words, self.choose_button, button(_("Choose a folder…"), self._choose_folder), margin=20
        )
        inside.setStretchFactor(words, 1)
        title = row(
            label(_("Import"), "title", wrap=False),
            STRETCH,
            button(_("Export every book…"), self._export),
        )
        outcome = row(self.banner, self.mark, self.again_button, self.import_button, self.go_button)
        outcome.setStretchFactor(self.banner, 1)
        layout = column(title, card(inside, "drop"), outcome, self.preview, margin=MARGIN)
        layout.setStretchFactor(self.preview, 1)
        self.setLayout(layout)
        self._offer()

    def take(self, paths: Sequence[Path]) -> None:
        if paths:
            self._paths = paths
            self.mark.setCurrentIndex(0)
            self._read()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.take([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
        event.acceptProposedAction()

    def _choose_files(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
        self.take(choosing.files_to_open(self, _("Import"), f"{_('Spreadsheets')} ({patterns})"))

    def _choose_folder(self) -> None:
        if folder := choosing.folder(self, _("Import")):
            self.take([folder])

    def _offer(self, *, again: bool = False, store: bool = False, go: bool = False) -> None:
        self.again_button.setVisible(again)
        self.import_button.setVisible(store)
        self.go_button.setVisible(go)

    def _read(self) -> None:
        paths, mark = self._paths, self.mark.currentData()

        def read(progress: Progress) -> tuple[Reading, Plan]:
            reading = read_books(paths, mark, progress)
            return reading, preview_import(self.office, reading, progress)

        self._offer()
        self.banner.say("")
        self.desk.run(_("Reading the files"), read, lambda result: self._show(*result))

    def _show(self, reading: Reading, plan: Plan) -> None:
        self._reading = reading
        self.preview.show_plan(plan)
        self.mark.setVisible(reading.needs_decimal_mark or self.mark.currentData() is not None)
        if plan.problems:
            text = _(
                "Errors: {count}. Nothing can be stored until the files are mended.",
                count=len(plan.problems),
            )
            self.banner.say(text, "error")
        elif plan.changes_anything:
            self.banner.say(_("Ready to import. {counts}", counts=_counts(plan)))
        else:
            self.banner.say(_("All of this is on record already."))
        self._offer(again=bool(plan.problems), store=plan.changes_anything and not plan.problems)
        self.import_button.setFocus()

    def _import(self) -> None:
        if reading := self._reading:
            self.desk.run(
                _("Importing"),
                lambda progress: import_books(self.office, reading, progress),
                self._imported,
            )

    def _imported(self, plan: Plan) -> None:
        self._reading = None
        self.preview.show_plan(plan)
        self.banner.say(_("Stored. {counts}", counts=_counts(plan)))
        self._offer(go=True)
        self.go_button.setFocus()

    def _export(self) -> None:
        if folder := choosing.folder(self, _("Export every book to")):
            self.desk.run(
                _("Exporting the books"),
                lambda progress: export_books(self.office, folder, progress),
                lambda done: self.desk.tell(_("The books are in {folder}", folder=str(folder))),
            )


def _counts(plan: Plan) -> str:
    return _(
        "New rows: {new}. Changed rows: {changed}.",
        new=current().number(sum(len(book.new) for book in plan.books)),
        changed=current().number(sum(len(book.after) for book in plan.books)),
    )
