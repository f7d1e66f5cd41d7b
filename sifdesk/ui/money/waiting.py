"""What waits for a second person, and what has been approved or declined."""

from functools import partial

from PySide6.QtWidgets import QMessageBox

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import LEDGER_ACCOUNTS
from sifdesk.office.accounts.heads import names_of_heads
from sifdesk.office.core.columns import optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.money import waiting
from sifdesk.office.money.balances import rs
from sifdesk.office.money.ledger import LedgerLine
from sifdesk.office.money.unusual_entries import limit_for_one_person, set_limit
from sifdesk.office.money.waiting import Waiting, in_words
from sifdesk.office.second_approval import approve_request
from sifdesk.store.tables.paying import ApprovalRequest, RequestState
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, money, named
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, column, label, message_box, row
from sifdesk.ui.money import fields

_STATES = {
    RequestState.WAITING: N_("Awaiting approval"),
    RequestState.APPROVED: N_("Approved"),
    RequestState.DECLINED: N_("Declined"),
    RequestState.WITHDRAWN: N_("Withdrawn"),
}
_MOST_LINES = 12


def tell_if_waiting(context: AppContext, outcome: object) -> None:
    """Tell the user if what they saved was not posted, but put to a second person."""
    if isinstance(outcome, Waiting):
        message_box(context.window, outcome.text, QMessageBox.Icon.Information).open()


class ApprovalsPage(Screen):
    """The page of requests, with the chosen one explained below."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.headline, self.why, self.details = label(role="heading"), Banner(), label()
        self._limit, self._heads = 0, dict[str, str]()
        headings = [
            Heading("what", _("Request"), in_words, stretch=True),
            money("amount", _("Amount")),
            Heading("asked_by", _("Prepared by"), context.name_of),
            day("asked_on", _("Date")),
            named("state", _("State"), _STATES),
            Heading("answered_by", _("Answered by"), context.name_of),
        ]
        empty = _(
            "A large or back-dated entry, assistance, or a remittance that looks like a repeat "
            "waits here until a second person approves it."
        )
        self.table = Table(
            context, _("Approvals"), headings, empty, of=ApprovalRequest, bold=_is_waiting
        )
        self.table.selected.connect(self._explain)
        right, on_row = Right.APPROVE_PAYMENTS, partial(self.on_current, self.table)
        self._answers = [
            self.button_for(right, _("Decline or withdraw…"), on_row(self._decline)),
            self.button_for(right, _("Approve…"), on_row(self._approve), "primary"),
        ]
        limit = self.button_for(Right.SET_RATES, _("Limit for one person…"), self._set_limit)
        tools = row(limit, STRETCH, *self._answers)
        self.setLayout(column(self.headline, self.table, self.why, self.details, tools))
        self._explain(None)

    def refresh(self) -> None:
        def read() -> tuple[list[ApprovalRequest], int, dict[str, str]]:
            with self.office.reading() as connection:
                limit = limit_for_one_person(connection)
            return waiting.all_requests(self.office), limit, names_of_heads(self.office)

        self.context.load(self, read, lambda found: self._show(*found))

    def _show(self, requests: list[ApprovalRequest], limit: int, heads: dict[str, str]) -> None:
        self._heads = heads
        self._limit, count = limit, sum(map(_is_waiting, requests))
        counted = ngettext(
            "{count} entry is waiting for a second person's approval.",
            "{count} entries are waiting for a second person's approval.",
            count,
        )
        self.headline.setText(counted if count else _("Nothing is waiting for a second person."))
        self.table.show_rows(requests)
        if not self.table.current:
            self.table.selectRow(0)
        self._explain(self.table.current)

    def _explain(self, request: ApprovalRequest | None) -> None:
        is_open = bool(request and _is_waiting(request))
        for one in self._answers:
            one.setVisible(is_open)
        self.why.say(in_words(request.why) if request and is_open else "", "warning")
        self.details.setText(_details(request, self._heads) if request else "")

    def _approve(self, request: ApprovalRequest) -> None:
        def ask_to_approve(_allowed: None) -> None:
            ask(
                self.context,
                _("Approve"),
                [optional(text_column("remark", N_("What you checked")))],
                partial(approve_request, self.office, request.number),
                intro=_details(request, self._heads),
                warning=in_words(request.why),
                verb=_("Approve"),
            )

        own = partial(self.office.refuse_own_work, request.asked_by)  # before the form, not after
        self.context.load(self, own, ask_to_approve, "own work")

    def _decline(self, request: ApprovalRequest) -> None:
        decline = partial(waiting.decline_request, self.office, request.number)
        title = _("Decline or withdraw")
        ask(self.context, title, [fields.REASON], decline, intro=in_words(request.what))

    def _set_limit(self) -> None:
        ask(
            self.context,
            _("Limit for one person"),
            [fields.AMOUNT],
            partial(set_limit, self.office),
            {"amount": self._limit},
            intro=_("An entry above this amount waits for a second person."),
        )


def _is_waiting(request: ApprovalRequest) -> bool:
    return request.state == RequestState.WAITING


def _details(request: ApprovalRequest, heads: dict[str, str]) -> str:
    lines = [_posting(line, heads) for line in waiting.lines_in(request) if line.amount]
    parts = [in_words(request.what), *lines[:_MOST_LINES], "…" if lines[_MOST_LINES:] else ""]
    if request.answered_on:
        state = f"{_(_STATES[request.state])}, {current().date(request.answered_on)}"
        parts.append(f"{state}. {request.remark or ''}")
    return "\n".join(filter(None, parts))


def _posting(line: LedgerLine, heads: dict[str, str]) -> str:
    name = f"{_(LEDGER_ACCOUNTS[line.ledger_account])} {line.account}".strip()
    name += f" ({heads[line.head]})" if line.head in heads else ""
    if line.amount > 0:
        return _("Debit {account} with {amount}", account=name, amount=rs(line.amount))
    return _("Credit {account} with {amount}", account=name, amount=rs(-line.amount))
