"""Each prescribed area's sugar accrued, against the line for an event year."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from sifdesk.language import _, current
from sifdesk.law.event_year import EventTest
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.kinds.approvers_brief import LONGEST_BAR, area_and_class, event_verdict
from sifdesk.ui.kit.theme import colours

_ROW, _TOP, _GAP, _PERCENTAGE = 27, 22, 16, 72
_MIDDLE = Qt.AlignmentFlag.AlignVCenter


class EventChart(QWidget):
    def __init__(self) -> None:
        super().__init__(accessibleName=_("Sugar accrued against insurable sugar"))
        self.tests: Sequence[EventTest] = ()
        self._threshold = 0

    def show_tests(self, tests: Sequence[EventTest], threshold: int | None) -> None:
        self.tests, self._threshold = tests, threshold or 0
        self.setFixedHeight(_TOP + _ROW * max(1, len(tests)) + 4)
        self.setAccessibleDescription(
            "; ".join(f"{area_and_class(t)}: {event_verdict(t)}" for t in tests)
        )
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        use, measure = colours(), self.fontMetrics().horizontalAdvance
        with QPainter(self) as painter:
            if not self.tests:
                painter.setPen(QColor(use.muted))
                text = _("The chart appears once the year has registrations and harvests.")
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, text)
                return
            left = min(
                max(measure(area_and_class(t)) for t in self.tests) + _GAP, self.width() // 3
            )
            right = _PERCENTAGE + 2 * _GAP + max(measure(event_verdict(t)) for t in self.tests)
            width = self.width() - left - right
            for place, test in enumerate(self.tests):
                self._row(painter, test, _TOP + place * _ROW, left, width)
            x = left + width * self._threshold / LONGEST_BAR
            painter.setPen(QPen(QColor(use.ink), 1.5, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(x, _TOP - 2), QPointF(x, self.height()))
            line = _("{threshold} of insurable sugar", threshold=_percent(self._threshold))
            painter.drawText(QRectF(x - 150, 0, 300, _TOP - 2), Qt.AlignmentFlag.AlignCenter, line)

    def _row(self, painter: QPainter, test: EventTest, top: int, left: int, width: int) -> None:
        use, amiss = colours(), test.meets_test != test.declared
        colour = use.error if amiss else use.accent if test.declared else use.bar
        painter.fillRect(QRectF(left, top + 5, width, _ROW - 10), QColor(use.page))
        length = width * min(test.percentage, LONGEST_BAR) / LONGEST_BAR
        painter.fillRect(QRectF(left, top + 5, length, _ROW - 10), QColor(colour))
        painter.setPen(QColor(use.ink))
        painter.drawText(QRectF(0, top, left - _GAP / 2, _ROW), _MIDDLE, area_and_class(test))
        right = _MIDDLE | Qt.AlignmentFlag.AlignRight
        painter.drawText(
            QRectF(left + width, top, _PERCENTAGE, _ROW), right, _percent(test.percentage)
        )
        painter.setPen(QColor(use.error if amiss else use.muted))
        painter.drawText(
            QRectF(left + width + _PERCENTAGE + _GAP, top, self.width(), _ROW),
            _MIDDLE,
            event_verdict(test),
        )


def _percent(points: int) -> str:
    return current().quantity(Quantity(points, Measure.PERCENT))
