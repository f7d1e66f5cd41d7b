"""A sheet as it was saved, and the kept file that a row was imported from."""

from pathlib import Path

from PySide6.QtWidgets import QWidget
from xlsxwriter.utility import xl_col_to_name

from sifdesk.errors import Progress, Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.office.books.incoming import Original
from sifdesk.office.core.columns import Book
from sifdesk.office.imports.mill_layouts import layout_from_json
from sifdesk.office.imports.original_files import original_of
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.open_file import grids_of
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.headings import find_heading
from sifdesk.sheets.read.mill_layouts import heading_in
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.books import Harvest
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row

NumberedCells = tuple[object, ...]  # a row's number in its sheet, and then its cells


def sheet_rows(grid: Grid, most: int | None = None) -> list[NumberedCells]:
    """Return a sheet's rows for a table, all of the same width."""
    width = max(map(len, grid.rows), default=0)
    return [
        (number, *cells, *[None] * (width - len(cells)))
        for number, cells in enumerate(grid.rows[:most], 1)
    ]


def sheet_headings(grid: Grid, titles: list[str]) -> list[Heading]:
    """Return the headings for `sheet_rows`. A column without a title is headed by its letter."""
    width = max(map(len, grid.rows), default=0)
    named = [*titles, *[""] * width][:width]
    cells = (Heading(str(at + 1), t or xl_col_to_name(at), text_of) for at, t in enumerate(named))
    return [Heading("0", _("Row"), right=True), *cells]


def save_original(original: Original, path: Path) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(original.content)


def show_original(
    parent: QWidget, context: AppContext, book: Book[BookRecord], record: BookRecord
) -> None:
    """Open the file that a record was imported from, at its row."""

    def find(progress: Progress) -> tuple[Original, list[Heading], list[NumberedCells]]:
        original = original_of(context.office, book, record)
        if original is None:
            raise Refused(
                _("This row has no original file, because it was typed in or came in a bundle.")
            )
        grids = grids_of(original.content, original.file, original.encoding)
        grid = next(grid for grid in grids if grid.place == record.source_file)
        found = (
            heading_in(grid, layout_from_json(original.layout))
            if original.layout
            else find_heading(grid)
        )
        return original, sheet_headings(grid, found.titles if found else []), sheet_rows(grid)

    context.run(
        _("Opening the original file"),
        find,
        lambda found: OriginalDialog(parent, context, record, *found).show(),
    )


class OriginalDialog(Dialog):
    """Shows an imported sheet as it was saved, with one record's row in bold."""

    def __init__(
        self,
        parent: QWidget,
        context: AppContext,
        record: BookRecord,
        original: Original,
        headings: list[Heading],
        rows: list[NumberedCells],
    ) -> None:
        number = record.source_row or 1
        title = _("{file}, row {row}", file=record.source_file or "", row=number)
        super().__init__(parent, title)
        self._context, self._original = context, original
        own_row = rows[number - 1]
        self.table: Table[NumberedCells] = Table(
            context,
            _("Original file"),
            headings,
            of=tuple,
            bold=lambda one: one is own_row,
            sortable=False,
        )
        self.table.show_rows(rows)
        self.search = self.table.filter_box()
        note = _("The file as it was imported.")
        layout = layout_from_json(original.layout) if original.layout else None
        if layout and layout.add_up and isinstance(record, Harvest):
            note = _("The lines of each holding were added up, with those of any other file.")
            self.search.setText(record.holding.lstrip("0"))
        tools = row(
            self.search,
            STRETCH,
            button(_("Save a copy…"), self._save),
            button(_("Close"), self.close),
        )
        heading = (label(title, "heading"), label(note, "muted"))
        self.setLayout(column(*heading, self.table, tools, margin=14))
        self.resize(1040, 560)
        self.table.selectRow(number - 1)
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
