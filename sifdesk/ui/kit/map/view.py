"""The map as a screen uses it: a canvas with zoom buttons, above a legend that hides layers."""

from collections.abc import Callable
from itertools import product

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QCheckBox, QPushButton, QWidget

from sifdesk.language import _
from sifdesk.maps.base import ISLAND
from sifdesk.maps.scene import Layer, Scene, extent_of
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.canvas import MapCanvas
from sifdesk.ui.kit.map.drawn_layer import DrawnLayer, draw_symbol, fill_of, pen_of
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.widgets import STRETCH, button, column, row
from sifdesk.ui.kit.wrapping import ToolRow

_ICON = 16


class MapView(QWidget):
    """Shows a scene. A click on a shape or point that has a key calls `clicked(layer, key)`."""

    def __init__(
        self, context: AppContext, clicked: Callable[[Layer, str], object] | None = None
    ) -> None:
        super().__init__()
        self.scene = Scene()
        self.canvas = MapCanvas(context)
        self._drawn: dict[Layer, DrawnLayer] = {}
        self._hidden: set[str] = set()  # the titles that the user has unticked
        self._boxes: list[QCheckBox] = []
        self._legend = ToolRow()
        self._legend.setSpacing(6)
        self._legend.addStretch(1)
        everything = _corner_button("", _("Show everything"), self.fit)
        everything.setIcon(_frame_icon())
        buttons = column(
            _corner_button("+", _("Zoom in"), lambda: self.canvas.zoom(2)),
            _corner_button("\N{MINUS SIGN}", _("Zoom out"), lambda: self.canvas.zoom(0.5)),
            everything,
            STRETCH,
            spacing=3,
        )
        self.canvas.setLayout(row(STRETCH, buttons, margin=8))
        self.setLayout(column(self.canvas, self._legend, spacing=4))
        if clicked:
            self.canvas.clicked.connect(clicked)

    def show_scene(self, scene: Scene, *, keep_view: bool = False) -> None:
        """Show a scene, moving to its focus unless `keep_view`. Empty layers are left out."""
        self.scene = scene
        self._drawn = {one: self._drawn.get(one) or DrawnLayer(one) for one in scene.layers if one}
        for box in self._boxes:
            self._legend.removeWidget(box)
            box.hide()
            box.deleteLater()
        self._boxes = [self._legend_box(layer) for layer in self._drawn if layer.title]
        for place, box in enumerate(self._boxes):
            self._legend.insertWidget(place, box)
        if not keep_view:
            self.fit()
        self._show_ticked()

    def fit(self) -> None:
        self.canvas.fit(self.scene.focus or extent_of(self.scene.layers) or ISLAND)

    def _legend_box(self, layer: Layer) -> QCheckBox:
        box = QCheckBox(layer.title.replace("&", "&&"))
        box.setIcon(_icon(layer))
        box.setChecked(layer.title not in self._hidden)
        box.toggled.connect(lambda: self._toggle(layer.title))
        return box

    def _toggle(self, title: str) -> None:
        self._hidden ^= {title}
        self._show_ticked()

    def _show_ticked(self) -> None:
        drawn = self._drawn.values()
        self.canvas.show_layers([one for one in drawn if one.layer.title not in self._hidden])


def _corner_button(sign: str, name: str, action: Callable[[], object]) -> QPushButton:
    made = button(sign, action)
    made.setAccessibleName(name)
    made.setToolTip(name)
    made.setFixedSize(30, 30)
    made.setStyleSheet("QPushButton { padding: 0; font-weight: 700; }")
    return made


def _blank_icon() -> QPixmap:
    picture = QPixmap(2 * _ICON, 2 * _ICON)
    picture.setDevicePixelRatio(2)
    picture.fill(Qt.GlobalColor.transparent)
    return picture


def _frame_icon() -> QIcon:
    """Return the four corners of a frame."""
    picture = _blank_icon()
    with QPainter(picture) as painter:
        painter.setPen(pen_of(colours().ink, 3))
        for (x, to_x), (y, to_y) in product(((2, 6), (_ICON - 2, _ICON - 6)), repeat=2):
            painter.drawPolyline([QPointF(to_x, y), QPointF(x, y), QPointF(x, to_y)])
    return QIcon(picture)


def _icon(layer: Layer) -> QIcon:
    picture, look = _blank_icon(), layer.look
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen_of(look.colour, 2 * look.width))
        if layer.shapes:
            painter.setBrush(fill_of(look))
            painter.drawRect(QRectF(1, 2, _ICON - 2, _ICON - 4))
        elif layer.points:
            draw_symbol(painter, look, QPointF(_ICON / 2, _ICON / 2))
        else:
            painter.drawLine(0, _ICON // 2, _ICON, _ICON // 2)
    return QIcon(picture)
