"""Keeps the ledger in line with the book of insureds' opening balances."""

from collections import defaultdict
from datetime import date

from sqlalchemy import select

from sifdesk.law.messages import message
from sifdesk.law.money.accounts import ON_ACCOUNT, OPENING, Item, fund_behind
from sifdesk.office.core.clock import today
from sifdesk.office.money.balances import carry_credits
from sifdesk.office.money.ledger import LedgerLine, insured_line, post_difference
from sifdesk.office.money.merged_accounts import move_merged_balances
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.tables.accounts import OpeningBalance
from sifdesk.store.tables.money import EntryKind, ledger_entries


def post_opening_balances(change: Change) -> None:
    """Post whatever has changed in the book, in one entry for each day that it names."""
    posted = select(ledger_entries.c.origin).where(ledger_entries.c.kind == EntryKind.OPENING)
    wanted: dict[str, list[LedgerLine]] = defaultdict(list)
    wanted.update({origin: [] for origin in change.connection.scalars(posted)})
    for one in read(change.connection, OpeningBalance):
        item = Item(0 if one.head == ON_ACCOUNT else one.crop_year, one.head)
        wanted[f"opening/{one.as_at}"] += [
            insured_line(one.account, item, one.owed_to_board),
            LedgerLine(fund_behind(one.head), -one.owed_to_board, head=OPENING),
        ]
    for origin, lines in sorted(wanted.items()):
        day = date.fromisoformat(origin.removeprefix("opening/"))
        text = message("Opening balance")
        post_difference(change, origin, day, text, lines, kind=EntryKind.OPENING)
    move_merged_balances(change)
    carry_credits(change, today())
