"""Explains the difference between the bank's balances and the ledger's, as at any day."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import _, ngettext
from sifdesk.law.quantities import Cents
from sifdesk.office.bank.ledger_items import LedgerItem, LedgerItems, without_refused
from sifdesk.office.bank.matching import Proposal, propose
from sifdesk.office.bank.settling import open_lines
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.board_accounts import UNNAMED, bank_balances, board_accounts
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.bank import (
    BankLine,
    BankStatement,
    LineState,
    MatchedItem,
    bank_lines,
    matched_items,
)

_L, _M = bank_lines.c, matched_items.c


class AccountBalance(NamedTuple):
    name: str
    balance: Cents  # by its statements
    in_ledger: Cents
    covered_to: date | None  # None if it has no statement
    has_opening: bool


@dataclass(frozen=True)
class Reconciliation:
    """The Board's bank accounts, or one of them, against the ledger at the end of a day."""

    day: date
    accounts: list[AccountBalance]
    unassigned: Cents  # in the ledger's Bank, and in no known account
    lines: list[BankLine]  # on a statement, and not yet in the ledger
    items: list[LedgerItem]  # in the ledger, and not yet on a statement

    def of(self, name: str) -> "Reconciliation":
        """Return the part of one account, or of none for `UNNAMED`."""
        return Reconciliation(
            self.day,
            [one for one in self.accounts if one.name == name],
            self.unassigned if name == UNNAMED else 0,
            [line for line in self.lines if line.board_account == name],
            [item for item in self.items if item.board_account == name],
        )

    @property
    def in_ledger(self) -> Cents:
        return sum(one.in_ledger for one in self.accounts) + self.unassigned

    @property
    def at_bank(self) -> Cents:
        return sum(one.balance for one in self.accounts)

    @property
    def unexplained(self) -> Cents:
        """What the outstanding lines and items do not account for. It should be nil."""
        ahead = sum(x.amount for x in self.items) - sum(x.amount for x in self.lines)
        return self.in_ledger - self.at_bank - ahead


class Worksheet(NamedTuple):
    """The reconciliation as it stands, with a proposal for each open line."""

    standing: Reconciliation
    proposals: list[Proposal]


class MatchRow(NamedTuple):
    """One match, in a list."""

    number: int
    board_account: str
    day: date
    amount: Cents
    shown: str  # by the bank
    booked: str  # in the ledger
    state: LineState
    ledger_entry: int | None


def reconciliation(office: Office, day: date) -> Reconciliation:
    """Reconcile as at a day. A match counts only once all its lines and items are dated."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        late = select(_L.match).where(_L.day > day, _L.match.is_not(None))
        later = late.union(select(_M.match).where(_M.day > day))
        is_open = _L.match.is_(None) | _L.match.in_(later)
        lines = read(connection, BankLine, _L.day <= day, is_open, order_by=[_L.day])
        items = LedgerItems(connection).outstanding(day, list(connection.scalars(later)))
        return _reconciled(connection, day, lines, items)


def worksheet(office: Office) -> Worksheet:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        books, lines = LedgerItems(connection), open_lines(connection)
        items = books.outstanding()
        standing = _reconciled(connection, date.max, lines, items)
        return Worksheet(standing, propose(lines, items, books.returnable(lines)) if lines else [])


def matches(office: Office) -> list[MatchRow]:
    """Return every match, the latest first."""
    office.require(Right.SEE_AMOUNTS)
    lines, items = defaultdict[int, list[BankLine]](list), defaultdict[int, list[LedgerItem]](list)
    with office.reading() as connection:
        for line in read(connection, BankLine, _L.match.is_not(None)):
            lines[line.match or 0].append(line)
        matched = {one.item: one for one in read(connection, MatchedItem)}
        for item in LedgerItems(connection).of_entries({x.ledger_entry for x in matched.values()}):
            if item.key in matched:
                items[matched[item.key].match].append(item)
    numbers = sorted(lines.keys() | items.keys(), reverse=True)
    return [_match_row(number, lines[number], items[number]) for number in numbers]


def line_text(line: BankLine) -> str:
    """Return what a statement says of a line, cut short if it lists a whole run."""
    text = f"{line.reference[:70]}  {line.details[:200]}".strip()
    return text if line.statement else _("Opening balance")


def items_text(items: tuple[LedgerItem, ...] | list[LedgerItem]) -> str:
    if len(items) == 1:
        return f"{items[0].reference}  {items[0].what}".strip()
    batches = {item.batch for item in items}
    count = ngettext("{count} item", "{count} items", len(items)) if items else ""
    return f"{batches.pop() if len(batches) == 1 else ''}  {count}".strip()


def _match_row(number: int, lines: list[BankLine], items: list[LedgerItem]) -> MatchRow:
    return MatchRow(
        number,
        lines[0].board_account if lines else "",
        max([line.day for line in lines] or [item.day for item in items]),
        sum(line.amount for line in lines),
        "; ".join(map(line_text, lines[:3])),
        items_text(items),
        lines[0].state if lines else LineState.BY_HAND,
        items[0].number if items else None,
    )


def _reconciled(
    connection: Connection, day: date, lines: list[BankLine], items: list[LedgerItem]
) -> Reconciliation:
    booked = bank_balances(connection, day)
    unassigned = booked.pop(UNNAMED, 0)
    query = select(_L.board_account, func.sum(_L.amount)).where(_L.day <= day)
    sums: dict[str, int] = dict(fetch(connection, query.group_by(_L.board_account)))
    names = [*(one.name for one in board_accounts(connection)), *booked]
    statements = {name: list[BankStatement]() for name in names}
    for one in read(connection, BankStatement):
        statements.setdefault(one.board_account, []).append(one)
    accounts = [
        AccountBalance(
            name,
            int(sums.get(name, 0)),
            booked.get(name, 0),
            max((one.last_day for one in own), default=None),
            bool(own) and own[-1].opening_balance is not None,
        )
        for name, own in statements.items()
    ]
    return Reconciliation(day, accounts, unassigned, lines, without_refused(items))
