"""An inspector's round, and a routine visit."""

from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import CROP_YEAR, HOLDING
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import Right
from sifdesk.office.fires import visits
from sifdesk.office.fires.columns import VISIT
from sifdesk.office.fires.inspections import start_inspection
from sifdesk.office.users.accounts import names_of_users
from sifdesk.store.rows import Record
from sifdesk.store.tables import field_work
from sifdesk.ui.fires.field_page import FieldPage, outdoor_style
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row


class Round(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        sees_only_their_own = self.office.may(Right.INSPECT) and not self.office.may(Right.APPROVE)
        headings = [
            Heading("what", _("Visit")),
            Heading("name", _("Cultivator"), stretch=True),
            Heading("holding", _("Holding")),
            Heading("locality", _("Locality")),
            *([] if sees_only_their_own else [Heading("by", _("Inspector"))]),
            Heading("is_done", _("State"), lambda done: _("Finished") if done else _("To do")),
        ]
        empty = _("No visit yet. Fires appear here once they are assigned.")
        self.table = Table(context, _("Visits"), headings, empty)
        self.table.verticalHeader().setDefaultSectionSize(42)
        self.table.opened.connect(self._open)
        start = self.button_for(Right.INSPECT, _("Routine visit…"), self._start)
        tools = row(
            self.table.filter_box(), STRETCH, start, button(_("Open"), self.table.open_current)
        )
        self.setLayout(column(tools, self.table))
        self.setStyleSheet(outdoor_style())

    def refresh(self) -> None:
        self.context.load(self, lambda: visits.round_of(self.office), self._show)

    def _show(self, stops: list[Record]) -> None:
        name_of = names_of_users(self.office)
        for stop in stops:
            stop["by"] = name_of(stop["inspector"])
            stop["what"] = stop.get("reference") or _("Routine visit")
            stop["bold"] = not stop["is_done"]
        self.table.show_rows(stops)

    def _open(self, stop: Record) -> None:
        if "visit" in stop:
            self.context.go("fires", "visit", stop["visit"])
        elif (
            stop["is_done"]
            or not self.office.may(Right.INSPECT)
            or self.office.login not in (None, stop["inspector"])
        ):
            self.context.go("fires", stop["reference"])
        else:
            self.context.run(
                _("Starting the inspection"),
                lambda progress: start_inspection(self.office, stop["reference"]),
                lambda key: self.context.go("fires", "inspection", key),
            )

    def _start(self) -> None:
        dialog = FormDialog(
            self.context,
            _("Routine visit"),
            Form(self.context, [HOLDING, CROP_YEAR], {"crop_year": crop_year_of(today())}),
            lambda values: visits.start_visit(self.office, values["holding"], values["crop_year"]),
            verb=_("Start"),
        )
        dialog.saved.connect(lambda key: self.context.go("fires", "visit", key))
        dialog.open()


class VisitPage(FieldPage):
    def __init__(self, context: AppContext, key: str) -> None:
        record = visits.visit_of(context.office, key)
        land = visits.land_visited(context.office, record)
        title = _(
            "Visit to holding {holding}, crop year {year}",
            holding=land.holding,
            year=land.crop_year,
        )
        super().__init__(context, title, key, record, land, {_("Findings"): VISIT}, "measured_area")
        self.add_tool(_("History"), lambda: show_history(context, field_work.visits, [key]))

    def read(self) -> Record:
        return visits.visit_of(self.office, self.key)

    def write(self, values: Record) -> Record:
        return visits.save_visit(self.office, self.record, values)

    def finish(self) -> None:
        visits.finish_visit(self.office, self.key)
