"""Draws the base map, imagery, layers and names into an image, off the window's thread."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath

from sifdesk.maps import base
from sifdesk.maps.base import COAST_FROM, DISTRICTS_FROM, BaseColours
from sifdesk.maps.imagery import tiles_in
from sifdesk.maps.labels import labels_for
from sifdesk.maps.scene import Point, Shape
from sifdesk.maps.viewport import Viewport, projected
from sifdesk.ui.kit.map.drawn_layer import DrawnLayer, path_of, pen_of, transform_of

_LINE = 14  # pixels
_MOST_NAMED = 400  # shapes or points in view


class Request(NamedTuple):
    """Everything that decides how a picture of the map looks."""

    view: Viewport
    layers: Sequence[DrawnLayer]
    colours: BaseColours
    pixel_ratio: float
    with_imagery: bool


class Picture(NamedTuple):
    request: Request
    image: QImage
    credits: str


def draw_picture(request: Request) -> Picture:
    view, ratio = request.view, request.pixel_ratio
    image = QImage(
        round(view.width * ratio), round(view.height * ratio), QImage.Format.Format_RGB32
    )
    image.setDevicePixelRatio(ratio)
    tiles, credits = tiles_in(view) if request.with_imagery else ([], [])
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        draw_base(painter, view, request.colours)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # or seams show
        for tile in tiles:
            painter.drawImage(
                QRectF(tile.left, tile.top, tile.size, tile.size), _tile(tile.content)
            )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(_font(bold=True))
        shapes: list[Shape] = []
        points: list[Point] = []
        for layer in request.layers:
            shapes[:0] = layer.draw_shapes(painter, view, over_imagery=bool(tiles))
        for layer in request.layers:
            points[:0] = layer.draw_points(painter, view)
        _write_names(painter, request, shapes, points)
    return Picture(request, image, " · ".join([*credits, base.CREDITS]))


def draw_base(painter: QPainter, view: Viewport, colours: BaseColours) -> None:
    """Draw the sea, the land and its districts."""
    shows_coast = view.scale > COAST_FROM
    painter.fillRect(0, 0, view.width, view.height, colours.sea if shows_coast else colours.land)
    if not shows_coast:
        return
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setTransform(transform_of(view), combine=True)
    painter.setPen(pen_of(colours.coast, 1))
    painter.setBrush(QColor(colours.land))
    painter.drawPath(_coast())
    if view.scale > DISTRICTS_FROM:
        painter.strokePath(_borders(), pen_of(colours.border, 1))
    painter.restore()


def _write_names(
    painter: QPainter, request: Request, shapes: list[Shape], points: list[Point]
) -> None:
    shapes = shapes if len(shapes) <= _MOST_NAMED else []
    points = points if len(points) <= _MOST_NAMED else []
    width_of = QFontMetricsF(_font(bold=False)).horizontalAdvance
    for label in labels_for(request.view, shapes, points, width_of, _LINE):
        text = _text(label.text, label.is_place, request.colours, request.pixel_ratio)
        size = text.deviceIndependentSize()
        left, top = label.across - size.width() / 2, label.down - size.height() / 2
        painter.drawImage(round(left), round(top), text)


@lru_cache(maxsize=2000)
def _text(text: str, bold: bool, colours: BaseColours, ratio: float) -> QImage:
    """Return a name with a halo around it, which can be read over anything."""
    font = _font(bold=bold)
    width, height = QFontMetricsF(font).horizontalAdvance(text) + 6, _LINE + 6
    kind = QImage.Format.Format_ARGB32_Premultiplied
    image = QImage(round(width * ratio), round(height * ratio), kind)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font)
        painter.setPen(colours.halo)
        for across, down in ((-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, 1), (1, -1), (-1, 1)):
            painter.drawText(QPointF(3 + across, _LINE + down), text)
        painter.setPen(colours.ink)
        painter.drawText(QPointF(3, _LINE), text)
    return image


def _font(*, bold: bool) -> QFont:
    font = QFont("Noto Sans")
    font.setPixelSize(11)
    font.setBold(bold)
    return font


@lru_cache(maxsize=200)
def _tile(content: bytes) -> QImage:
    return QImage.fromData(content)


@cache
def _coast() -> QPainterPath:
    return path_of(base.coast())


@cache
def _borders() -> QPainterPath:
    """Return the edges that two districts share. Their coasts are too coarse to draw."""
    path, seen = QPainterPath(), set()
    for ring in (part[0] for district in base.districts() for part in district.parts):
        for start, end in pairwise(ring):
            if (edge := frozenset((tuple(start), tuple(end)))) in seen:
                path.moveTo(*projected(start))
                path.lineTo(*projected(end))
            seen.add(edge)
    return path
