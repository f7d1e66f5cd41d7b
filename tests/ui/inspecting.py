"""What would stop somebody who has a small screen, no mouse, or a screen reader."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
    QTextEdit,
    QToolButton,
    QWidget,
)

NAMED = (QLineEdit, QComboBox, QAbstractItemView, QPlainTextEdit, QTextEdit, QAbstractSpinBox)
CONTROLS = (*NAMED, QAbstractButton, QTabBar)


def faults_of(top):
    """Of a window or a dialog, as it stands."""
    shown = [
        one
        for one in top.findChildren(QWidget)
        if one.isVisible() and one.width() and one.window() is top and not _is_a_part(one)
    ]
    for one in shown:
        if isinstance(one, (*NAMED, QAbstractButton)) and not _name(one):
            yield f"a {type(one).__name__} has no accessible name"
        if isinstance(one, QAbstractButton | QLabel) and _is_cut_off(one):
            yield f"{one.text()!r} is cut off"
        if isinstance(one, QComboBox) and _hides_its_choice(one):
            yield f"the choice {one.currentText()!r} is cut off"
    reached = tab_stops(top)
    for one in shown:
        if isinstance(one, CONTROLS) and one.isEnabled() and not _is_among(one, reached):
            yield f"Tab does not reach the {type(one).__name__} {_name(one)!r}"
    for one, is_in_view in reached.items():
        if not is_in_view:
            yield f"the {type(one).__name__} {_name(one)!r} has the focus out of sight"


def activate(top):
    top.activateWindow()
    QApplication.processEvents()


def tab_stops(top):
    """In order, each with whether it came into view. A trap ends the round early."""
    activate(top)
    reached = {}
    while True:
        QTest.keyClick(top.focusWidget() or top, Qt.Key.Key_Tab)
        focused = top.focusWidget()
        if focused is None or focused in reached:
            return reached
        corner = focused.mapTo(top, focused.rect().topLeft())
        reached[focused] = _seen_part(focused).intersects(QRect(corner, focused.size()))


def _seen_part(widget):
    top, seen = widget.window(), widget.window().rect()
    while (widget := widget.parentWidget()) is not top:
        seen &= QRect(widget.mapTo(top, widget.rect().topLeft()), widget.size())
    return seen


def _is_a_part(widget):
    return isinstance(widget, QHeaderView) or (
        isinstance(widget.parent(), CONTROLS) and isinstance(widget, (*NAMED, QToolButton))
    )


def _name(widget):
    return widget.accessibleName() or (widget.text() if isinstance(widget, QAbstractButton) else "")


def _is_cut_off(widget):
    least = widget.minimumSizeHint()
    if isinstance(widget, QLabel) and not widget.text():
        return False
    if isinstance(widget, QLabel) and widget.wordWrap():
        least.setWidth(0)
        least.setHeight(widget.heightForWidth(widget.width()))
    fits = widget.width() >= least.width() and widget.height() >= least.height()
    return not (fits and widget.parentWidget().rect().contains(widget.geometry()))


def _is_among(widget, reached):
    """The arrow keys move within a group of buttons."""
    group = widget.group() if isinstance(widget, QAbstractButton) else None
    return any(one in reached for one in (group.buttons() if group else [widget]))


def _hides_its_choice(box):
    return box.fontMetrics().horizontalAdvance(box.currentText()) > box.width()
