"""Requests to the Syndicate, and its remittances with what does not match."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.letters.compose import Addressee
from sifdesk.letters.kinds.money import SYNDICATE, request_letter
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.office.money import collections, remittances, statements
from sifdesk.office.money.balances import rs
from sifdesk.sheets.write.money import write_request
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row
from sifdesk.ui.money import parts
from sifdesk.ui.money.remittance import RemittanceImport
from sifdesk.ui.money.sources import show_entry

_ADDRESSEE = (
    Column("name", N_("Addressed to"), Kind.TEXT),
    Column("address", N_("Address"), Kind.TEXT, optional=True),
)


class CollectingPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._imported = False  # so that the new remittance is the one shown
        self.what, self._says = combo_box(_("What to collect")), label()
        self.what.activated.connect(self._says.clear)  # its sum is another year's
        self.what.activated.connect(lambda: self._count())
        top = row(
            self.what,
            self._says,
            self.button_for(Right.ISSUE_LETTERS, _("Request letter…"), self._letter),
            button(_("Request spreadsheet…"), self._sheet),
            self.button_for(Right.KEEP_LEDGER, _("Import a remittance…"), self._import, "primary"),
        )
        top.setStretchFactor(self._says, 1)
        headings = [
            Heading("number", _("Entry"), right=True),
            day("day", _("Date")),
            parts.stored_text("description", _("Particulars")),
            Heading("payer", _("Paid in by"), stretch=True),
            parts.money("amount", _("Amount")),
            Heading("authority", _("Reference"), stretch=True),
            Heading("reversed", _("State"), lambda undone: _("Reversed") if undone else ""),
        ]
        empty = _(
            "Nothing has come in yet. Send the request, then import the Syndicate's remittance."
        )
        self.table = Table(context, _("Remittances and receipts"), headings, empty)
        self.table.opened.connect(lambda entry: show_entry(context, entry["number"]))
        self.table.selected.connect(self._show_mismatches)
        headings = [
            Heading("fault", _("Difference")),
            Heading("row", _("Row"), lambda number: str(number) if number > 0 else "", right=True),
            *parts.account_and_name("name"),
            parts.money("owed", _("Owed")),
            parts.money("amount", _("Remitted")),
        ]
        self.mismatches = Table(context, _("What does not match"), headings)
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
        chosen = self.what.currentData()
        self.what.clear()
        for year in statements.years_charged(self.office):
            self.what.addItem(_("Premiums of crop year {year}", year=year), year)
        self.what.addItem(_("Deductions for all that is owed (s44)"), 0)
        self.what.setCurrentIndex(max(self.what.findData(chosen), 0) if chosen is not None else 0)
        self._count()
        self.context.load(self.table, lambda: statements.money_in(self.office), self._show)

    def _show(self, entries: Sequence[Record]) -> None:
        self.table.show_rows(entries)
        if self._imported or not self.table.current:
            self._imported = False
            self.table.selectRow(0)

    def _count(self) -> None:
        def say(request: tuple[int, int]) -> None:
            total, count = rs(request[0]), current().number(request[1])
            self._says.setText(_("Owed: {amount}. Accounts: {count}.", amount=total, count=count))

        year = self._year
        self.context.load(self, lambda: collections.to_be_requested(self.office, year), say)

    def _show_mismatches(self, entry: Record | None) -> None:
        stands = entry and entry["kind"] == "remittance" and not entry["reversed"]
        rows = remittances.mismatches(self.office, entry["number"]) if entry and stands else []
        self.mismatches.empty = (
            _("Every row matches what was owed.")
            if stands
            else _("Choose a remittance to see what does not match.")
        )
        self.mismatches.show_rows(rows)

    def _letter(self) -> None:
        office, year, title = self.office, self._year, self.what.currentText()

        def show(values: Record) -> None:
            to = Addressee(values["name"], values["address"] or "", current().code)
            request = partial(collections.request_to_syndicate, office, year, values.get("account"))
            show_letters(self.context, title, lambda: [request_letter(office, request(), to)])

        # A co-operative society is not to be sent the debts of the whole island.
        asked = _ADDRESSEE if year else (*_ADDRESSEE, parts.ONLY_INSURED)
        given = {"name": _(SYNDICATE)}
        parts.ask(self.context, title, asked, dict, given, verb=_("Preview")).saved.connect(show)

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

    def _match(self, found: Record) -> None:
        if found["matched"]:
            self.context.go("money", "insureds", found["account"])
        elif self.office.may(Right.KEEP_LEDGER):
            place = found["number"], found["row"]
            parts.ask(
                self.context,
                _("Match to an insured"),
                [collections.ACCOUNT],
                lambda values: remittances.match_row(
                    self.office, *place, values["account"], today()
                ),
                intro=f"{found['account']} · {found['name']} · {current().rupees(found['amount'])}",
            )
