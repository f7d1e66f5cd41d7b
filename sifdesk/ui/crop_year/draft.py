"""The fourth step: drafting the assessment, and looking through it."""

from pathlib import Path

from PySide6.QtWidgets import QTableView, QTabWidget, QWidget

from sifdesk.language import _, current, ngettext
from sifdesk.law.assessment import HEAD_NAMES, UnitResult
from sifdesk.law.quantities import Measure
from sifdesk.law.records import CLASS_NAMES, UnitKey
from sifdesk.letters.kinds.brief_file import write_brief
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.stored import Year
from sifdesk.office.core.paging import assessed_listing, with_account_name
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import YearStatus
from sifdesk.sheets.write.books import write_results
from sifdesk.store.tables.assessment import AssessedAccount
from sifdesk.ui.crop_year.step import MissingTable, StepPage
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.amounts import amount_headings, head_at
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure, named
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, card, column, label, row
from sifdesk.ui.kit.working import show_unit_working, show_working


def start_assessing(context: AppContext, crop_year: int) -> None:
    def done(year: Year) -> None:
        count = len(year.open_checks)
        checks = ngettext("{count} check is open.", "{count} checks are open.", count)
        context.tell(
            f"{_('The draft assessment is ready.')} {checks if count else _('No check is open.')}"
        )

    title = _("Assessing {year}", year=crop_year)
    context.run(title, lambda progress: assess(context.office, crop_year, progress), done)


class Totals(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figures = [label("", "figure", wrap=False) for _head in HEAD_NAMES]
        cards = (
            card(column(label(heading.title, "muted", wrap=False), shown, margin=8, spacing=0))
            for heading, shown in zip(amount_headings(), self.figures, strict=True)
        )
        self.setLayout(row(*cards, spacing=6))

    def show_year(self, year: Year | None) -> None:
        self.setVisible(year is not None)
        for shown, total in zip(self.figures, year.totals if year else (), strict=False):
            shown.setText(current().rupees(total, always_cents=True))


class DraftPage(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._crop_year = 0
        self._year: Year | None = None
        self.assess_button = self.button_for(
            Right.ASSESS, "", lambda: start_assessing(context, self._crop_year), "primary"
        )
        self.save_button = button(_("Save the results…"), self._save)
        self.missing, self.totals = MissingTable(context), Totals()
        empty = _("The amounts appear here once the year is assessed.")
        names = [Heading("account", _("Account")), Heading("account_name", _("Name"), stretch=True)]
        self.accounts = Table(
            context,
            _("Accounts"),
            [*names, *amount_headings()],
            empty,
            of=with_account_name(AssessedAccount),
        )
        self.accounts.setSelectionBehavior(QTableView.SelectionBehavior.SelectItems)
        self.accounts.opened.connect(self._show_working)
        self.units = Table(context, _("Units"), _unit_headings(), empty, of=UnitResult)
        self.units.opened.connect(self._show_unit_working)
        tabs = QTabWidget()
        for table in (self.accounts, self.units):
            page = QWidget()
            export = button(_("Export…"), table.export)
            working = button(_("Show working"), table.open_current)
            tools = row(table.filter_box(), STRETCH, export, working)
            page.setLayout(column(tools, table))
            tabs.addTab(page, table.accessibleName())
        top = row(self.banner, self.save_button, self.assess_button)
        top.setStretchFactor(self.banner, 1)
        self.setLayout(column(top, self.missing, self.totals, tabs))

    def show_status(self, status: YearStatus) -> None:
        self._crop_year, self._year = status.crop_year, status.year
        year = status.year
        if status.missing:
            self.banner.say(_("The year cannot be assessed without the figures below."), "warning")
        elif year is None:
            self.banner.say(
                _("All the figures needed are in. You can assess the year again at any time.")
            )
        elif status.changed:
            way = _("To correct it, go to step 6, Approval.") if year.draft.approved else ""
            self.banner.say(f"{year.draft.change_warning} {way}".strip(), "warning")
        else:
            self.banner.say(year.draft.title)
        self.assess_button.setText(_("Assess again") if year else _("Assess"))
        self.assess_button.setVisible(not status.approved)
        self.assess_button.setEnabled(not status.missing)
        self.save_button.setVisible(year is not None)
        self.missing.show_missing(status.missing)
        self.totals.show_year(year)
        self.accounts.show_rows(assessed_listing(self.office, year.draft.key) if year else [])
        self.units.show_rows(year.units if year else [])

    def _show_working(self, account: AssessedAccount) -> None:
        if self._year:
            show_working(self.context, self._year.draft, account.account, head_at(self.accounts))

    def _show_unit_working(self, unit: UnitResult) -> None:
        if self._year:
            key = UnitKey(unit.enlarged_area, unit.insured_class, unit.account)
            show_unit_working(self.context, self._year.draft, key)

    def _save(self) -> None:
        year = self._year
        if year and (folder := file_dialogs.folder(self, _("Save the results in"))):
            self.context.run(
                _("Saving the results"),
                lambda progress: self._write(year, folder),
                lambda done: self.context.tell(
                    _("The results are in {folder}", folder=str(folder))
                ),
            )

    def _write(self, year: Year, folder: Path) -> None:
        write_results(self.office, year, folder)
        write_brief(self.office, year, folder)


def _unit_headings() -> list[Heading]:
    return [
        Heading("enlarged_area", _("Area")),
        named("insured_class", _("Class"), CLASS_NAMES),
        Heading("account", _("Account")),
        figure("ranking", _("Ranking"), Measure.RANKING),
        Heading("normal_years", _("Normal years")),
        figure("insurable_sugar", _("Insurable"), Measure.TONNES),
        figure("sugar_accrued", _("Accrued"), Measure.TONNES),
        figure("general_premium", _("General premium"), Measure.RUPEES),
        figure("compensation", _("Compensation"), Measure.RUPEES),
    ]
