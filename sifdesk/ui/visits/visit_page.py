"""An inspector's round, and a routine visit."""

from typing import NamedTuple

from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import CROP_YEAR, HOLDING
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.columns import VISIT
from sifdesk.office.fires.inspections import start_inspection
from sifdesk.office.users.accounts import names_of_users
from sifdesk.office.visits import visits
from sifdesk.store.tables.field_work import Visit
from sifdesk.ui.fires.field_page import FieldPage, outdoor_style
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row


class StopRow(NamedTuple):
    """A stop on the round, with the name of its inspector."""

    stop: visits.Stop
    inspector: str

    @property
    def what(self) -> str:
        return self.stop.key if self.stop.is_fire else _("Routine visit")


class Round(Screen):
    """The tab that lists the fires to inspect and the routine visits."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        sees_only_their_own = self.office.may(Right.INSPECT) and not self.office.may(Right.APPROVE)
        headings = [
            Heading("what", _("Visit")),
            Heading("stop.cultivator.name", _("Cultivator"), stretch=True),
            Heading("stop.holding", _("Holding")),
            Heading("stop.cultivator.locality", _("Locality")),
            *([] if sees_only_their_own else [Heading("inspector", _("Inspector"))]),
            Heading("stop.is_done", _("State"), lambda done: _("Finished") if done else _("To do")),
        ]
        empty = _("No visit yet. Fires appear here once they are assigned.")
        self.table = Table(
            context, _("Visits"), headings, empty, of=StopRow, bold=lambda one: not one.stop.is_done
        )
        self.table.verticalHeader().setDefaultSectionSize(42)
        self.table.opened.connect(lambda one: self._open(one.stop))
        start = self.button_for(Right.INSPECT, _("Routine visit…"), self._start)
        tools = row(
            self.table.filter_box(), STRETCH, start, button(_("Open"), self.table.open_current)
        )
        self.setLayout(column(tools, self.table))
        self.setStyleSheet(outdoor_style())

    def refresh(self) -> None:
        self.context.load(self, lambda: visits.round_of(self.office), self._show)

    def _show(self, stops: list[visits.Stop]) -> None:
        name_of = names_of_users(self.office)
        self.table.show_rows([StopRow(stop, name_of(stop.inspector)) for stop in stops])

    def _open(self, stop: visits.Stop) -> None:
        """Open a visit or a fire. The user's own fire to inspect goes straight to its findings."""
        if not stop.is_fire:
            self.context.go("visits", "visit", stop.key)
        elif (
            stop.is_done
            or not self.office.may(Right.INSPECT)
            or self.office.login not in (None, stop.inspector)
        ):
            self.context.go("fires", stop.key)
        else:
            self.context.run(
                _("Starting the inspection"),
                lambda progress: start_inspection(self.office, stop.key),
                lambda key: self.context.go("fires", "inspection", key),
            )

    def _start(self) -> None:
        dialog = ask(
            self.context,
            _("Routine visit"),
            [HOLDING, CROP_YEAR],
            lambda holding, crop_year: visits.start_visit(self.office, holding, crop_year),
            {"crop_year": crop_year_of(today())},
            verb=_("Start"),
        )
        dialog.saved.connect(lambda key: self.context.go("visits", "visit", key))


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
        self.add_tool(_("History"), lambda: show_history(context, Visit.table, [key]))

    def read(self) -> Visit:
        return visits.visit_of(self.office, self.key)

    def write(self, edited: Visit) -> None:
        visits.save_visit(self.office, self.record, edited)

    def back(self) -> None:
        self.context.go("visits")

    def finish(self) -> None:
        visits.finish_visit(self.office, self.key)
