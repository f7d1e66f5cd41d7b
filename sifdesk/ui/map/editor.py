"""The panel beside the map while a plot is being drawn."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.maps.scene import Bounds, Shape
from sifdesk.office.land.geometry import Geometry, area_of, drawn_land, parts_of
from sifdesk.office.land.save import divide_plot, save_plot
from sifdesk.office.map.holdings import HoldingCard
from sifdesk.office.register.arpents import in_both
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.canvas import MapCanvas
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, confirm, label, row
from sifdesk.ui.map.boundary_tool import BoundaryTool


class PlotEditor(QWidget):
    """Takes over a map until the plot is saved or given up."""

    ended = Signal(int)  # the journal entry, or 0 if nothing was stored

    def __init__(
        self,
        context: AppContext,
        canvas: MapCanvas,
        card: HoldingCard,
        neighbours: Callable[[Bounds], list[Shape]],
    ) -> None:
        super().__init__()
        self._context, self._canvas, self._card = context, canvas, card
        plot = card.plot
        self._shared = plot.geometry if plot and plot.shared_with and plot.area else None
        parts = parts_of(plot.geometry) if plot and self._shared is None else []
        self.tool = canvas.tool = BoundaryTool(canvas, parts, neighbours, self._measure)
        self.area, self.fault = label("", "figure"), Banner()
        start = _("Click each corner in turn. One click alone marks the holding as a point.")
        if self._shared is not None:
            start = _("Click around this holding's part. What you draw is cut to the shared plot.")
        elif parts:
            start = _("Click to add a corner to the nearest side.")
        how = _(
            "Drag a corner to move it, and right-click to remove it. Corners snap to the "
            "neighbours'. By keyboard, the arrows move the map and Space adds a corner at "
            "the cross."
        )
        registered = card.registration and in_both(card.registration.area_under_cane)
        self.setLayout(
            column(
                label(_("Plot of holding {holding}", holding=card.holding), "heading"),
                label(start),
                label(how, "muted"),
                self.area,
                label(_("Registered under cane: {area}", area=registered) if registered else ""),
                self.fault,
                row(
                    button(_("Undo"), self.tool.undo),
                    button(_("Start again"), lambda: self.tool.start_ring(afresh=True)),
                ),
                button(_("Add a part or a hole"), self.tool.start_ring),
                STRETCH,
                row(button(_("Cancel"), self._cancel), button(_("Save"), self._save, "primary")),
            )
        )
        canvas.setCursor(Qt.CursorShape.CrossCursor)
        self._measure()

    @property
    def is_dividing(self) -> bool:
        return self._shared is not None

    def _land(self) -> Geometry:
        rings = [ring for ring in self.tool.rings if ring]
        if not rings:
            raise Refused(_("Nothing is drawn yet."))
        return drawn_land(rings)

    def _measure(self) -> None:
        self.fault.say("")
        try:
            land = self._land()
        except Refused as refusal:
            self.area.setText("")
            if all(len(ring) > 2 for ring in self.tool.rings):
                self.fault.say(str(refusal), "warning")
            return
        area = area_of(land if self._shared is None else land.intersection(self._shared))
        self.area.setText(in_both(area) if land.area else _("A point only"))

    def _save(self) -> None:
        office, card, is_dividing = self._context.office, self._card, self.is_dividing
        try:
            land = self._land()
        except Refused as refusal:
            self.fault.say(str(refusal), "error")
            return

        def save(progress: object) -> int:
            if is_dividing:
                return divide_plot(office, card.holding, land)
            return save_plot(office, card.holding, land, card.own_plot)

        self._context.run(_("Saving"), save, self._end, self._refused)

    def _refused(self, error: BaseException) -> None:
        self.fault.say(self._context.explain(error), "error")

    def _cancel(self) -> None:
        if self.tool.is_changed:
            confirm(self, _("Discard what you have drawn?"), _("Discard"), lambda: self._end(0))
        else:
            self._end(0)

    def _end(self, entry: int) -> None:
        self._canvas.tool = None
        self._canvas.unsetCursor()
        self.ended.emit(entry)
