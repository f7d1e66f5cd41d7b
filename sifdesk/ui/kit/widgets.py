"""Labels, buttons and layouts. A label is always plain text, whatever somebody typed."""

from collections.abc import Callable
from typing import Final, TypeVar

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QBoxLayout,
    QComboBox,
    QDialog,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from sifdesk.language import _
from sifdesk.ui.kit.scrolling import Scroller
from sifdesk.ui.kit.wrapping import ToolRow

_WIDEST_CHOICE = 300
STRETCH: Final = None
Part = QWidget | QLayout | None
Box = TypeVar("Box", bound=QBoxLayout)
_LINES_IN_A_BOX = 12


def label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    return made


def restyle(widget: QWidget, name: str, value: object) -> None:
    widget.setProperty(name, value)
    widget.style().unpolish(widget)
    widget.style().polish(widget)


class Banner(QLabel):
    """A message across the page, out of sight while there is none."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", "good")  # its padding is worked out once, from the first role
        self.hide()

    def say(self, text: str, role: str = "good") -> None:
        """Show a message as "good", "warning" or "error". An empty one hides the banner."""
        self.setText(text)
        restyle(self, "role", role)
        self.setVisible(bool(text))


class Button(QPushButton):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Press this button on Enter, where Qt would do nothing or press a dialog's default."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():
            self.click()


def button(text: str, action: Callable[[], object], role: str = "") -> QPushButton:
    made = Button(text, autoDefault=False)
    made.setProperty("role", role)
    made.clicked.connect(lambda: action())
    return made


class ComboBox(QComboBox):
    def minimumSizeHint(self) -> QSize:
        """Work the size out afresh, since Qt keeps the one from when the box was empty."""
        wanted = self.sizeHint()
        return QSize(min(wanted.width(), _WIDEST_CHOICE), wanted.height())


def combo_box(name: str) -> QComboBox:
    made = ComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    made.setAccessibleName(name)
    return made


def row(*parts: Part, margin: int = 0, spacing: int = 8) -> QHBoxLayout:
    has_tools = any(isinstance(part, QAbstractButton | QComboBox | QLineEdit) for part in parts)
    return _filled(ToolRow() if has_tools else QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 8) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def _filled(layout: Box, parts: tuple[Part, ...], margin: int, spacing: int) -> Box:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is STRETCH:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def card(layout: QLayout, role: str = "card") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


class Dialog(QDialog):
    """A dialog that grows with what it holds, up to the main window's size, and then scrolls.

    Show it with open() or show(), never exec(), so that the window's work goes on behind it.
    """

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._foot: list[QLayout] = []

    def setLayout(self, layout: QLayout) -> None:
        """Lay the dialog out so that a last row of buttons stays in view while the rest scrolls."""
        last = layout.children()[-1:]
        if last and isinstance(last[0], ToolRow) and layout.indexOf(last[0]) == layout.count() - 1:
            layout.removeItem(last[0])
            self.lay_out(layout, last[0])
        else:
            self.lay_out(layout)

    def lay_out(self, body: QLayout, *foot: QWidget | QLayout) -> None:
        """Lay out a page that scrolls, above a foot that stays, such as a banner and buttons."""
        self.scroller = Scroller(body)
        whole = column(self.scroller, margin=body.contentsMargins().left(), spacing=10)
        whole.setStretch(0, 1)
        body.setContentsMargins(0, 0, 0, 0)
        super().setLayout(_filled(whole, foot, whole.contentsMargins().left(), whole.spacing()))
        self._foot = [part for part in foot if isinstance(part, QLayout)]
        self.scroller.content_changed.connect(self.fit)

    def setVisible(self, visible: bool) -> None:
        if visible and not self.isVisible():
            self.ensurePolished()
            if not self.testAttribute(Qt.WidgetAttribute.WA_Resized):
                self.resize(self.sizeHint().width(), 0)
            self.fit()
            self._put_buttons_last()
        super().setVisible(visible)

    def fit(self) -> None:
        whole, room = self.layout(), self._room()
        if whole is None or self.isMaximized():
            return
        self.setMinimumWidth(min(self.minimumWidth(), room.width()))
        edges = 2 * whole.contentsMargins().left()
        inside = self.scroller.size_needed(min(self.width(), room.width()) - edges)
        width = inside.width() + edges
        if whole.hasHeightForWidth():
            foot = whole.minimumHeightForWidth(min(width, room.width()))
        else:
            foot = whole.minimumSize().height()
        wanted = QSize(width, max(self.height(), inside.height() + foot))
        # One that the user has made larger stays so.
        self.resize(wanted.boundedTo(room.expandedTo(self.size()) if self.isVisible() else room))
        self._keep_on_screen()

    def _room(self) -> QSize:
        top: QWidget = self
        while parent := top.parentWidget():
            top = parent
        return top.size() if top is not self else _display(self).size()

    def _keep_on_screen(self) -> None:
        screen, frame = _display(self), self.frameGeometry()
        if self.isVisible() and frame.bottom() > screen.bottom():
            self.move(self.x(), max(screen.top(), screen.bottom() - frame.height()))

    def _put_buttons_last(self) -> None:
        """Put the foot last in the Tab order, which otherwise follows the order of creation."""
        items = (foot.itemAt(at) for foot in self._foot for at in range(foot.count()))
        for widget in (item.widget() for item in items if item):
            last = self.previousInFocusChain()
            while last and last is not self and last.focusPolicy() == Qt.FocusPolicy.NoFocus:
                last = last.previousInFocusChain()
            if widget and last and last is not widget:
                QWidget.setTabOrder(last, widget)


def _display(window: QWidget) -> QRect:
    """Return a widget's display. PySide would delete the one from QWidget.screen() with it."""
    screen = QGuiApplication.screenAt(window.geometry().center())
    return (screen or QGuiApplication.primaryScreen()).availableGeometry()


def message_box(parent: QWidget | None, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    lines = text.splitlines()
    box = QMessageBox(parent, icon=icon, textFormat=Qt.TextFormat.PlainText)
    box.setWindowTitle("sifdesk")
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setText("\n".join(lines[:_LINES_IN_A_BOX]))
    if len(lines) > _LINES_IN_A_BOX:
        box.setDetailedText(text)
    return box


def confirm(parent: QWidget, question: str, yes: str, action: Callable[[], object]) -> None:
    box = message_box(parent, question, QMessageBox.Icon.Question)
    box.addButton(yes, QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: action())
    box.setDefaultButton(box.addButton(_("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.open()
