"""The four statements. Each figure opens into the entries behind it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QTabBar

from sifdesk.language import _, current
from sifdesk.law.money.accounts import INSUREDS
from sifdesk.office.accounts import statements
from sifdesk.office.accounts.periods import Period, financial_years, period_of
from sifdesk.office.accounts.sources import Source, sources_of
from sifdesk.office.accounts.statements import FUND_NAMES, TITLES, Accounts, Figure, Statement
from sifdesk.office.core.columns import optional
from sifdesk.ui.accounts import fields
from sifdesk.ui.accounts.reports import show_statement
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, money
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import (
    STRETCH,
    button,
    card,
    column,
    combo_box,
    label,
    message_box,
    row,
)
from sifdesk.ui.money.sources import TableDialog, show_entry

_YEAR_BEFORE = 2  # its column


class StatementsPage(Screen):
    """The page of the financial statements."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._periods: list[Period] = []
        self._accounts: Accounts | None = None
        self.period, self.fund = combo_box(_("Financial year")), combo_box(_("Fund"))
        for key, name in FUND_NAMES.items():
            self.fund.addItem(_(name), key)
        self.statement = QTabBar(expanding=False)
        for one in Statement:
            self.statement.addTab(_(TITLES[one]))
        self._cards = [
            (label("", "muted"), label("", "figure"), label("", "muted")) for _n in "123"
        ]
        self._standing = label("", "muted")
        headings = [
            Heading("row.label", _("Particulars"), stretch=True),
            _amount("now", _("This period (Rs)")),
            _amount("before", _("The year before (Rs)")),
        ]
        self.table = Table(
            context,
            _("Financial statements"),
            headings,
            _("Reading the books"),
            of=Figure,
            bold=lambda figure: figure.row.is_total or figure.now is None,
            sortable=False,
        )
        self.table.opened.connect(self._open)
        self.period.currentIndexChanged.connect(lambda: self.refresh())
        self.fund.currentIndexChanged.connect(lambda: self._fill())
        self.statement.currentChanged.connect(lambda: self._fill())
        tools = row(
            self.period,
            button(_("Other dates…"), self._ask_for_dates),
            self.fund,
            STRETCH,
            button(_("Auditor's pack…"), self._save_pack),
            button(_("Save as PDF and workbook…"), self._save, "primary"),
        )
        cards = row(*(card(column(*labels, margin=8, spacing=0)) for labels in self._cards))
        foot = row(self._standing, button(_("Show working"), self.table.open_current))
        foot.setStretch(0, 1)
        body = column(self.statement, self.table, spacing=0)
        self.setLayout(column(tools, cards, body, foot))

    def refresh(self) -> None:
        chosen = self._periods[self.period.currentIndex()] if self._periods else None

        def read() -> tuple[list[Period], Accounts]:
            years = financial_years(self.office)
            return years, statements.accounts_for(self.office, chosen or years[0])

        self.context.load(self, read, lambda found: self._show(*found))

    def _show(self, years: list[Period], accounts: Accounts) -> None:
        self._accounts = accounts
        self._offer(years, accounts.period)
        self._fill()

    def _offer(self, periods: list[Period], chosen: Period) -> None:
        self._periods = periods if chosen in periods else [chosen, *periods]
        self.period.blockSignals(True)
        self.period.clear()
        self.period.addItems([one.title for one in self._periods])
        self.period.setCurrentIndex(self._periods.index(chosen))
        self.period.blockSignals(False)

    def _fill(self) -> None:
        if not (accounts := self._accounts):
            return
        fund, shown = self.fund.currentData(), statements.in_brackets
        for (name, figure, note), one in zip(self._cards, accounts.headlines(fund), strict=True):
            name.setText(one.row.label)
            figure.setText(f"Rs\N{NO-BREAK SPACE}{shown(one.now or 0)}")
            note.setText(_("The year before: {amount}", amount=shown(one.before or 0)))
        self._standing.setText(accounts.standing)
        self.table.show_rows(accounts.figures(list(Statement)[self.statement.currentIndex()], fund))

    def _ask_for_dates(self) -> None:
        def choose(period: Period) -> None:
            self._offer(self._periods, period)
            self.refresh()

        intro = _("Leave the first day empty for the twelve months up to the last day.")
        columns = [optional(fields.FIRST), fields.LAST]
        form = ask(self.context, _("Other dates"), columns, period_of, intro=intro, verb=_("Show"))
        form.saved.connect(choose)

    def _open(self, figure: Figure) -> None:
        if not (accounts := self._accounts) or not figure.row.terms:
            return
        is_before = self.table.currentIndex().column() == _YEAR_BEFORE
        period = accounts.period.before if is_before else accounts.period
        fund = self.fund.currentData()
        about = f"{_(FUND_NAMES[fund])} · {period.title}"
        read = partial(sources_of, self.office, accounts, figure.row, fund, period)
        self.context.load(self, read, partial(self._show_sources, figure.row.label, about), "open")

    def _show_sources(self, title: str, about: str, sources: list[Source]) -> None:
        headings = [
            day("day", _("Date")),
            Heading("number", _("Entry"), right=True),
            Heading("text", _("Particulars"), stretch=True),
            Heading("authority", _("Authority")),
            money("amount", _("Amount")),
        ]
        table = Table(self.context, title, headings, _("Nothing has been posted."), of=Source)
        table.show_rows(sources)
        table.opened.connect(self._open_source)
        total = current().rupees(sum(one.amount for one in sources), always_cents=True)
        about = f"{about} · {_('Total: {amount}', amount=total)}"
        dialog = TableDialog(self.context, title, about, table)
        dialog.tools.insertWidget(0, table.filter_box())
        dialog.tools.insertWidget(2, button(_("Open the postings"), table.open_current))
        dialog.resize(980, 500)
        dialog.show()

    def _open_source(self, source: Source) -> None:
        if source.number:
            show_entry(self.context, source.number)
        else:
            show_statement(self.context, source.text, source.day, INSUREDS, source.account)

    def _save(self) -> None:
        from sifdesk.year_end import write_statements

        title, accounts = _("Save the financial statements"), self._accounts
        if accounts and (folder := file_dialogs.folder(self, title)):
            folder /= f"statements-{accounts.period.last}"
            self.context.run(
                title,
                lambda progress: write_statements(
                    self.office, statements.accounts_for(self.office, accounts.period), folder
                ),
                partial(self._saved, folder),
            )

    def _save_pack(self) -> None:
        from sifdesk.year_end import write_auditors_pack

        if self._accounts:
            title, period = _("Writing the auditor's pack"), self._accounts.period
            name = f"auditors-pack-{period.last}.zip"
            if path := file_dialogs.file_to_save(self, _("Auditor's pack"), name, "ZIP (*.zip)"):
                write = partial(write_auditors_pack, self.office, period, path)
                self.context.run(title, write, partial(self._saved, path))

    def _saved(self, path: Path, warnings: list[str]) -> None:
        self.context.tell(_("Saved as {file}", file=str(path)))
        if warnings:
            message_box(self, "\n".join(warnings), QMessageBox.Icon.Warning).open()


def _amount(field: str, title: str) -> Heading:
    return replace(money(field, title), show=statements.in_brackets)
