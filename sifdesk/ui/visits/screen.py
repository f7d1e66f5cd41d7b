"""Visits: the lists, and the page of the visit that is open."""

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.rights import Right
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.page_stack import PageStack
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.widgets import STRETCH, column, label, row
from sifdesk.ui.visits.coverage import CoverageTab
from sifdesk.ui.visits.day_list import DayList
from sifdesk.ui.visits.findings import Proposals
from sifdesk.ui.visits.planning import ask_for_round
from sifdesk.ui.visits.rounds import Rounds
from sifdesk.ui.visits.visit_page import VisitPage


class Visits(Screen):
    """The Visits screen, which shows either its lists or the page of one visit."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        at_the_office = not context.access.is_laptop
        self.day, self.proposals = DayList(context), Proposals(context, at_the_office)
        self.page: VisitPage | None = None
        pages: dict[str, Screen] = {_("Day's list"): self.day}
        top = row(label(_("Visits"), "title", wrap=False), STRETCH)
        self._named: dict[object, Screen] = {"visits": self.day, "proposals": self.proposals}
        if at_the_office:
            self.rounds, self.coverage = Rounds(context), CoverageTab(context)
            pages |= {_("Rounds"): self.rounds, _("Coverage"): self.coverage}
            self._named |= {"rounds": self.rounds, "coverage": self.coverage}
            plan = _("Plan a round…")
            top.addWidget(
                self.button_for(Right.APPROVE, plan, lambda: ask_for_round(context), "primary")
            )
        self.tabs = Tabs(pages | {_("Proposals"): self.proposals})
        lists = Screen(context)
        lists.setLayout(column(top, self.tabs, margin=MARGIN))
        self._stack = PageStack(lists)
        self.setLayout(column(self._stack))

    def refresh(self) -> None:
        (self.page or self.tabs).refresh()

    def show_place(self, *place: object) -> None:
        """Go to a "visit" or a "round" by its key, to a "holding" that is due, or to a "tab"."""
        page = None
        try:
            match place:
                case ("visit", str(key)):
                    page = VisitPage(self.context, key)
                case ("round", str(key)) if "rounds" in self._named:
                    self.rounds.show_place(key)
                    self.tabs.setCurrentWidget(self.rounds)
                case ("holding", str(holding)):
                    self.day.show_place(holding)
                    self.tabs.setCurrentWidget(self.day)
                case ("tab", name):
                    self.tabs.setCurrentWidget(self._named.get(name, self.day))
        except Refused as refusal:
            self.context.report(refusal)
        self.page = page
        self._stack.show_page(page)
        self.refresh()
        if page:
            page.start()
        elif self.tabs.currentWidget() is self.day:
            self.day.table.setFocus()
