"""A sheet as it was saved, and the kept file that a row was imported from."""

from pathlib import Path

from PySide6.QtWidgets import QWidget
from xlsxwriter.utility import xl_col_to_name

from sifdesk.errors import Progress, Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.office.books.incoming import Original
from sifdesk.office.core.columns import Book
from sifdesk.office.imports.mill_layouts import thawed
from sifdesk.office.imports.original_files import original_of
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.open_file import grids_of
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.headings import find_heading
from sifdesk.sheets.read.mill_layouts import heading_in
from sifdesk.store.rows import Record
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row


def sheet_records(grid: Grid, most: int | None = None) -> list[Record]:
    fields = list(map(str, range(max(map(len, grid.rows), default=0))))
    return [
        dict(zip(fields, cells, strict=False), row=number)
        for number, cells in enumerate(grid.rows[:most], 1)
    ]


def sheet_headings(grid: Grid, titles: list[str]) -> list[Heading]:
    width = max(map(len, grid.rows), default=0)
    named = [*titles, *[""] * width][:width]
    cells = (Heading(str(at), t or xl_col_to_name(at), text_of) for at, t in enumerate(named))
    return [Heading("row", _("Row"), right=True), *cells]


def save_original(original: Original, path: Path) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(original.content)


def show_original(parent: QWidget, context: AppContext, book: Book, record: Record) -> None:
    def find(progress: Progress) -> tuple[Original, list[Heading], list[Record]]:
        original = original_of(context.office, book, record)
        if original is None:
            raise Refused(_("No file is kept for this row: it was typed, or came in a bundle."))
        grids = grids_of(original.content, original.file, original.encoding)
        grid = next(grid for grid in grids if grid.place == record["source_file"])
        found = heading_in(grid, thawed(original.layout)) if original.layout else find_heading(grid)
        return original, sheet_headings(grid, found.titles if found else []), sheet_records(grid)

    context.run(
        _("Opening the original file"),
        find,
        lambda found: OriginalDialog(parent, context, record, *found).show(),
    )


class OriginalDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        context: AppContext,
        record: Record,
        original: Original,
        headings: list[Heading],
        rows: list[Record],
    ) -> None:
        title = _("{file}, row {row}", file=record["source_file"], row=record["source_row"])
        super().__init__(parent, title)
        self._context, self._original = context, original
        self.table = Table(context, _("Original file"), headings, sortable=False)
        rows[record["source_row"] - 1]["bold"] = True
        self.table.show_rows(rows)
        self.search = self.table.filter_box()
        note = _("The file as it was imported.")
        if original.layout and thawed(original.layout).add_up:
            note = _("The lines of each holding were added up, with those of any other file.")
            self.search.setText(record["holding"].lstrip("0"))
        tools = row(
            self.search,
            STRETCH,
            button(_("Save a copy…"), self._save),
            button(_("Close"), self.close),
        )
        heading = (label(title, "heading"), label(note, "muted"))
        self.setLayout(column(*heading, self.table, tools, margin=14))
        self.resize(1040, 560)
        self.table.selectRow(record["source_row"] - 1)
        self.table.setFocus()

    def show(self) -> None:
        super().show()
        self.table.scrollTo(self.table.currentIndex(), Table.ScrollHint.PositionAtCenter)

    def _save(self) -> None:
        name = Path(self._original.file).name
        if path := file_dialogs.file_to_save(self, _("Save a copy"), name, f"*{Path(name).suffix}"):
            self._context.run(
                _("Save a copy"),
                lambda progress: save_original(self._original, path),
                lambda done: self._context.tell(_("Saved as {file}", file=str(path))),
            )
