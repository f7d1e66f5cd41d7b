"""Draws and edits a boundary on the map, by mouse or by keyboard."""

from collections.abc import Callable, Iterator
from math import dist

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPainterPath, QPolygonF

from sifdesk.maps.scene import HOLDING, Bounds, Parts, Position, Shape
from sifdesk.ui.kit.map.canvas import MapCanvas
from sifdesk.ui.kit.map.drawn_layer import fill_of, pen_of

_REACH = 9  # pixels within which a corner is grabbed, or snapped to
Corner = tuple[int, int]  # a ring, and a place in it


class BoundaryTool:
    """Holds the rings being edited. The last ring takes new corners while it is being drawn."""

    def __init__(
        self,
        canvas: MapCanvas,
        parts: Parts,
        neighbours: Callable[[Bounds], list[Shape]],
        changed: Callable[[], object],
    ) -> None:
        self._canvas, self._neighbours, self._changed = canvas, neighbours, changed
        self.rings = [[(x, y) for x, y in ring[:-1]] for part in parts for ring in part]
        self._is_drawing = not self.rings
        self.rings = self.rings or [[]]
        self._earlier: list[tuple[list[list[Position]], bool]] = []
        self._dragged: Corner = (0, 0)

    @property
    def is_changed(self) -> bool:
        return bool(self._earlier)

    def start_ring(self, *, afresh: bool = False) -> None:
        """Start another part or a hole, or with `afresh` the whole boundary."""
        self._remember()
        self.rings = [*([] if afresh else filter(None, self.rings)), []]
        self._is_drawing = True
        self._show()

    def undo(self) -> None:
        if self._earlier:
            self.rings, self._is_drawing = self._earlier.pop()
            self._show()

    def grab(self, at: QPointF) -> bool:
        corner, side = self._nearest(self._corners(), at), self._nearest(self._middles(), at)
        if not (found := corner or side):
            return False
        self._remember()
        if not corner:
            self.rings[found[0]].insert(found[1], self._snapped(at))
        self._dragged = found
        return True

    def drag(self, at: QPointF) -> None:
        ring, place = self._dragged
        if ring < len(self.rings) and place < len(self.rings[ring]):  # Ctrl+Z may come mid-drag
            self.rings[ring][place] = self._snapped(at)
            self._show()

    def click(self, at: QPointF, button: Qt.MouseButton) -> None:
        corner = self._nearest(self._corners(), at)
        if button == Qt.MouseButton.RightButton and corner:
            self._remember()
            del self.rings[corner[0]][corner[1]]
            self._is_drawing = self._is_drawing or not any(self.rings)
        elif button == Qt.MouseButton.LeftButton and not corner:
            self._remember()
            ring, place = (-1, len(self.rings[-1])) if self._is_drawing else self._side_near(at)
            self.rings[ring].insert(place, self._snapped(at))
        self._show()

    def take_key(self, event: QKeyEvent) -> bool:
        """Space and Delete do at the cross what the left and right buttons do at the pointer."""
        centre = QRectF(self._canvas.rect()).center()
        if event.matches(QKeySequence.StandardKey.Undo) or event.key() == Qt.Key.Key_Backspace:
            self.undo()
        elif event.key() == Qt.Key.Key_Space:
            self.click(centre, Qt.MouseButton.LeftButton)
        elif event.key() == Qt.Key.Key_Delete:
            self.click(centre, Qt.MouseButton.RightButton)
        else:
            return False
        return True

    def paint(self, painter: QPainter) -> None:
        path, view = QPainterPath(), self._canvas.view
        for ring in self.rings:
            path.addPolygon(QPolygonF([QPointF(*view.pixel(corner)) for corner in ring]))
            path.closeSubpath()
        painter.setPen(pen_of(HOLDING.colour, 2))
        painter.setBrush(fill_of(HOLDING))
        painter.drawPath(path)
        painter.setBrush(QColor(HOLDING.colour))
        for _side, (x, y) in self._middles():
            painter.drawEllipse(QPointF(x, y), 2, 2)
        painter.setBrush(QColor("white"))
        for _corner, (x, y) in self._corners():
            painter.drawRect(QRectF(x - 4, y - 4, 8, 8))
        centre = QRectF(self._canvas.rect()).center()
        painter.setPen(pen_of("#777777", 1))
        for arm in (QPointF(8, 0), QPointF(0, 8)):
            painter.drawLine(centre - arm, centre + arm)

    def _remember(self) -> None:
        self._earlier.append(([list(ring) for ring in self.rings], self._is_drawing))

    def _show(self) -> None:
        self._canvas.update()
        self._changed()

    def _corners(self) -> Iterator[tuple[Corner, Position]]:
        """Yield each corner with its pixel."""
        for number, ring in enumerate(self.rings):
            for place, corner in enumerate(ring):
                yield (number, place), self._canvas.view.pixel(corner)

    def _sides(self) -> Iterator[tuple[Corner, Position, Position]]:
        """Yield the pixels at the ends of each side, with the place that a corner on it takes."""
        for (number, place), end in self._corners():
            start = self._canvas.view.pixel(self.rings[number][place - 1])
            yield (number, place or len(self.rings[number])), start, end

    def _middles(self) -> Iterator[tuple[Corner, Position]]:
        for side, start, end in self._sides():
            if dist(start, end) > 3 * _REACH:
                yield side, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)

    def _side_near(self, at: QPointF) -> Corner:
        """Return the side that a corner here would lengthen least."""
        here = at.x(), at.y()
        return min(self._sides(), key=lambda s: dist(s[1], here) + dist(here, s[2]) - dist(*s[1:]))[
            0
        ]

    @staticmethod
    def _nearest(handles: Iterator[tuple[Corner, Position]], at: QPointF) -> Corner | None:
        near = [(dist(pixel, (at.x(), at.y())), corner) for corner, pixel in handles]
        return min(near)[1] if near and min(near)[0] <= _REACH else None

    def _snapped(self, at: QPointF) -> Position:
        """Return the position at a pixel, or a neighbour's corner if there is one beside it."""
        view, x, y = self._canvas.view, at.x(), at.y()
        around = Bounds(
            *view.position(x - _REACH, y + _REACH), *view.position(x + _REACH, y - _REACH)
        )
        rings = (ring for one in self._neighbours(around) for part in one.parts for ring in part)
        near = [(dist(view.pixel(c), (x, y)), (c[0], c[1])) for ring in rings for c in ring]
        return min(near)[1] if near and min(near)[0] <= _REACH else view.position(x, y)
