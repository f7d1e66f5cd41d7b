"""One policy: where it stands, what it waits for, and its record."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QMenu, QPushButton, QTabWidget

from sifdesk.language import _, current
from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import N_
from sifdesk.letters.document import Letter
from sifdesk.letters.kinds.tea import PolicyLetters
from sifdesk.office.core.columns import text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.tea.deadlines import next_steps
from sifdesk.office.tea.events import BILLED, EVENT_NAMES, STEP_NAMES, Event
from sifdesk.office.tea.labels import lot_title, money, term_rows
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import strike_out
from sifdesk.office.tea.reckoning import balance_name, earlier_balance_text
from sifdesk.office.tea.remarks import remarks_on
from sifdesk.store.tables import tea
from sifdesk.store.tables.tea import EventKind, StepKind
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.back_button import back_button
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, card, column, label, row
from sifdesk.ui.tea.actions import ACTIONS, Action
from sifdesk.ui.tea.claims import Claims
from sifdesk.ui.tea.consignments import Consignments
from sifdesk.ui.tea.forms import amount_heading
from sifdesk.ui.tea.working import show_working

_BUTTONS = 3
_OWED = N_("Owed by the insured")
_FIGURES = (N_("Sum insured"), N_("Premium"), _OWED, N_("Claims paid and reserved"))


class EventRow(NamedTuple):
    """A line of a policy's record: its quotation, or one of its events."""

    number: int | None  # None for the quotation
    day: date
    what: str
    note: str | None
    amount: int | None
    working: str | None


class TermRow(NamedTuple):
    """A term and its value, or the title of a lot."""

    term: str
    value: str | None = None
    is_title: bool = False


class PolicyPage(Screen):
    """The page of one policy, with its figures, its actions, its letters and its record."""

    policy: Policy

    def __init__(self, context: AppContext, back: Callable[[], object]) -> None:
        super().__init__(context)
        self.title, self.about, self.steps = label("", "heading"), label("", "muted"), Banner()
        self.figures = [label("", "figure") for _title in _FIGURES]
        captions = [label(_(title), "muted") for title in _FIGURES]
        self._who_owes = captions[_FIGURES.index(_OWED)]
        cards = [
            card(column(caption, figure, margin=8, spacing=0))
            for caption, figure in zip(captions, self.figures, strict=True)
        ]
        self._actions: list[Action] = []
        self._buttons = [
            self.button_for(Right.KEEP_TEA, "", partial(self._start, at), "" if at else "primary")
            for at in range(_BUTTONS)
        ]
        self.more, self.letters = QMenu(self), QMenu(self)
        self._more = self._menu_button(Right.KEEP_TEA, _("More"), self.more)
        letters = self._menu_button(Right.ISSUE_LETTERS, _("Letters"), self.letters)
        headings = [
            day("day", _("Date")),
            Heading("what", _("Entry")),
            Heading("note", _("Remarks"), stretch=True),
            amount_heading("amount", _("Amount")),
        ]
        self.record = Table(context, _("Record"), headings, of=EventRow, sortable=False)
        self.record.opened.connect(self._explain)
        self._strike = self.button_for(
            Right.APPROVE, _("Strike out the latest entry…"), self._strike_out
        )
        record = Screen(context)
        tools = row(
            button(_("Show working"), self.record.open_current),
            button(_("History"), self._show_history),
            self._strike,
            STRETCH,
        )
        record.setLayout(column(self.record, tools))
        self.claims = Claims(context)
        headings = [Heading("term", _("Terms"), stretch=True), Heading("value", "", stretch=True)]
        self.terms = Table(
            context, _("Terms"), headings, of=TermRow, bold=lambda row: row.is_title, sortable=False
        )
        self.consignments = Consignments(context)
        self.tabs = QTabWidget()
        for page, title in (
            (record, _("Record")),
            (self.claims, _("Claims made")),
            (self.consignments, _("Consignments")),
            (self.terms, _("Terms")),
        ):
            self.tabs.addTab(page, title)
        top = row(
            column(self.title, self.about, spacing=0), back_button(self, _("All policies"), back)
        )
        top.setStretch(0, 1)
        actions = row(*self._buttons, self._more, STRETCH, letters)
        self.setLayout(column(top, row(*cards), self.steps, actions, self.tabs))

    def show_policy(self, policy: Policy) -> None:
        self.policy, words = policy, current()
        self.title.setText(f"{policy.number} · {policy.risk.name} · {_(policy.status)}")
        cover = _(
            "The cover runs from {first} to {last}.",
            first=words.date(policy.first_day),
            last=words.date(policy.last_day),
        )
        if policy.is_open and policy.is_running:
            left = policy.sum_insured - policy.declared
            cover += " " + _("Still to declare: {amount}.", amount=money(left))
        self.about.setText(f"{policy.client.name} · {cover}")
        claimed = sum(claim.payable for claim in policy.claims)
        amounts = (policy.sum_insured, policy.premium, abs(policy.balance), claimed)
        self._who_owes.setText(_("Owed to the insured") if policy.balance < 0 else _(_OWED))
        for figure, amount in zip(self.figures, amounts, strict=True):
            figure.setText(money(amount))
        self.steps.say("\n".join(_notes(policy)), "warning")
        self._show_actions()
        self.record.show_rows(
            [_quotation_row(policy), *(_event_row(policy, e) for e in policy.history)]
        )
        self._strike.setEnabled(bool(policy.events))
        self.claims.show_policy(policy)
        self.consignments.show_policy(policy)
        self.tabs.setTabVisible(self.tabs.indexOf(self.consignments), policy.is_open)
        self.terms.show_rows(list(_terms(policy)))

    def start(self) -> None:
        """Reset the tab, the chosen rows and the focus, for a policy that was just opened."""
        self.tabs.setCurrentIndex(0)
        for table in (self.record, self.claims.table):
            table.selectRow(table.rows.rowCount() - 1)
        may_act = self._actions and self.context.may(Right.KEEP_TEA)
        (self._buttons[0] if may_act else self.record).setFocus()

    def _menu_button(self, right: Right, text: str, menu: QMenu) -> QPushButton:
        made = self.button_for(right, text, lambda: None)
        made.setMenu(menu)
        return made

    def _show_actions(self) -> None:
        self._actions = [a for a in ACTIONS if self.context.may(a.right) and a.when(self.policy)]
        for at, one in enumerate(self._buttons):
            one.setVisible(at < len(self._actions))
            one.setText(f"{_(self._actions[at].title)}…" if at < len(self._actions) else "")
        self.more.clear()
        for at, action in enumerate(self._actions[_BUTTONS:], _BUTTONS):
            self.more.addAction(f"{_(action.title)}…", partial(self._start, at))
        self._more.setVisible(not self.more.isEmpty())
        self.letters.clear()
        for name, event, make in PolicyLetters(self.office, self.policy).available():
            title = f"{_(name)}, {current().date(event.day)}" if event else _(name)
            self.letters.addAction(title, partial(self._write, _(name), make))

    def _start(self, at: int) -> None:
        self._actions[at].start(self.context, self.policy)

    def _write(self, name: str, make: Callable[[], Letter]) -> None:
        show_letters(self.context, f"{name} {self.policy.number}", lambda: [make()])

    def _explain(self, line: EventRow) -> None:
        if line.working:
            show_working(self.context, f"{line.what}, {self.policy.number}", line.working)
        else:
            self.context.tell(_("This entry was typed in, so it has no working."))

    def _show_history(self) -> None:
        """Show who made the chosen event and who struck it out, or the quotation's history."""
        if (line := self.record.current) and line.number:
            show_history(self.context, tea.events, [self.policy.number, line.number])
        else:
            show_history(self.context, tea.policies, [self.policy.number])

    def _strike_out(self) -> None:
        event, number = self.policy.events[-1], self.policy.number
        ask(
            self.context,
            _("Strike out: {entry}", entry=_(EVENT_NAMES[event.kind])),
            [text_column("note", N_("Reason"))],
            lambda note: strike_out(self.office, number, event.number, note),
            intro=_("The entry stays in the record, and no longer counts."),
        )


def _notes(policy: Policy) -> Iterator[str]:
    if earlier := earlier_balance_text(policy):
        yield earlier
    if unpaid := policy.cancelled_by:
        yield _(
            "Cancelled: the demand on {policy} was not paid in time (I 5.5).", policy=unpaid.number
        )
    yield from map(indian().say, remarks_on(policy))
    for text, last in next_steps(policy):
        yield f"{text} {_('Last day: {day}.', day=current().date(last))}" if last else text


def _quotation_row(policy: Policy) -> EventRow:
    quotation = policy.quotation
    return EventRow(
        None, quotation.quoted_on, _("Quotation"), None, quotation.premium, quotation.working
    )


def _event_row(policy: Policy, event: Event) -> EventRow:
    what, note = _(EVENT_NAMES[event.kind]), event.note
    for step in policy.claim_steps:
        if step.event == event.number and step.kind in (StepKind.ESTIMATED, StepKind.REFUSED):
            what = _(STEP_NAMES[step.kind])
    if event.struck:
        what, note = _("Struck out: {entry}", entry=what), event.struck
    elif event is policy.issue:
        if event.gross != event.amount:
            paid = _("Paid with tax and stamp duty: {amount}", amount=money(event.gross))
            note = " · ".join(filter(None, (note, paid)))
    elif event.kind in BILLED:
        owed = policy.balance_after(event)
        balance = _("{field}: {now}", field=_(balance_name(owed)), now=money(abs(owed)))
        note = " · ".join(filter(None, (note, balance)))
    if event.bill and event.bill.voucher:
        what = f"{what} ({event.bill.voucher})"
    amount = event.amount if event.amount or event.working else None
    if event.kind in (EventKind.LEVIES_CORRECTED, EventKind.LEVIES_WAIVED):
        amount = event.gross or None
    return EventRow(event.number, event.day, what, note, amount, event.working)


def _terms(policy: Policy) -> Iterator[TermRow]:
    words = indian()
    if previous_insurer := policy.quotation.previous_insurer:
        yield TermRow(_("Taken over from"), previous_insurer)
    for place, terms in enumerate((policy.terms, *policy.terms.lots), -1):
        if place >= 0:
            yield TermRow(lot_title(place, terms, words), is_title=True)
        yield from (TermRow(term, value) for term, value in term_rows(terms, words))
