"""Keeps a layer in a form that Qt draws quickly, however many shapes it has."""

import struct
import sys
from array import array
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, partial
from itertools import chain, product
from math import floor, hypot
from statistics import fmean

from PySide6.QtCore import QByteArray, QDataStream, QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from sifdesk.maps.scene import Bounds, Layer, Look, Point, Ring, Shape
from sifdesk.maps.viewport import EAST, Viewport, projected, southings
from sifdesk.ui.kit.map.tiles import Tiles

_CELL = 0.01  # degrees, or about a kilometre
_LARGE = _CELL / 2  # a shape wider or higher than this is kept apart from the cells
_FEW = 500  # a layer with no more shapes is always drawn in full
_WIDEST_DOT = 5  # pixels; while the usual shape is no wider, it is drawn as a dot
_SPECK = 1.5  # pixels; narrower dots are quicker to draw afresh than to keep
_MANY = 30  # small shapes near the view, above which they are drawn once and kept as tiles
_EDGELESS = 12  # pixels; the edge of a narrower shape would hide its inside
_NAMED = 30  # pixels; while the usual shape is narrower, none has room for its name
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
        self._tiles = {False: Tiles(), True: Tiles()}  # by whether they lie over imagery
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
        return _middles(self._small)

    def shapes_in(self, bounds: Bounds) -> list[Shape]:
        return _meeting(bounds, chain(self._large, *self._cells_near(bounds)))

    def _cells_near(self, bounds: Bounds) -> list[list[Shape]]:
        if not self._small:
            return []
        west, south, east, north = bounds
        columns = range(floor((west - _LARGE) / _CELL), floor(east / _CELL) + 1)
        rows = range(floor((south - _LARGE) / _CELL), floor(north / _CELL) + 1)
        return list(filter(None, map(self._cells.get, product(columns, rows))))

    def points_in(self, bounds: Bounds) -> list[Point]:
        west, south, east, north = bounds
        return [
            p for p in self.layer.points if west <= p.at[0] <= east and south <= p.at[1] <= north
        ]

    def draw_shapes(self, painter: QPainter, view: Viewport, *, over_imagery: bool) -> list[Shape]:
        """Draw the shapes and routes, and return the shapes that have room for a name."""
        look, usual, bounds = self.layer.look, self._usual_width / view.scale, view.bounds
        cells = self._cells_near(bounds) if usual >= _WIDEST_DOT else []
        shapes = drawn = _meeting(bounds, self._large)
        if self._small and usual < _SPECK:
            self._draw_dots(painter, view, self._dots)
        elif self._small and (usual < _WIDEST_DOT or sum(map(len, cells)) > _MANY):
            self._tiles[over_imagery].paint(painter, view, partial(self._tile, over_imagery))
            if usual > _NAMED:
                shapes = shapes + _meeting(bounds, chain(*cells))
        else:
            shapes = drawn = shapes + _meeting(bounds, chain(*cells))
        least, tiny = 0 if self._small else 3 * view.scale / EAST, []
        painter.save()
        self._prepare(painter, view, over_imagery)
        for one in drawn:
            if one.east - one.west <= least and one.north - one.south <= least:
                tiny.append(one)
            else:
                painter.drawPath(self._path(one))
        for route in self.layer.routes:
            painter.drawPolyline(polygon_of(route))
        painter.restore()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(look.colour))
        radius = 1.8 if usual < _WIDEST_DOT else 4
        for one in tiny:
            painter.drawEllipse(QPointF(*view.pixel(one.bounds.centre)), radius, radius)
        return shapes

    def _tile(self, over_imagery: bool, view: Viewport) -> QImage | None:
        """Draw the small shapes of one square."""
        bounds = view.bounds.widened(1.02)  # an edge reaches a little beyond its shape
        if not (shapes := _meeting(bounds, chain(*self._cells_near(bounds)))):
            return None
        image = QImage(view.width, view.height, QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            if self._usual_width / view.scale < _WIDEST_DOT:
                self._draw_dots(painter, view, _middles(shapes))
                return image
            self._prepare(painter, view, over_imagery)
            if self._usual_width / view.scale < _EDGELESS:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(_dense_fill(self.layer.look))
            for one in shapes:
                painter.drawPath(self._path(one))
        return image

    def _prepare(self, painter: QPainter, view: Viewport, over_imagery: bool) -> None:
        look = self.layer.look
        painter.setTransform(transform_of(view), combine=True)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        edge = QColor(look.colour).lighter(150 if over_imagery else 100)
        painter.setPen(pen_of(edge, look.width))
        painter.setBrush(fill_of(look._replace(opacity=look.opacity / (2 if over_imagery else 1))))

    def _path(self, shape: Shape) -> QPainterPath:
        if (path := self._paths.get(id(shape))) is None:
            path = self._paths[id(shape)] = path_of(shape)
        return path

    def _draw_dots(self, painter: QPainter, view: Viewport, dots: QPolygonF) -> None:
        """Draw square dots a pixel at a time, which Qt does far faster than with a wide pen."""
        look = self.layer.look
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(pen_of(_dense_fill(look), 0))
        width = max(round(self._usual_width / view.scale), 2 if len(self._small) < 3000 else 1)
        ratio = painter.device().devicePixelRatioF()
        steps = [step / ratio - width // 2 for step in range(round(width * ratio))]
        for across, down in product(steps, steps):
            painter.setTransform(transform_of(view.panned(across, down)))
            painter.drawPoints(dots)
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


def _middles(shapes: list[Shape]) -> QPolygonF:
    """Return the middle of each shape. A stream hands Qt thousands far faster than calls do."""
    figures = array("d", bytes(16 * len(shapes)))
    figures[0::2] = array("d", [(one.west + one.east) * (EAST / 2) for one in shapes])
    figures[1::2] = array("d", southings([(one.south + one.north) / 2 for one in shapes]))
    content = QByteArray(struct.pack("=I", len(shapes)) + figures.tobytes())
    stream, dots = QDataStream(content), QPolygonF()
    if sys.byteorder == "little":
        stream.setByteOrder(QDataStream.ByteOrder.LittleEndian)
    stream >> dots
    return dots


def _meeting(bounds: Bounds, shapes: Iterable[Shape]) -> list[Shape]:
    west, south, east, north = bounds
    return [
        one
        for one in shapes
        if one.west <= east and one.east >= west and one.south <= north and one.north >= south
    ]


def _around(view: Viewport, across: float, down: float, pixels: float) -> Bounds:
    south_west = view.position(across - pixels, down + pixels)
    return Bounds(*south_west, *view.position(across + pixels, down - pixels))
