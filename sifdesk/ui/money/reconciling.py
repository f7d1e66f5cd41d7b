"""Reconciling: the bank's open lines above the ledger's open items, and the matches made."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabWidget, QWidget

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import FUNDS, GENERAL, LEDGER_ACCOUNTS
from sifdesk.law.quantities import Cents
from sifdesk.letters.kinds.reconciliation import bank_reconciliations, cautions
from sifdesk.office.bank import settling
from sifdesk.office.bank.ledger_items import LedgerItem
from sifdesk.office.bank.matching import Action, Proposal
from sifdesk.office.bank.reconciliation import (
    MatchRow,
    Worksheet,
    items_text,
    line_text,
    matches,
    worksheet,
)
from sifdesk.office.bank.statement_files import lines_waiting
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import choice_column, date_column
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import rs
from sifdesk.office.money.board_accounts import UNNAMED
from sifdesk.store.tables.bank import LineState
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, money, named
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, combo_box, label, row
from sifdesk.ui.money import fields
from sifdesk.ui.money.sources import show_entry
from sifdesk.ui.money.statement_import import import_statement, take_back_import

_FUND = choice_column("fund", N_("Fund"), {fund: LEDGER_ACCOUNTS[fund] for fund in FUNDS})
_HOW = {LineState.AUTOMATIC: N_("Automatically"), LineState.BY_HAND: N_("By hand")}


class LineRow(NamedTuple):
    proposal: Proposal
    board_account: str
    day: date
    amount: Cents
    shown: str
    proposed: str
    why: str


def _as_row(one: Proposal) -> LineRow:
    line, items = one.line, items_text(one.items)
    proposed = _(one.action.value)
    if items and one.action in (Action.MATCH, Action.NONE):
        proposed = items if one.action is Action.MATCH else f"{proposed} ({items})"
    elif items:
        proposed = _("{entry}: {item}", entry=proposed, item=items)
    why = _(one.why.value) if one.why.value else ""
    return LineRow(one, line.board_account, line.day, line.amount, line_text(line), proposed, why)


class ReconcilingPage(Screen):
    """The page on which statements are imported and their lines settled."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._accounts: list[str] = []
        self._last_day = today()
        self._sheet: Worksheet | None = None
        self._matches: list[MatchRow] = []
        self.account = combo_box(_("Bank account"))
        self.account.hide()
        self.account.currentIndexChanged.connect(lambda: self._fill())
        self.headline, self.banner, self.sums = (
            label("", "heading"),
            Banner(),
            label("", wrap=False),
        )
        account, dated = Heading("board_account", _("Bank account")), day("day", _("Date"))
        amount, shown = money("amount", _("Amount")), _("On the statement")
        headings = [account, dated, amount, Heading("shown", shown, stretch=True)]
        proposed = [
            Heading("proposed", _("Proposal"), stretch=True),
            Heading("why", _("Why"), stretch=True),
        ]
        empty = _(
            "No statement line is waiting to be matched. Import the next statement when it comes."
        )
        self.lines = Table(context, shown, [*headings, *proposed], empty, of=LineRow, wrap=True)
        booked = _("In the ledger")
        about = [Heading("reference", _("Reference")), Heading("what", booked, stretch=True)]
        empty = _("The bank has shown everything that is in the ledger.")
        self.items = Table(context, booked, [account, dated, amount, *about], empty, of=LedgerItem)
        headings += [Heading("booked", booked, stretch=True), named("state", _("Matched"), _HOW)]
        self.matched = Table(context, _("Matched"), headings, _("Nothing is matched."), of=MatchRow)
        self.items.opened.connect(lambda item: show_entry(context, item.number))
        self.matched.opened.connect(self._open_match)
        for table in (self.lines, self.items):
            table.selectionModel().selectionChanged.connect(lambda: self._add_up())
            table.rows.modelReset.connect(self._add_up)

        def tool(text: str, action: Callable[[], object], role: str = "") -> QWidget:
            return self.button_for(Right.KEEP_LEDGER, text, action, role)

        self._open, self._done = QWidget(), QWidget()
        accepting = row(
            self.lines.filter_box(_("Find a bank line")),
            STRETCH,
            tool(_("Select all"), self.lines.selectAll),
            tool(_("Accept proposals"), self._accept),
            tool(_("Post as charge or interest…"), self._post),
        )
        by_hand = row(
            self.items.filter_box(_("Find in the ledger")),
            self.sums,
            STRETCH,
            tool(_("Match the chosen rows"), self._match),
        )
        layout = column(accepting, self.lines, by_hand, self.items, margin=8)
        layout.setStretchFactor(self.lines, 3)
        layout.setStretchFactor(self.items, 2)
        self._open.setLayout(layout)
        undoing = row(
            self.matched.filter_box(),
            STRETCH,
            button(_("Open the entry"), self.matched.open_current),
            tool(_("Take back the match…"), self._take_back),
            tool(
                _("Take back the last import…"), lambda: take_back_import(context, self._accounts)
            ),
        )
        self._done.setLayout(column(undoing, self.matched, margin=8))
        self.tabs = QTabWidget()
        self.tabs.addTab(self._open, _("To match"))
        self.tabs.addTab(self._done, _("Matched"))
        self.tabs.currentChanged.connect(lambda: self.refresh())
        top = row(
            self.headline,
            self.account,
            tool(
                _("Import a statement…"), lambda: import_statement(context, self._name), "primary"
            ),
            button(_("Print the reconciliation…"), self._print),
        )
        top.setStretchFactor(self.headline, 1)
        self.setLayout(column(top, self.banner, self.tabs))

    def refresh(self) -> None:
        self.context.load(self, partial(worksheet, self.office), self._show)
        if self.tabs.currentWidget() is self._done:
            self.context.load(self, partial(matches, self.office), self._show_matches, "matches")

    @property
    def _name(self) -> str | None:
        """The account that is shown, or None for all of them."""
        name: str | None = self.account.currentData()
        return name

    def _show_matches(self, rows: list[MatchRow]) -> None:
        self._matches = rows
        self.matched.show_rows([one for one in rows if self._name in (None, one.board_account)])

    def _show(self, sheet: Worksheet) -> None:
        self._sheet, accounts = sheet, sheet.standing.accounts
        self._accounts = [one.name for one in accounts if one.covered_to]
        with QSignalBlocker(self.account):
            chosen = self._name
            self.account.clear()
            self.account.addItem(_("All bank accounts"), None)
            for one in accounts:
                self.account.addItem(one.name, one.name)
            self.account.setCurrentIndex(max(self.account.findData(chosen), 0))
        self.account.setVisible(len(accounts) > 1)
        self._fill()

    def _fill(self) -> None:
        if not self._sheet:
            return
        name, (whole, proposals) = self._name, self._sheet
        found = whole.of(name) if name else whole
        covered = [one.covered_to for one in found.accounts if one.covered_to]
        self._last_day = max(covered, default=today())
        self.lines.show_rows(
            [_as_row(x) for x in proposals if name in (None, x.line.board_account)]
        )
        self.items.show_rows(
            [x for x in whole.items if not name or x.board_account in (name, UNNAMED)]
        )
        self._show_matches(self._matches)
        self.lines.clearSelection()
        self.items.clearSelection()
        if not covered:
            self.headline.setText(_("No bank statement has been imported."))
            self.banner.say("")
            return
        self.headline.setText(
            _(
                "The bank shows {bank} at {day}, and the ledger has {ledger}.",
                bank=rs(found.at_bank),
                day=current().date(self._last_day),
                ledger=rs(found.in_ledger),
            )
        )
        waiting = [lines_waiting(len(found.lines))] if found.lines else []
        if found.unexplained:
            waiting.append(_("{amount} is unexplained.", amount=rs(found.unexplained)))
        outstanding = ngettext(
            "The bank has yet to show {count} item of the ledger.",
            "The bank has yet to show {count} items of the ledger.",
            len(found.items),
        )
        doubts = [*waiting, *cautions(found)]
        done = "" if found.lines else _("Every bank line is matched.")
        texts = [done, *doubts, *([outstanding] if found.items else [])]
        if name and (unknown := len(whole.of(UNNAMED).items)):
            texts.append(
                ngettext(
                    "{count} item with no bank account is listed too.",
                    "{count} items with no bank account are listed too.",
                    unknown,
                )
            )
        self.banner.say(" ".join(texts).strip(), "warning" if doubts else "good")

    def _add_up(self) -> None:
        shown, booked = _total(self.lines.chosen), _total(self.items.chosen)
        text = _(
            "Chosen: {shown} at the bank, and {booked} in the ledger.",
            shown=rs(shown),
            booked=rs(booked),
        )
        self.sums.setText(text if shown or booked else "")

    def _chosen(self) -> list[Proposal]:
        if self.lines.rows.rowCount() == 1:
            self.lines.selectRow(0)
        if not self.lines.chosen:
            self.context.tell(_("Choose a row first."))
        return [one.proposal for one in self.lines.chosen]

    def _accept(self) -> None:
        chosen = self._chosen()
        proposed = [one for one in chosen if one.action is not Action.NONE]
        accept = partial(settling.accept_proposals, self.office, proposed)
        if posted := [one.to_post for one in proposed if one.to_post]:
            self._ask_for_fund(posted, accept)
        elif proposed:
            self.context.run(_("Accept proposals"), lambda progress: accept())
        elif chosen:
            self.context.tell(_("These lines have no proposal. Match them by hand, or post them."))

    def _post(self) -> None:
        if lines := [one.line for one in self._chosen()]:
            post = partial(settling.post_lines, self.office, lines)
            self._ask_for_fund([line.amount for line in lines], post)

    def _match(self) -> None:
        lines, items = [one.proposal.line for one in self.lines.chosen], self.items.chosen
        match = partial(settling.match_by_hand, self.office, lines, items)
        difference = _total(self.lines.chosen) - _total(items)
        if len(lines) + len(items) < 2:
            self.context.tell(_("Choose the bank's lines above, and the ledger's items below."))
        elif difference and lines and items:
            warning = _("The two sides differ by {amount}.", amount=rs(abs(difference)))
            self._ask_for_fund([difference], match, warning)
        else:
            self.context.run(_("Match the chosen rows"), lambda progress: match())

    def _ask_for_fund(
        self, amounts: Sequence[Cents], save: Callable[..., object], warning: str = ""
    ) -> None:
        intro = _(
            "This posts {charges} as bank charges and {interest} as interest.",
            charges=rs(-sum(amount for amount in amounts if amount < 0)),
            interest=rs(sum(amount for amount in amounts if amount > 0)),
        )
        title, given = _("Bank charges and interest"), {"fund": GENERAL}
        ask(self.context, title, [_FUND], save, given, intro=intro, warning=warning, verb=_("Post"))

    def _open_match(self, chosen: MatchRow) -> None:
        if chosen.ledger_entry:
            show_entry(self.context, chosen.ledger_entry)

    def _take_back(self) -> None:
        if not (numbers := [one.number for one in self.matched.chosen]):
            self.context.tell(_("Choose a row first."))
            return
        intro = _(
            "The lines will be unmatched again. Any charge, interest or return posted for"
            " them is reversed."
        )
        save, title = partial(settling.take_back, self.office, numbers), _("Take back")
        ask(self.context, title, [fields.REASON], save, intro=intro, verb=title)

    def _print(self) -> None:
        title, name = _("Bank reconciliation"), self._name

        def show(day: date) -> None:
            show_letters(self.context, title, lambda: bank_reconciliations(self.office, day, name))

        as_at, given = [date_column("day", N_("As at"))], {"day": self._last_day}
        ask(self.context, title, as_at, lambda day: day, given, verb=_("Show")).saved.connect(show)


def _total(rows: Sequence[LineRow] | Sequence[LedgerItem]) -> Cents:
    return sum(one.amount for one in rows)
