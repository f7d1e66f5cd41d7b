"""The day's list of an inspector, beside its map."""

from sifdesk.language import _, current, ngettext
from sifdesk.maps import scene
from sifdesk.maps.scene import Layer, Point, Scene
from sifdesk.office.books.definitions import CROP_YEAR, HOLDING
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import Right
from sifdesk.office.visits import day_list, visits
from sifdesk.office.visits.day_list import Showing, Stop
from sifdesk.office.visits.rounds import inspectors_to_plan_for, year_to_plan
from sifdesk.ui.fires.field_page import outdoor_style
from sifdesk.ui.fires.parts import is_narrow
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.view import MapView
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row
from sifdesk.ui.visits.parts import select_where
from sifdesk.ui.visits.visit_page import nothing_found, open_stop, show_slip


class DayList(Screen):
    """The tab that lists the fires to inspect and the visits due, in the order of a drive."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        only_own = day_list.sees_only_their_own(context.access.rights)
        headings = [
            Heading("number", _("Stop no."), right=True),
            Heading("holding", _("Holding")),
            Heading("cultivator.name", _("Cultivator"), stretch=True),
            Heading("cultivator.locality", _("Locality")),
            *([] if only_own else [Heading("inspector_name", _("Inspector"))]),
            Heading("state", _("State")),
        ]
        empty = _("Nothing is due. Fires and visits appear here once they are assigned.")
        self.table = Table(
            context, _("Visits"), headings, empty, of=Stop, bold=lambda one: not one.is_done
        )
        self.table.verticalHeader().setDefaultSectionSize(38)
        self.table.opened.connect(lambda stop: open_stop(context, stop))
        self.table.selected.connect(self._describe)
        self.map = MapView(context, lambda layer, holding: self._select(holding))
        self.headline, self.about = label("", "heading"), label()
        self._stops: list[Stop] = []
        self._wanted, self._year = "", 0
        self.showing, self.whose = combo_box(_("Show")), combo_box(_("Inspector"))
        self.showing.addItems([_("For the day"), _("All that is due"), _("Finished")])
        self.whose.addItem(_("Every inspector"), "")
        for box in (self.showing, self.whose):
            box.currentIndexChanged.connect(lambda: self.refresh())
        tools = row(
            self.button_for(Right.INSPECT, _("Next holding"), self._next, "primary"),
            button(_("Open"), self.table.open_current),
            self.button_for(
                Right.INSPECT, _("Nothing found"), self.on_current(self.table, self._nothing)
            ),
            STRETCH,
            button(_("Save as GPX…"), self._save_gpx),
            self.button_for(Right.INSPECT, _("Routine visit…"), self._start),
        )
        top = row(self.headline, self.showing, *([] if only_own else [self.whose]))
        top.addWidget(self.table.filter_box())
        top.setStretchFactor(self.headline, 3)
        body = (column if is_narrow(context) else row)(self.table, self.map)
        body.setStretchFactor(self.table, 5)
        body.setStretchFactor(self.map, 3)
        whole = column(top, body, self.about, tools)
        whole.setStretchFactor(body, 1)
        self.setLayout(whole)
        self.setStyleSheet(outdoor_style() + "QTableView, QHeaderView { font-size: 11pt; }")

    def show_place(self, *place: object) -> None:
        """Choose a holding among all that is due."""
        self._wanted = str(place[0])
        self.whose.setCurrentIndex(0)
        self.showing.setCurrentIndex(list(Showing).index(Showing.ALL_DUE))

    def refresh(self) -> None:
        office, showing = self.office, list(Showing)[self.showing.currentIndex()]
        whose = self.whose.currentData()
        self.context.load(self, lambda: day_list.stops_of(office, showing, whose), self._show)
        self.context.load(
            self, lambda: (inspectors_to_plan_for(office), year_to_plan(office)), self._offer, "who"
        )

    def _offer(self, found: tuple[dict[str, str], int]) -> None:
        names, self._year = found
        for login, name in names.items():
            if self.whose.findData(login) < 0:
                self.whose.addItem(name, login)

    def _show(self, stops: list[Stop]) -> None:
        is_same, self._stops = stops == self._stops, stops
        if not is_same:  # the row that was chosen may now be another holding
            self.table.selectionModel().clear()
        self.table.show_rows(stops)
        left = [stop for stop in stops if not stop.is_done]
        self.headline.setText(_headline(left, len(stops) - len(left)))
        self.map.show_scene(_scene(left), keep_view=is_same and bool(stops))
        if self._wanted:
            self._select(self._wanted)
        elif left and not self.table.current:
            self.table.selectRow(0)
        self._wanted = ""

    def _select(self, holding: str) -> None:
        select_where(self.table, lambda stop: stop.holding == holding)

    def _describe(self, stop: Stop | None) -> None:
        if stop is None:
            self.about.clear()
            return
        parts = [
            _("Inspection of fire {reference}", reference=stop.key) + "."
            if stop.is_fire
            else stop.what
        ]
        if stop.day:
            day = current().date(stop.day)
            parts.append(
                _("Visited on {day}.", day=day) if stop.is_done else _("Due on {day}.", day=day)
            )
        if not stop.is_done and not stop.position:
            parts.append(_("It is not on the map."))
        self.about.setText(_("{field}: {now}", field=stop.holding, now=" ".join(parts)))

    def _next(self) -> None:
        own = (
            one for one in self._stops if one.inspector in (self.office.login or one.inspector, "")
        )
        if stop := next((one for one in own if not one.is_done), None):
            open_stop(self.context, stop)
        else:
            self.context.tell(_("No holding is left on your list."))

    def _nothing(self, stop: Stop) -> None:
        if stop.is_fire:
            self.context.tell(_("A fire needs its inspection. Open it."))
        elif stop.is_done:
            show_slip(self.context, stop.key)
        elif self.office.login not in (None, stop.inspector):
            self.context.tell(_("Assigned to {inspector}", inspector=stop.inspector_name))
        else:
            nothing_found(self.context, stop.holding, stop.crop_year, stop.key)

    def _save_gpx(self) -> None:
        name, stops = f"{_('Visits')} {today()}.gpx", self._stops
        if not (file := file_dialogs.file_to_save(self, _("Save as GPX"), name, "GPX (*.gpx)")):
            return

        def report(missing: int) -> None:
            left_out = ngettext(
                "{count} holding is not on the map, and was left out.",
                "{count} holdings are not on the map, and were left out.",
                missing,
            )
            saved = _("Saved as {file}", file=str(file))
            self.context.tell(f"{saved}. {left_out}" if missing else saved)

        self.context.run(_("Saving"), lambda progress: day_list.write_gpx(stops, file), report)

    def _start(self) -> None:
        dialog = ask(
            self.context,
            _("Routine visit"),
            [HOLDING, CROP_YEAR],
            lambda holding, crop_year: visits.start_visit(self.office, holding, crop_year),
            {"crop_year": self._year or None},
            verb=_("Start"),
        )
        dialog.saved.connect(lambda key: self.context.go("visits", "visit", key))


def _headline(left: list[Stop], done: int) -> str:
    if not left:
        finished = ngettext("{count} visit is finished.", "{count} visits are finished.", done)
        return finished if done else _("Nothing is due.")
    text = ngettext("{count} holding to visit.", "{count} holdings to visit.", len(left))
    days = [stop.day for stop in left if stop.day]
    if late := sum(day < today() for day in days):
        return f"{text} " + ngettext("{count} is overdue.", "{count} are overdue.", late)
    if len(days) == len(left) and min(days) > today():
        return f"{text} " + _("The next is due on {day}.", day=current().date(min(days)))
    return text


def _scene(stops: list[Stop]) -> Scene:
    def points(are_fires: bool) -> list[Point]:
        return [
            Point(stop.position, stop.holding, badge=str(stop.number))
            for stop in stops
            if stop.position and stop.is_fire == are_fires
        ]

    routes = [
        [stop.position for stop in stops if stop.position and stop.inspector == inspector]
        for inspector in sorted({stop.inspector for stop in stops})
    ]
    drives = [route for route in routes if len(route) > 1]
    plots = Layer("", scene.HOLDING, [stop.land for stop in stops if stop.land])
    visits_due = Layer(_("Visits"), scene.STOP, points=points(False), routes=drives)
    return Scene([plots, visits_due, Layer(_("Fires"), scene.BURNT, points=points(True))])
