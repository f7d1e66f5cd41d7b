"""A routine visit, and the ways into one."""

from sifdesk.language import _
from sifdesk.letters.kinds.visits import visit_slip
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.columns import VISIT
from sifdesk.office.fires.inspections import start_inspection
from sifdesk.office.fires.summaries import Pairs
from sifdesk.office.visits import visits
from sifdesk.office.visits.day_list import Stop, next_stop
from sifdesk.store.tables.field_work import Visit
from sifdesk.ui.fires.field_page import FieldPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.widgets import Banner, confirm


def open_stop(context: AppContext, stop: Stop) -> None:
    """Open a visit or a fire. What the user has still to do is begun, and goes to its findings."""
    office = context.office
    is_own = context.may(Right.INSPECT) and stop.inspector in (office.login or stop.inspector, "")
    if stop.is_fire and is_own and not stop.is_done:
        context.run(
            _("Starting the inspection"),
            lambda progress: start_inspection(office, stop.key),
            lambda key: context.go("fires", "inspection", key),
        )
    elif stop.key:
        context.go(*(("fires",) if stop.is_fire else ("visits", "visit")), stop.key)
    elif is_own:
        context.run(
            _("Saving"),
            lambda progress: visits.start_visit(office, stop.holding, stop.crop_year),
            lambda key: context.go("visits", "visit", key),
        )
    else:
        context.tell(_("{inspector} has not begun this visit.", inspector=stop.inspector_name))


def nothing_found(context: AppContext, holding: str, crop_year: int, key: str) -> None:
    """Record that all was well, and show the planter's slip."""
    context.run(
        _("Saving"),
        lambda progress: visits.record_nothing_found(context.office, holding, crop_year, key),
        lambda made: show_slip(context, made),
    )


def show_slip(context: AppContext, key: str) -> None:
    show_letters(context, _("Slip for the planter"), lambda: [visit_slip(context.office, key)])


class VisitPage(FieldPage[Visit]):
    """The page on which an inspector records a routine visit."""

    def __init__(self, context: AppContext, key: str) -> None:
        record = visits.visit_of(context.office, key)
        land = visits.land_visited(context.office, record)
        title = _(
            "Visit to holding {holding}, crop year {year}",
            holding=land.holding,
            year=land.crop_year,
        )
        super().__init__(context, title, key, record, land, {_("Findings"): VISIT}, "measured_area")
        self.doubts = Banner()
        self.above_forms[0].addWidget(self.doubts)
        self._nothing = self.add_tool(
            _("Nothing found"), lambda: nothing_found(context, land.holding, land.crop_year, key)
        )
        self._slip = self.add_tool(_("Print the slip"), lambda: show_slip(context, key))
        self._next = self.add_tool(_("Next holding"), self._go_on)
        self._withdraw = self.add_tool(_("Withdraw…"), self._ask_to_withdraw)
        self.add_tool(_("History"), lambda: show_history(context, Visit.table, [key]))

    def particulars(self) -> Pairs:
        why = visits.why_visited(self.office, self.record)
        return [*([(_("Why this visit"), why)] if why else []), *super().particulars()]

    def refresh(self) -> None:
        super().refresh()
        visit, office = self.read(), self.office
        is_own = self.context.may(Right.INSPECT) and office.login in (None, visit.inspector)
        self._nothing.setVisible(is_own and not visit.finished_on and not visit.findings)
        self._slip.setVisible(bool(visit.finished_on))
        self._next.setVisible(is_own and bool(visit.finished_on))
        self._withdraw.setVisible(is_own and not visit.withdrawn_on)
        self.context.load(
            self,
            lambda: visits.doubts_about(office, visit),
            lambda doubts: self.doubts.say("\n".join(doubts), "warning"),
        )

    def read(self) -> Visit:
        return visits.visit_of(self.office, self.key)

    def write(self, edited: Visit) -> None:
        visits.save_visit(self.office, self.record, edited)

    def back(self) -> None:
        self.context.go("visits")

    def finish(self) -> None:
        visits.finish_visit(self.office, self.key)

    def _go_on(self) -> None:
        def go(stop: Stop | None) -> None:
            if stop:
                open_stop(self.context, stop)
            else:
                self.back()
                self.context.tell(_("No holding is left on your list."))

        self.context.load(self, lambda: next_stop(self.office, self.land.holding), go, "next")

    def _ask_to_withdraw(self) -> None:
        confirm(
            self,
            _("Withdraw this visit? It will not count as made, and its findings will be dropped."),
            _("Withdraw"),
            lambda: self.context.run(
                _("Saving"),
                lambda progress: visits.withdraw_visit(self.office, self.key),
                lambda done: self.back(),
            ),
        )
