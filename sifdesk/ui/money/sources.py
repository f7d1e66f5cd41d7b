"""Where a line of a statement comes from: an assessment's working, a run, or an entry."""

from functools import partial
from typing import Any, NamedTuple

from sifdesk.language import _, current
from sifdesk.law.money.accounts import FUND_OF, LEDGER_ACCOUNTS
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import Cents
from sifdesk.letters.kinds import money as letters
from sifdesk.office.accounts.heads import names_of_heads
from sifdesk.office.core.rights import Right
from sifdesk.office.money import entry_lists, run_lists, statements
from sifdesk.office.money.entry_lists import NamedPosting
from sifdesk.office.money.heir_shares import part_name
from sifdesk.office.money.ledger import stored_message
from sifdesk.office.money.manual_entries import REVERSIBLE, reverse_entry
from sifdesk.office.money.payment_plan import advice_lines
from sifdesk.office.money.run_lists import NamedPayment
from sifdesk.office.money.statements import StatementLine
from sifdesk.store.tables.money import EntryKind, ledger_entries
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, day, money, named
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row
from sifdesk.ui.kit.working import show_working
from sifdesk.ui.money import fields
from sifdesk.ui.money.headings import stored_text
from sifdesk.ui.money.waiting import tell_if_waiting


class StatementRow(NamedTuple):
    """A line of a statement, as the table shows it."""

    line: StatementLine
    text: str
    balance: Cents


class PaymentStep(NamedTuple):
    """A row of a payment's working."""

    text: str
    amount: Cents
    is_total: bool = False


class TableDialog(Dialog):
    """A window with a heading, one table, and buttons to export and close it."""

    def __init__(self, context: AppContext, title: str, about: str, table: Table[Any]) -> None:
        super().__init__(context.window, title)
        self.table = table
        self.tools = row(
            STRETCH, button(_("Export…"), table.export), button(_("Close"), self.close)
        )
        heading = column(label(title, "heading"), label(about, "muted"), spacing=0)
        self.body = column(heading, table, self.tools, margin=14)
        self.setLayout(self.body)
        self.resize(720, 380)


class StatementTable(Table[StatementRow]):
    """A statement, each line of which opens the working or the entry behind it."""

    def __init__(self, context: AppContext, empty: str) -> None:
        headings = [
            day("line.day", _("Date")),
            Heading("text", _("Particulars"), stretch=True),
            money("line.debit", _("Debit")),
            money("line.credit", _("Credit")),
            money("balance", _("Balance")),
        ]
        super().__init__(
            context, _("Statement"), headings, empty, of=StatementRow, wrap=True, sortable=False
        )
        self.opened.connect(lambda row: open_line(context, row.line))

    def show_lines(self, lines: list[StatementLine], sign: int = 1) -> None:
        """Show these lines. With a sign of -1, the balance is shown as a credit."""
        say = current().say
        self.show_rows(
            [
                StatementRow(line, say(statements.particulars(line)), sign * line.balance)
                for line in lines
            ]
        )


def open_line(context: AppContext, line: StatementLine) -> None:
    """Open the assessment's working, the payment or the entry that a line comes from."""
    office, account = context.office, line.account
    if account and (draft := statements.assessment_of(office, line)):
        show_working(context, draft, account, Head(list(FUND_OF).index(line.head)))
    elif account and line.run:
        show_payment(context, run_lists.payment(office, line.run, account))
    else:
        show_entry(context, line.number, account)


def show_payment(context: AppContext, payment: NamedPayment) -> None:
    """Open the working of one payment."""
    headings = [Heading("text", _("Step"), stretch=True), money("amount", _("Amount"))]
    table = Table(
        context,
        _("Working"),
        headings,
        of=PaymentStep,
        bold=lambda step: step.is_total,
        wrap=True,
        sortable=False,
    )
    lines = advice_lines(payment.lines)
    rows = [PaymentStep(current().say(line.name), line.amount) for line in lines]
    total = _("Held back") if payment.held else _("Paid now")
    rows.append(PaymentStep(total, sum(x.amount for x in lines), is_total=True))
    parts = run_lists.heirs_parts(context.office, payment.run, payment.account)
    table.show_rows(rows + [PaymentStep(current().say(part_name(x)), x.amount) for x in parts])
    title = _("Working for {name} ({account})", name=payment.account_name, account=payment.account)
    dialog = TableDialog(context, title, _("Payment run {number}", number=payment.run), table)
    dialog.show()


def show_entry(context: AppContext, number: int, account: str = "") -> None:
    """Open a ledger entry, showing only one insured's postings if an account is given."""
    (entry,) = entry_lists.entries(context.office, number=number)
    words = current()
    title = _(
        "Entry {number}: {what}", number=number, what=words.say(stored_message(entry.description))
    )
    notes = [
        words.date(entry.day),
        entry.authority,
        _("Reversed") if entry.reversed else "",
    ]
    dialog = show_postings(context, title, " · ".join(filter(None, notes)), [number], account)
    history = button(_("History"), lambda: show_history(context, ledger_entries, (number,)))
    dialog.tools.insertWidget(2, history)
    if entry.kind == EntryKind.RECEIPT:
        dialog.tools.insertWidget(
            2, button(_("Print the receipt…"), lambda: show_receipt(context, number))
        )
    if entry.kind in REVERSIBLE and not entry.reversed and context.may(Right.KEEP_LEDGER):

        def reverse() -> None:
            dialog.close()
            ask_to_reverse(context, number)

        dialog.tools.insertWidget(2, button(_("Reverse…"), reverse))


def show_postings(
    context: AppContext, title: str, about: str, numbers: list[int], account: str = ""
) -> TableDialog:
    """Open the postings of these ledger entries, filtered to an account if one is given."""
    heads = names_of_heads(context.office)
    headings = [
        named("ledger_account", _("Ledger account"), LEDGER_ACCOUNTS),
        Heading("account", _("Account")),
        Heading("account_name", _("Name")),
        Heading("head", _("For"), lambda head: heads.get(head, "")),
        Heading("crop_year", _("Crop year"), lambda year: str(year or "")),
        money("debit", _("Debit")),
        money("credit", _("Credit")),
        stored_text("working", _("Working")),
    ]
    table = Table(
        context, _("Postings"), headings, _("Nothing has been posted."), of=NamedPosting, wrap=True
    )
    table.show_rows(entry_lists.postings_of(context.office, *numbers))
    dialog, search = TableDialog(context, title, about, table), table.filter_box()
    working = label()  # a long one is cut short in its cell
    table.selected.connect(lambda line: working.setText(headings[-1].text(line) if line else ""))
    dialog.body.insertWidget(2, working)
    dialog.resize(1180, 500)
    search.setText(account)
    table.rows.search(account)
    table.selectRow(0)
    dialog.tools.insertWidget(0, search)
    dialog.show()
    return dialog


def show_receipt(context: AppContext, number: int) -> None:
    title = _("Receipt {number}", number=number)
    show_letters(context, title, lambda: [letters.receipt(context.office, number)])


def ask_to_reverse(context: AppContext, number: int) -> None:
    ask(
        context,
        _("Reverse entry {number}", number=number),
        [fields.REASON],
        partial(reverse_entry, context.office, number),
        intro=_("The entry stays in the ledger, and its opposite is posted today."),
        verb=_("Reverse"),
    ).saved.connect(partial(tell_if_waiting, context))
