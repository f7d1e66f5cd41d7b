"""F1: the guide, opened at the screen in view."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QDialog, QPushButton, QWidget

from sifdesk.language import _
from sifdesk.ui.kit.widgets import button

_F1 = QKeySequence("F1")
_OWN = Qt.FindChildOption.FindDirectChildrenOnly


def guide_button(workspace: QWidget, screen: Callable[[], str]) -> QPushButton:
    def place() -> str:
        from sifdesk.ui.help.places import place_for

        return place_for(screen(), workspace)

    return button(_("Guide  (F1)"), answer_f1(workspace, place))


def answer_f1(owner: QWidget, place: Callable[[], str]) -> Callable[[], None]:
    """While `owner` is in view, also in the dialogs over it. Returns what the key does."""
    return _Answer(owner, place).show


class _Answer(QObject):
    def __init__(self, owner: QWidget, place: Callable[[], str]) -> None:
        super().__init__(owner)
        self._owner, self._place = owner, place
        QShortcut(_F1, owner, self.show)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow)

    def show(self) -> None:
        from sifdesk.ui.help.guide import Guide

        over = QApplication.activeModalWidget() or self._owner  # or the guide would be blocked
        guide = over.findChild(Guide, options=_OWN) or Guide(over)
        guide.show()  # first: a heading can be scrolled to only once the page has its width
        guide.go(self._place())
        guide.raise_()
        guide.activateWindow()

    def _follow(self, before: QWidget | None, focused: QWidget | None) -> None:
        """A window's shortcuts do not reach its dialogs, so each is given its own."""
        dialog = focused.window() if focused else None
        if (
            isinstance(dialog, QDialog)
            and dialog.parent()
            and self._owner.isVisible()
            and not any(key.key() == _F1 for key in dialog.findChildren(QShortcut, options=_OWN))
        ):
            QShortcut(_F1, dialog, self.show)
