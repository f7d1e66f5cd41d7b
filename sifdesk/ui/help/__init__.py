"""Open the guide, at the task in view, when the user presses F1."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QDialog, QPushButton, QWidget

from sifdesk.language import _, current
from sifdesk.ui.kit.widgets import button

_F1 = QKeySequence("F1")
_OWN = Qt.FindChildOption.FindDirectChildrenOnly


def guide_button(workspace: QWidget, screen: Callable[[], str]) -> QPushButton:
    """Return the sidebar's button for the guide. `screen` gives the key of the screen in view."""

    def place() -> str:
        from sifdesk.ui.help.places import place_for

        return place_for(screen(), workspace)

    return button(_("Guide  (F1)"), answer_f1(workspace, place))


def answer_f1(owner: QWidget, place: Callable[[], str]) -> Callable[[], None]:
    """Make F1 open the guide while `owner` is in view, and in the dialogs over it.

    Return the function that the key calls, for a button to use.
    """
    return _GuideKey(owner, place).show


class _GuideKey(QObject):
    def __init__(self, owner: QWidget, place: Callable[[], str]) -> None:
        super().__init__(owner)
        self._owner, self._place = owner, place
        QShortcut(_F1, owner, self.show)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._add_to_dialog)

    def show(self) -> None:
        from sifdesk.ui.help.guide import Guide

        place = self._place()  # before the guide itself comes to the front
        over = QApplication.activeModalWidget() or self._owner  # or the guide would be blocked
        guide = over.findChild(Guide, options=_OWN)
        if guide and guide.language != current().code:
            guide.setParent(None)
            guide.deleteLater()
            guide = None
        guide = guide or Guide(over)
        guide.show()  # first: a heading can be scrolled to only once the page has its width
        guide.go(place)
        guide.raise_()
        guide.activateWindow()

    def _add_to_dialog(self, before: QWidget | None, focused: QWidget | None) -> None:
        """Give a dialog its own F1, because a window's shortcuts do not reach its dialogs."""
        dialog = focused.window() if focused else None
        if (
            isinstance(dialog, QDialog)
            and dialog.parent()
            and self._owner.isVisible()
            and not any(key.key() == _F1 for key in dialog.findChildren(QShortcut, options=_OWN))
        ):
            QShortcut(_F1, dialog, self.show)
