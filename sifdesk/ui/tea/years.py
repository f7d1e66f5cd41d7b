"""The years before the desk was used, typed or imported."""

from dataclasses import asdict
from functools import partial

from sifdesk.language import _, ngettext
from sifdesk.language.rupees_india import indian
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
    preview_past_years,
)
from sifdesk.sheets.read.tea_years import read_past_years
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.widgets import Banner, confirm
from sifdesk.ui.reading.import_dialog import ImportDialog, choose_spreadsheets
from sifdesk.ui.reading.review import FileKind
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
        self.banner = Banner()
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
            intro=_(
                "Enter the premium after its final adjustment, and the claims, leaving out War "
                "and SRCC."
            ),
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
        office, title = self.office, _("Earlier years")
        if paths := choose_spreadsheets(self.context, title):
            kind = FileKind(
                [PAST_YEARS],
                read_past_years,
                lambda reading, progress: preview_past_years(office, reading),
            )
            dialog = ImportDialog(
                self.context, title, kind, paths, partial(import_past_years, office)
            )
            dialog.saved.connect(lambda counts: self._stored(*counts))
            dialog.open()

    def _stored(self, added: int, changed: int) -> None:
        outcome = (
            ngettext("{count} year was added.", "{count} years were added.", added),
            ngettext("{count} year was changed.", "{count} years were changed.", changed),
        )
        self.banner.say(" ".join(outcome))
