"""The Outlook: what this season will cost, and whether the Fund will last."""

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.ui.board.page import BoardPage
from sifdesk.ui.board.reforms import ReformsPage
from sifdesk.ui.board.saved_estimates import SavedEstimatesPage
from sifdesk.ui.board.season import SeasonPage
from sifdesk.ui.board.what_if import WhatIfPage
from sifdesk.ui.board.years_ahead import YearsAheadPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import Tabs
from sifdesk.ui.kit.widgets import column

_PAGES: dict[str, tuple[str, type[BoardPage]]] = {
    "season": (N_("This season"), SeasonPage),
    "saved": (N_("Saved estimates"), SavedEstimatesPage),
    "years-ahead": (N_("The years ahead"), YearsAheadPage),
    "reforms": (N_("Reforms"), ReformsPage),
    "what-if": (N_("What if"), WhatIfPage),
}


class OutlookPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.pages = {key: page(context) for key, (_title, page) in _PAGES.items()}
        self.tabs = Tabs({_(_PAGES[key][0]): page for key, page in self.pages.items()})
        self.setLayout(column(self.tabs))

    def refresh(self) -> None:
        self._hand_down_year()
        self.tabs.refresh()

    def show_place(self, *place: object) -> None:
        """Go to the tab whose key is the first part of `place`."""
        if place:
            self._hand_down_year()
            self.tabs.setCurrentWidget(self.pages[str(place[0])])

    def _hand_down_year(self) -> None:
        for page in self.pages.values():
            page.crop_year = self.crop_year
