"""The sidebar and the screen that it has chosen."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QStackedWidget, QWidget

from sifdesk.language import _
from sifdesk.ui.help import guide_button
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.grouped_list import ScreenList
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.scrolling import Scroller
from sifdesk.ui.kit.widgets import button, column, label, row
from sifdesk.ui.screens import SCREENS, ScreenLink, group_of, usable


class Workspace(QWidget):
    def __init__(self, context: AppContext, lock: Callable[[], None]) -> None:
        super().__init__()
        self._context = context
        self._entries: list[ScreenLink] = []
        self._screens: dict[str, Screen] = {}
        self._scrollers: dict[str, Scroller] = {}
        self._stack = QStackedWidget()
        self.menu = ScreenList()
        self.menu.currentRowChanged.connect(self._show)
        self.menu.activated.connect(lambda chosen: self._go_to_row(chosen.row()))
        self.menu.clicked.connect(lambda chosen: self._go_to_row(chosen.row()))
        self.setLayout(row(self._sidebar(lock), self._stack, spacing=0))
        for place in range(9):
            QShortcut(QKeySequence(f"Ctrl+{place + 1}"), self, partial(self._go_to_row, place))
        QShortcut(QKeySequence("Ctrl+K"), self, self.find_anything)
        if context.office.login:
            QShortcut(QKeySequence("Ctrl+L"), self, lock)
        self.refresh()

    @property
    def current(self) -> Screen:
        return self._screens[self._entries[self.menu.currentRow()].key]

    def go(self, key: object, *place: object) -> None:
        keys = [entry.key for entry in self._entries]
        if key not in keys:
            self._context.tell(_("Your role does not allow this."))
            return
        focused = self.window().focusWidget() or self
        self.menu.setCurrentRow(keys.index(str(key)))
        if not self.current.isAncestorOf(focused):
            self.current.take_focus()
        self.current.show_place(*place)

    def refresh(self) -> None:
        """Read the screen in view again, and the sidebar too, since a setting can add a screen."""
        entries = usable(SCREENS, self._context)
        if entries != self._entries:
            shown = self._entries[self.menu.currentRow()] if self._entries else None
            self._entries = entries
            with QSignalBlocker(self.menu):
                self.menu.show_screens([(group_of(one), _(one.title)) for one in entries])
                self.menu.setCurrentRow(entries.index(shown) if shown in entries else 0)
        self._show(self.menu.currentRow())

    def find_anything(self) -> None:
        from sifdesk.ui.finder import Finder

        Finder(self._context).open()

    def _sidebar(self, lock: Callable[[], None]) -> QFrame:
        office = self._context.office
        sidebar = QFrame()
        sidebar.setObjectName("menu")  # a file dialog has a "sidebar" of its own
        sidebar.setFixedWidth(168)
        foot: list[QWidget] = [button(_("Find  (Ctrl+K)"), self.find_anything)]
        foot.append(guide_button(self, lambda: self._entries[self.menu.currentRow()].key))
        if office.login:
            foot.append(button(_("Lock  (Ctrl+L)"), lock))
            foot.append(label(self._context.name_of(office.login)))
        if office.is_demo:
            foot.append(label(_("This is a demo with invented records.")))
        title = label(" sifdesk", "title")
        sidebar.setLayout(column(title, self.menu, *foot, margin=8, spacing=4))
        return sidebar

    def _go_to_row(self, place: int) -> None:
        if place < len(self._entries):
            self.go(self._entries[place].key)

    def _show(self, place: int) -> None:
        entry = self._entries[place]
        if entry.key not in self._screens:  # built when first wanted, so the window opens at once
            self._screens[entry.key] = entry.build(self._context)
            self._scrollers[entry.key] = Scroller(self._screens[entry.key])
            self._stack.addWidget(self._scrollers[entry.key])
        self._stack.setCurrentWidget(self._scrollers[entry.key])
        self.current.refresh()
