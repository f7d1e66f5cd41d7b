"""A small map of one planter's holdings among their neighbours."""

from collections.abc import Sequence

from sifdesk.maps.scene import Scene
from sifdesk.office.map.layers import holdings_scene
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.view import MapView


class HoldingsMap(MapView):
    """Stays out of sight for a planter with no plots. A click opens the holding on the Map."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context, lambda layer, holding: context.go("map", holding))
        self._context = context
        self.canvas.setMinimumHeight(110)
        self.hide()

    def show_holdings(self, holdings: Sequence[str], crop_year: int) -> None:
        office = self._context.office
        self._context.load(self, lambda: holdings_scene(office, holdings, crop_year), self._show)

    def _show(self, scene: Scene) -> None:
        self.setVisible(scene.focus is not None)
        self.show_scene(scene, keep_view=scene.focus == self.scene.focus)
