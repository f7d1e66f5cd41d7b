"""Labels, buttons and layouts. A label is always plain text, whatever somebody typed."""

from collections.abc import Callable
from typing import Final, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from sifdesk.language import _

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
        """The role is good, warning or error."""
        self.setText(text)
        restyle(self, "role", role)
        self.setVisible(bool(text))


def button(text: str, action: Callable[[], object], role: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setProperty("role", role)
    made.clicked.connect(lambda: action())
    return made


def combo_box(name: str) -> QComboBox:
    made = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    made.setAccessibleName(name)
    return made


def row(*parts: Part, margin: int = 0, spacing: int = 8) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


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
    """Opened with open() or show(), never exec(): the window's work goes on behind it."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)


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
