"""Requests to the Syndicate, and its remittances with what does not match."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Cents
from sifdesk.letters.compose import Addressee
from sifdesk.letters.kinds.money import SYNDICATE, request_letter
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    optional,
    text_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.office.money import collections, remittances, statements
from sifdesk.office.money.balances import rs
from sifdesk.office.money.entry_lists import EntrySummary, money_received
from sifdesk.office.money.remittances import Mismatch
from sifdesk.sheets.write.money import write_request
from sifdesk.store.tables.money import EntryKind
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, money
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row
from sifdesk.ui.money import fields
from sifdesk.ui.money.headings import account_and_name, stored_text
from sifdesk.ui.money.remittance import RemittanceImport
from sifdesk.ui.money.sources import show_entry

_ADDRESSEE = (
    text_column("name", N_("Addressed to")),
    optional(text_column("address", N_("Address"))),
)


class CollectingPage(Screen):
    """The page that asks the Syndicate for premiums, and lists the money that has come in."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._imported = False  # so that the new remittance is the one shown
        self.what, self._summary = combo_box(_("What to collect")), label()
        self.what.activated.connect(self._summary.clear)  # its sum is another year's
        self.what.activated.connect(lambda: self._show_total())
        top = row(
            self.what,
            self._summary,
            self.button_for(Right.ISSUE_LETTERS, _("Request letter…"), self._letter),
            button(_("Request spreadsheet…"), self._sheet),
            self.button_for(Right.KEEP_LEDGER, _("Import a remittance…"), self._import, "primary"),
        )
        top.setStretchFactor(self._summary, 1)
        headings = [
            Heading("number", _("Entry"), right=True),
            day("day", _("Date")),
            stored_text("description", _("Particulars")),
            Heading("payer", _("Paid in by"), stretch=True),
            money("amount", _("Amount")),
            Heading("authority", _("Reference"), stretch=True),
            Heading("reversed", _("State"), lambda undone: _("Reversed") if undone else ""),
        ]
        empty = _(
            "Nothing has come in yet. Send the request, then import the Syndicate's remittance."
        )
        self.table = Table(context, _("Remittances and receipts"), headings, empty, of=EntrySummary)
        self.table.opened.connect(lambda entry: show_entry(context, entry.number))
        self.table.selected.connect(self._show_mismatches)
        headings = [
            Heading("fault", _("Difference")),
            Heading("row", _("Row"), lambda number: str(number) if number > 0 else "", right=True),
            *account_and_name("name"),
            money("owed", _("Owed")),
            money("amount", _("Remitted")),
        ]
        self.mismatches = Table(context, _("What does not match"), headings, of=Mismatch)
        self.mismatches.opened.connect(self._match)
        finding = row(
            self.table.filter_box(),
            STRETCH,
            button(_("Export…"), self.table.export),
            button(_("Open the entry"), self.table.open_current),
        )
        tools = row(
            label(_("What does not match"), "heading", wrap=False),
            STRETCH,
            self.button_for(
                Right.KEEP_LEDGER, _("Match to an insured…"), self.mismatches.open_current
            ),
            button(_("Export…"), self.mismatches.export),
        )
        below, panes = QWidget(), QSplitter(Qt.Orientation.Vertical)
        below.setLayout(column(tools, self.mismatches))
        panes.addWidget(self.table)
        panes.addWidget(below)
        self.setLayout(column(top, finding, panes))

    @property
    def _year(self) -> int | None:
        return self.what.currentData() or None

    def refresh(self) -> None:
        charged = partial(statements.years_charged, self.office)
        self.context.load(self.what, charged, self._show_years)
        self.context.load(self.table, lambda: money_received(self.office), self._show)

    def _show_years(self, years: list[int]) -> None:
        chosen = self.what.currentData()
        self.what.clear()
        for year in years:
            self.what.addItem(_("Premiums of crop year {year}", year=year), year)
        self.what.addItem(_("Deductions for all that is owed (s44)"), 0)
        self.what.setCurrentIndex(max(self.what.findData(chosen), 0) if chosen is not None else 0)
        self._show_total()

    def _show(self, entries: Sequence[EntrySummary]) -> None:
        self.table.show_rows(entries)
        if self._imported or not self.table.current:
            self._imported = False
            self.table.selectRow(0)

    def _show_total(self) -> None:
        def say(totals: tuple[Cents, int]) -> None:
            total, accounts = totals
            self._summary.setText(
                ngettext(
                    "{count} account owes {amount}.",
                    "{count} accounts owe {amount}.",
                    accounts,
                    amount=rs(total),
                )
            )

        year = self._year
        self.context.load(self, lambda: collections.request_totals(self.office, year), say)

    def _show_mismatches(self, entry: EntrySummary | None) -> None:
        is_remittance = entry and entry.kind == EntryKind.REMITTANCE and not entry.reversed
        self.mismatches.empty = (
            _("Every row matches what was owed.")
            if is_remittance
            else _("Choose a remittance to see what does not match.")
        )
        self.mismatches.show_rows(
            lambda: (
                remittances.mismatches(self.office, entry.number) if entry and is_remittance else []
            )
        )

    def _letter(self) -> None:
        office, year, title = self.office, self._year, self.what.currentText()
        code = current().code

        def addressed(
            name: str, address: str | None, account: str | None = None
        ) -> tuple[Addressee, str | None]:
            return Addressee(name, address or "", code), account

        def show(answers: tuple[Addressee, str | None]) -> None:
            to, account = answers
            request = partial(collections.request_to_syndicate, office, year, account)
            show_letters(self.context, title, lambda: [request_letter(office, request(), to)])

        # A co-operative society is not to be sent the debts of the whole island.
        asked = _ADDRESSEE if year else (*_ADDRESSEE, fields.ONLY_INSURED)
        given = {"name": _(SYNDICATE)}
        ask(self.context, title, asked, addressed, given, verb=_("Preview")).saved.connect(show)

    def _sheet(self) -> None:
        year = self._year
        save_sheet(
            self.context,
            f"request-{year or 's44'}.xlsx",
            lambda path: write_request(collections.request_to_syndicate(self.office, year), path),
        )

    def _import(self) -> None:
        RemittanceImport(
            self.context, self.what.currentText(), self._year, self._show_newest
        ).start()

    def _show_newest(self) -> None:
        self._imported = True
        self.refresh()

    def _match(self, found: Mismatch) -> None:
        if found.matched:
            self.context.go("money", "insureds", found.account)
        elif self.context.may(Right.KEEP_LEDGER):
            ask(
                self.context,
                _("Match to an insured"),
                [collections.ACCOUNT],
                lambda account: remittances.match_row(
                    self.office, found.number, found.row, account, today()
                ),
                intro=f"{found.account} · {found.name} · {current().rupees(found.amount)}",
            )
