"""The public holidays of a calendar year, which the Board can correct and add to."""

from typing import NamedTuple

from sifdesk.language import _, ngettext
from sifdesk.office.assessment.source_rows import origin_of
from sifdesk.office.books.definitions import HOLIDAYS
from sifdesk.office.core.clock import today
from sifdesk.office.rates.holidays import PROPOSED, holidays_in
from sifdesk.store.tables.books import Holiday
from sifdesk.store.tables.choices import YesNo
from sifdesk.ui.kit.book_rows import RowDialog
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, combo_box, label, row

_FIRST_YEAR, _YEARS_AHEAD = 2015, 5


class _Line(NamedTuple):
    holiday: Holiday
    source: str


class HolidaysPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.banner = Banner()
        self.years = combo_box(_("Year"))
        self.years.setMinimumWidth(90)
        for year in range(today().year + _YEARS_AHEAD, _FIRST_YEAR - 1, -1):
            self.years.addItem(str(year), year)
        self.years.setCurrentIndex(self.years.findData(today().year))
        self.years.activated.connect(self.refresh)
        observed = HOLIDAYS.column("observed")
        headings = [
            day("holiday.day", _("Date")),
            Heading("holiday.name", _("Name"), stretch=True),
            Heading("holiday.observed", _(observed.label), observed.shown),
            Heading("source", _("Source")),
        ]
        self.table = Table(
            context,
            _("Public holidays"),
            headings,
            _("There is nothing here yet. Add a row, or import a file."),
            of=_Line,
            bold=lambda line: line.holiday.source_file != PROPOSED,
        )
        self.table.opened.connect(self._correct)
        tools = row(
            label(_("Year"), wrap=False),
            self.years,
            STRETCH,
            button(_("Export…"), self.table.export),
            button(_("Open…"), self.table.open_current),
            self.button_for(HOLIDAYS.right, _("Add a holiday…"), self._add, "primary"),
        )
        self.setLayout(column(self.banner, tools, self.table))

    def refresh(self) -> None:
        year = self.years.currentData()
        self.context.load(self, lambda: self._read(year), self._show)

    def _read(self, year: int) -> list[_Line]:
        with self.office.reading() as connection:
            found = holidays_in(connection, range(year, year + 1))
        proposed = _("Proposed by the program")
        return [
            _Line(one, proposed if one.source_file == PROPOSED else origin_of(self.office, [one]))
            for one in found
        ]

    def _show(self, lines: list[_Line]) -> None:
        self.table.show_rows(lines)
        counted = ngettext(
            "{year} has {count} public holiday.",
            "{year} has {count} public holidays.",
            sum(line.holiday.observed == YesNo.YES for line in lines),
            year=self.years.currentData(),
        )
        advice = _(
            "A last day that falls on a holiday moves to the next working day, so check "
            "these against the Gazette. Holidays that depend on the moon may be wrong by "
            "a day."
        )
        self.banner.say(f"{counted} {advice}")

    def _add(self) -> None:
        RowDialog(self.context, HOLIDAYS, None, {"observed": YesNo.YES}).open()

    def _correct(self, line: _Line) -> None:
        holiday = line.holiday
        why = _("If the holiday fell on another day, set Observed to No here and add that day.")
        seen = holiday if holiday.entry else None  # a proposal may not be in the book yet
        RowDialog(self.context, HOLIDAYS, seen, HOLIDAYS.values_of(holiday), why).open()
