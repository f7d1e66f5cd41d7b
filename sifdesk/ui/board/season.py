"""This season's estimate: drag each area's harvest, and see what it would cost."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QCheckBox, QTabWidget, QWidget

from sifdesk.language import _, current
from sifdesk.law.checks.check import percent
from sifdesk.law.estimate import HIGHEST_HARVEST, Harvests
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import GENERAL, LEDGER_ACCOUNTS
from sifdesk.law.quantities import WHOLE, Cents, half_up
from sifdesk.law.records import CLASS_NAMES
from sifdesk.letters.document import Chart, Headline, Series, SeriesKind, Tone
from sifdesk.letters.scales import round_rupees, rupee_scale
from sifdesk.office.board.report import Experience
from sifdesk.office.core.columns import text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.outlook.saved import save_estimate, saved_estimates
from sifdesk.office.outlook.season import CannotEstimate, Estimator, FundLine, Outcome, estimator
from sifdesk.office.outlook.season_words import (
    answer,
    cautions,
    incomplete_register,
    suggestion_in_words,
)
from sifdesk.office.register.renewals import not_renewed
from sifdesk.ui.board.estimated_accounts import show_accounts
from sifdesk.ui.board.harvest_sliders import HIGHEST, LOWEST, POINT, HarvestSliders
from sifdesk.ui.board.page import BoardPage
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.chart import ChartView, Spot, Step
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.headlines import HeadlineCards
from sifdesk.ui.kit.models import Heading, money, named
from sifdesk.ui.kit.scrolling import Scroller
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, row

_HARVESTS = range(LOWEST * POINT, HIGHEST * POINT + 1, POINT)
_NOTE = text_column("note", N_("What the estimate is based on"))
_SLIDERS_WIDTH = 400
_MOST_LINES = 12


class _Start(NamedTuple):
    """What the page reads before it can answer."""

    source: Estimator
    suggested: Harvests
    hints: dict[str, str]
    saved: Harvests
    warning: str


class SeasonPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.outcome: Outcome | None = None
        self._start: _Start | None = None
        self._costs: list[Cents | None] = []
        self._busy, self._needs_rate = False, False
        self.banner, self.notes, self.cards = Banner(), label(role="muted"), HeadlineCards()
        self.sliders = HarvestSliders()
        self.sliders.changed.connect(self._estimate)
        across = _(
            "Harvest, as a percentage of the insurable sugar. Drag here to change every area."
        )
        self.chart = ChartView(_("Cost against harvest"), across)
        self.chart.dragged.connect(
            lambda place: self.sliders.set(dict.fromkeys(self.sliders.areas, _HARVESTS[place]))
        )
        self.areas, self.funds, views = _areas_table(context), _funds_table(context), QTabWidget()
        for view in (self.chart, self.areas, self.funds):
            views.addTab(view, view.accessibleName())
        self._suggest = button(_("Use the suggestions"), self._use_suggestions)
        self._mend = button(_("Enter what is missing"), self._go_to_missing)
        self._mend.hide()
        self._unrenewed = QCheckBox(_("Count last year's holdings that are not renewed yet"))
        self._unrenewed.clicked.connect(lambda: self.refresh())
        self._unrenewed.hide()
        tools = row(
            self._suggest,
            STRETCH,
            button(_("Show working"), self._show_accounts),
            self.button_for(Right.ASSESS, _("Save this estimate…"), self._save, "primary"),
        )
        left = Scroller(column(self.sliders, STRETCH))
        left.setFixedWidth(_SLIDERS_WIDTH)
        self._body = QWidget()
        inside = column(self.cards, row(left, views, spacing=18), self.notes, tools)
        inside.setStretch(1, 1)
        self._body.setLayout(inside)
        self._body.hide()
        whole = column(self.banner, row(self._mend, self._unrenewed, STRETCH), self._body)
        whole.setStretchFactor(self._body, 1)
        whole.addStretch(0)
        self.setLayout(whole)

    def refresh(self) -> None:
        year, with_unrenewed = self.crop_year, self._unrenewed.isChecked()

        def read() -> _Start | CannotEstimate:
            try:
                source = estimator(self.office, year, with_unrenewed=with_unrenewed)
            except CannotEstimate as refusal:
                return refusal
            areas = [one for one in source.books.suggestions if not one.insured_class]
            saved = [one for one in saved_estimates(self.office, year) if one.in_use]
            return _Start(
                source,
                {a.enlarged_area: min(half_up(a.harvest, 10) * 10, HIGHEST_HARVEST) for a in areas},
                {one.enlarged_area: suggestion_in_words(one) for one in areas},
                saved[0].harvests if saved else {},
                incomplete_register(source),
            )

        if not self._start or self._start.source.crop_year != year:
            self._start = None
            self._body.hide()
            self.banner.say(_("Reading the books"))
        self.context.load(self, read, self._begin)
        self.context.load(
            self,
            lambda: with_unrenewed or bool(not_renewed(self.office, year)),
            self._unrenewed.setVisible,
            "unrenewed",
        )

    def _begin(self, start: _Start | CannotEstimate) -> None:
        before, self._busy, self.outcome = self._start, False, None
        self._body.setVisible(isinstance(start, _Start))
        if isinstance(start, CannotEstimate):
            self._start = None
            self._refuse(start)
            return
        self._start, source = start, start.source
        areas = source.books.season.areas
        same_year = before and before.source.crop_year == source.crop_year
        kept = dict(self.sliders.harvests) if same_year else {}
        self._costs = self._costs if same_year else []
        self._suggest.setVisible(bool(start.suggested))
        self.sliders.offer(areas, start.hints)
        self.sliders.set({**dict.fromkeys(areas, WHOLE), **start.suggested, **start.saved, **kept})
        self.context.load(self, lambda: source.curve(_HARVESTS), self._show_curve, "curve")

    def _refuse(self, refusal: CannotEstimate) -> None:
        lines = str(refusal).splitlines()
        self.banner.say(
            "\n".join(lines[:_MOST_LINES] + ["…"] * (len(lines) > _MOST_LINES)), "warning"
        )
        self._needs_rate = refusal.missing[0].where.book == "rates"
        self._mend.setVisible(
            self.context.may(Right.SET_RATES if self._needs_rate else Right.ASSESS)
        )

    def _go_to_missing(self) -> None:
        self.context.go(
            *(("settings", "rates") if self._needs_rate else ("crop-year", self.crop_year))
        )

    def _estimate(self) -> None:
        """Estimate one position at a time, so that a long drag is answered as it goes."""
        start, harvests = self._start, dict(self.sliders.harvests)
        if self._busy or not start:
            return
        self._busy = True

        def work() -> tuple[Outcome, str]:
            outcome = start.source.outcome(harvests)
            notes = (one for one in cautions(start.source, outcome) if one != start.warning)
            return outcome, " ".join(notes)

        def done(made: tuple[Outcome, str]) -> None:
            self._busy = False
            if start is self._start:
                self._show(*made)
                if harvests != self.sliders.harvests:
                    self._estimate()

        self.context.load(self, work, done, "outcome")

    def _show(self, outcome: Outcome, notes: str) -> None:
        self.outcome = outcome
        if outcome.missing:
            self._refuse(CannotEstimate(outcome.crop_year, outcome.missing))
        else:
            warning = self._start.warning if self._start else ""
            tone = "warning" if outcome.event_areas or warning else "good"
            said = " ".join([warning, *answer(outcome, round_rupees)]).strip()
            self.banner.say(said, "error" if outcome.reduction() else tone)
            self._mend.hide()
        self.notes.setText(notes)
        self.notes.setVisible(bool(notes))
        self.cards.show_headlines(_headlines(outcome))
        for area, slider in self.sliders.areas.items():
            cost = sum(one.compensation for one in outcome.rows if one.enlarged_area == area)
            event = area in outcome.event_areas
            verdict = _("Event year") if event else _("No event year")
            slider.say(f"{verdict} · {round_rupees(cost)}" if cost else verdict, alarming=event)
        self.areas.show_rows([] if outcome.missing else [*outcome.rows, outcome.total])
        self.funds.show_rows([] if outcome.missing else list(outcome.funds.values()))
        self._draw()

    def _show_curve(self, costs: list[Cents | None]) -> None:
        self._costs = costs
        self._draw()

    def _draw(self) -> None:
        if self.outcome and self._start and self._costs:
            self.chart.show_chart(*_chart(self.outcome, self._costs, self._start.source.threshold))

    def _use_suggestions(self) -> None:
        if self._start:
            self.sliders.set(self._start.suggested)

    def _show_accounts(self) -> None:
        if self._start:
            make = partial(self._start.source.books.estimate, dict(self.sliders.harvests))
            show_accounts(self.context, make)

    def _save(self) -> None:
        if self._start and self._start.source.unrenewed:
            self.context.tell(
                _(
                    "A saved estimate can be used for advances and premiums, so it counts "
                    "registered land only. Untick the holdings that are not renewed first."
                )
            )
            return
        save = partial(save_estimate, self.office, self.crop_year, dict(self.sliders.harvests))
        intro = _(
            "It is saved with today's date, and nothing is posted. Advances and provisional "
            "premiums can then be based on it."
        )
        dialog = ask(self.context, _("Save this estimate"), [_NOTE], save, intro=intro)
        dialog.saved.connect(
            lambda n: self.context.tell(_("Saved as estimate {number}.", number=n))
        )


def _headlines(outcome: Outcome) -> list[Headline]:
    total, general, unknown = outcome.total, outcome.funds[GENERAL], _("Not known")
    cost, after = round_rupees(total.compensation), round_rupees(general.after)
    return [
        Headline(_("Compensation"), unknown if outcome.missing else cost),
        Headline(_("General premiums"), round_rupees(total.premium)),
        Headline(
            _("General Insurance Account afterwards"),
            unknown if outcome.missing else after,
            tone=Tone.ALARM if general.after < 0 else Tone.PLAIN,
        ),
        Headline(_("The island's harvest"), current().say(percent(outcome.harvest))),
    ]


def _chart(
    outcome: Outcome, costs: list[Cents | None], line: int
) -> tuple[Chart, Step, Spot | None]:
    due, words = outcome.total.compensation, current()
    available = max(0, outcome.funds[GENERAL].after + due)
    name = _("Compensation, with the same harvest everywhere")
    series = [Series(name, SeriesKind.LINE, tuple(costs), tone=Tone.ALARM)]
    shown = [due, *filter(None, costs)]
    if available <= max(shown):  # otherwise it would only flatten the cost
        name = _("What the account could pay")
        series.append(Series(name, SeriesKind.LINE, (available,) * len(costs)))
    labels = tuple(words.say(percent(harvest)) for harvest in _HARVESTS)
    place = min(max(outcome.harvest / POINT, LOWEST), HIGHEST) - LOWEST
    return (
        Chart(labels, series, rupee_scale(shown)),
        Step(line // POINT - LOWEST, _("Event year at {line} or less", line=percent(line))),
        None if outcome.missing else Spot(place, due, _("This estimate")),
    )


def _areas_table(context: AppContext) -> Table[Experience]:
    headings = [
        Heading("enlarged_area", _("Area"), lambda area: area or _("Total")),
        named("insured_class", _("Class"), CLASS_NAMES),
        money("premium", _("Premiums")),
        money("compensation", _("Compensation")),
    ]
    return Table(
        context,
        _("By area and class"),
        headings,
        of=Experience,
        bold=lambda one: not one.enlarged_area,
        sortable=False,
    )


def _funds_table(context: AppContext) -> Table[FundLine]:
    headings = [
        named("fund", _("Fund"), LEDGER_ACCOUNTS),
        money("before", _("Before this season")),
        money("change", _("Change")),
        money("after", _("Afterwards")),
    ]
    return Table(context, _("Funds"), headings, of=FundLine, sortable=False)
