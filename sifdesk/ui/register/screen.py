"""Register: what concerns all the insureds at once. One insured's own work is in Planters."""

from typing import Any

from PySide6.QtWidgets import QSpinBox

from sifdesk.language import _
from sifdesk.office.books import definitions
from sifdesk.office.core.rights import Right
from sifdesk.office.register.renewals import open_year
from sifdesk.store.tables.books import Factory
from sifdesk.ui.kit.book_rows import BookPanel
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.widgets import STRETCH, column, label, row
from sifdesk.ui.register.lists import BankChangesPage, RenewalsPage, TransfersPage
from sifdesk.ui.register.returns import ReturnsPage
from sifdesk.ui.register.succession import SuccessionsPage
from sifdesk.ui.register.transfer import transfer_mill
from sifdesk.ui.register.undo import RecentWorkPage

_FIRST_YEAR = 1900


class FactoriesPage(BookPanel):
    """The factories registered for a crop year, each of which can be transferred."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context, definitions.FACTORIES)
        self.table.empty = _("No factory is registered for this crop year. Add each by 31 May.")
        transfer = self.button_for(Right.KEEP_REGISTER, _("Transfer…"), self._transfer)
        self.tools.addWidget(transfer)

    def _transfer(self) -> None:
        if isinstance(factory := self.table.current, Factory):
            transfer_mill(self.context, factory)
        else:
            self.context.tell(_("Choose a row first."))


class Register(Screen):
    """The Register screen: a tab for each list, and the crop year that they show."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        pages: dict[str, tuple[str, Screen]] = {
            "renewals": (_("Not renewed"), RenewalsPage(context)),
            "returns": (_("Returns"), ReturnsPage(context)),
            "harvests": (_("Harvests"), BookPanel(context, definitions.HARVESTS)),
            "transfers": (_("Transfers"), TransfersPage(context)),
            "factories": (_("Factories"), FactoriesPage(context)),
            "areas": (_("Factory areas"), BookPanel(context, definitions.AREAS)),
        }
        if self.context.may(Right.SEE_AMOUNTS):
            pages["bank"] = (_("Bank accounts"), BankChangesPage(context))
            pages["successions"] = (_("Successions"), SuccessionsPage(context))
            pages["recent"] = (_("Recent changes"), RecentWorkPage(context))
        self.pages = {key: page for key, (_title, page) in pages.items()}
        self.tabs = Tabs(dict(pages.values()))
        self.year = QSpinBox(minimum=_FIRST_YEAR, maximum=open_year() + 1)
        self.year.setKeyboardTracking(False)
        self.year.setAccessibleName(_("Crop year"))
        self.year.setValue(open_year())
        self.year.valueChanged.connect(lambda: self.refresh())
        title, caption = (
            label(_("Register"), "title", wrap=False),
            label(_("Crop year"), wrap=False),
        )
        self.setLayout(column(row(title, STRETCH, caption, self.year), self.tabs, margin=MARGIN))

    def refresh(self) -> None:
        for page in self.pages.values():
            if isinstance(page, RenewalsPage | ReturnsPage | BookPanel):
                page.crop_year = self.year.value()
        self.tabs.refresh()

    def show_place(self, *place: Any) -> None:
        """Go to a tab, and to a crop year and an account's recent changes if they are given."""
        if place and place[0] in self.pages:
            self.tabs.setCurrentWidget(self.pages[place[0]])
        if len(place) > 1 and place[1]:
            self.year.setValue(place[1])
        if isinstance(recent := self.pages.get("recent"), RecentWorkPage):
            recent.search.setText(place[2] if len(place) > 2 else "")
        self.tabs.setFocus()
