"""The way out of a page that was opened from a list."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QPushButton, QWidget

from sifdesk.ui.kit.widgets import button


def back_button(page: QWidget, text: str, action: Callable[[], object]) -> QPushButton:
    """Make a page's Back button. Esc does the same, from anywhere on the page."""
    within = Qt.ShortcutContext.WidgetWithChildrenShortcut
    QShortcut(QKeySequence(Qt.Key.Key_Escape), page, action, context=within)
    return button(text, action)
