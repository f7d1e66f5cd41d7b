"""Planters: a list to search, and the page of the one chosen."""

from typing import Any

from PySide6.QtWidgets import QStackedWidget, QWidget

from sifdesk.language import _
from sifdesk.office.search import insured_listing
from sifdesk.store.rows import Record
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, label, row
from sifdesk.ui.planters.page import PlanterPage


class Planters(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        headings = [Heading("name", _("Name"), stretch=True), Heading("account", _("Account"))]
        empty = _("Nobody found. Search for something else, or import the insureds.")
        self.table = Table(desk, _("Planters"), headings, empty)
        self.search = self.table.filter_box(_("Name, account or holding"))
        self.page = PlanterPage(desk)
        self.table.selected.connect(self._choose)
        self.table.opened.connect(lambda chosen: self.page.amounts.setFocus())

        nobody = QWidget()
        hint = label(_("Search for a planter, and choose one from the list."), "muted", wrap=False)
        nobody.setLayout(row(STRETCH, hint, STRETCH))
        self._right = QStackedWidget()
        self._right.addWidget(nobody)
        self._right.addWidget(self.page)
        left = QWidget()
        left.setFixedWidth(280)
        left.setLayout(column(label(_("Planters"), "title"), self.search, self.table))
        self.setLayout(row(left, self._right, margin=MARGIN, spacing=16))

    def refresh(self) -> None:
        self.table.rows.show(insured_listing(self.office))
        self.page.refresh()

    def show_place(self, *place: Any) -> None:
        if place and place[0]:
            self._choose({"account": place[0]})
            self.page.amounts.setFocus()
        else:
            self.search.setFocus()
            self.search.selectAll()

    def _choose(self, insured: Record | None) -> None:
        if insured:
            self.page.account = insured["account"]
            self._right.setCurrentWidget(self.page)
            self.page.refresh()
