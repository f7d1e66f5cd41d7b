"""Drives the window as a clerk would: by what is on screen, with real clicks and keys."""

import time
from types import SimpleNamespace

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QDialog, QLabel

from sifdesk.ui.kit.models import Model

LEFT = Qt.MouseButton.LeftButton
TAB, ENTER, ESCAPE = Qt.Key.Key_Tab, Qt.Key.Key_Return, Qt.Key.Key_Escape


def settle(window):
    """Waits until the window has no work in hand."""
    give_up = time.monotonic() + 120
    for _ in range(2):
        QApplication.processEvents()
        while not window.context.is_idle:
            assert time.monotonic() < give_up, "the window never finished its work"
            time.sleep(0.002)
            QApplication.processEvents()


def dialog(window):
    """The dialog that was opened last and is still open, or None."""
    shown = [one for one in window.findChildren(QDialog) if one.isVisible()]
    return QApplication.activeModalWidget() or (shown[-1] if shown else None)


def buttons(within):
    found = within.findChildren(QAbstractButton)
    return {b.text().replace("&", ""): b for b in found if b.isVisible() and b.width()}


def click(window, text):
    """Clicks the visible button whose text starts so, in the open dialog if there is one."""
    shown = buttons(dialog(window) or window)
    matching = (
        [shown[text]] if text in shown else [b for t, b in shown.items() if t.startswith(text)]
    )
    assert len(matching) == 1, f"{text!r} among {list(shown)}"
    assert matching[0].isEnabled(), f"{text!r} is disabled"
    QTest.mouseClick(matching[0], LEFT, pos=QPoint(8, matching[0].height() // 2))
    settle(window)


def go(window, title):
    (item,) = window.menu.findItems(title, Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(window.menu.viewport(), LEFT, pos=window.menu.visualItemRect(item).center())
    settle(window)
    return window.current


def type_into(widget, text):
    if isinstance(widget, QComboBox):
        assert widget.findText(text) >= 0, f"{text!r} is not offered"
        widget.setCurrentIndex(widget.findText(text))
        widget.activated.emit(widget.currentIndex())
        return
    widget.selectAll()
    QTest.keyClick(widget, Qt.Key.Key_Delete)
    for character in text:  # keyClicks takes ASCII only
        QTest.sendKeyEvent(
            QTest.KeyAction.Click,
            widget,
            Qt.Key.Key_unknown,
            character,
            Qt.KeyboardModifier.NoModifier,
        )
    if getattr(widget, "completer", None) and widget.completer():
        widget.completer().popup().hide()


def fill(window, **values):
    """Types into the fields of the open form."""
    for name, text in values.items():
        type_into(dialog(window).form.fields[name].widget, text)


def cells(table):
    model = table.model()
    if isinstance(model, Model):
        settle(SimpleNamespace(context=model._context))
    return [
        [
            model.index(row, column).data().replace("\xa0", " ")
            for column in range(model.columnCount())
        ]
        for row in range(model.rowCount())
        if not isinstance(model, Model) or model.record(row) is not None  # waits for its page
    ]


def choose(window, table, text, column=0):
    """Clicks in the first row that has a cell containing the text."""
    rows = [at for at, row in enumerate(cells(table)) if any(text in cell for cell in row)]
    assert rows, f"{text!r} is not in {cells(table)}"
    index = table.model().index(rows[0], column)
    table.scrollTo(index)
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index).center())
    settle(window)


def open_row(window, table, text, column=0):
    choose(window, table, text, column)
    QTest.keyClick(table, Qt.Key.Key_Return)
    settle(window)


def shown_text(widget):
    labels = widget.findChildren(QLabel)
    return " ".join(one.text() for one in labels if one.isVisible()).replace("\xa0", " ")


def drop(window, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    rest = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(window.current, QDragEnterEvent(QPointF(50, 50), *rest))
    QApplication.sendEvent(window.current, QDropEvent(QPointF(50, 50), *rest))
    settle(window)


class Keyboard:
    def __init__(self, window):
        self.window, self.count = window, 0

    def press(self, *keys):
        """Text is typed; "^r" is Ctrl+R, and counts as two keys."""
        for key in keys:
            if not isinstance(key, str):
                QTest.keyClick(self._focus(), key)
            elif key.startswith("^"):
                QTest.keyClick(self._focus(), key[1], Qt.KeyboardModifier.ControlModifier)
            else:
                QTest.keyClicks(self._focus(), key)
            self.count += len(key) if isinstance(key, str) else 1
            settle(self.window)

    def find(self, text):
        self.press("^2", text, ENTER)

    def _focus(self):
        if popup := QApplication.activePopupWidget():
            return popup
        # Without a window manager, nothing hands the focus back when a dialog closes.
        (dialog(self.window) or self.window).activateWindow()
        QApplication.processEvents()
        return QApplication.focusWidget()
