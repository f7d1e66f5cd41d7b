"""The Board screen: a tab for each part of the Board's work, under one crop year."""

from typing import Any

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.clock import today
from sifdesk.office.crop_year.status import crop_years, year_in_hand
from sifdesk.ui.board.appeals import AppealsPage
from sifdesk.ui.board.claims import ClaimsPage
from sifdesk.ui.board.decisions import DecisionsPage
from sifdesk.ui.board.event_years import EventYearsPage
from sifdesk.ui.board.outlook import OutlookPage
from sifdesk.ui.board.page import BoardPage
from sifdesk.ui.board.paper import ask_for_paper
from sifdesk.ui.board.refiners import RefinersPage
from sifdesk.ui.board.report import ReportPage
from sifdesk.ui.board.time_limits import TimeLimitsPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row

_PAGES: dict[str, tuple[str, type[BoardPage]]] = {
    "decisions": (N_("Decisions"), DecisionsPage),
    "event-years": (N_("Event years"), EventYearsPage),
    "claims": (N_("Claims"), ClaimsPage),
    "appeals": (N_("Appeals"), AppealsPage),
    "refiners": (N_("Refiners"), RefinersPage),
    "time-limits": (N_("Time limits"), TimeLimitsPage),
    "report": (N_("Report"), ReportPage),
    "outlook": (N_("Outlook"), OutlookPage),
}


class Board(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._year: int | None = None
        self.years = combo_box(_("Crop year"))
        self.years.setMinimumWidth(90)
        self.years.activated.connect(self._choose_year)
        self.pages = {key: page(context) for key, (_title, page) in _PAGES.items()}
        for page in self.pages.values():
            page.crop_year = crop_year_of(today())  # until the year in hand has been read
        self.tabs = Tabs({_(_PAGES[key][0]): page for key, page in self.pages.items()})
        title, caption = label(_("Board"), "title", wrap=False), label(_("Crop year"), wrap=False)
        paper = button(
            _("Board's paper…"), lambda: ask_for_paper(context, self.years.currentData())
        )
        top = row(title, caption, self.years, STRETCH, paper, spacing=14)
        self.setLayout(column(top, self.tabs, margin=MARGIN, spacing=10))

    def refresh(self) -> None:
        office, chosen = self.office, self._year
        if chosen:
            self._turn_to(chosen)
        self.context.load(
            self, lambda: (chosen or year_in_hand(office), crop_years(office)[0]), self._show_years
        )

    def _show_years(self, found: tuple[int | None, list[int]]) -> None:
        (in_hand, every), this_year = found, crop_year_of(today())
        shown = in_hand or this_year
        self.years.clear()
        for one in sorted({*every, shown, this_year}, reverse=True):
            self.years.addItem(str(one), one)
        self.years.setCurrentIndex(self.years.findData(shown))
        if not self._year:
            self._year = in_hand
            self._turn_to(shown)

    def _turn_to(self, crop_year: int) -> None:
        for page in self.pages.values():
            page.crop_year = crop_year
        self.tabs.refresh()

    def show_place(self, *place: Any) -> None:
        """Go to a page. `place` is its key, then a crop year, then a record's number."""
        if place:
            self._year = place[1] if place[1:] else self._year
            self.pages[place[0]].crop_year = self._year or self.pages[place[0]].crop_year
            self.tabs.setCurrentWidget(self.pages[place[0]])
            self.pages[place[0]].show_place(*place[2:])
            self.refresh()

    def _choose_year(self) -> None:
        self._year = self.years.currentData()
        self.refresh()
