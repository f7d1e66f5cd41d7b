"""Keys go to whatever has the focus, as a person's do."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.driving import dialog, settle

TAB, SPACE, ENTER, ESC = Qt.Key.Key_Tab, Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Escape


def focused(window):
    (dialog(window) or window).activateWindow()
    settle(window)
    return QApplication.focusWidget()


def press(window, *keys):
    for key in keys:
        (QTest.keyClicks if isinstance(key, str) else QTest.keyClick)(focused(window), key)
    settle(window)
