"""Keeps what was drawn of a crowded layer as square images, so that a move redraws little."""

from collections.abc import Callable
from itertools import product
from math import floor, log2

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter

from sifdesk.maps.viewport import Viewport

_SIDE = 256  # pixels
_SPARE = 64  # tiles that are kept beside those in view
_MOST_ENLARGED = 1.2  # beyond this, a tile looks blurred

_Key = tuple[int, int, int]  # level, column and row
DrawTile = Callable[[Viewport], QImage | None]  # None where there is nothing to draw


class Tiles:
    """A tile's metres per pixel are a power of two, so it serves the zooms near its own too."""

    def __init__(self) -> None:
        self._kept: dict[_Key, QImage | None] = {}
        self._fitted: dict[_Key, QImage] = {}  # those in view, at the size last shown

    def paint(self, painter: QPainter, view: Viewport, draw_tile: DrawTile) -> None:
        ratio = painter.device().devicePixelRatioF()
        pixel = view.scale / ratio  # in metres
        level = floor(log2(pixel * _MOST_ENLARGED))
        span = _SIDE * 2.0**level
        left, top = view.x - view.width * view.scale / 2, view.y - view.height * view.scale / 2
        columns = range(floor(left / span), floor((left + view.width * view.scale) / span) + 1)
        rows = range(floor(top / span), floor((top + view.height * view.scale) / span) + 1)
        kept, fitted = dict(self._kept), {}  # another thread may be drawing too
        for column, row in product(columns, rows):
            x, y, key = column * span, row * span, (level, column, row)
            square = Viewport(x + span / 2, y + span / 2, span / _SIDE, _SIDE, _SIDE)
            kept[key] = image = kept.pop(key) if key in kept else draw_tile(square)
            if image is None:
                continue
            # Tiles meet on whole pixels, so that no seam shows and a pan only copies them.
            across, down = round(x / pixel), round(y / pixel)
            size = QSize(round((x + span) / pixel) - across, round((y + span) / pixel) - down)
            shown = self._fitted.get(key)
            if shown is None or shown.size() != size:
                shown = image.scaled(size, mode=Qt.TransformationMode.SmoothTransformation)
            place = QPointF(across - round(left / pixel), down - round(top / pixel)) / ratio
            painter.drawImage(QRectF(place, size.toSizeF() / ratio), shown)
            fitted[key] = shown
        self._kept = dict(list(kept.items())[-len(columns) * len(rows) - _SPARE :])
        self._fitted = fitted
