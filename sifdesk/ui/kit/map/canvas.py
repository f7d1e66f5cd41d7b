"""The part of the map that is panned, zoomed and clicked.

It paints the last picture that was drawn, moved and stretched to the present view, while a sharp
one is drawn in the background. So it follows the mouse at once, however much it shows.
"""

from collections.abc import Callable, Sequence
from html import escape
from typing import Protocol

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QSizePolicy, QToolTip, QWidget

from sifdesk.language import _
from sifdesk.maps.base import CREDITS, DAY, ISLAND, NIGHT, BaseColours
from sifdesk.maps.scene import Bounds, Layer, Point, Shape
from sifdesk.maps.viewport import Viewport, distance_text, projected
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.drawn_layer import DrawnLayer, pen_of
from sifdesk.ui.kit.map.picture import Picture, Request, draw_base, draw_picture
from sifdesk.ui.kit.theme import DARK, colours

_STEP = 80  # pixels, for an arrow key
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (_STEP, 0),
    Qt.Key.Key_Right: (-_STEP, 0),
    Qt.Key.Key_Up: (0, _STEP),
    Qt.Key.Key_Down: (0, -_STEP),
}
_ROAM = Bounds(55, -22, 65, -9)  # the view's centre stays near the Republic's islands


class Tool(Protocol):
    """Something that takes over the map's clicks, such as the editor of a boundary."""

    def grab(self, at: QPointF) -> bool:
        """Tell whether a press here starts a drag of the tool's own, in place of panning."""

    def drag(self, at: QPointF) -> None: ...
    def click(self, at: QPointF, button: Qt.MouseButton) -> None: ...
    def take_key(self, event: QKeyEvent) -> bool: ...
    def paint(self, painter: QPainter) -> None: ...


class MapCanvas(QWidget):
    """Shows layers over the base map."""

    clicked = Signal(object, str)  # the layer, and the key of its shape or point

    def __init__(self, context: AppContext) -> None:
        super().__init__()
        self.context = context
        self.view = Viewport.fitted(ISLAND, self.width(), self.height())
        self.tool: Tool | None = None
        self.with_imagery = True
        self._layers: Sequence[DrawnLayer] = ()
        self._fitted_to: Bounds | None = ISLAND  # until the user moves the map
        self._picture: Picture | None = None
        self._is_drawing = False
        self._pressed: QPointF | None = None
        self._move: Callable[[QPointF], None] | None = None
        self.setAccessibleName(_("Map"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(220, 160)

    def show_layers(self, layers: Sequence[DrawnLayer]) -> None:
        self._layers = layers
        self.redraw()

    def fit(self, bounds: Bounds) -> None:
        self._fitted_to, self.view = bounds, Viewport.fitted(bounds, self.width(), self.height())
        self.redraw()

    def move_to(self, view: Viewport) -> None:
        left, top = projected((_ROAM.west, _ROAM.north))
        right, bottom = projected((_ROAM.east, _ROAM.south))
        self.view = view._replace(x=min(max(view.x, left), right), y=min(max(view.y, top), bottom))
        self._fitted_to = None
        self.redraw()

    def zoom(self, times: float, at: QPointF | None = None) -> None:
        at = QRectF(self.rect()).center() if at is None else at
        self.move_to(self.view.zoomed(times, at.x(), at.y()))

    def thing_at(self, at: QPointF) -> tuple[Layer, Shape | Point] | None:
        """Return the point or else the shape at a pixel, from the highest layer that has one."""
        for find in (DrawnLayer.point_at, DrawnLayer.shape_at):
            for drawn in reversed(self._layers):
                if found := find(drawn, self.view, at.x(), at.y()):
                    return drawn.layer, found
        return None

    def redraw(self, *, afresh: bool = False) -> None:
        """Ask for a sharp picture of the present view, unless one is here or on its way."""
        self.update()
        if afresh:
            self._picture, self._is_drawing = None, False
        ratio = self.devicePixelRatioF()
        request = Request(self.view, self._layers, _colours(), ratio, self.with_imagery)
        is_sharp = self._picture and self._picture.request == request
        if self.isVisible() and not (self._is_drawing or is_sharp):
            self._is_drawing = True
            self.context.load(self, lambda: draw_picture(request), self._drawn, "picture")

    def _drawn(self, picture: Picture) -> None:
        self._picture, self._is_drawing = picture, False
        self.redraw()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, picture = self.view, self._picture
        with QPainter(self) as painter:
            if not picture or picture.request.view != view:
                draw_base(painter, view, _colours())
            if picture:
                old = picture.request.view
                left, top = view.pixel(old.position(0, 0))
                times = old.scale / view.scale
                place = QRectF(round(left), round(top), old.width * times, old.height * times)
                painter.drawImage(place, picture.image)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.tool:
                self.tool.paint(painter)
            self._paint_margins(painter, picture.credits if picture else CREDITS)

    def _paint_margins(self, painter: QPainter, credits: str) -> None:
        """Paint the scale bar, the credits and the frame."""
        use, font, foot = _colours(), self.font(), self.height()
        wash = QColor(use.halo)
        wash.setAlpha(200)
        length, metres = self.view.scale_bar(110)
        font.setPixelSize(11)
        painter.setFont(font)
        bar = QRectF(14, foot - 40, length, 18)
        painter.fillRect(bar.adjusted(-6, -1, 6, 5), wash)
        painter.setPen(pen_of(use.ink, 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        ends, tick = (bar.bottomLeft(), bar.bottomRight()), QPointF(0, -6)
        painter.drawPolyline([ends[0] + tick, *ends, ends[1] + tick])
        painter.drawText(bar, Qt.AlignmentFlag.AlignCenter, distance_text(metres))
        font.setPixelSize(9)
        painter.setFont(font)
        width = painter.fontMetrics().horizontalAdvance(credits) + 10
        corner = QRectF(self.width() - width, foot - 15, width, 15)
        painter.fillRect(corner, wash)
        painter.drawText(corner, Qt.AlignmentFlag.AlignCenter, credits)
        painter.setPen(pen_of(*((colours().accent, 3) if self.hasFocus() else (colours().line, 2))))
        painter.drawRect(self.rect())

    def showEvent(self, event: QShowEvent) -> None:
        self.redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.view = self.view._replace(width=self.width(), height=self.height())
        if self._fitted_to:
            self.fit(self._fitted_to)
        self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.5 ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._move = event.position(), None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        moved = (event.position() - self._pressed).manhattanLength()
        if not self._move and moved >= QApplication.startDragDistance() / 2:
            self._move = (
                self.tool.drag if self.tool and self.tool.grab(self._pressed) else self._pan
            )
        if self._move:
            self._move(event.position())

    def _pan(self, to: QPointF) -> None:
        if self._pressed is not None:
            by, self._pressed = to - self._pressed, to
            self.move_to(self.view.panned(by.x(), by.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click, self._pressed = self._pressed is not None and not self._move, None
        if is_click and self.tool:
            self.tool.click(event.position(), event.button())
        elif is_click and (found := self.thing_at(event.position())):
            self.clicked.emit(found[0], found[1].key)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self.tool:
            self.zoom(2, event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if self.tool and self.tool.take_key(event):
            return
        if key in _ARROWS:
            self.move_to(self.view.panned(*_ARROWS[key]))
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(0.5 if key == Qt.Key.Key_Minus else 2)
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip):
            return super().event(event)
        found = self.thing_at(QPointF(event.pos()))
        text = f"{found[0].title}: {found[1].label or found[1].key}".lstrip(": ") if found else ""
        QToolTip.showText(event.globalPos(), text and f"<p>{escape(text)}</p>", self)
        return True


def _colours() -> BaseColours:
    return NIGHT if colours() is DARK else DAY
