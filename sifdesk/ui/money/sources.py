"""Where a line of a statement comes from: an assessment's working, a run, or an entry."""

from sifdesk.language import _, current
from sifdesk.law.money.accounts import FUND_OF, HEADS, LEDGER_ACCOUNTS
from sifdesk.law.plantations import Head
from sifdesk.letters.kinds import money as letters
from sifdesk.office.core.rights import Right
from sifdesk.office.money import statements
from sifdesk.office.money.ledger import thawed
from sifdesk.office.money.manual_entries import REVERSIBLE, reverse_entry
from sifdesk.office.money.payment_plan import advice_lines
from sifdesk.store.rows import Record
from sifdesk.store.tables.money import ledger_entries
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row
from sifdesk.ui.kit.working import show_working
from sifdesk.ui.money import parts


class TableDialog(Dialog):
    def __init__(self, context: AppContext, title: str, about: str, table: Table) -> None:
        super().__init__(context.window, title)
        self.table = table
        self.tools = row(
            STRETCH, button(_("Export…"), table.export), button(_("Close"), self.close)
        )
        heading = column(label(title, "heading"), label(about, "muted"), spacing=0)
        self.body = column(heading, table, self.tools, margin=14)
        self.setLayout(self.body)
        self.resize(720, 380)


class StatementTable(Table):
    def __init__(self, context: AppContext, empty: str) -> None:
        headings = [
            day("day", _("Date")),
            Heading("text", _("Particulars"), stretch=True),
            *parts.debit_and_credit(),
            parts.money("balance", _("Balance")),
        ]
        super().__init__(context, _("Statement"), headings, empty, wrap=True, sortable=False)
        self.opened.connect(lambda line: open_line(context, line))

    def show_lines(self, lines: list[Record], sign: int = 1) -> None:
        say = current().say
        self.show_rows(
            [
                {
                    **line,
                    "text": say(statements.particulars(line)),
                    "balance": sign * line["balance"],
                }
                for line in lines
            ]
        )


def open_line(context: AppContext, line: Record) -> None:
    office, account = context.office, line["account"]
    if account and (draft := statements.assessment_behind(office, line)):
        show_working(context, draft, account, Head(list(FUND_OF).index(line["head"])))
    elif account and line["kind"] in ("payment", "return"):
        show_payment(
            context, statements.payment(office, int(line["origin"].split("/")[1]), account)
        )
    else:
        show_entry(context, line["number"], account)


def show_payment(context: AppContext, payment: Record) -> None:
    headings = [Heading("text", _("Step"), stretch=True), parts.money("amount", _("Amount"))]
    table = Table(context, _("Working"), headings, wrap=True, sortable=False)
    lines = advice_lines(payment["lines"])
    rows: list[Record] = [{"text": current().say(x.name), "amount": x.amount} for x in lines]
    total = _("Held back") if payment["held"] else _("Paid now")
    table.show_rows([*rows, {"text": total, "amount": sum(x.amount for x in lines), "bold": True}])
    title = _(
        "Working for {name} ({account})", name=payment["account_name"], account=payment["account"]
    )
    dialog = TableDialog(context, title, _("Payment run {number}", number=payment["run"]), table)
    dialog.show()


def show_entry(context: AppContext, number: int, account: str = "") -> None:
    (entry,) = statements.entries(context.office, number=number)
    words = current()
    title = _("Entry {number}: {what}", number=number, what=words.say(thawed(entry["description"])))
    notes = [
        words.date(entry["day"]),
        entry["authority"],
        _("Reversed") if entry["reversed"] else "",
    ]
    dialog = show_postings(context, title, " · ".join(filter(None, notes)), [number], account)
    history = button(_("History"), lambda: show_history(context, ledger_entries, (number,)))
    dialog.tools.insertWidget(2, history)
    if entry["kind"] == "receipt":
        dialog.tools.insertWidget(
            2, button(_("Print the receipt…"), lambda: show_receipt(context, number))
        )
    if (
        entry["kind"] in REVERSIBLE
        and not entry["reversed"]
        and context.office.may(Right.KEEP_LEDGER)
    ):

        def reverse() -> None:
            dialog.close()
            ask_to_reverse(context, number)

        dialog.tools.insertWidget(2, button(_("Reverse…"), reverse))


def show_postings(
    context: AppContext, title: str, about: str, numbers: list[int], account: str = ""
) -> TableDialog:
    headings = [
        parts.named("ledger_account", _("Ledger account"), LEDGER_ACCOUNTS),
        Heading("account", _("Account")),
        Heading("account_name", _("Name")),
        parts.named("head", _("For"), HEADS),
        Heading("crop_year", _("Crop year"), lambda year: str(year or "")),
        *parts.debit_and_credit(),
        parts.stored_text("working", _("Working")),
    ]
    table = Table(context, _("Postings"), headings, _("Nothing has been posted."), wrap=True)
    table.show_rows(statements.lines_of_entries(context.office, *numbers))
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
    parts.ask(
        context,
        _("Reverse entry {number}", number=number),
        [parts.REASON],
        lambda values: reverse_entry(context.office, number, values["reason"]),
        intro=_("The entry stays in the ledger, and its opposite is posted today."),
        verb=_("Reverse"),
    )
