"""Bank statements, and what their lines are matched to. Amounts are cents, money in above nil."""

from datetime import date
from enum import StrEnum

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in


class LineState(StrEnum):
    OPEN = "open"
    AUTOMATIC = "automatic"
    BY_HAND = "by-hand"
    TAKEN_BACK = "taken-back"  # open again, and never matched by itself


@stored_in("bank_statements")
class BankStatement(Journalled):
    """A statement that was imported."""

    number: Key[int]
    board_account: str
    file: str
    first_day: date
    last_day: date
    sequence: int | None  # the bank's number for it
    opening_balance: int | None  # of the account's earliest statement, once this one was in


@stored_in("bank_lines")
class BankLine(Journalled):
    """One line of a statement, stored once however many statements repeat it."""

    number: Key[int]
    board_account: str
    statement: int  # 0 for the line that stands for the account's opening balance
    day: date
    amount: int
    reference: str
    details: str
    state: LineState
    match: int | None  # shared by the lines and ledger items that settle each other


@stored_in("matched_items")
class MatchedItem(Journalled):
    """A payment or a posting on the ledger's bank account that has been matched."""

    item: Key[str]
    match: int
    ledger_entry: int
    line: int  # of the posting
    board_account: str  # where the bank showed it, which overrules the ledger; empty if unknown
    day: date
    amount: int
    posted: bool  # whether the match posted it, so that taking the match back reverses it


bank_statements = BankStatement.table
bank_lines = BankLine.table
matched_items = MatchedItem.table

Index(None, bank_lines.c.match)
Index(None, matched_items.c.match)
