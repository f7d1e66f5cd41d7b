"""Earlier years coming in, and the yearly statistics going out."""

from typing import Any

from sifdesk.language import _, current
from sifdesk.language.rupees_india import indian
from sifdesk.office.clock import today
from sifdesk.office.importing import withdraw_row
from sifdesk.office.rights import Right
from sifdesk.office.tea.clients import risks
from sifdesk.office.tea.past_years import PAST_YEARS, enter_past_year, import_past_years, past_years
from sifdesk.office.tea.statistics import (
    AMOUNTS,
    mark_sent,
    sent_on,
    statistics,
    years_with_policies,
)
from sifdesk.office.tea.wording import year_name
from sifdesk.sheets.reading import SUFFIXES
from sifdesk.sheets.tea_years import read_past_years, write_statistics
from sifdesk.store.rows import Record
from sifdesk.tea.time_limits import for_statistics, policy_year
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit import choosing
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, combo_box, confirm, label, row
from sifdesk.ui.tea.asking import amount_heading, ask
from sifdesk.ui.tea.panel import Panel


class PastYears(Panel):
    def __init__(self, desk: Desk) -> None:
        headings = [
            Heading("name", _("Garden or business"), stretch=True),
            Heading("year", _("Policy year"), year_name),
            *(amount_heading(one.field, _(one.label)) for one in PAST_YEARS.columns[2:-1]),
            Heading("crop", _("Crop (kg)"), lambda crop: indian().number(crop, 2), True),
        ]
        empty = _(
            "Add the years before this desk was used, or import a file "
            "with these columns: {columns}.",
            columns=", ".join(one.name for one in PAST_YEARS.columns),
        )
        super().__init__(desk, _("Earlier years"), headings, empty, past_years, PAST_YEARS.table)
        self.add_tool(_("Withdraw…"), self.on_current(self._withdraw))
        self.add_tool(_("Import a file…"), self._import)
        self.banner = Banner()
        if layout := self.layout():
            layout.addWidget(self.banner)

    def edit(self, seen: Record | None) -> None:
        ask(
            self.desk,
            _("Earlier years"),
            PAST_YEARS.columns,
            lambda **given: enter_past_year(self.office, given),
            seen and seen | {"risk": seen["name"]},
            _("The finally adjusted premium and the claims, without War and SRCC."),
            {"risk": {risk["name"]: risk["name"] for risk in risks(self.office)}},
            ("risk", "year") if seen else (),
        )

    def _withdraw(self, seen: Record) -> None:
        def withdraw() -> None:
            self.desk.run(
                _("Withdraw"), lambda progress: withdraw_row(self.office, PAST_YEARS, seen)
            )

        confirm(
            self, _("Withdraw this year? Issued policies do not change."), _("Withdraw"), withdraw
        )

    def _import(self) -> None:
        def work() -> str:
            reading = read_past_years(*files)
            added, changed = import_past_years(self.office, reading)
            counts = _("Years added: {added}. Changed: {changed}.", added=added, changed=changed)
            return "\n".join([counts, *reading.notices[:6]])

        kinds = f"{_('Earlier years')} ({' '.join(f'*{suffix}' for suffix in SUFFIXES)})"
        if files := choosing.files_to_open(self, _("Earlier years"), kinds):
            self.banner.say("")
            self.desk.run(_("Earlier years"), lambda progress: work(), self.banner.say)


class Statistics(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._year = policy_year(today()) - 1
        self.years, self.note = combo_box(_("Policy year")), label("", "muted", wrap=False)
        self.years.activated.connect(lambda: self.show_place(self.years.currentData()))
        shown = ("premium", "claims_paid", "claims_outstanding", "recoveries")
        headings = [
            Heading("policy", _("Policy")),
            Heading("risk", _("Garden or business"), stretch=True),
            *(amount_heading(name, _(AMOUNTS[name])) for name in shown),
            Heading("remarks", _("Remarks"), stretch=True),
        ]
        self.table = Table(desk, _("Statistics"), headings, _("No policy began in this year."))
        self.table.opened.connect(lambda row: desk.go("tea", row["policy"]))
        tools = row(
            self.years,
            self.note,
            STRETCH,
            button(_("Save the workbook…"), self._save, "primary"),
            self.button_for(Right.KEEP_TEA, _("Mark as sent"), self._mark),
        )
        self.setLayout(column(tools, self.table))

    def show_place(self, *place: Any) -> None:
        self._year = place[0]
        self.refresh()

    def refresh(self) -> None:
        office, year = self.office, self._year
        self.desk.load(
            self,
            lambda: (years_with_policies(office), statistics(office, year), sent_on(office, year)),
            lambda found: self._show(*found),
        )

    def _show(self, years: list[int], rows: list[Record], sent: str) -> None:
        self.years.clear()
        for year in sorted({*years, self._year}, reverse=True):
            self.years.addItem(year_name(year), year)
        self.years.setCurrentIndex(self.years.findData(self._year))
        due = _("Last day: {day}.", day=current().date(for_statistics(self._year).last_day))
        self.note.setText(_("Sent on {day}.", day=current().date(sent)) if sent else due)
        self.table.show_rows(rows)

    def _save(self) -> None:
        year = self._year
        path = choosing.file_to_save(self, _("Statistics"), f"tea-{year}.xlsx", "Excel (*.xlsx)")
        if path:
            self.desk.run(
                _("Statistics"),
                lambda progress: write_statistics(self.office, year, path),
                lambda done: self.desk.tell(_("Saved as {file}", file=str(path))),
            )

    def _mark(self) -> None:
        year = self._year
        self.desk.run(_("Saving"), lambda progress: mark_sent(self.office, year))
