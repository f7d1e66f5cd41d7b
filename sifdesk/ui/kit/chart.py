"""Draws the same `Chart` that a letter prints, in the window's colours."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from sifdesk.letters.document import Chart, Series, SeriesKind, Tone
from sifdesk.ui.kit.theme import colours

_GAP, _SWATCH, _DOT = 8, 12, 6
_ROUND_STEPS = (1, 2, 5, 10, 20, 50, 100)


class Step(NamedTuple):
    """A dashed upright line at one of the labels. Lines jump there instead of sloping."""

    place: int
    label: str


class Spot(NamedTuple):
    """One point that stands out, such as the case in hand."""

    place: float  # among the labels, so 2.5 is half way from the third to the fourth
    value: int
    label: str


class ChartView(QWidget):
    """Columns, lines and bands, with a grid and a legend."""

    dragged = Signal(int)  # the place of the label under the pressed mouse

    def __init__(self, name: str, across: str = "") -> None:
        """`name` is read aloud, and `across` says what the labels below the chart are."""
        super().__init__()
        self.chart: Chart | None = None
        self.step: Step | None = None
        self.spot: Spot | None = None
        self._across, self._plot, self._low, self._range = across, QRectF(), 0, 1
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_chart(
        self, chart: Chart | None, step: Step | None = None, spot: Spot | None = None
    ) -> None:
        self.chart, self.step, self.spot = chart if chart and chart.labels else None, step, spot
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(280, 170)

    def x_of(self, place: float) -> float:
        return self._plot.left() + (place + 0.5) * self._pitch

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.chart and self._pitch > 0 and event.buttons() & Qt.MouseButton.LeftButton:
            place = int((event.position().x() - self._plot.left()) // self._pitch)
            self.dragged.emit(min(max(place, 0), len(self.chart.labels) - 1))

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (chart := self.chart):
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            inks = _inks(chart.series)
            self._lay_out(chart, self._draw_legend(painter, chart.series, inks))
            self._draw_axes(painter, chart)
            for series, ink in zip(chart.series, inks, strict=True):
                self._draw_series(painter, chart, series, ink)
            self._draw_marks(painter, chart)

    @property
    def _pitch(self) -> float:
        return self._plot.width() / len(self.chart.labels) if self.chart else 0

    def _y_of(self, value: int) -> float:
        return self._plot.bottom() - self._plot.height() * (value - self._low) / self._range

    def _width_of(self, text: str) -> int:
        return self.fontMetrics().horizontalAdvance(text)

    def _lay_out(self, chart: Chart, top: float) -> None:
        values = [*chart.extent, *([self.spot.value] if self.spot else [])]
        self._low, self._range = min(values), max(values) - min(values) or 1
        line = self.fontMetrics().height()
        left = max((self._width_of(mark.label) for mark in chart.scale), default=0) + _GAP
        right = self.width() - self._width_of(chart.labels[-1]) / 2
        bottom = self.height() - line * (2 if self._across else 1) - _GAP / 2
        self._plot = QRectF(QPointF(left, top + line / 2), QPointF(right, bottom))

    def _draw_legend(
        self, painter: QPainter, series: Sequence[Series], inks: list[QColor]
    ) -> float:
        """Draw the legend along the top, and return its height."""
        line, x, y = self.fontMetrics().height(), 0, 0
        for one, ink in zip(series, inks, strict=True):
            if not one.label:
                continue
            width = _SWATCH + 4 + self._width_of(one.label)
            if x and x + width > self.width():
                x, y = 0, y + line
            height = 3 if one.kind == SeriesKind.LINE else _SWATCH
            painter.fillRect(QRectF(x, y + (line - height) / 2, _SWATCH, height), ink)
            self._write(painter, one.label, x + _SWATCH + 4, y + line / 2, colours().ink)
            x += width + 2 * _GAP
        return y + line + _GAP / 2 if x else 0

    def _draw_axes(self, painter: QPainter, chart: Chart) -> None:
        plot, muted, line = self._plot, colours().muted, self.fontMetrics().height()
        for mark in chart.scale:
            y = self._y_of(mark.value)
            painter.setPen(QPen(QColor(colours().line if mark.value else muted), 1))
            painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
            self._write(painter, mark.label, plot.left() - _GAP, y, muted, 1)
        widest = max(map(self._width_of, chart.labels)) + _GAP
        every = next((n for n in _ROUND_STEPS if n * self._pitch >= widest), len(chart.labels))
        below = plot.bottom() + (line + _GAP) / 2
        for at in range(0, len(chart.labels), every):
            self._write(painter, chart.labels[at], self.x_of(at), below, muted, 0.5)
        self._write(painter, self._across, plot.center().x(), below + line, muted, 0.5)

    def _draw_series(self, painter: QPainter, chart: Chart, series: Series, ink: QColor) -> None:
        columns = [one for one in chart.series if one.kind == SeriesKind.COLUMNS]
        for _known, run in groupby(enumerate(series.values), lambda one: one[1] is not None):
            points = {at: QPointF(self.x_of(at), self._y_of(v)) for at, v in run if v is not None}
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(ink)
            if series.kind == SeriesKind.COLUMNS:
                width = self._pitch * 0.7 / len(columns)
                shift = columns.index(series) * width - self._pitch * 0.35
                for point in points.values():
                    height = self._y_of(0) - point.y()
                    painter.drawRect(QRectF(point.x() + shift, point.y(), width, height))
            elif series.kind == SeriesKind.BAND:
                lows = [QPointF(self.x_of(at), self._y_of(series.lows[at])) for at in points]
                painter.drawPolygon(QPolygonF([*points.values(), *reversed(lows)]))
            elif len(points) == 1:
                painter.drawEllipse(next(iter(points.values())), 3, 3)
            else:
                painter.setPen(QPen(ink, 2.2))
                painter.drawPolyline(QPolygonF(self._with_step(points)))

    def _with_step(self, points: dict[int, QPointF]) -> list[QPointF]:
        line = []
        for at, point in points.items():
            if self.step and at - 1 == self.step.place and at - 1 in points:
                line.append(QPointF(self.x_of(at - 1), point.y()))
            line.append(point)
        return line

    def _draw_marks(self, painter: QPainter, chart: Chart) -> None:
        plot, ink, half = self._plot, colours().ink, self.fontMetrics().height() / 2
        dashed = QPen(QColor(colours().muted), 1, Qt.PenStyle.DashLine)
        for mark in chart.marks:
            y = self._y_of(mark.value)
            painter.setPen(dashed)
            painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
            self._write(painter, mark.label, plot.right(), y - half, ink, 1)
        if self.step:
            x = self.x_of(self.step.place)
            painter.setPen(dashed)
            painter.drawLine(QPointF(x, plot.top()), QPointF(x, plot.bottom()))
            self._write(painter, self.step.label, x - _GAP / 2, plot.top() + half, ink, 1)
        if self.spot:
            at = QPointF(self.x_of(self.spot.place), self._y_of(self.spot.value))
            painter.setPen(QPen(QColor(colours().card), 2))
            painter.setBrush(QColor(ink))
            painter.drawEllipse(at, _DOT, _DOT)
            x = min(at.x() + _GAP, self.width() - self._width_of(self.spot.label))
            self._write(painter, self.spot.label, x, at.y() - half - _DOT / 2, ink)

    def _write(
        self, painter: QPainter, text: str, x: float, y: float, ink: str, before: float = 0
    ) -> None:
        """Write a text centred on `y`, with the part `before` of its width to the left of `x`."""
        metrics = self.fontMetrics()
        painter.setPen(QColor(ink))
        baseline = y + (metrics.ascent() - metrics.descent()) / 2
        painter.drawText(QPointF(x - before * self._width_of(text), baseline), text)


def _inks(series: Sequence[Series]) -> list[QColor]:
    """Return each series' colour. Bands are see-through, so each darkens the one below."""
    use, inks, strength = colours(), [], 0.1
    tones = {
        Tone.PLAIN: use.bar,
        Tone.GOOD: use.accent,
        Tone.WARNING: use.warning,
        Tone.ALARM: use.error,
    }
    for one in series:
        inks.append(QColor(tones[one.tone]))
        if one.kind == SeriesKind.BAND:
            strength = min(strength + 0.1, 0.6)
            inks[-1].setAlphaF(strength)
    return inks
