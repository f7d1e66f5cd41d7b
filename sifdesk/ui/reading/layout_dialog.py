"""Matching a mill's own columns to ours, with suggestions and a preview of the result."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QSpinBox,
    QWidget,
)

from sifdesk.language import _, ngettext
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.file_tables import Readable
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.imports.mill_layouts import (
    AREA_REPEATS,
    AREAS_ADD_UP,
    Layout,
    forget_layout,
    save_layout,
)
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.heading_words import HEADING_ROWS
from sifdesk.sheets.read.guess_layout import heading_row, likely_book, suggest_layout
from sifdesk.sheets.read.headings import HeaderRow
from sifdesk.sheets.read.mill_layouts import heading_in, titles_at
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.sheet_view import NumberedCells, sheet_headings, sheet_rows
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import (
    STRETCH,
    Banner,
    Dialog,
    button,
    column,
    combo_box,
    confirm,
    label,
    row,
)
from sifdesk.ui.reading.match import Match
from sifdesk.ui.reading.preview import show_batches

_ROWS_SHOWN = 200


class LayoutDialog(Dialog):
    """Lets the user match a file's columns to ours, and save that as a layout.

    `start` has the choices made so far, and a name if it is a saved layout.
    """

    saved = Signal(object)  # the layout's name, or None once it is forgotten

    def __init__(
        self,
        context: AppContext,
        tables: Sequence[Readable],
        read: Callable[[Layout], ParsedImport],
        grids: list[Grid],
        start: Layout,
    ) -> None:
        super().__init__(context.window, _("Match the columns"))
        self._context, self._read, self._grids, self._start = context, read, grids, start
        self._tables, self._right = {table.name: table for table in tables}, tables[0].right
        self._saving = False
        self.matches: dict[str, Match] = {}
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self.preview)
        self.name, self.banner = QLineEdit(start.name), Banner()
        self.name.setPlaceholderText(_("Such as the name of the mill"))
        self.sheet, self.book = combo_box(_("Sheet")), combo_box(_("Book"))
        self.sheet.addItems([grid.place for grid in grids])
        self.sheet.setMaximumWidth(340)
        for book in tables:
            self.book.addItem(_(book.title), book.name)
        self.top = QSpinBox()
        self.top.setSpecialValueText(_("No headings"))
        self.add_up = combo_box(_("Lines"))
        self.add_up.addItem(_("One row for each holding"), "")
        self.add_up.addItem(_("Add up the loads (each row repeats the area)"), AREA_REPEATS)
        self.add_up.addItem(_("Add up the loads and their areas"), AREAS_ADD_UP)
        self.add_up.setCurrentIndex(self.add_up.findData(start.add_up))
        self._form = QFormLayout()
        for caption, widget in (
            (_("Name of the layout"), self.name),
            (_("Sheet"), self.sheet),
            (_("Headings in row"), self.top),
            (_("Book"), self.book),
            (_("Lines"), self.add_up),
        ):
            widget.setAccessibleName(caption)
            self._form.addRow(caption, widget)
        self._form.setRowVisible(self.book, len(tables) > 1)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setFixedWidth(520)
        self.theirs: Table[NumberedCells] = Table(
            context, _("The file"), [], of=tuple, sortable=False
        )
        self.ours: Table[NumberedCells] = Table(
            context, _("As it will be read"), [], _("Match the columns on the left."), of=tuple
        )
        panes = column()
        for table in (self.theirs, self.ours):
            panes.addWidget(label(table.accessibleName(), "heading"))
            panes.addWidget(table)
        save = button(_("Save and use"), self._save, "primary")
        save.setDefault(True)
        forget = [button(_("Delete this layout…"), self._ask_to_forget)] if start.name else []
        tools = row(*forget, STRETCH, save, button(_("Cancel"), self.reject))
        body = row(column(self._form, self._scroll), panes, spacing=16)
        body.setStretch(1, 1)
        title = label(self.windowTitle(), "heading")
        self.lay_out(column(title, body, margin=14), self.banner, tools)
        self.resize(1240, 660)
        fitting = [at for at, grid in enumerate(grids) if self._heading_in(grid)]
        longest = max(range(len(grids)), key=lambda at: len(grids[at].rows))
        self.sheet.setCurrentIndex(fitting[0] if fitting else longest)
        self._show_sheet()
        self.sheet.activated.connect(lambda: self._show_sheet())
        self.top.valueChanged.connect(lambda: self._show_matches())
        self.book.activated.connect(lambda: self._show_matches())
        self.add_up.activated.connect(lambda: self._pause.start())

    def current_layout(self) -> Layout:
        """Return the layout that the dialog's fields now describe."""
        sources = {n: t for n, m in self.matches.items() if (t := m.source.currentData())}
        typed = {n: m.value.text().strip() for n, m in self.matches.items() if n not in sources}
        return replace(
            self._start,
            name=" ".join(self.name.text().split()),
            book=self.book.currentData(),
            sources=sources,
            units={n: unit for n in sources if (unit := self.matches[n].unit.currentData())},
            values={name: text for name, text in typed.items() if text},
            add_up=self.add_up.currentData() if self.book.currentData() == HARVESTS.name else "",
            headed=self.top.value() > 0,
        )

    def preview(self) -> None:
        """Read the files in the current layout, and show the result."""
        self._pause.stop()
        layout = self.current_layout()
        self._context.load(self, lambda: self._read(layout), self._show_reading)

    def reject(self) -> None:
        if not self._saving:  # the outcome must have somewhere to be shown
            super().reject()

    def _heading_in(self, grid: Grid) -> HeaderRow | None:
        start = self._start
        return heading_in(grid, start, self._tables[start.book]) if start.name else None

    def _show_sheet(self) -> None:
        grid, start = self._grids[self.sheet.currentIndex()], self._start
        found = self._heading_in(grid)
        top = found.row if found else heading_row(grid)
        self.top.blockSignals(True)
        self.top.setRange(0, min(len(grid.rows), HEADING_ROWS))
        self.top.setValue(top + 1)
        self.top.blockSignals(False)
        book = start.book if start.name else likely_book(titles_at(grid, top)).name
        self.book.setCurrentIndex(max(0, self.book.findData(book)))
        self.theirs.rows.headings = sheet_headings(grid, [])
        self.theirs.show_rows(sheet_rows(grid, _ROWS_SHOWN))
        self._show_matches()

    def _show_matches(self) -> None:
        book, start = self._tables[self.book.currentData()], self._start
        titles = titles_at(self._grids[self.sheet.currentIndex()], self.top.value() - 1)
        layout = start if start.name and start.book == book.name else suggest_layout(titles, book)
        self._form.setRowVisible(self.add_up, book is HARVESTS)
        self.matches = {c.name: Match(c, titles, layout, self._pause.start) for c in book.columns}
        page = QWidget()
        lines = QGridLayout(page)
        lines.setContentsMargins(0, 8, 4, 0)
        for at, (ours, match) in enumerate(zip(book.columns, self.matches.values(), strict=True)):
            lines.addWidget(label(_(ours.label), "muted" if ours.optional else ""), at, 0)
            lines.addWidget(match.source, at, 1)
            lines.addLayout(row(match.unit, match.value), at, 2)
            match.show_fields()
        lines.setRowStretch(len(book.columns), 1)
        self._scroll.setWidget(page)
        last: QWidget = self.add_up
        for match in self.matches.values():
            for widget in (match.source, match.unit, match.value):
                QWidget.setTabOrder(last, widget)
                last = widget
        self.preview()

    def _show_reading(self, reading: ParsedImport) -> None:
        show_batches(
            self.ours, self._tables[self.book.currentData()].columns, reading.batches, _ROWS_SHOWN
        )
        if problems := reading.problems:
            text = ngettext(
                "There is {count} error: {first}",
                "There are {count} errors. The first: {first}",
                len(problems),
                first=str(reading.in_own_words(problems[:1])[0]),
            )
            self.banner.say(text, "warning")
        else:
            self.banner.say(" ".join(reading.notices[:3]))

    def _save(self) -> None:
        layout, office = self.current_layout(), self._context.office
        self._write(
            lambda: save_layout(office, layout, replacing=self._start.name, right=self._right),
            layout.name,
        )

    def _ask_to_forget(self) -> None:
        name, office = self._start.name, self._context.office
        confirm(
            self,
            _("Delete the layout {name}? What was imported with it is kept.", name=name),
            _("Delete the layout"),
            lambda: self._write(lambda: forget_layout(office, name, self._right), None),
        )

    def _write(self, work: Callable[[], object], name: str | None) -> None:
        def done(result: object) -> None:
            self.accept()
            self.saved.emit(name)

        def failed(error: BaseException) -> None:
            self._saving = False
            self.banner.say(self._context.explain(error), "error")

        if not self._saving:
            self._saving = True
            self._context.run(self.windowTitle(), lambda progress: work(), done, failed)
