"""How a round stands, and the changes that a supervisor makes to it."""

from collections import Counter

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import date_column, optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.visits import coverage, rounds
from sifdesk.office.visits.coverage import RoundLine, State
from sifdesk.store.tables.rounds import PlannedVisit, VisitRound
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import ChoiceField
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.widgets import STRETCH, Banner, column, combo_box, label, row
from sifdesk.ui.visits.parts import RoundView

_INSPECTOR = optional(text_column("inspector", N_("Inspector")))
_DUE_ON = optional(date_column("due_on", N_("Due on")))
_REASON = text_column("reason", N_("Reason"))


class Rounds(Screen):
    """The tab that shows one round: who is to visit what and why, and what is done."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._wanted = ""
        self._inspectors: dict[str, str] = {}
        self.view = RoundView(
            context, _("No round is planned yet. A supervisor can start one with Plan a round.")
        )
        self.table, self.which = self.view.table, combo_box(_("Round"))
        self.table.opened.connect(self._open)
        self.which.activated.connect(lambda: self._choose())
        self.headline, self.lot, self.unsent = label("", "heading"), label("", "muted"), Banner()
        tools = row(
            self.which,
            self.table.filter_box(),
            STRETCH,
            self.button_for(Right.APPROVE, _("Reassign…"), self._reassign),
            self.button_for(Right.APPROVE, _("Take off the round…"), self._take_off),
            self.button_for(Right.EXCHANGE, _("Send to laptops"), lambda: context.go("exchange")),
        )
        whole = column(tools, self.headline, self.unsent, self.view, self.lot)
        whole.setStretchFactor(self.view, 1)
        self.setLayout(whole)

    def show_place(self, *place: object) -> None:
        self._wanted = str(place[0])

    def refresh(self) -> None:
        office, wanted = self.office, self._wanted

        def read() -> tuple[list[VisitRound], list[RoundLine], int, dict[str, str]]:
            every = coverage.all_rounds(office)
            lines = coverage.lines_of_round(office, wanted or every[0].round) if every else []
            with office.reading() as connection:
                unsent = coverage.not_sent(connection)
            return every, lines, unsent, rounds.inspectors_to_plan_for(office)

        self.context.load(self, read, lambda found: self._show(*found))

    def _choose(self) -> None:
        self.show_place(self.which.currentData())
        self.refresh()

    def _show(
        self, every: list[VisitRound], lines: list[RoundLine], unsent: int, names: dict[str, str]
    ) -> None:
        self._inspectors = names
        self.which.clear()
        self.which.setVisible(bool(every))
        self.view.show_lines(lines)
        self.unsent.say(coverage.not_sent_text(unsent) if unsent else "", "warning")
        for one in every:
            title = _("Round {number} of crop year {year}", number=one.number, year=one.crop_year)
            self.which.addItem(title, one.round)
            if lines and one.round == lines[0].planned.round:
                self.which.setCurrentIndex(self.which.count() - 1)
                self._describe(one, lines)

    def _describe(self, shown: VisitRound, lines: list[RoundLine]) -> None:
        states, words = Counter(one.state for one in lines), current()
        self.headline.setText(
            _(
                "{made} of {count} visits made, and {late} overdue. The round ends on {day}.",
                made=states[State.MADE],
                count=len(lines) - states[State.TAKEN_OFF],
                late=states[State.OVERDUE],
                day=words.date(shown.ends_on),
            )
        )
        self.lot.setText(
            _(
                "Planned by {who} on {day}. The random draw chose {lot} of {all} holdings, "
                "using the number {seed}.",
                who=self.context.name_of(shown.planned_by),
                day=words.date(shown.planned_on),
                lot=sum(one.planned.by_lot for one in lines),
                all=words.number(shown.holdings_in_lot),
                seed=str(shown.seed),
            )
        )

    def _open(self, line: RoundLine) -> None:
        self.context.load(
            self,
            lambda: coverage.visit_made(self.office, line.planned),
            lambda key: self.context.go(
                "visits", *(("visit", key) if key else ("holding", line.planned.holding))
            ),
            "open",
        )

    def _chosen(self) -> list[PlannedVisit]:
        if not self.table.chosen:
            self.context.tell(_("Choose a row first."))
        return [one.planned for one in self.table.chosen]

    def _reassign(self) -> None:
        if not (chosen := self._chosen()):
            return
        own = {"inspector": ChoiceField(_INSPECTOR, self._inspectors)}
        FormDialog(
            self.context,
            _("Reassign visits"),
            Form(
                self.context, [_INSPECTOR, _DUE_ON], own_fields=own if self.office.has_users else {}
            ),
            lambda typed: rounds.reassign(self.office, chosen, **typed),
            intro=f"{_named(chosen)} "
            + _("What you leave empty stays as it is. A visit that was taken off is put back."),
        ).open()

    def _take_off(self) -> None:
        if chosen := self._chosen():
            ask(
                self.context,
                _("Take off the round"),
                [_REASON],
                lambda reason: rounds.take_off(self.office, chosen, reason),
                intro=_named(chosen),
                verb=_("Take off"),
            )


def _named(chosen: list[PlannedVisit]) -> str:
    names = ", ".join(one.holding for one in chosen[:8]) + ("…" if chosen[8:] else ".")
    return ngettext(
        "You chose {count} holding: {names}",
        "You chose {count} holdings: {names}",
        count=len(chosen),
        names=names,
    )
