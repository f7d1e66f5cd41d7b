"""Each insured's balance and statement, receipts at the counter, and debts by age."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import CHARGES, COMPENSATION, HEADS
from sifdesk.law.quantities import Cents
from sifdesk.letters.kinds.money import statement_of_account
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    choice_column,
    optional,
    text_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.office.money import aged_debts, statements
from sifdesk.office.money.aged_debts import AgedDebt
from sifdesk.office.money.balances import rs
from sifdesk.office.money.collections import ACCOUNT, owed_by, take_receipt
from sifdesk.office.money.merged_accounts import balances_on_merged_accounts, carry_merged_balances
from sifdesk.office.money.statements import InsuredBalance
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import TextField
from sifdesk.ui.kit.models import Heading, money
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row
from sifdesk.ui.money import fields
from sifdesk.ui.money.headings import account_and_name, debts_headings
from sifdesk.ui.money.sources import StatementTable, show_receipt

_RECEIPT = (
    ACCOUNT,
    fields.AMOUNT,
    optional(
        choice_column("head", N_("Only for"), {h: HEADS[h] for h in (*CHARGES, COMPENSATION)})
    ),
    fields.DAY,
    optional(text_column("reference", N_("Cash, cheque or transfer"))),
)


def _balance_heading(title: str, sign: int) -> Heading:
    """Return a column that shows the balance only when it has this sign."""
    heading = money("balance", title)

    def on_this_side(word: Callable[[Cents], str]) -> Callable[[Cents], str]:
        return lambda balance: word(abs(balance)) if balance * sign > 0 else ""

    return replace(
        heading, show=on_this_side(heading.show), write=on_this_side(heading.write or str)
    )


def ask_for_receipt(context: AppContext, account: str | None) -> None:
    """Open the form that receives a payment, with what the insured owes filled in."""
    dialog = ask(
        context,
        _("Receive a payment"),
        _RECEIPT,
        partial(take_receipt, context.office),
        {"account": account, "day": today()},
        intro=_(
            "The payment settles the oldest debts first. Anything left over stays on the account."
        ),
    )
    dialog.saved.connect(lambda number: show_receipt(context, number))
    form, offered = dialog.form, None

    def offer_the_debt() -> None:
        """Fill in what the named insured owes, unless the clerk has typed an amount."""
        nonlocal offered
        values = form.read()[0]
        if values.get("amount") == offered:
            named = values.get("account")
            offered = (named and owed_by(context.office, named)) or None
            form.set({"amount": offered})

    form.fields["account"].on_change(offer_the_debt)
    offer_the_debt()
    if isinstance(amount := form.fields["amount"], TextField):
        amount.widget.selectAll()  # so that typing replaces it


class InsuredsPage(Screen):
    """The page of every insured's balance, with the chosen insured's statement below."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        owing = (
            _balance_heading(_("Owes the Board"), 1),
            _balance_heading(_("Owed by the Board"), -1),
        )
        headings = [*account_and_name("name"), *owing]
        self.table = Table(
            context,
            _("Balances"),
            headings,
            _("Import the Board's books to begin."),
            of=InsuredBalance,
        )
        empty = _("Choose an insured. Their amounts appear here once a crop year is approved.")
        self.statement = StatementTable(context, empty)
        self._shown_account = ""
        self.search, self._summary = (
            self.table.filter_box(_("Name or account")),
            label("", "heading"),
        )
        self.table.selected.connect(self._show_statement)
        self.table.opened.connect(lambda: self.statement.setFocus())
        self._carry = self.button_for(
            Right.KEEP_LEDGER, _("Carry over merged balances"), self._carry_balances
        )
        receipt = self.button_for(
            Right.TAKE_RECEIPTS, _("Receive a payment…"), self._take_receipt, "primary"
        )
        printing = self.on_current(self.table, self._print)
        tools = row(
            self._summary,
            button(_("Show working"), self.statement.open_current),
            self.button_for(Right.ISSUE_LETTERS, _("Statement of account…"), printing),
        )
        tools.setStretchFactor(self._summary, 1)
        below, panes = QWidget(), QSplitter(Qt.Orientation.Vertical)
        below.setLayout(column(tools, self.statement))
        panes.addWidget(self.table)
        panes.addWidget(below)
        panes.setSizes([220, 330])
        top = row(
            self.search, STRETCH, self._carry, button(_("Export…"), self.table.export), receipt
        )
        self.setLayout(column(top, panes))

    def refresh(self) -> None:
        def has_merged_balances() -> bool:
            with self.office.reading() as connection:
                return bool(balances_on_merged_accounts(connection))

        self.table.show_rows(lambda: statements.balances(self.office))
        self.context.load(self, has_merged_balances, self._carry.setVisible)

    def show_place(self, *place: str) -> None:
        """Go to the insured with this account."""
        if place:
            self.search.setText(place[0])
            self.search.returnPressed.emit()

    def _show_statement(self, insured: InsuredBalance | None) -> None:
        self.context.load(
            self.statement,
            lambda: statements.insured_statement(self.office, insured.account) if insured else [],
            lambda lines: self._show_lines(insured, lines),
        )

    def _show_lines(
        self, insured: InsuredBalance | None, lines: list[statements.StatementLine]
    ) -> None:
        self.statement.show_lines(lines)
        if insured and insured.account != self._shown_account:
            self.statement.selectRow(len(lines) - 1)  # the latest lines are those asked about
            self.statement.scrollToBottom()
        self._shown_account = insured.account if insured else ""
        balance = lines[-1].balance if lines else 0
        owes, is_owed = N_("{name} owes {amount}"), N_("The Board owes {name} {amount}")
        text = (
            owes
            if balance > 0
            else is_owed
            if balance
            else N_("{name} owes nothing and is owed nothing")
        )
        self._summary.setText(
            _(text, name=insured.name, amount=rs(abs(balance))) if insured else ""
        )

    def _take_receipt(self) -> None:
        ask_for_receipt(self.context, self.table.current.account if self.table.current else None)

    def _print(self, insured: InsuredBalance) -> None:
        account = insured.account
        title = _("Statement of account {account}", account=account)
        show_letters(self.context, title, lambda: [statement_of_account(self.office, account)])

    def _carry_balances(self) -> None:
        self.context.run(
            _("Carry over merged balances"), lambda progress: carry_merged_balances(self.office)
        )


class DebtsPage(Screen):
    """The page of debts by age."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = debts_headings()
        self.table = Table(
            context, _("Debts by age"), headings, _("Reading the books"), of=AgedDebt
        )
        self.table.opened.connect(lambda debt: context.go("money", "insureds", debt.account))
        self._total = label("", "heading", wrap=False)
        opening = button(_("Open the statement"), self.table.open_current)
        export = button(_("Export…"), self.table.export)
        tools = row(self.table.filter_box(), self._total, STRETCH, export, opening)
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, lambda: aged_debts.debts_by_age(self.office, today()), self._show)

    def _show(self, found: tuple[Sequence[AgedDebt], Cents]) -> None:
        debts, total = found
        self.table.empty = _("Nobody owes the Board anything.")
        self.table.show_rows(debts)
        self._total.setText(_("Total: {amount}", amount=rs(total)))
