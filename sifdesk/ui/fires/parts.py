"""Small widgets that the pages about fires share."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFormLayout, QFrame, QPlainTextEdit, QSizePolicy, QWidget

from sifdesk.language import _
from sifdesk.office.fires.summaries import Pairs
from sifdesk.office.fires.warnings import Remark
from sifdesk.sheets.read.cells import text_of
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.scrolling import Scroller
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.widgets import STRETCH, Banner, card, column, label

_PADDING = 24
_ROOM_FOR_TWO_PANES = 1200


class Facts(QWidget):
    """A list of labels, each with its value."""

    def __init__(self) -> None:
        super().__init__()
        self._rows = QFormLayout(self, verticalSpacing=3, horizontalSpacing=12)
        self._rows.setContentsMargins(0, 0, 0, 0)

    def show_pairs(self, pairs: Pairs) -> None:
        while self._rows.rowCount():
            self._rows.removeRow(0)
        for name, value in pairs:
            self._rows.addRow(label(name, "muted", wrap=False), label(value))


class _GrowingTextBox(QPlainTextEdit):
    """A text box that is as tall as its text, since a locked field cannot be scrolled."""

    def __init__(self) -> None:
        super().__init__()
        self.textChanged.connect(self._fit)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        metrics, room = self.fontMetrics(), QRect(0, 0, self.width() - 2 * _PADDING, 0)
        text = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, self.toPlainText())
        self.setFixedHeight(max(text.height(), 2 * metrics.lineSpacing()) + _PADDING)


class LongText:
    """A form's field of several lines."""

    def __init__(self, *, grows: bool = True) -> None:
        self.widget = _GrowingTextBox() if grows else QPlainTextEdit()
        self.widget.setTabChangesFocus(True)

    def get(self) -> str | None:
        return text_of(self.widget.toPlainText()) or None

    def set(self, value: object) -> None:
        self.widget.setPlainText(str(value or ""))

    def on_change(self, action: Callable[[], object]) -> None:
        self.widget.textChanged.connect(lambda: action())


def facts_card(facts: Facts) -> QFrame:
    """Put the facts on a card, which takes the focus so that the arrow keys can scroll it."""
    scroller = Scroller(column(facts, STRETCH, margin=8))
    scroller.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
    scroller.setAccessibleName(_("Holding"))
    scroller.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    scroller.setStyleSheet(f"QScrollArea:focus {{ border: 2px solid {colours().accent}; }}")
    return card(column(scroller))


def is_narrow(context: AppContext) -> bool:
    """Tell whether the window is too narrow for two panes side by side."""
    return context.window.width() < _ROOM_FOR_TWO_PANES


def show_remarks(banner: Banner, remarks: Iterable[Remark]) -> None:
    """Show the remarks on a banner, as a warning if any of them is one."""
    remarks = list(remarks)
    role = "warning" if any(remark.is_warning for remark in remarks) else "good"
    banner.say("\n".join(remark.text for remark in remarks), role)
