"""Each prescribed area's sugar accrued, against the line for an event year."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from sifdesk.language import _, current
from sifdesk.law.event_year import EventTest
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import CLASS_NAMES
from sifdesk.ui.theme import colours

_ROW, _TOP, _NAMES, _VERDICTS = 27, 22, 220, 330
_SCALE = 12_000  # the bars end at 120%
_MIDDLE = Qt.AlignmentFlag.AlignVCenter


def verdict(test: EventTest) -> str:
    if test.meets_test:
        return _("Meets the test; declared") if test.declared else _("Meets the test; NOT declared")
    return _("Fails the test, yet declared") if test.declared else _("Above the line")


class EventChart(QWidget):
    def __init__(self) -> None:
        super().__init__(accessibleName=_("Sugar accrued against insurable sugar"))
        self.tests: Sequence[EventTest] = ()
        self._threshold = 0

    def show_tests(self, tests: Sequence[EventTest], threshold: int | None) -> None:
        self.tests, self._threshold = tests, threshold or 0
        self.setFixedHeight(_TOP + _ROW * max(1, len(tests)) + 4)
        self.setAccessibleDescription("; ".join(f"{_name(t)}: {verdict(t)}" for t in tests))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        use, width = colours(), self.width() - _NAMES - _VERDICTS
        with QPainter(self) as painter:
            if not self.tests:
                painter.setPen(QColor(use.muted))
                text = _("The chart appears once the year has registrations and harvests.")
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, text)
                return
            for place, test in enumerate(self.tests):
                self._row(painter, test, _TOP + place * _ROW, width)
            x = _NAMES + width * self._threshold / _SCALE
            painter.setPen(QPen(QColor(use.ink), 1.5, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(x, _TOP - 2), QPointF(x, self.height()))
            line = _("{threshold} of insurable sugar", threshold=_percent(self._threshold))
            painter.drawText(QRectF(x - 150, 0, 300, _TOP - 2), Qt.AlignmentFlag.AlignCenter, line)

    def _row(self, painter: QPainter, test: EventTest, top: int, width: int) -> None:
        use, amiss = colours(), test.meets_test != test.declared
        colour = use.error if amiss else use.accent if test.declared else use.bar
        painter.fillRect(QRectF(_NAMES, top + 5, width, _ROW - 10), QColor(use.page))
        length = width * min(test.percentage, _SCALE) / _SCALE
        painter.fillRect(QRectF(_NAMES, top + 5, length, _ROW - 10), QColor(colour))
        painter.setPen(QColor(use.ink))
        painter.drawText(QRectF(0, top, _NAMES - 8, _ROW), _MIDDLE, _name(test))
        right = _MIDDLE | Qt.AlignmentFlag.AlignRight
        painter.drawText(QRectF(_NAMES + width, top, 72, _ROW), right, _percent(test.percentage))
        painter.setPen(QColor(use.error if amiss else use.muted))
        painter.drawText(QRectF(_NAMES + width + 88, top, 240, _ROW), _MIDDLE, verdict(test))


def _name(test: EventTest) -> str:
    return f"{test.enlarged_area}, {_(CLASS_NAMES[test.insured_class])}"


def _percent(points: int) -> str:
    return current().quantity(Quantity(points, Measure.PERCENT))
