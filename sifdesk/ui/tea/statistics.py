"""The yearly statistics for the Tariff Advisory Committee."""

from datetime import date
from functools import partial

from sifdesk.language import _, current
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import Right
from sifdesk.office.tea.labels import year_name
from sifdesk.office.tea.statistics import (
    AMOUNT_LABELS,
    PolicyStatistics,
    mark_sent,
    sent_on,
    statistics,
    years_with_policies,
)
from sifdesk.sheets.read.tea_years import write_statistics
from sifdesk.tea.time_limits import for_statistics, policy_year
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row
from sifdesk.ui.tea.forms import amount_heading


class Statistics(Screen):
    """The tab that shows a year's statistics, saves them and marks them as sent."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._year = policy_year(today()) - 1
        self.years, self.note = combo_box(_("Policy year")), label("", "muted", wrap=False)
        self.years.activated.connect(lambda: self.show_place(self.years.currentData()))
        shown = ("premium", "claims_paid", "claims_outstanding", "recoveries")
        headings = [
            Heading("policy", _("Policy")),
            Heading("risk", _("Garden or business"), stretch=True),
            *(amount_heading(f"amounts.{name}", _(AMOUNT_LABELS[name])) for name in shown),
            Heading("remarks", _("Remarks"), stretch=True),
        ]
        self.table = Table(
            context,
            _("Statistics"),
            headings,
            _("No policy began in this year."),
            of=PolicyStatistics,
        )
        self.table.opened.connect(lambda row: context.go("tea", row.policy))
        tools = row(
            self.years,
            self.note,
            STRETCH,
            button(_("Save the workbook…"), self._save, "primary"),
            self.button_for(Right.KEEP_TEA, _("Mark as sent"), self._mark),
        )
        self.setLayout(column(tools, self.table))

    def show_place(self, *place: object) -> None:
        if isinstance(year := place[0], int):
            self._year = year
        self.refresh()

    def refresh(self) -> None:
        office, year = self.office, self._year
        self.context.load(
            self,
            lambda: (years_with_policies(office), statistics(office, year), sent_on(office, year)),
            lambda found: self._show(*found),
        )

    def _show(self, years: list[int], rows: list[PolicyStatistics], sent: date | None) -> None:
        self.years.clear()
        for year in sorted({*years, self._year}, reverse=True):
            self.years.addItem(year_name(year), year)
        self.years.setCurrentIndex(self.years.findData(self._year))
        due = _("Last day: {day}.", day=current().date(for_statistics(self._year).last_day))
        self.note.setText(_("Sent on {day}.", day=current().date(sent)) if sent else due)
        self.table.show_rows(rows)

    def _save(self) -> None:
        write = partial(write_statistics, self.office, self._year)
        save_sheet(self.context, f"tea-{self._year}.xlsx", write, "Excel (*.xlsx)")

    def _mark(self) -> None:
        year = self._year
        self.context.run(_("Saving"), lambda progress: mark_sent(self.office, year))
