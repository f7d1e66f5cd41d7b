"""Plans a round: a short form, and then the proposed visits to look over."""

import secrets
from collections.abc import Callable, Mapping
from datetime import timedelta

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget
from shiboken6 import isValid

from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.books.definitions import CROP_YEAR
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import date_column, number_column, text_column
from sifdesk.office.visits import rounds
from sifdesk.office.visits.coverage import RoundLine, lines_of
from sifdesk.office.visits.rounds import RoundPlan, RoundRequest
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog, FormValues
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, label, row
from sifdesk.ui.visits.parts import RoundView

_REQUEST = (
    CROP_YEAR,
    number_column("count", N_("Holdings to visit"), Measure.COUNT, 1, 100_000),
    date_column("starts_on", N_("First day")),
    date_column("ends_on", N_("Last day")),
    text_column("inspectors", N_("Inspectors")),
    number_column("seed", N_("Number for the random draw"), Measure.COUNT, 0, 10**9),
)
_USUAL_LENGTH = timedelta(days=90)


class InspectorsField:
    """A box to tick for each inspector. A database without users takes further names as text."""

    def __init__(self, names: Mapping[str, str], *, takes_names: bool) -> None:
        self.boxes = {login: QCheckBox(name.replace("&", "&&")) for login, name in names.items()}
        self.others = QLineEdit(placeholderText=_("Names, with commas between them"))
        self.others.setAccessibleName(_("Inspectors"))
        self.widget = QWidget()
        self.widget.setLayout(column(*self.boxes.values(), self.others, spacing=3))
        self.others.setVisible(takes_names)
        self.widget.setFocusProxy(next(iter(self.boxes.values()), self.others))

    def get(self) -> object:
        ticked = [login for login, box in self.boxes.items() if box.isChecked()]
        typed = (name.strip() for name in self.others.text().split(","))
        return list(dict.fromkeys([*ticked, *filter(None, typed)]))

    def set(self, value: object) -> None:
        logins = value if isinstance(value, list) else list(self.boxes)
        for login, box in self.boxes.items():
            box.setChecked(login in logins)
        self.others.setText(", ".join(name for name in logins if name not in self.boxes))

    def on_change(self, action: Callable[[], object]) -> None:
        self.others.textChanged.connect(lambda: action())
        for box in self.boxes.values():
            box.toggled.connect(lambda: action())


def ask_for_round(context: AppContext, values: Mapping[str, object] | None = None) -> None:
    """Open the form that proposes a round, new or with the values that were given before."""
    office = context.office

    def propose(typed: FormValues) -> tuple[RoundRequest, RoundPlan, list[RoundLine]]:
        plan = rounds.propose_round(office, request := RoundRequest(**typed))
        return request, plan, lines_of(office, plan.visits)

    def open_form(known: tuple[dict[str, str], list[str], int, bool]) -> None:
        names, usual_inspectors, year, has_users = known
        usual = {"crop_year": year, "starts_on": today(), "ends_on": today() + _USUAL_LENGTH}
        usual |= {"seed": secrets.randbelow(10**6), "inspectors": usual_inspectors}
        field = InspectorsField(names, takes_names=not has_users)
        dialog = FormDialog(
            context,
            _("Plan a round"),
            Form(context, _REQUEST, values or usual, own_fields={"inspectors": field}),
            propose,
            intro=_(
                "A quarter of the holdings are drawn at random, and the rest are chosen by "
                "risk. The number for the random draw is recorded, so that anybody can check "
                "it."
            ),
            verb=_("Propose"),
        )
        dialog.saved.connect(lambda made: ProposedRound(context, *made).open())
        dialog.open()

    def look_up() -> tuple[dict[str, str], list[str], int, bool]:
        names = rounds.inspectors_to_plan_for(office)
        usual = rounds.usual_inspectors(office) or list(names)
        return names, usual, rounds.year_to_plan(office), office.has_users

    context.load(context.window, look_up, open_form, "round")


class ProposedRound(Dialog):
    """Shows a proposed round, with each holding's reason, inspector and day, before storing it."""

    def __init__(
        self, context: AppContext, request: RoundRequest, plan: RoundPlan, lines: list[RoundLine]
    ) -> None:
        year, number = plan.round.crop_year, plan.round.number
        title = _("Round {number} of crop year {year}", number=number, year=year)
        super().__init__(context.window, title)
        self._context, self._plan, self._request = context, plan, request
        self.view, self.banner = RoundView(context, with_state=False), Banner()
        by_lot = sum(one.by_lot for one in plan.visits)
        summary = _(
            "This round has {lot} drawn at random and {risk} chosen by risk. Nothing is "
            "stored yet.",
            lot=by_lot,
            risk=len(lines) - by_lot,
        )
        keep = button(_("Save the round"), self._save, "primary")
        change = button(_("Change…"), self._change)
        body = column(label(title, "heading"), label(summary), self.banner, self.view, margin=14)
        body.setStretchFactor(self.view, 1)
        self.lay_out(body, row(STRETCH, keep, change, button(_("Cancel"), self.reject)))
        self.resize(1200, 620)
        self.banner.say(" ".join(_remarks(request, plan, lines)), "warning")
        self.view.show_lines(lines)

    def _change(self) -> None:
        ask_for_round(self._context, vars(self._request))
        self.reject()

    def _save(self) -> None:
        context = self._context

        def saved(key: str) -> None:
            context.go("visits", "round", key)
            if isValid(self):
                self.accept()

        context.run(
            _("Saving"), lambda progress: rounds.save_round(context.office, self._plan), saved
        )


def _remarks(request: RoundRequest, plan: RoundPlan, lines: list[RoundLine]) -> list[str]:
    remarks = []
    if len(lines) < request.count:
        remarks.append(_("There are no more holdings to choose from."))
    if plan.round.number > rounds.ROUNDS_A_YEAR:
        remarks.append(_("This crop year already has its three rounds."))
    if unplaced := sum(one.position is None for one in lines):
        remarks.append(
            ngettext(
                "{count} holding is not on the map, and was placed by its locality.",
                "{count} holdings are not on the map, and were placed by their locality.",
                unplaced,
            )
        )
    return remarks
