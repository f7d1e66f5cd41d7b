"""The outline of an inspection or a visit, and the review of a walk before it is taken."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.maps import scene
from sifdesk.maps.scene import Layer, Look, Point, Scene, Symbol, extent_of
from sifdesk.office.core.columns import text_column
from sifdesk.office.fires import outlines
from sifdesk.office.fires.evidence import position_text
from sifdesk.office.fires.holding_facts import HoldingFacts
from sifdesk.office.fires.outline_files import read_outline, typed_corners
from sifdesk.office.fires.outlines import OutlineReview, Plan
from sifdesk.office.walks.rings import Corner, area_of, positions_of
from sifdesk.office.walks.traces import Enclosure, WalkReading
from sifdesk.ui.fires.parts import LongText
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.map.view import MapView
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, label, row

_CORNERS = text_column("corners", N_("Corners"))
_LEFT_OUT = Look("#c2255c", width=2, symbol=Symbol.DIAMOND)


class Outline(Screen):
    """The tab that takes an outline from a file or from typed corners, and gives its area."""

    used = Signal(object)  # the area, when "Use this area" is chosen

    def __init__(
        self, context: AppContext, subject: str, land: HoldingFacts, *, cut_by_plot: bool
    ) -> None:
        super().__init__(context)
        self._cut_by_plot, self._area = cut_by_plot, 0
        self._subject, self._land = subject, land
        self.plan = Plan([], [])
        self.map, self.summary = MapView(context), Banner()
        self.summary.setStyleSheet("QLabel { font-size: 11pt; }")
        self._use = button(_("Use this area"), lambda: self.used.emit(self._area))
        self.tools = QWidget()
        load = button(_("From a file…"), self._choose)
        self.tools.setLayout(row(load, button(_("Type corners…"), self._type), self._use, STRETCH))
        layout = column(self.tools, self.summary, self.map)
        layout.setStretchFactor(self.map, 1)
        self.setLayout(layout)

    def refresh(self) -> None:
        office, holding = self.office, self._land.holding
        self.context.load(
            self, lambda: outlines.review_of(office, self._subject, holding), self._show
        )

    def _choose(self) -> None:
        kinds = "GPX, KML, GeoJSON (*.gpx *.kml *.kmz *.geojson *.json)"
        if files := file_dialogs.files_to_open(self, _("Outline"), kinds):
            self.context.run(
                _("Reading {file}", file=files[0].name),
                lambda progress: read_outline(files[0]),
                lambda reading: self._review(files[0], reading),
            )

    def _review(self, file: Path, reading: WalkReading) -> None:
        def store(number: int) -> None:
            self.context.run(
                _("Saving"),
                lambda progress: outlines.set_walked_outline(
                    self.office, self._subject, reading, number, file.name
                ),
            )

        if reading.questions or reading.notices:
            WalkDialog(self.context, file.name, reading, store).open()
        else:
            store(1)

    def _type(self) -> None:
        field = LongText(grows=False)
        now = "\n".join(position_text(*corner) for corner in self.plan.outline)
        FormDialog(
            self.context,
            _("Outline"),
            Form(self.context, [_CORNERS], {"corners": now}, own_fields={"corners": field}),
            lambda typed: outlines.set_outline(
                self.office, self._subject, typed_corners(typed["corners"] or "")
            ),
            intro=_(
                "Type one corner on each line, in order around the land, such as -20.1234, 57.5678."
            ),
        ).open()

    def _show(self, review: OutlineReview) -> None:
        plan, plot = review.plan, review.plot
        holding = [plot.shape] if plot else _shapes(plan.holding)
        layers = [
            Layer(_("Holding"), scene.HOLDING, holding),
            Layer(_("Outline"), scene.BURNT, _shapes(plan.outline)),
        ]
        self.map.show_scene(Scene(layers), keep_view=any(plan) and plan == self.plan)
        self.plan = plan
        own_part = review.on_the_plot if self._cut_by_plot else None
        self._area = own_part or (area_of(plan.outline) if plan.outline else 0)
        self._use.setText(_("Use this holding's part") if own_part else _("Use this area"))
        self._use.setEnabled(bool(plan.outline) and not review.fault)
        if not plan.outline:
            text = _("No outline yet. Take it from a GPS file, or type its corners.")
            self.summary.say(text, "warning")
        elif review.fault:
            self.summary.say(review.fault, "error")
        else:
            self._describe(review)

    def _describe(self, review: OutlineReview) -> None:
        area, registration = area_of(review.plan.outline), self._land.registration
        declared = registration.area_under_cane if registration else 0
        lines = [_("The shaded outline encloses {area}.", area=Quantity(area, Measure.HECTARES))]
        if registration:
            figure = Quantity(declared, Measure.HECTARES)
            lines.append(_("Declared under cane: {area}.", area=figure))
        doubts = [_("It does not lie on this holding's plot.")] if review.is_off_the_plot else []
        if review.on_the_plot is not None:
            inside = Quantity(review.on_the_plot, Measure.HECTARES)
            doubts.append(_("Only {area} of it lies on this holding's plot.", area=inside))
        doubts += review.notes
        self.summary.say(
            " ".join(lines + doubts), "warning" if doubts or area > declared else "good"
        )


class WalkDialog(Dialog):
    """Shows what was made of a GPS file and what was left out, and asks which outline to take."""

    def __init__(
        self, context: AppContext, name: str, reading: WalkReading, take: Callable[[int], object]
    ) -> None:
        super().__init__(context.window, _("Check the outline from {file}", file=name))
        self._reading, self._take = reading, take
        self.map, self.choices, question = MapView(context), QListWidget(), Banner()
        self.map.setMinimumSize(480, 340)
        self.choices.setAccessibleName(_("Outline"))
        self.choices.setWordWrap(True)
        for number, one in enumerate(reading.outlines, 1):
            area = Quantity(one.area, Measure.HECTARES)
            self.choices.addItem(f"{number}. " + _("{field}: {now}", field=one.name, now=area))
        if reading.questions:
            ask = _("Which outline shows the land?")
            if len(reading.outlines) == 1:
                ask = _("If the outline shows the land, choose it below.")
            question.say(" ".join([*reading.questions, ask]), "warning")
        self._use = button(_("Use this outline"), self._accept, "primary")
        heading, notices = label(self.windowTitle(), "heading"), label("\n\n".join(reading.notices))
        self.choices.setFixedHeight(12 + 26 * min(len(reading.outlines) + 1, 8))
        side = QWidget()
        side.setFixedWidth(340)
        side.setLayout(column(heading, question, self.choices, notices, STRETCH, spacing=12))
        foot = row(STRETCH, self._use, button(_("Cancel"), self.reject))
        body = row(side, self.map, spacing=12)
        body.setStretchFactor(self.map, 1)
        self.setLayout(column(body, foot, margin=12))
        self.resize(960, 540)
        # Nothing is chosen for the user while there is a question, not even by the focus.
        self.choices.setCurrentRow(-1 if reading.questions else 0)
        self.choices.itemSelectionChanged.connect(self._draw)
        self._draw(keep_view=False)

    def _draw(self, *, keep_view: bool = True) -> None:
        from sifdesk.office.land.geometry import centre_of, shape_of

        def layer(title: str, look: Look, lands: Sequence[Enclosure]) -> Layer:
            return Layer(title, look, [shape_of(one.shape) for one in lands])

        found, dropped = self._reading.outlines, self._reading.dropped
        chosen = [found[index.row()] for index in self.choices.selectedIndexes()]
        numbers = [
            Point(centre_of(one.shape), badge=str(number))
            for number, one in enumerate(found, 1)
            if len(found) > 1 and one.shape.geom_type == "Polygon"
        ]
        lands = [layer("", scene.NEIGHBOUR, found), layer(_("Outline"), scene.BURNT, chosen)]
        fixes = [Point(line[0]) for line in dropped if len(line) == 1]
        routes = [line for line in dropped if len(line) > 1]
        left_out = Layer(_("Left out"), _LEFT_OUT, points=fixes, routes=routes)
        layers = [*lands, left_out, Layer("", scene.STOP, points=numbers)]
        self.map.show_scene(Scene(layers, _with_margin(lands)), keep_view=keep_view)
        self._use.setEnabled(bool(chosen))

    def _accept(self) -> None:
        self._take(self.choices.selectedIndexes()[0].row() + 1)
        self.accept()


def _with_margin(layers: Sequence[Layer]) -> scene.Bounds | None:
    """Return a box with room round the land, so that what was left out nearby is in view."""
    if not (box := extent_of(layers)):
        return None
    room = (box.east - box.west + box.north - box.south) / 4
    return scene.Bounds(box.west - room, box.south - room, box.east + room, box.north + room)


def _shapes(corners: Sequence[Corner]) -> list[scene.Shape]:
    return [scene.shape([[positions_of(corners)]])] if corners else []
