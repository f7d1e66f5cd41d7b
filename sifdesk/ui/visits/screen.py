"""Visits: the lists, and the page of the visit that is open."""

from PySide6.QtWidgets import QStackedWidget

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.widgets import column, label
from sifdesk.ui.visits.findings import Proposals
from sifdesk.ui.visits.visit_page import Round, VisitPage


class Visits(Screen):
    """The Visits screen, which shows either its lists or the page of one visit."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.day, self.proposals = Round(context), Proposals(context)
        self.page: VisitPage | None = None
        self.tabs = Tabs({_("Visits"): self.day, _("Proposals"): self.proposals})
        lists = Screen(context)
        lists.setLayout(column(label(_("Visits"), "title"), self.tabs, margin=MARGIN))
        self._stack = QStackedWidget()
        self._stack.addWidget(lists)
        self.setLayout(column(self._stack))

    def refresh(self) -> None:
        (self.page or self.tabs).refresh()

    def show_place(self, *place: object) -> None:
        """Go to a "visit" by its key, or to a "tab"."""
        page = None
        try:
            match place:
                case ("visit", str(key)):
                    page = VisitPage(self.context, key)
                case ("tab", name):
                    self.tabs.setCurrentWidget(self.day if name == "visits" else self.proposals)
        except Refused as refusal:
            self.context.report(refusal)
        if self.page:
            self._stack.removeWidget(self.page)
            self.page.deleteLater()
        self.page = page
        self._stack.setCurrentIndex(self._stack.addWidget(page) if page else 0)
        self.refresh()
        if page:
            page.start()
        else:
            self.day.table.setFocus()
