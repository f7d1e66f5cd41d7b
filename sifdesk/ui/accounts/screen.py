"""Accounts: the statements, reports as at a day, journal entries, registers and closing."""

from sifdesk.language import _
from sifdesk.ui.accounts.closing import ClosingPage
from sifdesk.ui.accounts.heads import HeadsPage
from sifdesk.ui.accounts.journal import JournalPage
from sifdesk.ui.accounts.opening import OpeningPage
from sifdesk.ui.accounts.registers import RegistersPage
from sifdesk.ui.accounts.reports import ReportsPage
from sifdesk.ui.accounts.statements import StatementsPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.widgets import column, label


class AccountsScreen(Screen):
    """The Accounts screen, with a tab for each page."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        pages = {
            "statements": (_("Statements"), StatementsPage(context)),
            "reports": (_("As at a day"), ReportsPage(context)),
            "journal": (_("Journal entries"), JournalPage(context)),
            "registers": (_("Investments and treaties"), RegistersPage(context)),
            "closing": (_("Closing"), ClosingPage(context)),
            "heads": (_("Heads and codes"), HeadsPage(context)),
            "opening": (_("Opening balances"), OpeningPage(context)),
        }
        self._places = list(pages)
        self.tabs = Tabs(dict(pages.values()))
        self.setLayout(column(label(_("Accounts"), "title"), self.tabs, margin=MARGIN))

    def refresh(self) -> None:
        self.tabs.refresh()

    def show_place(self, *place: str) -> None:
        if place:
            self.tabs.setCurrentIndex(self._places.index(place[0]))
