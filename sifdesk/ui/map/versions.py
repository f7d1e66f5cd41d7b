"""Compares a holding's plot with its earlier ones or with inspectors' walks, and takes one."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Signal

from sifdesk.language import _
from sifdesk.law.quantities import Measure, SquareMetres
from sifdesk.maps.scene import HOLDING, NEIGHBOUR, Layer, Look, Scene, Shape, extent_of
from sifdesk.office.core.office import Office
from sifdesk.office.land.geometry import area_of, from_text, shape_of
from sifdesk.office.land.history import plot_history
from sifdesk.office.land.save import restore_plot, undo_plots
from sifdesk.office.map.holdings import HoldingCard
from sifdesk.office.map.walks import adopt_walk, land_walked
from sifdesk.store.tables.land import PlotSource
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.view import MapView
from sifdesk.ui.kit.models import Heading, day, figure
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, confirm, label, row
from sifdesk.ui.map.card import source_text

_CHOSEN = Look("#b45309", 0.25, 2.5)


class Version(NamedTuple):
    """A boundary that the holding has had, or could be given."""

    holding: str
    added_on: date | None
    added_by: str | None
    source: str
    area: SquareMetres
    shape: Shape
    state: str = ""
    take: Callable[[], int] | None = None  # stores it, and returns the journal entry
    survey_entry: int = 0  # of the import that it came in, while it is in use


def earlier_plots(office: Office, card: HoldingCard) -> list[Version]:
    return [
        Version(
            *(plot.holding, plot.added_on, plot.added_by, source_text(plot), plot.area),
            shape_of(from_text(plot.shape)),
            _("No longer used") if is_replaced else _("On record"),
            partial(restore_plot, office, plot) if is_replaced else None,
            plot.entry if plot.source == PlotSource.SURVEY and not is_replaced else 0,
        )
        for plot, is_replaced in plot_history(office, card.holding)
    ]


def walks(office: Office, card: HoldingCard) -> list[Version]:
    return [
        Version(
            *(walk.holding, walk.added_on, walk.added_by, walk.source or walk.subject),
            *(area_of(land), shape_of(land)),
            take=partial(adopt_walk, office, walk, card.own_plot),
        )
        for walk in card.walks
        if (land := land_walked(office, walk)).area
    ]


class VersionsDialog(Dialog):
    """Lists boundaries above a map that shows the chosen one over the present plot."""

    saved = Signal(int)  # the journal entry

    def __init__(
        self,
        context: AppContext,
        title: str,
        card: HoldingCard,
        around: Layer,
        read: Callable[[Office, HoldingCard], list[Version]],
        verb: str,  # empty for a user who may not change plots
    ) -> None:
        super().__init__(context.window, title)
        self._context = context
        self._around = Layer("", NEIGHBOUR, around.shapes)
        self._now = Layer(_("Current plot"), HOLDING, [card.plot.shape] if card.plot else [])
        headings = [
            day("added_on", _("When")),
            Heading("added_by", _("Who"), context.name_of),
            Heading("holding", _("Holding")),
            Heading("source", _("Source"), stretch=True),
            figure("area", _("Plot"), Measure.HECTARES),
            Heading("state", _("State")),
        ]
        self.table = Table(
            context, title, headings, _("There is nothing here yet."), of=Version, sortable=False
        )
        self.table.setFixedHeight(140)
        self.table.selected.connect(self._compare)
        self.map = MapView(context)
        self._take = button(verb, self._take_chosen, "primary")
        self._undo = button(_("Take back the whole survey…"), self._undo_survey)
        tools = (self._undo, STRETCH, self._take) if verb else (STRETCH,)
        foot = row(*tools, button(_("Close"), self.close))
        self.setLayout(column(label(title, "heading"), self.table, self.map, foot, margin=14))
        self._may_change = bool(verb)
        self.resize(860, 620)
        self._compare(None)
        context.load(self, lambda: read(context.office, card), self._show)

    def _show(self, versions: list[Version]) -> None:
        self.table.show_rows(versions)
        self.table.selectRow(0)

    def _compare(self, version: Version | None) -> None:
        chosen = Layer(_("Selected version"), _CHOSEN, [version.shape] if version else [])
        focus = extent_of([self._now, chosen])
        self.map.show_scene(Scene([self._around, self._now, chosen], focus))
        self._take.setEnabled(bool(version and version.take))
        self._undo.setVisible(bool(self._may_change and version and version.survey_entry))

    def _take_chosen(self) -> None:
        if (version := self.table.current) and (take := version.take):
            self._context.run(_("Saving"), lambda progress: take(), self._done)

    def _undo_survey(self) -> None:
        if version := self.table.current:
            question = _(
                "Take back every plot of this survey? Each holding gets back the plot that it had "
                "before. Plots that were edited since stay as they are."
            )
            undo = partial(undo_plots, self._context.office, version.survey_entry)
            run = partial(self._context.run, _("Saving"), lambda progress: undo(), self._undone)
            confirm(self, question, _("Take back"), run)

    def _undone(self, count: int) -> None:
        self._done(0)

    def _done(self, entry: int) -> None:
        self.saved.emit(entry)
        self.close()
