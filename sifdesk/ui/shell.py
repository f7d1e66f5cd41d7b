"""The main window: the gate until somebody signs in, then the workspace."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QLibraryInfo, QSize, Qt, QTranslator
from PySide6.QtGui import QCloseEvent, QPaintEvent
from PySide6.QtWidgets import QApplication, QDialog, QListWidget, QMainWindow, QStackedWidget

from sifdesk import language
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import USERS_OFFERED, idle_minutes, setting
from sifdesk.ui.job_bar import JobBar
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.scrolling import Scroller
from sifdesk.ui.register.undo_button import UndoButton
from sifdesk.ui.sign_in.idle import IdleWatch
from sifdesk.ui.workspace import Workspace

if TYPE_CHECKING:
    from sifdesk.ui.sign_in.screen import SignIn

_WANTED, _FRAME = QSize(1340, 700), QSize(8, 36)


class Window(QMainWindow):
    def __init__(self, office: Office, *, offer_users: bool = False) -> None:
        super().__init__()
        self.context = AppContext(office, self)
        self.resize(_WANTED.boundedTo(QApplication.primaryScreen().availableSize() - _FRAME))
        self.setWindowTitle(_("sifdesk (demo)") if office.is_demo else "sifdesk")
        self._workspace: Workspace | None = None
        self._built_for: object = None
        self._put_away: list[QDialog] = []
        self._qt_texts = QTranslator(self)
        self.idle, self.jobs = IdleWatch(self), JobBar(self.context)
        self._pages = QStackedWidget()
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.jobs)
        self.undo_button = UndoButton(self.context, lambda: self.is_locked)
        self.jobs.addPermanentWidget(self.undo_button)
        self._pages.currentChanged.connect(self.undo_button.refresh)
        self.idle.timer.timeout.connect(self._lock_when_quiet)
        self.context.wants_administrator.connect(self._ask_for_administrator)
        self.context.changed.connect(self._refresh)
        self.context.went.connect(lambda place: self.go(*place))
        if office.login is None and office.has_users:
            self._pages.setCurrentWidget(self._gate_page)
            self.gate.ask_to_sign_in()
        elif offer_users and not (office.login or office.is_demo or setting(office, USERS_OFFERED)):
            self._ask_for_administrator()
        else:
            self._admit()

    @cached_property
    def gate(self) -> "SignIn":
        from sifdesk.ui.sign_in.screen import SignIn  # an office without users never needs it

        gate = SignIn(self.context)
        gate.opened.connect(self._admit)
        return gate

    @cached_property
    def _gate_page(self) -> Scroller:
        page = Scroller(self.gate)
        self._pages.addWidget(page)
        return page

    @property
    def workspace(self) -> Workspace:
        assert self._workspace
        return self._workspace

    @property
    def menu(self) -> QListWidget:
        return self.workspace.menu

    @property
    def current(self) -> Screen:
        return self.workspace.current

    @property
    def is_locked(self) -> bool:
        return self._workspace is None or self._pages.currentWidget() is not self._workspace

    def go(self, key: object, *place: object) -> None:
        if not self.is_locked:
            self.workspace.go(key, *place)

    def go_when_admitted(self, *place: object) -> None:
        """Go to a place once somebody has signed in, as for a file that was double-clicked."""
        if place and self.is_locked:
            once = Qt.ConnectionType.SingleShotConnection
            self.gate.opened.connect(lambda: self.go_when_admitted(*place), once)
        elif place:
            self.go(*place)

    def lock(self) -> None:
        """Lock the window. Open forms are hidden, and kept for the same user to come back to."""
        self.idle.timer.stop()
        self._put_away = [dialog for dialog in self.findChildren(QDialog) if dialog.isVisible()]
        for dialog in self._put_away:
            dialog.hide()
        self._pages.setCurrentWidget(self._gate_page)
        self.gate.ask_to_sign_in(self.context.office.login)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        self.context.note_painting()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.idle.timer.stop()
        self.context.close()
        self._speak("en")
        super().closeEvent(event)

    def _lock_when_quiet(self) -> None:
        if self.context.jobs:  # its result would open over the lock
            self.idle.timer.start(5_000)
        else:
            self.lock()

    def _ask_for_administrator(self) -> None:
        self._pages.setCurrentWidget(self._gate_page)
        self.gate.ask_for_administrator()

    def _refresh(self) -> None:
        if self.is_locked:
            return
        if not self.context.access.rights:  # users were made elsewhere, or this one was barred
            self.lock()
        else:
            self._admit()

    def _admit(self) -> None:
        """Show the workspace, and build it anew if the user, the rights or the language changed."""
        office, access = self.context.office, self.context.access
        wanted = (office.login, access.language, access.rights)
        if same := wanted == self._built_for:
            self.workspace.refresh()
        else:
            self._speak(access.language)
            self._rebuild()
            self._built_for = wanted
        self._pages.setCurrentWidget(self.workspace)
        for dialog in self._put_away:
            dialog.show() if same else dialog.deleteLater()
        self._put_away = []
        if office.login and not self.idle.timer.isActive():
            self.idle.timer.start(idle_minutes(office) * 60_000)

    def _rebuild(self) -> None:
        if self._workspace:
            self._pages.removeWidget(self._workspace)
            self._workspace.deleteLater()
        self._workspace = Workspace(self.context, self.lock)
        self._pages.addWidget(self._workspace)
        self.jobs.cancel.setText(_("Cancel"))

    def _speak(self, code: str) -> None:
        if code == language.current().code:
            return
        language.use(code)
        QApplication.removeTranslator(self._qt_texts)
        folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        if code != "en" and self._qt_texts.load(f"qtbase_{code}", folder):
            QApplication.installTranslator(self._qt_texts)
