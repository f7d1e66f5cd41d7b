"""Keeps what was drawn of a crowded layer as square images, so that a move redraws little."""

from collections.abc import Callable
from itertools import product
from math import floor, log2

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from sifdesk.maps.viewport import Viewport

_SIDE = 256  # pixels
_SPARE = 64  # tiles that are kept beside those in view
_MOST_ENLARGED = 1.2  # beyond this, a tile looks blurred

DrawTile = Callable[[Viewport], QImage | None]  # None where there is nothing to draw


class Tiles:
    """A tile's metres per pixel are a power of two, so it serves the zooms near its own too."""

    def __init__(self) -> None:
        self._kept: dict[tuple[int, int, int], QImage | None] = {}

    def paint(self, painter: QPainter, view: Viewport, draw_tile: DrawTile) -> None:
        ratio = painter.device().devicePixelRatioF()
        level = floor(log2(view.scale / ratio * _MOST_ENLARGED))
        scale = 2.0**level
        span = _SIDE * scale
        left, top = view.x - view.width * view.scale / 2, view.y - view.height * view.scale / 2
        columns = range(floor(left / span), floor((left + view.width * view.scale) / span) + 1)
        rows = range(floor(top / span), floor((top + view.height * view.scale) / span) + 1)
        kept, side = dict(self._kept), span / view.scale  # another thread may be drawing too
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # or seams show
        for column, row in product(columns, rows):
            x, y, key = column * span, row * span, (level, column, row)
            square = Viewport(x + span / 2, y + span / 2, scale, _SIDE, _SIDE)
            kept[key] = image = kept.pop(key) if key in kept else draw_tile(square)
            if image is not None:
                place = QRectF((x - left) / view.scale, (y - top) / view.scale, side, side)
                painter.drawImage(place, image)
        painter.restore()
        self._kept = dict(list(kept.items())[-len(columns) * len(rows) - _SPARE :])
