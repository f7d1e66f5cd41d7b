"""One insured: amounts year by year, holdings and yields."""

from functools import partial

from PySide6.QtWidgets import QMenu, QTableView

from sifdesk.language import LANGUAGES, _, current
from sifdesk.law.working import Source
from sifdesk.letters.assessment_letters import KINDS, is_due
from sifdesk.office import books
from sifdesk.office.planters import Planter, planter
from sifdesk.store.rows import Record
from sifdesk.ui.crop_year.letters import preview_letters
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.amounts import amount_headings, head_at
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.models import Heading, of_column
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, card, column, combo_box, label, row
from sifdesk.ui.kit.working import show_working
from sifdesk.ui.planters.yield_chart import YieldChart

_HOLDING_COLUMNS = ("holding", "factory_area", "locality", "area_under_cane", "area_to_harvest")
_FIRST_AMOUNT = 2  # column of the amounts table


class PlanterPage(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.account: str | None = None
        self.planter: Planter | None = None
        self.name, self.particulars = label("", "title"), label("", "muted")

        headings = [Heading("crop_year", _("Year")), Heading("state", ""), *amount_headings()]
        self.amounts = Table(desk, _("Amounts"), headings, _("Not in any assessment yet."))
        self.amounts.setSelectionBehavior(QTableView.SelectionBehavior.SelectItems)
        self.amounts.setFixedHeight(120)
        self.amounts.opened.connect(self._show_working)
        self.working_button = button(_("Show working"), self.amounts.open_current, "primary")
        self.letter_button = button(_("Letter…"), self._choose_letter)

        headings = [of_column(books.REGISTRATIONS.column(name)) for name in _HOLDING_COLUMNS]
        headings.append(Heading("tenure", _("Métayage"), stretch=True))
        self.holdings = Table(desk, _("Holdings"), headings, _("No holding is registered."))
        self.holdings.opened.connect(self._open_holding)
        self._holdings_title = label("", "heading", wrap=False)

        self.chart, self._note = YieldChart(), label("", "muted", wrap=False)
        self._units = combo_box(_("Unit"))
        self._units.currentIndexChanged.connect(self._show_land)
        chart_title = label(_("Sugar yield, t/ha"), "heading", wrap=False)
        chart = card(
            column(row(chart_title, self._note, STRETCH, self._units), self.chart, margin=8)
        )
        amounts_title = label(_("Amounts"), "heading", wrap=False)
        layout = column(
            column(self.name, self.particulars, spacing=0),
            row(amounts_title, STRETCH, self.letter_button, self.working_button),
            self.amounts,
            self._holdings_title,
            self.holdings,
            chart,
        )
        layout.setStretchFactor(self.holdings, 2)
        layout.setStretchFactor(chart, 3)
        self.setLayout(layout)

    def refresh(self) -> None:
        if account := self.account:
            self.desk.load(self, lambda: planter(self.office, account), self._show)

    def _show(self, found: Planter) -> None:
        self.planter, insured = found, found.insured
        self.name.setText(insured["name"])
        particulars = (
            _(books.KINDS[insured["kind"]]),
            insured["account"],
            (insured["address"] or "").replace("\n", ", "),
            insured["phone"],
            LANGUAGES.get(insured["language"]),
        )
        self.particulars.setText("  ·  ".join(filter(None, particulars)))
        self.amounts.show_rows(
            [
                {
                    **result._asdict(),
                    "crop_year": draft.crop_year,
                    "state": _("Approved") if draft.approved else _("Draft"),
                    "draft": draft,
                    "result": result,
                }
                for draft, result in found.years
            ]
        )
        if not self.amounts.current:
            self.amounts.setCurrentIndex(self.amounts.rows.index(0, _FIRST_AMOUNT))
        for widget in (self.working_button, self.letter_button):
            widget.setEnabled(bool(found.years))
        year = found.holdings[0]["crop_year"] if found.holdings else None
        self._holdings_title.setText(_("Holdings in {year}", year=year) if year else _("Holdings"))
        self.holdings.show_rows([{**row, "tenure": self._tenure(row)} for row in found.holdings])
        self._units.clear()
        self._units.addItems([current().say(land.unit.name) for land in found.land])
        self._units.setVisible(len(found.land) > 1)
        self._show_land(0)

    def _tenure(self, holding: Record) -> str:
        if not holding["owner_account"]:
            return ""
        share = books.REGISTRATIONS.column("owner_share").shown(holding["owner_share"])
        if holding["owner_account"] == self.account:
            return _("Let to {account}, for {share}", account=holding["account"], share=share)
        return _("{share} to owner {account}", account=holding["owner_account"], share=share)

    def _show_land(self, place: int) -> None:
        lands = self.planter.land if self.planter else []
        land = lands[place] if 0 <= place < len(lands) else None
        self.chart.show_land(land)
        assessed = land.assessed_in if land else None
        self._note.setText(
            _("The unit's normal years for {year} are marked.", year=assessed) if assessed else ""
        )

    def _show_working(self, year: Record) -> None:
        show_working(self.desk, year["draft"], year["account"], head_at(self.amounts))

    def _choose_letter(self) -> None:
        year, menu = self.amounts.current, QMenu(self)
        for kind, title in KINDS.items():
            if year and is_due(kind, year["result"]):
                menu.addAction(
                    f"{_(title)} {year['crop_year']}",
                    partial(preview_letters, self.desk, year["crop_year"], kind, year["account"]),
                )
        menu.popup(self.letter_button.mapToGlobal(self.letter_button.rect().bottomLeft()))

    def _open_holding(self, holding: Record) -> None:
        open_source(self.desk, Source("registrations", (holding["crop_year"], holding["holding"])))
