"""Fires: the lists, and the page of the record that is open."""

from typing import Any

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.rights import Right
from sifdesk.ui.fires.case_page import CasePage
from sifdesk.ui.fires.dialogs import ReportDialog
from sifdesk.ui.fires.fire_list import FireList
from sifdesk.ui.fires.inspection_page import InspectionPage
from sifdesk.ui.fires.report_page import ReportPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.page_stack import PageStack
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.widgets import STRETCH, column, label, row


class Fires(Screen):
    """The Fires screen, which shows either its list or the page of one record."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.list = FireList(context)
        self.page: CasePage | InspectionPage | ReportPage | None = None
        record = self.button_for(
            Right.REPORT_FIRES, _("Record a fire…"), lambda: ReportDialog(context).open(), "primary"
        )
        report = self.button_for(
            Right.SEE_AMOUNTS, _("Report of fires"), lambda: context.go("fires", "page", "report")
        )
        lists = Screen(context)
        top = row(label(_("Fires"), "title", wrap=False), STRETCH, report, record)
        lists.setLayout(column(top, self.list, margin=MARGIN))
        self._stack = PageStack(lists)
        self.setLayout(column(self._stack))

    def refresh(self) -> None:
        (self.page or self.list).refresh()

    def show_place(self, *place: Any) -> None:
        """Go to a fire by its reference, or to an "inspection", a "stage" or a "page"."""
        page: CasePage | InspectionPage | ReportPage | None = None
        try:
            match place:
                case ("inspection", key):
                    page = InspectionPage(self.context, key)
                case ("page", "report"):
                    page = ReportPage(self.context)
                case ("stage", stage):
                    self.list.show_place(stage)
                case (reference,):
                    page = CasePage(self.context, reference)
        except Refused as refusal:
            self.context.report(refusal)
        self.page = page
        self._stack.show_page(page)
        self.refresh()
        if page:
            page.start()
        else:
            self.list.table.setFocus()
