"""The main window: a sidebar, the current screen, and the work in progress."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QListWidget, QMainWindow, QStackedWidget, QWidget

from sifdesk.language import _
from sifdesk.office.office import Office
from sifdesk.ui.desk import Desk
from sifdesk.ui.entries import Entry, usable
from sifdesk.ui.job_bar import JobBar
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.widgets import column, label, row
from sifdesk.ui.screens import SCREENS


class Window(QMainWindow):
    def __init__(self, office: Office) -> None:
        super().__init__()
        self.desk = Desk(office, self)
        self.setWindowTitle(_("sifdesk (demo)") if office.is_demo else "sifdesk")
        self.resize(1340, 700)
        self._entries: list[Entry] = []
        self._screens: dict[str, Screen] = {}
        self._stack = QStackedWidget()
        self.menu = QListWidget()
        self.menu.setAccessibleName(_("Screens"))
        self.menu.currentRowChanged.connect(self._show)

        centre = QWidget()
        centre.setLayout(row(self._sidebar(), self._stack, spacing=0))
        self.setCentralWidget(centre)
        self.jobs = JobBar(self.desk)
        self.setStatusBar(self.jobs)
        self.desk.went.connect(lambda place: self.go(*place))
        self.desk.changed.connect(self._refresh)
        for place in range(9):
            QShortcut(QKeySequence(f"Ctrl+{place + 1}"), self, partial(self._go_to_row, place))
        QShortcut(QKeySequence("Ctrl+K"), self, lambda: self.go("planters", ""))
        self._refresh()

    @property
    def current(self) -> Screen:
        return self._screens[self._entries[self.menu.currentRow()].key]

    def go(self, key: object, *place: object) -> None:
        keys = [entry.key for entry in self._entries]
        if key not in keys:
            self.desk.tell(_("Your role does not allow this."))
            return
        self.menu.setCurrentRow(keys.index(str(key)))
        self.current.show_place(*place)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.desk.close()
        super().closeEvent(event)

    def _sidebar(self) -> QFrame:
        office = self.desk.office
        sidebar = QFrame()
        sidebar.setObjectName("sidebar")
        sidebar.setFixedWidth(168)
        self.menu.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        note = _("Demo: invented records, for trying things.") if office.is_demo else ""
        sidebar.setLayout(column(label(" sifdesk", "title"), self.menu, label(note), margin=10))
        return sidebar

    def _go_to_row(self, place: int) -> None:
        if place < len(self._entries):
            self.go(self._entries[place].key)

    def _refresh(self) -> None:
        """A change of role or of settings can add a screen, or take one away."""
        entries = usable(SCREENS, self.desk.office) or [SCREENS[0]]
        if entries != self._entries:
            shown = self._entries[self.menu.currentRow()] if self._entries else None
            self._entries = entries
            with QSignalBlocker(self.menu):
                self.menu.clear()
                self.menu.addItems([_(entry.title) for entry in entries])
                self.menu.setCurrentRow(entries.index(shown) if shown in entries else 0)
        self._show(self.menu.currentRow())

    def _show(self, place: int) -> None:
        entry = self._entries[place]
        if entry.key not in self._screens:  # built when first wanted, so the window opens at once
            self._screens[entry.key] = entry.build(self.desk)
            self._stack.addWidget(self._screens[entry.key])
        self._stack.setCurrentWidget(self.current)
        self.current.refresh()
