"""One insured: where they stand, why, what has happened, and their land."""

from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QTableView, QTabWidget, QWidget

from sifdesk.language import _, current
from sifdesk.letters.kinds.planters_summary import planters_summary
from sifdesk.letters.kinds.registration import addressee
from sifdesk.office.core.rights import Right
from sifdesk.office.counter.standing import Money, Mood, Standing, standing_of
from sifdesk.office.counter.timeline import Event, timeline_of
from sifdesk.office.register.insured_summary import (
    AssessedYear,
    InsuredSummary,
    insureds_by_account,
    summarise_insured,
)
from sifdesk.store.tables.assessment import AssessedAccount
from sifdesk.store.tables.books import Insured, Registration
from sifdesk.ui.kit.amounts import amount_headings, head_at
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, combo_box, label, restyle, row
from sifdesk.ui.kit.working import show_working
from sifdesk.ui.map.holdings_map import HoldingsMap
from sifdesk.ui.money.insureds import ask_for_receipt
from sifdesk.ui.planters.answers import AnswerCard
from sifdesk.ui.planters.commands import Commands
from sifdesk.ui.planters.letters import offer_letters
from sifdesk.ui.planters.particulars import (
    HoldingRow,
    account_warning,
    describe_insured,
    holding_headings,
    holding_row,
)
from sifdesk.ui.planters.settling import ask_to_pay
from sifdesk.ui.planters.timeline import Timeline
from sifdesk.ui.planters.why import WhyPanel
from sifdesk.ui.planters.yield_chart import YieldChart

_FIRST_AMOUNT = 2  # column of the amounts table
_LAND_HEIGHT = 162


class _Found(NamedTuple):
    summary: InsuredSummary
    standing: Standing
    events: list[Event]


@dataclass(frozen=True, kw_only=True)
class _YearAmounts(AssessedAccount):
    """A row of the amounts table."""

    assessed: AssessedYear

    @property
    def state(self) -> str:
        return _("Approved") if self.assessed.draft.approved else _("Draft")


class PlanterPage(Screen):
    """The page of the insured who is chosen in the Planters screen."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.account: str | None = None
        self.summary: InsuredSummary | None = None
        self.name, self.particulars = label("", "title"), label("", "muted")
        self.warning = Banner()
        self._money: Money | None = None
        self._year: int | None = None  # of the holdings shown; without one, the latest
        self._holding: str | None = None  # to be chosen once it is read

        headings = [Heading("crop_year", _("Year")), Heading("state", ""), *amount_headings()]
        self.amounts = Table(
            context,
            _("Amounts"),
            headings,
            _("This account is not in any assessment yet."),
            of=_YearAmounts,
        )
        self.amounts.setSelectionBehavior(QTableView.SelectionBehavior.SelectItems)
        self.amounts.opened.connect(self._show_working)
        self.letter_button = self.button_for(Right.ISSUE_LETTERS, _("Letter"), lambda: None)
        self._letters = QMenu(self)
        self._letters.aboutToShow.connect(self._offer_letters)
        self.letter_button.setMenu(self._letters)
        printing = self.button_for(Right.ISSUE_LETTERS, _("Print…"), self.print_summary)

        self._receive = button(_("Receive a payment…"), self.receive)
        self._pay = button(_("Pay…"), self._prepare_payment)
        self._renew = button(_("Register…"), self.renew)
        self.cards = [
            AnswerCard(self._receive),
            AnswerCard(),
            AnswerCard(self._pay),
            AnswerCard(self._renew),
        ]
        self.why, self.timeline = WhyPanel(context), Timeline(context)

        empty = _("No holding is registered.")
        self.holdings = Table(context, _("Holdings"), holding_headings(), empty, of=HoldingRow)
        self.commands = commands = Commands(context, self, self._insured, self.holdings)
        self.holdings.opened.connect(lambda chosen: commands.open_holding(chosen.registration))
        self._years = combo_box(_("Crop year"))
        self._years.activated.connect(self._choose_year)
        self.map, self.chart = HoldingsMap(context), YieldChart()
        self._note, self._units = label("", "muted", wrap=False), combo_box(_("Unit"))
        self._units.currentIndexChanged.connect(self._show_land)
        self.tabs = self._land_tabs()

        top = row(self.name, commands.insured_button, self.letter_button, printing)
        top.setStretchFactor(self.name, 1)
        answers, story = QHBoxLayout(), QHBoxLayout()
        for one in self.cards:
            answers.addWidget(one, 1)
        story.addWidget(self.why, 11)
        story.addWidget(self.timeline, 9)
        land = column(self.tabs)  # a layout asks for the tabs' least height, whichever is in view
        layout = column(
            column(top, self.particulars, spacing=0), self.warning, answers, story, land
        )
        layout.setStretchFactor(story, 1)
        layout.setStretchFactor(land, 1)
        self.setLayout(layout)
        if not self.context.may(Right.SEE_AMOUNTS):  # empty ones would say that there are none
            for part in (*self.cards[:-1], self.why):
                part.hide()
            self.tabs.setTabVisible(self.tabs.count() - 1, False)

    def show_account(self, account: str, holding: str | None = None) -> None:
        """Show an insured, with one of their holdings chosen if it is given."""
        if account != self.account:
            self.holdings.rows.show([])  # so that no key acts on the last planter's land
            self.timeline.turn_to(account)
            self.tabs.setCurrentIndex(0)
            self._money = None
        elif holding:
            self.tabs.setCurrentIndex(0)
        self.account, self._holding, self._year = account, holding, None
        self.refresh()

    def refresh(self) -> None:
        office, account, year, holding = self.office, self.account or "", self._year, self._holding

        def read() -> _Found:
            summary = summarise_insured(office, account, year, holding)
            return _Found(summary, standing_of(office, summary), timeline_of(office, account))

        if account:
            self.context.load(self, read, self._show_all)

    def receive(self) -> None:
        if self.account:
            ask_for_receipt(self.context, self.account)

    def print_summary(self) -> None:
        office, account, year = self.office, self.account, self.why.chosen
        if account and self.summary and self.summary.insured.account == account:
            show_letters(
                self.context,
                _("Summary of account {account}", account=account),
                lambda: [planters_summary(office, account, year.draft if year else None)],
            )

    def renew(self) -> None:
        if insured := self._insured():
            self.commands.renew(insured)

    def _land_tabs(self) -> QTabWidget:
        land, yields, tools, tabs = QWidget(), QWidget(), QWidget(), QTabWidget()
        beside = row(self.holdings, self.map)
        beside.setStretch(0, 2)
        beside.setStretch(1, 1)
        land.setLayout(beside)
        yields.setLayout(column(row(self._note, STRETCH, self._units), self.chart, spacing=0))
        buttons = QHBoxLayout(tools)
        buttons.setContentsMargins(0, 1, 0, 1)
        buttons.addWidget(self._years)
        buttons.addWidget(self.commands.holding_button)
        tabs.addTab(land, _("Holdings"))
        tabs.addTab(yields, _("Sugar yield, t/ha"))
        tabs.addTab(self.amounts, _("Amounts by year"))
        tabs.setCornerWidget(tools)
        tabs.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        tabs.setMinimumHeight(_LAND_HEIGHT)
        return tabs

    def _show_all(self, found: _Found) -> None:
        self._show(found.summary)
        self._show_standing(found.standing)
        self.timeline.show_events(found.events)
        self.why.show_years(found.summary.insured.account, found.summary.years)

    def _show_standing(self, standing: Standing) -> None:
        answers, money, rights = standing.answers, standing.money, self.context.access.rights
        for one, answer in zip(self.cards[-len(answers) :], answers, strict=True):
            one.show_answer(answer)
        self._money = money
        self._receive.setVisible(bool(money and money.owes) and Right.TAKE_RECEIPTS in rights)
        self._pay.setVisible(bool(money and money.payable) and Right.KEEP_LEDGER in rights)
        self._renew.setVisible(Right.KEEP_REGISTER in rights)
        is_due = standing.renewal.mood in (Mood.WARNING, Mood.ALARM)
        restyle(self._renew, "role", "primary" if is_due else "")
        is_owing = money is not None and money.balance.mood is Mood.WARNING
        restyle(self._receive, "role", "primary" if is_owing else "")

    def _prepare_payment(self) -> None:
        if self.account and self._money and self._money.payable:
            ask_to_pay(self.context, self.account, self._money.payable)

    def _show(self, found: InsuredSummary) -> None:
        self.summary, insured = found, found.insured
        self.name.setText(addressee(insured).name)
        self.commands.offer_for(found)
        self.particulars.setText(describe_insured(insured))
        self.warning.say(account_warning(found), "warning")
        self.amounts.show_rows(
            [
                _YearAmounts(
                    crop_year=year.draft.crop_year,
                    draft=year.draft.number,
                    assessed=year,
                    **year.result._asdict(),
                )
                for year in found.years
            ]
        )
        if not self.amounts.current:
            self.amounts.setCurrentIndex(self.amounts.rows.index(0, _FIRST_AMOUNT))
        self._years.clear()
        for year in found.registered_years:
            self._years.addItem(str(year), year)
        self._years.setVisible(bool(found.holdings))
        if found.holdings:
            self._years.setCurrentIndex(found.registered_years.index(found.holdings[0].crop_year))
        self._hide_idle_columns(found.holdings)
        self.holdings.show_rows([holding_row(one, insured.account) for one in found.holdings])
        numbers = [one.holding for one in found.holdings]
        self.map.show_holdings(numbers, self._years.currentData() or 0)
        if self._holding in numbers:
            self.holdings.selectRow(numbers.index(self._holding))
        self._holding = None
        self._units.clear()
        self._units.addItems([current().say(land.unit.name) for land in found.land])
        self._units.setVisible(len(found.land) > 1)
        self._show_land(0)

    def _hide_idle_columns(self, holdings: list[Registration]) -> None:
        """Make room for the map by leaving out what says nothing about this planter's land."""
        idle = {
            "metayage": not any(one.owner_account for one in holdings),
            "registration.locality": all(x.locality in (None, x.factory_area) for x in holdings),
        }
        for place, heading in enumerate(self.holdings.rows.headings):
            self.holdings.setColumnHidden(place, idle.get(heading.field, False))

    def _show_land(self, place: int) -> None:
        lands = self.summary.land if self.summary else []
        land = lands[place] if 0 <= place < len(lands) else None
        self.chart.show_land(land)
        assessed = land.assessed_in if land else None
        self._note.setText(
            _("The unit's normal years for {year} are marked.", year=assessed) if assessed else ""
        )

    def _show_working(self, year: _YearAmounts) -> None:
        show_working(self.context, year.assessed.draft, year.account, head_at(self.amounts))

    def _offer_letters(self) -> None:
        if self.account:
            year, amounts = self._years.currentData(), self.amounts.current
            assessed = amounts.assessed if amounts and self.amounts.isVisible() else self.why.chosen
            offer_letters(self.context, self._letters, self.account, assessed, year)

    def _choose_year(self) -> None:
        self._year = self._years.currentData()
        self.refresh()

    def _insured(self) -> Insured | None:
        """Read the insured afresh, as a quick clerk's key can come before the page is filled."""
        account = self.account
        return insureds_by_account(self.office, account).get(account) if account else None
