"""The one table: it sorts, filters, copies and exports, and says what to do when it is empty."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from typing import Generic, TypeVar

from PySide6.QtCore import QPoint, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QLineEdit, QMenu, QTableView

from sifdesk.language import _
from sifdesk.office.search.people import Namesakes, namesakes
from sifdesk.sheets.formats.csv_writer import escape_formula
from sifdesk.sheets.formats.table_writer import write_table
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, Model, Source, has_field
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.wrapped_cells import WrappedCells

_WIDEST, _NARROWEST_STRETCH, _ROW_HEIGHT = 340, 140, 27
_MOST_SPARE = 120  # more, and the eye loses its way along a row
_MEASURED_ROWS = 40
_LEAST_HEIGHT = 4 * _ROW_HEIGHT
_WRAPPED_ROWS = 300  # beyond this, fitting each row to its text would be felt


R = TypeVar("R")


class Table(QTableView, Generic[R]):
    """A table whose rows are all of one type, `of`."""

    opened = Signal(object)  # a row, by Enter or a double click
    selected = Signal(object)  # a row, or None

    def __init__(
        self,
        context: AppContext,
        name: str,
        headings: Sequence[Heading],
        empty: str = "",
        *,
        of: type[R],
        bold: Callable[[R], object] = lambda row: False,
        wrap: bool = False,
        sortable: bool = True,
    ) -> None:
        super().__init__(showGrid=False, wordWrap=wrap)
        self._context, self.empty = context, empty
        # Mypy cannot see into a heading, so a misspelt field is caught as the screen is built.
        if unknown := [h.field for h in headings if not has_field(of, h.field)]:
            raise AttributeError(f"{of.__name__} has no field {unknown}")
        self.rows = Model(context, headings, bold)
        self.setModel(self.rows)
        if wrap:
            self.setItemDelegate(WrappedCells(self))
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setMinimumSectionSize(16)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(sortable)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._menu)
        self.doubleClicked.connect(lambda: self.open_current())
        self.selectionModel().currentChanged.connect(lambda: self._tell_of_current())
        self._widths: list[int] = []
        self._place = (-1, -1, 0)  # the row, column and scroll before the rows last changed
        self.rows.modelAboutToBeReset.connect(self._note_place)
        self.rows.modelReset.connect(self._measure)
        fields = {heading.field.rpartition(".")[2] for heading in headings}
        if ("account" in fields or has_field(of, "account")) and "locality" not in fields:
            self.rows.modelReset.connect(self._find_namesakes)
        self._measure()

    @property
    def current(self) -> R | None:
        index = self.currentIndex()
        return self.rows.record(index.row()) if index.isValid() else None

    @property
    def chosen(self) -> list[R]:
        places = {index.row() for index in self.selectedIndexes()}
        return [row for place in sorted(places) if (row := self.rows.record(place)) is not None]

    def show_rows(self, source: Source[R]) -> None:
        """Show these rows, and keep the clerk's place as far as they allow."""
        self.rows.show(source)
        self.rows.when_shown(self._back_to_place)

    def selectRow(self, place: int) -> None:
        """Choose a row, once the rows that were last asked for are in the table."""
        self.rows.when_shown(partial(super().selectRow, place))

    def open_current(self) -> None:
        if self.current is None and self.rows.rowCount() == 1:
            self.selectRow(0)
        if self.current:
            self.opened.emit(self.current)
        else:
            self._context.tell(_("Choose a row first."))

    def filter_box(self, hint: str = "") -> QLineEdit:
        box = QLineEdit(placeholderText=hint or _("Filter"), clearButtonEnabled=True)
        box.setMinimumWidth(max(160, box.fontMetrics().horizontalAdvance(hint) + 44))
        box.setAccessibleName(box.placeholderText())
        pause = QTimer(box, singleShot=True, interval=120)
        pause.timeout.connect(lambda: self.rows.search(box.text()))
        box.textChanged.connect(lambda: pause.start())

        def to_first_row() -> None:
            if self.rows.rowCount():
                self.setFocus()
                self.selectRow(0)

        def search_now() -> None:
            pause.stop()
            self.rows.search(box.text())
            self.rows.when_shown(to_first_row)

        box.returnPressed.connect(search_now)
        return box

    def copy(self) -> None:
        def text(heading: Heading, row: R) -> str:
            cell = heading.cell(row)
            return escape_formula(
                cell if isinstance(cell, Decimal) else " ".join(heading.written(row).split())
            )

        lines = ("\t".join(text(h, row) for h in self.rows.headings) for row in self.chosen)
        QApplication.clipboard().setText("\n".join(lines))

    def export(self) -> None:
        name, headings, everything = self.accessibleName(), self.rows.headings, self.rows.everything
        offered = re.sub(r'[<>:"/\\|?*]', " ", name)
        kinds = f"{_('Workbook')} (*.xlsx);;CSV (*.csv)"
        chosen = file_dialogs.file_to_save(self, _("Export the table"), f"{offered}.xlsx", kinds)
        if not chosen:
            return
        known = chosen.suffix.lower() in (".csv", ".xlsx")
        path = chosen if known else chosen.with_name(f"{chosen.name}.xlsx")
        titles = [heading.title for heading in headings]
        self._context.run(
            _("Exporting {name}", name=name),
            lambda progress: write_table(
                path, name, titles, ([h.cell(row) for h in headings] for row in everything())
            ),
            lambda done: self._context.tell(_("Saved as {file}", file=str(path))),
        )

    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), self.minimumSizeHint().height())

    def minimumSizeHint(self) -> QSize:
        """Ask for a few rows, so that the page scrolls before the table shrinks to its heading."""
        return QSize(super().minimumSizeHint().width(), _LEAST_HEIGHT)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.open_current()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(20, 0, -20, 0), flags, self.empty)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _note_place(self) -> None:
        at = self.currentIndex()
        self._place = (at.row(), at.column(), self.verticalScrollBar().value())

    def _back_to_place(self) -> None:
        if self.currentIndex().isValid():  # a row was chosen while the rows were being read
            return
        place, column, scrolled = self._place
        if place >= 0 and (count := self.rows.rowCount()):
            self.setCurrentIndex(self.rows.index(min(place, count - 1), column))
            self.verticalScrollBar().setValue(scrolled)
        else:
            self.selected.emit(None)

    def _tell_of_current(self) -> None:
        place = self.currentIndex().row()
        self.rows.when_read(place, lambda: self.selected.emit(self.current), "current")

    def _menu(self, where: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(_("Copy"), self.copy)
        menu.addAction(_("Export the table…"), self.export)
        menu.popup(self.viewport().mapToGlobal(where))

    def _find_namesakes(self) -> None:
        def show(found: Namesakes) -> None:
            if found != self.rows.namesakes:
                self.rows.namesakes = found
                self._measure()
                self.viewport().update()

        if self.rows.rowCount():
            self._context.load(self, partial(namesakes, self._context.office), show, "namesakes")

    def _measure(self) -> None:
        rows = [self.rows.record(at) for at in range(min(self.rows.rowCount(), _MEASURED_ROWS))]
        width = self.fontMetrics().horizontalAdvance
        self._widths = [
            min(
                _WIDEST,
                max([width(h.title), *(width(self.rows.shown(h, row)) for row in rows)]) * 27 // 25
                + 22,
            )
            for h in self.rows.headings
        ]
        self._fit()

    def _fit(self) -> None:
        """Set the widths. Spare width goes to the columns that ask for it, or else to all."""
        headings = self.rows.headings
        measured = [0 if self.isColumnHidden(at) else one for at, one in enumerate(self._widths)]
        widths = list(measured)
        stretching = [at for at, heading in enumerate(headings) if heading.stretch and widths]
        stretching = [at for at in stretching if widths[at]]
        for at in stretching:
            widths[at] = min(widths[at], _NARROWEST_STRETCH)
        if sum(widths) > self.viewport().width():  # it scrolls anyway, so nothing need be cut
            widths = measured
        spare = max(0, self.viewport().width() - sum(widths))
        sharing = stretching or [at for at, width in enumerate(widths) if width]
        spare = spare if stretching else min(spare, _MOST_SPARE * len(widths))
        for at, width in enumerate(widths):
            if width:
                self.setColumnWidth(at, width + (spare // len(sharing) if at in sharing else 0))
        if self.wordWrap() and self.rows.rowCount() <= _WRAPPED_ROWS:
            self.resizeRowsToContents()
