"""One insured: amounts year by year, holdings and yields."""

from dataclasses import dataclass

from PySide6.QtWidgets import QMenu, QTableView

from sifdesk.language import _, current
from sifdesk.letters.kinds.registration import addressee
from sifdesk.office.core.rights import Right
from sifdesk.office.register.insured_summary import (
    AssessedYear,
    InsuredSummary,
    insureds_by_account,
    summarise_insured,
)
from sifdesk.store.tables.assessment import AssessedAccount
from sifdesk.store.tables.books import Insured
from sifdesk.ui.kit.amounts import amount_headings, head_at
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, card, column, combo_box, label, row
from sifdesk.ui.kit.working import show_working
from sifdesk.ui.map.holdings_map import HoldingsMap
from sifdesk.ui.planters.commands import Commands
from sifdesk.ui.planters.letters import offer_letters
from sifdesk.ui.planters.particulars import (
    HoldingRow,
    account_warning,
    describe_insured,
    holding_headings,
    holding_row,
)
from sifdesk.ui.planters.yield_chart import YieldChart

_FIRST_AMOUNT = 2  # column of the amounts table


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
        self._year: int | None = None  # of the holdings shown; without one, the latest
        self._holding: str | None = None  # to be chosen once it is read

        headings = [Heading("crop_year", _("Year")), Heading("state", ""), *amount_headings()]
        self.amounts = Table(
            context, _("Amounts"), headings, _("Not in any assessment yet."), of=_YearAmounts
        )
        self.amounts.setSelectionBehavior(QTableView.SelectionBehavior.SelectItems)
        self.amounts.setFixedHeight(130)
        self.amounts.opened.connect(self._show_working)
        self.working_button = button(_("Show working"), self.amounts.open_current)
        self.letter_button = self.button_for(Right.ISSUE_LETTERS, _("Letter"), lambda: None)
        self._letters = QMenu(self)
        self._letters.aboutToShow.connect(self._offer_letters)
        self.letter_button.setMenu(self._letters)

        empty = _("No holding is registered.")
        self.holdings = Table(context, _("Holdings"), holding_headings(), empty, of=HoldingRow)
        self.commands = commands = Commands(context, self, self._insured, self.holdings)
        self.holdings.opened.connect(lambda chosen: commands.open_holding(chosen.registration))
        self._years = combo_box(_("Crop year"))
        self._years.activated.connect(self._choose_year)
        renew = self.button_for(Right.KEEP_REGISTER, _("Register…"), self.renew, "primary")

        self.chart, self._note = YieldChart(), label("", "muted", wrap=False)
        self._units = combo_box(_("Unit"))
        self._units.currentIndexChanged.connect(self._show_land)
        chart_title = label(_("Sugar yield, t/ha"), "heading", wrap=False)
        chart = card(
            column(row(chart_title, self._note, STRETCH, self._units), self.chart, margin=8)
        )
        self.map = HoldingsMap(context)
        pictures = row(chart, self.map)
        pictures.setStretch(0, 3)
        pictures.setStretch(1, 2)
        amounts_title = label(_("Amounts"), "heading", wrap=False)
        holdings_title = label(_("Holdings"), "heading", wrap=False)
        top = row(self.name, commands.insured_button, self.letter_button, renew)
        top.setStretchFactor(self.name, 1)
        layout = column(
            column(top, self.particulars, spacing=0),
            self.warning,
            row(amounts_title, STRETCH, self.working_button),
            self.amounts,
            row(holdings_title, self._years, STRETCH, commands.holding_button),
            self.holdings,
            pictures,
        )
        layout.setStretchFactor(self.holdings, 1)
        layout.setStretchFactor(pictures, 1)
        self.setLayout(layout)
        if not self.office.may(Right.SEE_AMOUNTS):  # an empty table would say that there are none
            for part in (amounts_title, self.working_button, self.amounts):
                part.hide()

    def show_account(self, account: str, holding: str | None = None) -> None:
        """Show an insured, with one of their holdings chosen if it is given."""
        if account != self.account:
            self.holdings.rows.show([])  # so that no key acts on the last planter's land
        self.account, self._holding, self._year = account, holding, None
        self.refresh()

    def refresh(self) -> None:
        year, holding = self._year, self._holding
        if account := self.account:
            self.context.load(
                self, lambda: summarise_insured(self.office, account, year, holding), self._show
            )

    def renew(self) -> None:
        if insured := self._insured():
            self.commands.renew(insured)

    def _show(self, found: InsuredSummary) -> None:
        self.summary, insured = found, found.insured
        self.name.setText(addressee(insured).name)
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
        self.working_button.setEnabled(bool(found.years))
        self._years.clear()
        for year in found.registered_years:
            self._years.addItem(str(year), year)
        self._years.setVisible(bool(found.holdings))
        if found.holdings:
            self._years.setCurrentIndex(found.registered_years.index(found.holdings[0].crop_year))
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
            assessed = amounts.assessed if amounts else None
            offer_letters(self.context, self._letters, self.account, assessed, year)

    def _choose_year(self) -> None:
        self._year = self._years.currentData()
        self.refresh()

    def _insured(self) -> Insured | None:
        """Read the insured afresh, as a quick clerk's key can come before the page is filled."""
        account = self.account
        return insureds_by_account(self.office, account).get(account) if account else None
