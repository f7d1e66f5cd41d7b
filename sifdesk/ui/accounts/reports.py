"""The trial balance, insureds' balances and debts by age, as they stood at the end of a day."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from PySide6.QtWidgets import QStackedWidget

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import IN_CREDIT, INSUREDS, LEDGER_ACCOUNTS
from sifdesk.law.quantities import Cents
from sifdesk.letters.kinds.money import statement_of_account
from sifdesk.office.accounts.reports import BalanceAsAt, balances_as_at
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import date_column
from sifdesk.office.core.rights import Right
from sifdesk.office.money import statements
from sifdesk.office.money.aged_debts import AgedDebt, debts_by_age
from sifdesk.office.money.balances import rs
from sifdesk.office.money.statements import StatementLine, TrialBalanceLine
from sifdesk.ui.accounts.journal import ask_to_write_off
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.models import money, named
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row
from sifdesk.ui.money.headings import account_and_name, debts_headings
from sifdesk.ui.money.sources import StatementTable, TableDialog

_TRIAL, _BALANCES, _DEBTS = range(3)


def show_statement(
    context: AppContext, title: str, day: date, ledger_account: str, account: str = ""
) -> None:
    """Open the statement of a ledger account, or of one insured, up to a day."""

    def show(lines: list[StatementLine]) -> None:
        table = StatementTable(context, _("Nothing has been posted."))
        table.show_lines(lines, -1 if ledger_account in IN_CREDIT else 1)
        dialog = TableDialog(context, title, _("As at {day}", day=current().date(day)), table)
        if account:
            letter = partial(statement_of_account, context.office, account, day)
            printing = partial(show_letters, context, title, lambda: [letter()])
            dialog.tools.insertWidget(1, button(_("Print…"), printing))
        dialog.resize(940, 480)
        dialog.show()

    read = partial(statements.statement, context.office, ledger_account, account, day)
    context.load(context, read, show, "statement as at")


class ReportsPage(Screen):
    """The page of reports as at a day."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._day = today()
        self.form = Form(context, [date_column("day", N_("As at"))], {"day": self._day})
        self.form.setMaximumWidth(220)
        self.form.edited.connect(self.refresh)
        empty = _("Nothing was owed on that day.")
        name = named("ledger_account", _("Ledger account"), LEDGER_ACCOUNTS)
        sides = [name, money("debit", _("Debit")), money("credit", _("Credit"))]
        self.trial = Table(context, _("Trial balance"), sides, of=TrialBalanceLine)
        both = [money("owes", _("Owed by the insured")), money("is_owed", _("Owed to the insured"))]
        headings = [*account_and_name("name"), *both]
        self.balances = Table(context, _("Balances"), headings, empty, of=BalanceAsAt)
        self.debts = Table(context, _("Debts by age"), debts_headings(), empty, of=AgedDebt)
        self._tables = (self.trial, self.balances, self.debts)
        self.report, self._stack = combo_box(_("Report")), QStackedWidget()
        for table in self._tables:
            self.report.addItem(table.accessibleName())
            self._stack.addWidget(table)
            table.opened.connect(self._open)
        self.report.currentIndexChanged.connect(lambda: self.refresh())
        self._filters = [table.filter_box() for table in self._tables]
        self._write_off = self.button_for(Right.KEEP_LEDGER, _("Write off…"), self._ask_write_off)
        self.headline = label("", "heading")
        tools = row(
            self.report,
            self.form,
            *self._filters,
            STRETCH,
            self._write_off,
            button(_("Export…"), lambda: self._table.export()),
            button(_("Open the statement"), lambda: self._table.open_current()),
        )
        self.setLayout(column(tools, self.headline, self._stack))

    @property
    def _table(self) -> Table[TrialBalanceLine] | Table[BalanceAsAt] | Table[AgedDebt]:
        return self._tables[self.report.currentIndex()]

    def refresh(self) -> None:
        chosen, office = self.report.currentIndex(), self.office
        self._stack.setCurrentIndex(chosen)
        self._write_off.setVisible(chosen == _DEBTS)
        for at, box in enumerate(self._filters):
            box.setVisible(at == chosen)
        day = self._day = self.form.read()[0].get("day", self._day)
        if chosen == _TRIAL:
            self.context.load(
                self, partial(statements.trial_balance, office, day), self._show_trial
            )
        elif chosen == _BALANCES:
            self.context.load(self, partial(balances_as_at, office, day), self._show_balances)
        else:
            self.context.load(
                self, partial(debts_by_age, office, day, as_at=True), self._show_debts
            )

    def _show_trial(self, lines: list[TrialBalanceLine]) -> None:
        self.trial.show_rows(lines)
        self._say(
            N_("On {day}, the debits came to {first} and the credits to {second}."),
            sum(line.debit or 0 for line in lines),
            sum(line.credit or 0 for line in lines),
        )

    def _show_balances(self, balances: list[BalanceAsAt]) -> None:
        self.balances.show_rows(balances)
        self._say(
            N_("On {day}, insureds owed {first} and were owed {second}."),
            sum(one.owes or 0 for one in balances),
            sum(one.is_owed or 0 for one in balances),
        )

    def _show_debts(self, found: tuple[Sequence[AgedDebt], Cents]) -> None:
        self.debts.show_rows(found[0])
        self._say(N_("On {day}, the debts came to {first}."), found[1])

    def _say(self, text: str, first: Cents, second: Cents = 0) -> None:
        day = current().date(self._day)
        self.headline.setText(_(text, day=day, first=rs(first), second=rs(second)))

    def _open(self, chosen: TrialBalanceLine | BalanceAsAt | AgedDebt) -> None:
        if not isinstance(chosen, TrialBalanceLine):
            title = f"{chosen.name} ({chosen.account})"
            show_statement(self.context, title, self._day, INSUREDS, chosen.account)
        elif (name := chosen.ledger_account) == INSUREDS:
            self.report.setCurrentIndex(_BALANCES)
        else:
            show_statement(self.context, _(LEDGER_ACCOUNTS[name]), self._day, name)

    def _ask_write_off(self) -> None:
        ask_to_write_off(self.context, [debt.account for debt in self.debts.chosen])
