"""Keeps a layer in a form that Qt draws quickly, however many shapes it has."""

import struct
import sys
from array import array
from collections import defaultdict
from functools import cached_property
from itertools import product
from math import floor, hypot
from statistics import fmean

from PySide6.QtCore import QByteArray, QDataStream, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from sifdesk.maps.scene import Bounds, Layer, Look, Point, Ring, Shape
from sifdesk.maps.viewport import EAST, Viewport, projected, southings

_CELL = 0.01  # degrees, or about a kilometre
_LARGE = _CELL / 2  # a shape wider or higher than this is kept apart from the cells
_FEW = 500  # a layer with no more shapes is always drawn in full
_WIDEST_DOT = 5  # pixels; while the usual shape is no wider, it is drawn as a dot
_MANY = 300  # shapes in view, above which their edges are not smoothed
_EDGELESS = 1000  # shapes in view, above which each is too small for its edge to be seen
_SYMBOL, _BADGE = 6, 10  # radius, in pixels


def transform_of(view: Viewport) -> QTransform:
    """Return the transform from projected metres to a view's pixels."""
    across, down = view.width / 2 - view.x / view.scale, view.height / 2 - view.y / view.scale
    return QTransform(1 / view.scale, 0, 0, 1 / view.scale, across, down)


def polygon_of(ring: Ring) -> QPolygonF:
    return QPolygonF([QPointF(*projected(position)) for position in ring])


def path_of(shape: Shape) -> QPainterPath:
    path = QPainterPath()
    for part in shape.parts:
        for ring in part:
            path.addPolygon(polygon_of(ring))
            path.closeSubpath()
    return path


def pen_of(colour: str | QColor, width: float) -> QPen:
    """Return a pen whose width is in pixels at any zoom."""
    pen = QPen(QColor(colour), width)
    pen.setCosmetic(True)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return pen


def fill_of(look: Look) -> QColor:
    colour = QColor(look.colour)
    colour.setAlphaF(look.opacity)
    return colour


def _dense_fill(look: Look) -> QColor:
    """Return the stronger fill of shapes that are drawn without their edges."""
    return fill_of(look._replace(opacity=min(look.opacity + 0.25, 1)))


def draw_symbol(painter: QPainter, look: Look, at: QPointF, radius: float = _SYMBOL) -> None:
    painter.setPen(pen_of("white", 1.2))
    painter.setBrush(QColor(look.colour))
    painter.drawPolygon([at + QPointF(x, y) for x, y in look.symbol.corners(radius)])


class DrawnLayer:
    """A layer with its shapes sorted by place. Each is projected when it is first seen."""

    def __init__(self, layer: Layer) -> None:
        self.layer = layer
        self._paths: dict[int, QPainterPath] = {}
        self._small: list[Shape] = []
        self._large: list[Shape] = []
        is_few = len(layer.shapes) <= _FEW
        for one in layer.shapes:
            is_large = is_few or one.east - one.west > _LARGE or one.north - one.south > _LARGE
            (self._large if is_large else self._small).append(one)

    @cached_property
    def _cells(self) -> dict[tuple[int, int], list[Shape]]:
        cells = defaultdict(list)
        for one in self._small:
            cells[floor(one.west / _CELL), floor(one.south / _CELL)].append(one)
        return cells

    @cached_property
    def _usual_width(self) -> float:
        """The width of a typical small shape, in metres. Its box is about a third wider."""
        sample = self._small[:: len(self._small) // _FEW + 1]
        return max(fmean(one.east - one.west for one in sample) * EAST * 0.7, 30) if sample else 110

    @cached_property
    def _dots(self) -> QPolygonF:
        """The middle of each small shape. A stream hands Qt thousands far faster than calls do."""
        figures = array("d", bytes(16 * len(self._small)))
        figures[0::2] = array("d", [(one.west + one.east) * (EAST / 2) for one in self._small])
        figures[1::2] = array("d", southings([(one.south + one.north) / 2 for one in self._small]))
        content = QByteArray(struct.pack("=I", len(self._small)) + figures.tobytes())
        stream, dots = QDataStream(content), QPolygonF()
        if sys.byteorder == "little":
            stream.setByteOrder(QDataStream.ByteOrder.LittleEndian)
        stream >> dots
        return dots

    def shapes_in(self, bounds: Bounds, *, only_large: bool = False) -> list[Shape]:
        west, south, east, north = bounds
        near = list(self._large)
        if self._small and not only_large:
            for x in range(floor((west - _LARGE) / _CELL), floor(east / _CELL) + 1):
                for y in range(floor((south - _LARGE) / _CELL), floor(north / _CELL) + 1):
                    near += self._cells.get((x, y), ())
        return [
            one
            for one in near
            if one.west <= east and one.east >= west and one.south <= north and one.north >= south
        ]

    def points_in(self, bounds: Bounds) -> list[Point]:
        west, south, east, north = bounds
        return [
            p for p in self.layer.points if west <= p.at[0] <= east and south <= p.at[1] <= north
        ]

    def draw_shapes(self, painter: QPainter, view: Viewport, *, over_imagery: bool) -> list[Shape]:
        """Draw the shapes and routes, and return the shapes that were drawn in full."""
        look, usual = self.layer.look, self._usual_width / view.scale
        as_dots = usual < _WIDEST_DOT
        shapes, tiny = self.shapes_in(view.bounds, only_large=as_dots), []
        if as_dots and self._small:
            self._draw_dots(painter, view, max(round(usual), 2 if len(self._small) < 3000 else 1))
        painter.save()
        painter.setTransform(transform_of(view), combine=True)
        is_crowded = len(shapes) > _MANY
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, not is_crowded)
        edge = QColor(look.colour).lighter(150 if over_imagery else 100)
        painter.setPen(pen_of(edge, 0 if is_crowded else look.width))
        painter.setBrush(fill_of(look._replace(opacity=look.opacity / (2 if over_imagery else 1))))
        if len(shapes) > _EDGELESS:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(_dense_fill(look))
        least = 0 if self._small else 3 * view.scale / EAST
        for one in shapes:
            if one.east - one.west <= least and one.north - one.south <= least:
                tiny.append(one)
                continue
            if (path := self._paths.get(id(one))) is None:
                path = self._paths[id(one)] = path_of(one)
            painter.drawPath(path)
        for route in self.layer.routes:
            painter.drawPolyline(polygon_of(route))
        painter.restore()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(look.colour))
        radius = 1.8 if as_dots else 4
        for one in tiny:
            painter.drawEllipse(QPointF(*view.pixel(one.bounds.centre)), radius, radius)
        return shapes

    def _draw_dots(self, painter: QPainter, view: Viewport, width: int) -> None:
        """Draw square dots a pixel at a time, which Qt does far faster than with a wide pen."""
        look = self.layer.look
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(pen_of(_dense_fill(look), 0))
        ratio = painter.device().devicePixelRatioF()
        steps = [step / ratio - width // 2 for step in range(round(width * ratio))]
        for across, down in product(steps, steps):
            painter.setTransform(transform_of(view.panned(across, down)))
            painter.drawPoints(self._dots)
        painter.restore()

    def draw_points(self, painter: QPainter, view: Viewport) -> list[Point]:
        """Draw the points that are in view, and return them."""
        points = self.points_in(view.bounds)
        for point in points:
            at = QPointF(*view.pixel(point.at))
            draw_symbol(painter, self.layer.look, at, _BADGE if point.badge else _SYMBOL)
            if point.badge:
                half = painter.fontMetrics().horizontalAdvance(point.badge) / 2
                painter.drawText(at + QPointF(-half, 4), point.badge)
        return points

    def point_at(self, view: Viewport, across: float, down: float) -> Point | None:
        """Return the nearest point whose symbol covers a pixel."""

        def distance(point: Point) -> float:
            x, y = view.pixel(point.at)
            return hypot(x - across, y - down)

        near = self.points_in(_around(view, across, down, _BADGE))
        return min((point for point in near if point.key), key=distance, default=None)

    def shape_at(self, view: Viewport, across: float, down: float) -> Shape | None:
        """Return the smallest shape at a pixel, or else one beside it that is too small to hit."""
        position, least = view.position(across, down), 2 * _SYMBOL * view.scale / EAST
        near = [one for one in self.shapes_in(_around(view, across, down, _SYMBOL)) if one.key]
        near.sort(key=lambda one: one.east - one.west)
        hit = next((one for one in near if one.holds(position)), None)
        return hit or next((one for one in near if one.east - one.west < least), None)


def _around(view: Viewport, across: float, down: float, pixels: float) -> Bounds:
    south_west = view.position(across - pixels, down + pixels)
    return Bounds(*south_west, *view.position(across + pixels, down - pixels))
