"""F1: the guide, opened at the screen in view."""

from collections.abc import Callable

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QPushButton, QWidget

from sifdesk.language import _
from sifdesk.ui.kit.widgets import button


def guide_button(workspace: QWidget, screen: Callable[[], str]) -> QPushButton:
    def show() -> None:
        from sifdesk.ui.help.guide import Guide
        from sifdesk.ui.help.places import place_for

        guide = workspace.findChild(Guide) or Guide(workspace)
        guide.show()  # first: a heading can be scrolled to only once the page has its width
        guide.go(place_for(screen(), workspace))
        guide.raise_()
        guide.activateWindow()

    QShortcut(QKeySequence("F1"), workspace, show)
    return button(_("Guide  (F1)"), show)
