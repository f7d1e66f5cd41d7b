"""Ctrl+K: finds any planter, holding, fire or letter as one types."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from sifdesk.language import _
from sifdesk.office.search.everything import SearchResult, find_anything
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import Dialog, column


class Finder(Dialog):
    """A search box above its results. Enter goes to the one that is chosen."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context.window, _("Find"))
        self._context, self._shown_for, self._open_when_shown = context, "", False
        hint = _("Name, phone, number or locality; or scan a card or a letter")
        self.box = QLineEdit(placeholderText=hint)
        self.box.setAccessibleName(_("Find"))
        headings = [
            Heading("kind", _("Kind")),
            Heading("number", _("Number")),
            Heading("name", _("Name"), stretch=True),
            Heading("detail", _("Details"), stretch=True),
        ]
        self.table = Table(
            context,
            _("Find"),
            headings,
            _("Type a name or a number to search."),
            of=SearchResult,
            sortable=False,
        )
        self.table.opened.connect(self._open)
        self.box.textChanged.connect(self._search)
        self.box.returnPressed.connect(self._enter)
        self.setLayout(column(self.box, self.table, margin=12))
        self.resize(860, 440)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}.get(Qt.Key(event.key()))
        if step:
            self.table.selectRow(max(0, self.table.currentIndex().row() + step))
        else:
            super().keyPressEvent(event)

    def _search(self, text: str) -> None:
        office = self._context.office
        self._context.load(
            self, lambda: find_anything(office, text), lambda found: self._show(text, found)
        )

    def _show(self, text: str, found: list[SearchResult]) -> None:
        self._shown_for = text
        self.table.empty = (
            _("Nothing was found.") if text.strip() else _("Type a name or a number to search.")
        )
        self.table.show_rows(found)
        self.table.selectRow(0)
        if self._open_when_shown:
            self._enter()

    def _enter(self) -> None:
        """Open the chosen result, or wait for the search: a barcode reader is quicker than it."""
        self._open_when_shown = self._shown_for != self.box.text()
        if not self._open_when_shown and self.table.current:
            self._open(self.table.current)

    def _open(self, found: SearchResult) -> None:
        self.accept()
        self._context.go(*found.place)
