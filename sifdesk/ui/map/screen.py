"""The Map screen: the island's plots, with a panel for what is searched for, chosen or drawn."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit, QStackedWidget

from sifdesk.language import _
from sifdesk.maps.base import ISLAND
from sifdesk.maps.scene import HOLDING, Bounds, Layer, Point, Scene, Shape, extent_of
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.map.holdings import (
    Coverage,
    Found,
    HoldingCard,
    coverage,
    holding_card,
    search_map,
)
from sifdesk.office.map.layers import FieldWork, all_plots, crop_years, field_work, plots_layer
from sifdesk.office.map.yields import yield_layers
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.drawn_layer import DrawnLayer
from sifdesk.ui.kit.map.view import MapView
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, combo_box, confirm, label, row
from sifdesk.ui.map import files
from sifdesk.ui.map.card import CardActions, CardPanel
from sifdesk.ui.map.list_panel import ListPanel

if TYPE_CHECKING:
    from sifdesk.ui.map.editor import PlotEditor

_PANEL_WIDTH = 290


class _Land(NamedTuple):
    """The plots as they are to be coloured, and the crop years to choose from."""

    shapes: list[Shape]
    by_yield: list[Layer] | None
    years: list[int]
    crop_year: int | None


def _read_land(office: Office, crop_year: int | None, by_yield: bool) -> _Land:
    years, usual = crop_years(office)
    year = crop_year if crop_year in years else usual
    bands = yield_layers(office, year) if by_yield and year else None
    return _Land(all_plots(office), bands, years, year)


class MapScreen(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._may_change = context.may(Right.KEEP_REGISTER) and not context.access.is_laptop
        self._plots = plots_layer([])
        self._land: list[Layer] = []
        self._field_work: list[Layer] = []
        self._places: dict[str, tuple[str, ...]] = {}
        self._chosen = Layer("", HOLDING)
        self._holding: str | None = None
        self._goes_to_holding = False  # once its card is read
        self._last_change = 0  # the journal entry that Undo takes back
        self.editor: PlotEditor | None = None

        self.map = MapView(context, self._clicked)
        self.search = QLineEdit(placeholderText=_("Planter, holding, fire or place"))
        self.search.setAccessibleName(_("Search the map"))
        self.search.setClearButtonEnabled(True)
        self.search.setMinimumWidth(250)
        self._pause = QTimer(self, singleShot=True, interval=200)
        self._pause.timeout.connect(self._search)
        self.search.textEdited.connect(lambda: self._pause.start())
        self.search.returnPressed.connect(lambda: self._search(open_first=True))
        self._colouring, self._years = combo_box(_("Colour")), combo_box(_("Crop year"))
        self._colouring.addItems([_("Plots"), _("Yield compared with normal")])
        for box in (self._colouring, self._years):
            box.activated.connect(lambda: self.refresh())
        self.banner, self._undo = Banner(), button(_("Undo"), self._undo_last)
        self._undo.hide()

        self.list = ListPanel(self._open_found, self._may_change)
        actions = CardActions(
            self._close_card, self._draw, self._adopt, self._history, self._remove
        )
        self.card = CardPanel(context, actions, self._may_change)
        self._panel = QStackedWidget()
        self._panel.setFixedWidth(_PANEL_WIDTH)
        self._panel.addWidget(self.list)
        self._panel.addWidget(self.card)
        tools = row(
            *(label(_("Map"), "title", wrap=False), self.search, self._colouring, self._years),
            STRETCH,
            *([button(_("Import a survey…"), self._import)] if self._may_change else []),
            button(_("Export…"), lambda: files.export(context)),
            files.ImageryButton(context, self.map.canvas),
        )
        told = row(self.banner, self._undo)
        told.setStretchFactor(self.banner, 1)
        layout = column(tools, told, row(self.map, self._panel, spacing=14), margin=MARGIN)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    @property
    def crop_year(self) -> int | None:
        year: int | None = self._years.currentData()
        return year

    def refresh(self) -> None:
        year, by_yield = self.crop_year, self._colouring.currentIndex() == 1
        self.context.load(self, lambda: _read_land(self.office, year, by_yield), self._show_land)

    def show_place(self, *place: object) -> None:
        """Go to a holding, by its number."""
        if place:
            self._choose(str(place[0]), go_there=True)

    def _show_land(self, land: _Land) -> None:
        if land.shapes is not self._plots.shapes:
            self._plots = plots_layer(land.shapes)
        self._land = [self._plots] if land.by_yield is None else land.by_yield
        self._years.clear()
        for one in reversed(land.years):
            self._years.addItem(str(one), one)
        self._years.setCurrentIndex(self._years.findData(land.crop_year))
        self._years.setVisible(bool(land.years))
        self._show_scene()
        if year := land.crop_year:
            office = self.office
            self.context.load(
                self,
                lambda: (field_work(office, year), coverage(office, year)),
                self._show_work,
                "work",
            )
        if self._holding:
            self._read_card(self._holding)

    def _show_work(self, read: tuple[FieldWork, Coverage]) -> None:
        work, covered = read
        self._field_work, self._places = work.layers, work.places
        self.list.show_coverage(covered, work.fires_without_plot)
        self._show_scene()

    def _show_scene(self) -> None:
        is_redrawn = self.editor and not self.editor.is_dividing
        over = [] if is_redrawn else [self._chosen]
        layers = [*self._land, *over, *([] if self.editor else self._field_work)]
        self.map.show_scene(Scene(layers, ISLAND), keep_view=True)

    # Choosing

    def _clicked(self, layer: Layer, key: str) -> None:
        if key in self._places:
            self.context.go(*self._places[key])
        else:
            self._choose(key)

    def _search(self, *, open_first: bool = False) -> None:
        self._pause.stop()
        text = self.search.text().strip()

        def show(found: list[Found] | None) -> None:
            self.list.show_found(found)
            self._close_card()
            if found and open_first:
                self._open_found(found[0])

        self.context.load(
            self, lambda: search_map(self.office, text) if text else None, show, "search"
        )

    def _open_found(self, found: Found) -> None:
        if found.bounds:
            self.map.canvas.fit(found.bounds)
            is_point = found.bounds.west == found.bounds.east
            self._chosen = Layer(
                "", HOLDING, points=[Point(found.bounds.centre)] if is_point else []
            )
            self._show_scene()
        else:
            self._choose(found.holding, go_there=True)

    def _choose(self, holding: str, *, go_there: bool = False) -> None:
        if self.editor:
            self.context.tell(_("Save or cancel the plot that you are drawing first."))
            return
        self._holding, self._goes_to_holding = holding, go_there
        self._read_card(holding)

    def _read_card(self, holding: str) -> None:
        year = self.crop_year
        self.context.load(
            self, lambda: holding_card(self.office, holding, year), self._show_card, "card"
        )

    def _show_card(self, card: HoldingCard) -> None:
        if card.holding != self._holding:
            return
        self.card.show_card(card, self.crop_year)
        self._panel.setCurrentWidget(self.editor or self.card)
        self._chosen = Layer("", HOLDING, [card.plot.shape] if card.plot else [])
        if self._goes_to_holding and (bounds := extent_of([self._chosen])):
            self.map.canvas.fit(bounds.widened(2))
        self._goes_to_holding = False
        self._show_scene()

    def _close_card(self) -> None:
        if not self.editor:
            self._holding, self._chosen = None, Layer("", HOLDING)
            self._panel.setCurrentWidget(self.list)
            self._show_scene()

    # Changing plots. These load Shapely, so their modules are imported when they are first wanted.

    def _draw(self) -> None:
        self.context.load(
            self, lambda: import_module("sifdesk.office.land.save"), self._edit, "edit"
        )

    def _edit(self, loaded: object) -> None:
        from sifdesk.ui.map.editor import PlotEditor

        if self.editor or not (card := self.card.card):
            return
        index = DrawnLayer(self._plots)

        def neighbours(bounds: Bounds) -> list[Shape]:
            return [one for one in index.shapes_in(bounds) if one.key != card.holding]

        self._say_changed(0, "")
        self.editor = PlotEditor(self.context, self.map.canvas, card, neighbours)
        self.editor.ended.connect(self._edited)
        self._panel.setCurrentIndex(self._panel.addWidget(self.editor))
        if bounds := extent_of([self._chosen]):
            self.map.canvas.fit(bounds.widened(1.4))
        self.map.canvas.setFocus()
        self._show_scene()

    def _edited(self, entry: int) -> None:
        if self.editor:
            self.editor.deleteLater()
        self.editor = None
        self._panel.setCurrentWidget(self.card)
        self._saved(entry)
        self._show_scene()

    def _saved(self, entry: int) -> None:
        self._goes_to_holding = bool(entry)
        self._say_changed(entry, _("The plot is saved."))

    def _adopt(self) -> None:
        from sifdesk.ui.map.versions import VersionsDialog, walks

        if card := self.card.card:
            title = _("Walks of holding {holding}", holding=card.holding)
            dialog = VersionsDialog(self.context, title, card, self._plots, walks, _("Adopt"))
            dialog.saved.connect(self._saved)
            dialog.open()

    def _history(self) -> None:
        from sifdesk.ui.map.versions import VersionsDialog, earlier_plots

        if card := self.card.card:
            title = _("Plots of holding {holding}", holding=card.holding)
            verb = _("Use this one again") if self._may_change else ""
            dialog = VersionsDialog(self.context, title, card, self._plots, earlier_plots, verb)
            dialog.saved.connect(self._saved)
            dialog.open()

    def _remove(self) -> None:
        from sifdesk.office.land.save import remove_plot

        if plot := self.card.card and self.card.card.own_plot:
            question = _(
                "Remove the plot of {holding}? Its history keeps it.", holding=plot.holding
            )

            def remove() -> None:
                self.context.run(
                    _("Saving"),
                    lambda progress: remove_plot(self.office, plot),
                    lambda entry: self._say_changed(entry, _("The plot is removed.")),
                )

            confirm(self, question, _("Remove"), remove)

    def _import(self) -> None:
        if file := files.survey_file(self.context):
            from sifdesk.ui.map.survey_dialog import SurveyDialog

            dialog = SurveyDialog(self.context, file, self._plots)
            dialog.imported.connect(self._say_changed)
            dialog.open()

    def _say_changed(self, entry: int, text: str) -> None:
        self._last_change = entry
        self.banner.say(text if entry else "")
        self._undo.setVisible(bool(entry))

    def _undo_last(self) -> None:
        from sifdesk.office.land.save import undo_plots

        entry = self._last_change
        self.context.run(
            _("Saving"),
            lambda progress: undo_plots(self.office, entry),
            lambda count: self._say_changed(0, ""),
        )
