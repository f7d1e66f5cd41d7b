"""Planters: a list to search, and the page of the one chosen."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedWidget, QWidget

from sifdesk.language import _
from sifdesk.office.core.rights import Right
from sifdesk.office.register.insured_summary import insureds_by_account
from sifdesk.office.search.suggestions import insured_listing
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.scrolling import Scroller
from sifdesk.ui.kit.widgets import STRETCH, column, label, row
from sifdesk.ui.planters.insured_list import InsuredList
from sifdesk.ui.planters.page import PlanterPage
from sifdesk.ui.register.insured import NewInsuredDialog


class Planters(Screen):
    """The Planters screen, where the counter finds an insured and does their work."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        empty = _("Nobody was found. Try another search, add a planter, or import the insureds.")
        self.table = InsuredList(context, empty)
        self.search = self.table.filter_box(_("Name, phone, number or card"))
        self.page = PlanterPage(context)
        # Not `selected`: Tab passing through the list makes its first row the current one.
        self.table.selectionModel().selectionChanged.connect(lambda: self._choose())
        self.table.opened.connect(lambda chosen: self.show_place(chosen.account))
        self.addActions(self.page.commands.actions)
        add = self.button_for(Right.KEEP_REGISTER, _("New…"), self._add)
        if self.context.may(Right.KEEP_REGISTER):
            QShortcut(QKeySequence("Ctrl+N"), self, self._add)
        if self.context.may(Right.TAKE_RECEIPTS):
            QShortcut(QKeySequence("Ctrl+B"), self, self.page.receive)
        if self.context.may(Right.ISSUE_LETTERS):
            QShortcut(QKeySequence("Ctrl+P"), self, self.page.print_summary)

        nobody = QWidget()
        hint = label(_("Search for a planter, and choose one from the list."), "muted")
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        nobody.setLayout(row(hint))
        self._right = QStackedWidget()
        self._right.addWidget(nobody)
        self._scroller = Scroller(self.page)  # and the list stays where it is
        self._right.addWidget(self._scroller)
        left = QWidget()
        left.setFixedWidth(250)
        left.setLayout(
            column(
                row(label(_("Planters"), "title", wrap=False), STRETCH, add),
                self.search,
                self.table,
            )
        )
        self.setLayout(row(left, self._right, margin=MARGIN, spacing=12))

    def refresh(self) -> None:
        self.table.rows.show(lambda: insured_listing(self.office))
        self.page.refresh()

    def show_place(self, *place: Any) -> None:
        """Go to an account, and to one of its holdings if that is given too."""
        if place and place[0]:
            self._right.setCurrentWidget(self._scroller)
            self.page.show_account(*place[:2])
            self.page.holdings.setFocus()
            if not any(place[1:]):  # the focus must not scroll the planter's name out of view
                self._scroller.verticalScrollBar().setValue(0)
        else:
            self.search.setFocus()
            self.search.selectAll()

    def _choose(self) -> None:
        if self.table.selectionModel().hasSelection() and (insured := self.table.current):
            self._right.setCurrentWidget(self._scroller)
            self.page.show_account(insured.account)

    def _add(self) -> None:
        dialog = NewInsuredDialog(self.context)
        dialog.saved.connect(self._added)
        dialog.open()

    def _added(self, account: str) -> None:
        self.show_place(account)
        insured = insureds_by_account(self.office, account)[account]
        if insured.kind in (InsuredKind.PLANTER, InsuredKind.METAYER):
            self.page.renew()
