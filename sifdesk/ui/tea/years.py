"""The years before the desk was used, typed or imported."""

from dataclasses import asdict
from pathlib import Path

from sifdesk.language import _, ngettext
from sifdesk.language.rupees_india import indian
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.books.save import withdraw_row
from sifdesk.office.core.columns import choice_column
from sifdesk.office.tea.clients import risks
from sifdesk.office.tea.labels import year_name
from sifdesk.office.tea.past_years import (
    PAST_YEARS,
    RISK,
    NamedPastYear,
    enter_past_year,
    import_past_years,
    past_years,
)
from sifdesk.sheets.formats.open_file import SUFFIXES
from sifdesk.sheets.read.tea_years import read_past_years
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.reading_options import ReadingOptions, doubts_text
from sifdesk.ui.kit.widgets import STRETCH, Banner, confirm, row
from sifdesk.ui.tea.forms import amount_heading
from sifdesk.ui.tea.panel import Panel


class PastYears(Panel[NamedPastYear]):
    """The tab that lists earlier years, and takes them from a form or a file."""

    def __init__(self, context: AppContext) -> None:
        headings = [
            Heading("name", _("Garden or business"), stretch=True),
            Heading("year", _("Policy year"), year_name),
            *(
                amount_heading(one.field, _(one.label))
                for one in PAST_YEARS.columns
                if one.currency
            ),
            Heading("crop", _("Crop (kg)"), lambda crop: indian().number(crop, 2), True),
        ]
        empty = _(
            "Add the years before this desk was used, or import a file "
            "with these columns: {columns}.",
            columns=", ".join(one.name for one in PAST_YEARS.columns),
        )
        super().__init__(context, _("Earlier years"), headings, empty, past_years, NamedPastYear)
        self.add_tool(_("Withdraw…"), self.on_current(self.table, self._withdraw))
        self.add_tool(_("Import a file…"), self._choose)
        self._files: list[Path] = []
        self.ways, self.banner = ReadingOptions(), Banner()
        for unwanted in (self.ways, self.ways.sender_layout, self.ways.order):
            unwanted.hide()
        self.ways.chosen.connect(self._import)
        self.above_table.addLayout(row(self.ways, STRETCH))
        self.above_table.addWidget(self.banner)

    def edit(self, seen: NamedPastYear | None) -> None:
        names = {risk.risk: risk.name for risk in risks(self.office)}
        risk = choice_column(RISK.field, RISK.label, names, own_choices=True)
        ask(
            self.context,
            _("Earlier years"),
            [risk if one is RISK else one for one in PAST_YEARS.columns],
            lambda **typed: enter_past_year(self.office, PAST_YEARS.record_from(typed)),
            asdict(seen) if seen else None,
            intro=_("The finally adjusted premium and the claims, without War and SRCC."),
            locked=("risk", "year") if seen else (),
        )

    def _withdraw(self, seen: NamedPastYear) -> None:
        def withdraw() -> None:
            self.context.run(
                _("Withdraw"), lambda progress: withdraw_row(self.office, PAST_YEARS, seen)
            )

        confirm(
            self, _("Withdraw this year? Issued policies do not change."), _("Withdraw"), withdraw
        )

    def _choose(self) -> None:
        kinds = f"{_('Earlier years')} ({' '.join(f'*{suffix}' for suffix in SUFFIXES)})"
        if files := file_dialogs.files_to_open(self, _("Earlier years"), kinds):
            self._files = files
            self.ways.start([])
            self._import()

    def _import(self) -> None:
        files, way = self._files, self.ways.way
        self.banner.say("")
        self.context.run(
            _("Reading {file}", file=files[0].name),
            lambda progress: read_past_years(*files, mark=way.mark, encoding=way.encoding),
            self._store,
        )

    def _store(self, reading: ParsedImport) -> None:
        def stored(counts: tuple[int, int]) -> None:
            added, changed = counts
            outcome = [
                ngettext("{count} year was added.", "{count} years were added.", added),
                ngettext("{count} year was changed.", "{count} years were changed.", changed),
            ]
            self.banner.say("\n".join([" ".join(outcome), *reading.notices[:6]]))
            self.ways.hide()

        def refused(error: BaseException) -> None:
            self.banner.say(doubts_text(reading), "warning")
            self.ways.setVisible(bool(doubts_text(reading)) or any(self.ways.way))
            self.context.report(error)

        self.context.run(
            _("Saving"), lambda progress: import_past_years(self.office, reading), stored, refused
        )
