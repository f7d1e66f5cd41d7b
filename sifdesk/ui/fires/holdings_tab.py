"""The map of a fire, and the holdings that it burnt."""

from collections.abc import Callable

from sifdesk.language import _, current, ngettext
from sifdesk.law.quantities import Measure
from sifdesk.maps.scene import Scene
from sifdesk.office.books.definitions import HOLDING
from sifdesk.office.fires.burnt_ground import map_of_fire
from sifdesk.office.fires.cases import Case
from sifdesk.office.fires.columns import REPORT
from sifdesk.office.fires.incidents import (
    BurntHolding,
    add_holdings,
    holdings_of_fire,
    remove_holding,
)
from sifdesk.office.fires.inspections import start_inspection
from sifdesk.store.tables.field_work import Inspection
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import FormDialog
from sifdesk.ui.kit.map.view import MapView
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.record_forms import form_with_arpents
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, confirm, row


class HoldingRow(BurntHolding):
    """A holding of the fire, with its progress in words."""

    @property
    def progress(self) -> str:
        if not self.is_joined:
            return _("Reported, not yet added") if self.case else _("Has not reported")
        if self.inspection and self.inspection.finished_on:
            return _("Inspected")
        return (
            _("To inspect") if self.case and self.case.is_notified else _("To inspect; no letter")
        )


class HoldingsTab(Screen):
    """The tab that cuts the walk by the plots, and adds the neighbours to the fire."""

    def __init__(
        self,
        context: AppContext,
        case: Case,
        inspection: Inspection,
        use_area: Callable[[int], None],
    ) -> None:
        super().__init__(context)
        self._case, self._inspection, self._use_area = case, inspection, use_area
        self._rows: list[HoldingRow] = []
        self.summary, self.map = Banner(), MapView(context, lambda _layer, key: self._select(key))
        headings = [
            Heading("holding", _("Holding")),
            Heading("cultivator.name", _("Cultivator"), stretch=True),
            figure("area_in_walk", _("In the outline"), Measure.HECTARES),
            Heading("progress", _("Stage")),
        ]
        self.table = Table(
            context,
            _("Holdings"),
            headings,
            of=HoldingRow,
            bold=lambda one: one.holding == case.land.holding,
            sortable=False,
        )
        self.table.opened.connect(self._open)
        self._use = button(_("Use this area"), self._use_own_area)
        self._add = button(_("Add the neighbours"), self._add_neighbours)
        self._changing = [
            self._use,
            self._add,
            button(_("Add a holding…"), lambda: self._ask_for_holding(None)),
            button(_("Remove"), self.on_current(self.table, self._remove)),
        ]
        opening = button(_("Open"), self.table.open_current)
        panes = row(self.map, self.table)
        panes.setStretch(0, 2)
        panes.setStretch(1, 3)
        whole = column(self.summary, panes, row(*self._changing, opening, STRETCH), margin=4)
        whole.setStretch(1, 1)
        self.setLayout(whole)
        self.table.setStyleSheet("QWidget { font-size: 10pt; }")
        self.map.setStyleSheet("QWidget { font-size: 10pt; }")

    def make_read_only(self) -> None:
        for one in self._changing:
            one.hide()

    def refresh(self) -> None:
        office, case, inspection = self.office, self._case, self._inspection
        self.context.load(
            self,
            lambda: (
                holdings_of_fire(office, inspection.inspection),
                map_of_fire(office, case, inspection, current()),
            ),
            self._show,
        )

    def _show(self, found: tuple[list[BurntHolding], Scene]) -> None:
        holdings, scene = found
        self._rows = [HoldingRow(*one) for one in holdings]
        self.table.show_rows(self._rows)
        self.map.show_scene(scene)
        self.map.setVisible(any(scene.layers))
        waiting = sum(not one.is_joined for one in holdings)
        self._use.setEnabled(bool(holdings[0].area_in_walk))
        self._add.setEnabled(bool(waiting))
        text = ngettext(
            "The outline takes in {count} other holding that is not yet part of this fire.",
            "The outline takes in {count} other holdings that are not yet part of this fire.",
            waiting,
        )
        self.summary.say(text if waiting else "", "warning")

    def _select(self, holding: str) -> None:
        for place, one in enumerate(self._rows):
            if one.holding == holding:
                self.table.selectRow(place)

    def _use_own_area(self) -> None:
        if area := self._rows[0].area_in_walk:
            self._use_area(area)

    def _add_neighbours(self) -> None:
        """Add the chosen neighbours, or all of them. One with no boundary needs its area typed."""
        chosen = [one for one in self.table.chosen if not one.is_joined]
        waiting = chosen or [one for one in self._rows if not one.is_joined]
        if areas := {one.holding: one.area_in_walk for one in waiting if one.area_in_walk}:
            key = self._inspection.inspection
            self.context.run(_("Saving"), lambda progress: add_holdings(self.office, key, areas))
        elif waiting:
            self._ask_for_holding(waiting[0].holding)

    def _ask_for_holding(self, holding: str | None) -> None:
        office, key = self.office, self._inspection.inspection
        FormDialog(
            self.context,
            _("Add a holding to this fire"),
            form_with_arpents(self.context, REPORT[:2], {HOLDING.field: holding}),
            lambda typed: add_holdings(office, key, {typed["holding"]: typed["area_burnt"]}),
            intro=_(
                "It shares the cause, the police reference, the photos and the outline. "
                "Its planter must still send a registered letter of their own."
            ),
        ).open()

    def _open(self, one: HoldingRow) -> None:
        if one.inspection:
            self.context.go("fires", "inspection", one.inspection.inspection)
        elif one.case and one.is_joined and not self._use.isHidden():
            inspect_fire(self.context, one.case.reference)
        elif one.case:
            self.context.go("fires", one.case.reference)
        else:
            self.context.tell(_("Add this holding to the fire first."))

    def _remove(self, one: HoldingRow) -> None:
        if not (one.case and one.is_joined) or one.holding == self._case.land.holding:
            self.context.tell(_("Choose another holding that is part of this fire."))
            return
        office, reference = self.office, one.case.reference
        confirm(
            self,
            _("Take holding {holding} out of this fire?", holding=one.holding),
            _("Remove"),
            lambda: self.context.run(
                _("Saving"), lambda progress: remove_holding(office, reference)
            ),
        )


def inspect_fire(context: AppContext, reference: str) -> None:
    """Open the user's unfinished inspection of a fire, or start one."""
    context.run(
        _("Starting the inspection"),
        lambda progress: start_inspection(context.office, reference),
        lambda key: context.go("fires", "inspection", key),
    )
