"""Small widgets that the pages about fires share."""

from collections.abc import Callable, Iterable, Mapping

from PySide6.QtWidgets import QFormLayout, QFrame, QLayout, QPlainTextEdit, QScrollArea, QWidget

from sifdesk.language import _
from sifdesk.office.fires.advice import Remark
from sifdesk.office.fires.describing import Pairs
from sifdesk.sheets.cells import text_of
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.widgets import Banner, label

_PADDING = 22


class Facts(QWidget):
    """Labels with their values."""

    def __init__(self) -> None:
        super().__init__()
        self._rows = QFormLayout(self, verticalSpacing=3, horizontalSpacing=12)
        self._rows.setContentsMargins(0, 0, 0, 0)

    def show_pairs(self, pairs: Pairs) -> None:
        while self._rows.rowCount():
            self._rows.removeRow(0)
        for name, value in pairs:
            self._rows.addRow(label(name, "muted", wrap=False), label(value))


class LongText:
    """A form's field that grows with its text, since a locked one cannot be scrolled."""

    def __init__(self, lines: int = 2, *, grows: bool = True) -> None:
        self.widget, self._lines = QPlainTextEdit(tabChangesFocus=True), lines
        if grows:
            self.widget.document().documentLayout().documentSizeChanged.connect(self._fit)
        self._fit()

    def _fit(self) -> None:
        lines = max(self._lines, self.widget.document().lineCount())
        self.widget.setFixedHeight(lines * self.widget.fontMetrics().lineSpacing() + _PADDING)

    def get(self) -> str | None:
        return text_of(self.widget.toPlainText()) or None

    def set(self, value: str | None) -> None:
        self.widget.setPlainText(value or "")

    def on_change(self, action: Callable[[], object]) -> None:
        self.widget.textChanged.connect(lambda: action())


def scrolling(layout: QLayout) -> QScrollArea:
    inside, area = QWidget(), QScrollArea(widgetResizable=True)
    inside.setLayout(layout)
    area.setWidget(inside)
    inside.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    area.setFrameShape(QFrame.Shape.NoFrame)
    return area


def advise(banner: Banner, remarks: Iterable[Remark]) -> None:
    said = list(remarks)
    role = "warning" if any(remark.is_warning for remark in said) else "good"
    banner.say("\n".join(remark.text for remark in said), role)


def named(field: str, title: str, names: Mapping[str, str]) -> Heading:
    return Heading(field, title, lambda value: _(names[value]))
