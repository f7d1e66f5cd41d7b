"""The record of the holding that is chosen on the map."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from sifdesk.language import _, current
from sifdesk.office.land.plots import SOURCE_NAMES, HoldingPlot
from sifdesk.office.map.holdings import HoldingCard
from sifdesk.office.register.arpents import in_both
from sifdesk.store.tables.land import Plot
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, row

_FIRES_SHOWN = 3


class CardActions(NamedTuple):
    close: Callable[[], object]
    draw: Callable[[], object]
    adopt: Callable[[], object]
    history: Callable[[], object]
    remove: Callable[[], object]


class CardPanel(QWidget):
    """Says whose a holding is and what its plot measures, and offers what can be done to it."""

    def __init__(self, context: AppContext, actions: CardActions, may_change: bool) -> None:
        super().__init__()
        self._context, self._may_change = context, may_change
        self.card: HoldingCard | None = None
        self._title, self._name = label("", "heading"), label()
        self._area, self._facts, self._origin = label("", "figure"), label(), label("", "muted")
        self._doubts = Banner()
        self._open = button(_("Open the planter's page"), self._open_planter, "primary")
        self._draw = button("", actions.draw)
        self._adopt = button(_("Adopt an inspector's walk…"), actions.adopt)
        self._history = button(_("History"), actions.history)
        self._remove = button(_("Remove…"), actions.remove)
        self._fires = [button("", partial(self._open_fire, at)) for at in range(_FIRES_SHOWN)]
        top = row(self._title, button(_("Close"), actions.close))
        top.setStretchFactor(self._title, 1)
        self.setLayout(
            column(
                *(top, self._name, self._area, self._facts, self._doubts, self._origin),
                *(*self._fires, STRETCH),
                *(self._open, self._draw, self._adopt, row(self._history, self._remove)),
                spacing=6,
            )
        )

    def show_card(self, card: HoldingCard, crop_year: int | None) -> None:
        self.card, plot, land = card, card.plot, card.registration
        self._title.setText(_("Holding {holding}", holding=card.holding))
        name = card.cultivator.name if card.cultivator else ""
        named = (name, (land.locality or land.factory_area) if land else "")
        self._name.setText(" · ".join(filter(None, named)))
        measured = (in_both(plot.area) if plot.area else _("A point only")) if plot else ""
        self._area.setText(measured or _("No plot yet"))
        facts = (
            [_("Registered under cane: {area}", area=in_both(land.area_under_cane))] if land else []
        )
        if crop_year and card.against_normal is not None:
            percent = card.against_normal
            facts.append(
                _("Yield in {year}: {percent}% of normal", year=crop_year, percent=percent)
            )
        self._facts.setText("\n".join(facts))
        self._doubts.say("\n".join(card.doubts[:4]), "warning")
        self._origin.setText(" ".join(self._origins(plot)) if plot else "")
        draw = _("Edit the plot") if plot else _("Draw the plot")
        self._draw.setText(_("Draw its part") if plot and plot.shared_with and plot.area else draw)
        for at, made in enumerate(self._fires):
            made.setVisible(at < len(card.fires))
        for made, fire in zip(self._fires, card.fires, strict=False):
            made.setText(_("Fire of {day}", day=current().date(fire.fire_date)))
        self._open.setVisible(land is not None)
        self._draw.setVisible(self._may_change and land is not None)
        self._adopt.setVisible(self._may_change and bool(card.walks))
        self._remove.setVisible(self._may_change and card.own_plot is not None)

    def _origins(self, plot: HoldingPlot) -> Iterator[str]:
        if formers := [one.holding for one in plot.records if one.holding != plot.holding]:
            yield _("Its land comes from {holdings}.", holdings=", ".join(formers))
        else:
            yield origin_text(self._context, plot.records[0])
        if plot.shared_with:
            others = ", ".join(plot.shared_with)
            yield _("It shares this plot with {holdings} until its part is drawn.", holdings=others)

    def _open_fire(self, at: int) -> None:
        if self.card:
            self._context.go("fires", self.card.fires[at].reference)

    def _open_planter(self) -> None:
        if self.card and self.card.registration:
            self._context.go("planters", self.card.registration.account, self.card.holding)


def source_text(plot: Plot) -> str:
    source = _(SOURCE_NAMES[plot.source])
    return f"{source} ({plot.source_name})" if plot.source_name else source


def origin_text(context: AppContext, plot: Plot) -> str:
    who, day = context.name_of(plot.added_by), current().date(plot.added_on)
    return _("{source}. Recorded by {who} on {day}.", source=source_text(plot), who=who, day=day)
