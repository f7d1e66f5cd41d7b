"""The trial balance, each fund's statement, and manual entries."""

from dataclasses import replace
from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import BANK, FUNDS, IN_CREDIT, INSUREDS, LEDGER_ACCOUNTS
from sifdesk.law.quantities import Measure
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    choice_column,
    number_column,
    optional,
    text_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.office.money import statements
from sifdesk.office.money.manual_entries import MOVEMENTS, make_entry
from sifdesk.office.money.statements import TrialBalanceLine
from sifdesk.sheets.write.money import write_ledger
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import money, named
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row
from sifdesk.ui.money import fields
from sifdesk.ui.money.sources import StatementTable, TableDialog
from sifdesk.ui.money.waiting import tell_if_waiting

_TOTAL = "total"  # in place of a ledger account, on the last row
_ENTRY = (
    choice_column("movement", N_("Entry"), {key: one.label for key, one in MOVEMENTS.items()}),
    optional(choice_column("fund", N_("Fund"), {f: LEDGER_ACCOUNTS[f] for f in FUNDS})),
    optional(fields.YEAR),
    optional(
        number_column(
            "liabilities",
            N_("Liabilities, on the actuary's advice"),
            Measure.RUPEES,
            highest=fields.MOST_CENTS,
        )
    ),
    fields.AMOUNT,
    fields.DAY,
    text_column("authority", N_("Authority or voucher")),
)


class LedgerStatement(TableDialog):
    """The statement of one ledger account, which keeps up with new entries while it is open."""

    def __init__(self, context: AppContext, name: str) -> None:
        self._context, self._name = context, name
        self._sign = -1 if name in IN_CREDIT else 1
        side = N_("The balance is the amount that the fund holds.")
        self._lines = StatementTable(context, _("Nothing has been posted."))
        about = _(side) if self._sign < 0 else _("The balance is its debits less its credits.")
        super().__init__(context, _(LEDGER_ACCOUNTS[name]), about, self._lines)
        self.tools.insertWidget(0, button(_("Open the entry"), self._lines.open_current))
        self.resize(940, 480)
        context.changed.connect(self._read)
        self._read()
        self._lines.selectRow(self._lines.rows.rowCount() - 1)

    def _read(self) -> None:
        self._lines.show_lines(statements.statement(self._context.office, self._name), self._sign)


class LedgerPage(Screen):
    """The page of the trial balance."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        names = {**LEDGER_ACCOUNTS, _TOTAL: N_("Total")}
        name = named("ledger_account", _("Ledger account"), names)
        self.trial = Table(
            context,
            _("Trial balance"),
            [name, money("debit", _("Debit")), money("credit", _("Credit"))],
            of=TrialBalanceLine,
            bold=lambda line: line.ledger_account == _TOTAL,
            sortable=False,
        )
        self.trial.opened.connect(self._open)
        tools = row(
            label(_("Trial balance"), "heading", wrap=False),
            STRETCH,
            button(_("Export…"), self.trial.export),
            button(_("Export the ledger…"), self._export),
            button(_("Open the statement"), self.trial.open_current),
            self.button_for(
                Right.KEEP_LEDGER, _("Transfer or other entry…"), self._enter, "primary"
            ),
        )
        self.setLayout(column(tools, self.trial))

    def refresh(self) -> None:
        self.context.load(self, lambda: statements.trial_balance(self.office), self._show)

    def _show(self, rows: list[TrialBalanceLine]) -> None:
        debits, credits = sum(one.debit or 0 for one in rows), sum(one.credit or 0 for one in rows)
        self.trial.show_rows([*rows, TrialBalanceLine(_TOTAL, debits, credits)])
        if not self.trial.current:
            self.trial.selectRow(0)

    def _open(self, chosen: TrialBalanceLine) -> None:
        name = chosen.ledger_account
        if name == INSUREDS:
            self.context.go("money", "insureds")
        elif name in LEDGER_ACCOUNTS:
            LedgerStatement(self.context, name).show()

    def _enter(self) -> None:
        title = _("Transfer or other entry")
        given = {"day": today(), "crop_year": statements.latest_year(self.office)}
        accounts = list(map(optional, fields.board_account(self.office)))
        accounts += [replace(x, name="to_account", label=N_("Paid into")) for x in accounts]
        columns = [*_ENTRY, *accounts]
        dialog = ask(self.context, title, columns, partial(make_entry, self.office), given)
        dialog.saved.connect(partial(tell_if_waiting, self.context))
        form = dialog.form

        def show_what_it_needs() -> None:
            movement = MOVEMENTS.get(form.read()[0].get("movement", ""))
            form.hide_field("fund", hidden=not (movement and movement.funds))
            for name in ("crop_year", "liabilities"):
                form.hide_field(name, hidden=not (movement and movement.asks == name))
            if accounts:
                is_banked = movement and BANK in (movement.debit, movement.credit)
                form.hide_field("board_account", hidden=not is_banked)
                form.hide_field(
                    "to_account", hidden=not (movement and movement.asks == "to_account")
                )

        form.fields["movement"].on_change(show_what_it_needs)
        show_what_it_needs()

    def _export(self) -> None:
        save_sheet(
            self.context, "ledger.csv", lambda path: write_ledger(self.office, path), "CSV (*.csv)"
        )
