"""The trial balance, each fund's statement, and plain entries."""

from dataclasses import replace

from PySide6.QtWidgets import QSplitter

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import BORROWINGS, FUNDS, INSUREDS, LEDGER_ACCOUNTS
from sifdesk.office.money import statements
from sifdesk.office.money.entries import MOVEMENTS, make_entry
from sifdesk.office.rights import Right
from sifdesk.sheets.money import write_ledger
from sifdesk.store.rows import Record
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row
from sifdesk.ui.money import parts
from sifdesk.ui.money.sources import StatementTable

_ENTRY = (
    parts.choice("movement", N_("Entry"), {key: one.label for key, one in MOVEMENTS.items()}),
    parts.optional(parts.choice("fund", N_("Fund"), {f: LEDGER_ACCOUNTS[f] for f in FUNDS})),
    parts.optional(parts.YEAR),
    parts.rupees("liabilities", N_("Liabilities, on the actuary's advice"), optional=True),
    parts.AMOUNT,
    parts.DAY,
    replace(parts.AUTHORITY, label=N_("Authority or voucher")),
)


class LedgerPage(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        names = {**LEDGER_ACCOUNTS, "total": N_("Total")}
        name = parts.named("ledger_account", _("Trial balance"), names, stretch=True)
        self.trial = Table(
            desk, _("Trial balance"), [name, *parts.debit_and_credit()], sortable=False, wrap=True
        )
        self.statement = StatementTable(desk, "", brief=True)
        self.trial.selected.connect(self._show_statement)
        panes = QSplitter()
        panes.addWidget(self.trial)
        panes.addWidget(self.statement)
        panes.setSizes([530, 640])
        tools = row(
            self.button_for(
                Right.KEEP_LEDGER, _("Transfer or other entry…"), self._enter, "primary"
            ),
            button(_("Open the entry"), self.statement.open_current),
            STRETCH,
            button(_("Export the trial balance…"), self.trial.export),
            button(_("Export the statement…"), self.statement.export),
            button(_("Export the ledger…"), self._export),
        )
        self.setLayout(column(tools, panes))

    def refresh(self) -> None:
        self.desk.load(self, lambda: statements.trial_balance(self.office), self._show)

    def _show(self, rows: list[Record]) -> None:
        totals = {side: sum(one[side] or 0 for one in rows) for side in ("debit", "credit")}
        self.trial.show_rows([*rows, {"ledger_account": "total", "bold": True, **totals}])
        if not self.trial.current:
            self.trial.selectRow(0)

    def _show_statement(self, chosen: Record | None) -> None:
        name = chosen["ledger_account"] if chosen else ""
        self.statement.empty = (
            _("Each insured's statement is under Balances.")
            if name == INSUREDS
            else _("Nothing has been posted.")
        )
        sign = -1 if name in (*FUNDS, BORROWINGS) else 1  # these stand in credit
        self.statement.show_lines(statements.statement(self.office, name), sign)

    def _enter(self) -> None:
        title = _("Transfer or other entry")
        form = parts.ask(
            self.desk, title, _ENTRY, lambda values: make_entry(self.office, **values)
        ).form

        def show_what_it_needs() -> None:
            how = MOVEMENTS.get(form.read()[0].get("movement", ""))
            form.hide_field("fund", hidden=not (how and how.funds))
            for name in ("crop_year", "liabilities"):
                form.hide_field(name, hidden=not (how and how.asks == name))

        form.fields["movement"].on_change(show_what_it_needs)
        show_what_it_needs()

    def _export(self) -> None:
        parts.save_sheet(
            self.desk, "ledger.csv", lambda path: write_ledger(self.office, path), "CSV (*.csv)"
        )
