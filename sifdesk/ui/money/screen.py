"""Money: the insureds' balances, collecting, paying, the year's measures and the ledger."""

from sifdesk.language import _
from sifdesk.office.after_restore.answers import dropped_list
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.widgets import column, label
from sifdesk.ui.money.after_restore import AfterRestorePage
from sifdesk.ui.money.collections import CollectingPage
from sifdesk.ui.money.insureds import DebtsPage, InsuredsPage
from sifdesk.ui.money.ledger import LedgerPage
from sifdesk.ui.money.measures import MeasuresPage
from sifdesk.ui.money.payment_runs import PayingPage
from sifdesk.ui.money.reconciling import ReconcilingPage
from sifdesk.ui.money.waiting import ApprovalsPage


class Money(Screen):
    """The Money screen, with a tab for each page."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.insureds, self.collecting = InsuredsPage(context), CollectingPage(context)
        self.paying, self.measures = PayingPage(context), MeasuresPage(context)
        self.debts, self.ledger = DebtsPage(context), LedgerPage(context)
        self.approvals = ApprovalsPage(context)
        self.reconciling = ReconcilingPage(context)
        self.after_restore = AfterRestorePage(context)
        self._pages = {
            "restore": self.after_restore,
            "insureds": self.insureds,
            "collecting": self.collecting,
            "paying": self.paying,
            "approvals": self.approvals,
            "bank": self.reconciling,
            "measures": self.measures,
            "debts": self.debts,
            "ledger": self.ledger,
        }
        self.tabs = Tabs(
            {
                _("Balances"): self.insureds,
                _("Collecting"): self.collecting,
                _("Paying"): self.paying,
                _("Approvals"): self.approvals,
                _("Reconciling"): self.reconciling,
                _("Measures"): self.measures,
                _("Debts by age"): self.debts,
                _("Ledger"): self.ledger,
                _("After the restore"): self.after_restore,
            }
        )
        self._offer_restore(False)
        self.setLayout(column(label(_("Money"), "title"), self.tabs, margin=MARGIN))

    def refresh(self) -> None:
        self.tabs.refresh()
        self.context.load(self, lambda: bool(dropped_list(self.office)), self._offer_restore)

    def _offer_restore(self, has_list: bool) -> None:
        self.tabs.setTabVisible(self.tabs.indexOf(self.after_restore), has_list)

    def show_place(self, *place: str) -> None:
        """Go to the page with this name. After "insureds", an account may follow."""
        if place:
            name, *within = place
            if name == "restore":
                self._offer_restore(True)
            self.tabs.setCurrentWidget(self._pages[name])
            self._pages[name].show_place(*within)
