"""Double entry. Every posting to the ledger is made here, inside the caller's transaction."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Final, NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law.messages import Message
from sifdesk.law.money.accounts import FUNDS, INSUREDS, LEDGER_ACCOUNTS, Item
from sifdesk.law.quantities import Cents
from sifdesk.office.core.stored_working import freeze_text, thaw_text
from sifdesk.store.journal import Change
from sifdesk.store.rows import as_json, fetch
from sifdesk.store.tables.money import ledger_entries, postings

# The part that a posting plays in an insured's item.
DUE: Final = "due"
LIMITED: Final = "limited"
SETTLED: Final = "settled"


class LedgerLine(NamedTuple):
    ledger_account: str
    amount: Cents  # a debit; below nil, a credit
    account: str = ""
    head: str = ""
    crop_year: int = 0
    part: str = ""
    working: Message | None = None


def insured(
    account: str, item: Item, amount: Cents, part: str = DUE, working: Message | None = None
) -> LedgerLine:
    """A line on an insured's own balance: above nil it owes more, below nil it is owed more."""
    return LedgerLine(INSUREDS, amount, account, item.head, item.crop_year, part, working)


def against(
    ledger_account: str, lines: Sequence[LedgerLine], head: str = "", year: int = 0
) -> LedgerLine:
    """The line that balances these."""
    return LedgerLine(ledger_account, -sum(line.amount for line in lines), "", head, year)


def entry_of(connection: Connection, source: str) -> int | None:
    query = select(ledger_entries.c.number).where(ledger_entries.c.source == source)
    number: int | None = connection.scalar(query)
    return number


def next_number(connection: Connection) -> int:
    return (connection.scalar(select(func.max(ledger_entries.c.number))) or 0) + 1


def post(
    change: Change,
    source: str,
    day: date,
    description: Message,
    lines: Iterable[LedgerLine],
    *,
    kind: str = "contract",
    origin: str = "",
    authority: str = "",
) -> int | None:
    """Posts once for a source. Returns the entry's number, or None if nothing was posted."""
    moving = [line for line in lines if line.amount]
    if sum(line.amount for line in moving):
        raise ValueError(f"The entry for {source} does not balance")
    for line in moving:
        own = line.ledger_account == INSUREDS
        if line.ledger_account not in LEDGER_ACCOUNTS or own != bool(line.account):
            raise ValueError(f"The entry for {source} has a line on no ledger account")
    if not moving or entry_of(change.connection, source):
        return None
    number, said = next_number(change.connection), _frozen(description)
    entry = (number, source, origin or source, kind, day.isoformat(), said, authority)
    change.insert(ledger_entries, [entry])
    rows = [(number, at, *line[:-1], _frozen(line.working)) for at, line in enumerate(moving, 1)]
    change.insert(postings, rows)
    return number


def post_difference(
    change: Change,
    origin: str,
    day: date,
    description: Message,
    lines: Iterable[LedgerLine],
    *,
    kind: str = "contract",
    authority: str = "",
) -> int | None:
    """Makes all that is posted for an origin add up to these lines, by posting the differences.

    The same lines again post nothing, and no lines take everything back.
    """
    entries = select(ledger_entries.c.number).where(ledger_entries.c.origin == origin)
    numbers = list(change.connection.scalars(entries))
    amounts: Counter[tuple[str, str, str, int, str]] = Counter()
    workings = {}
    for line in lines:
        place = (line.ledger_account, line.account, line.head, line.crop_year, line.part)
        amounts[place] += line.amount
        workings[place] = line.working
    for line in lines_of(change.connection, numbers):
        amounts[line.ledger_account, line.account, line.head, line.crop_year, line.part] -= (
            line.amount
        )
    differences = (
        LedgerLine(place[0], amount, *place[1:], workings.get(place))
        for place, amount in amounts.items()
    )
    source = f"{origin}/{len(numbers) + 1}"
    return post(
        change, source, day, description, differences, kind=kind, origin=origin, authority=authority
    )


def lines_of(connection: Connection, numbers: Sequence[int]) -> list[LedgerLine]:
    """The postings of these entries, without their working."""
    query = select(*(postings.c[name] for name in LedgerLine._fields[:-1]))
    query = query.where(postings.c.number.in_(numbers)).order_by(*postings.primary_key)
    return [LedgerLine(*row) for row in fetch(connection, query)]


def fund_positions(connection: Connection, day: date | None = None) -> dict[str, Cents]:
    """What stands to the credit of each of the five funds, now or at the end of a day."""
    query = select(postings.c.ledger_account, func.sum(postings.c.amount))
    query = query.where(postings.c.account == "").group_by(postings.c.ledger_account)
    if day:
        by_then = select(ledger_entries.c.number).where(ledger_entries.c.day <= day.isoformat())
        query = query.where(postings.c.number.in_(by_then))
    debits: dict[str, int] = dict(fetch(connection, query))
    return {fund: -int(debits.get(fund, 0)) for fund in FUNDS}


def thawed(stored: str) -> Message | str:
    """An entry's description or a posting's working, ready to be said in any language."""
    said: Message | str = thaw_text(json.loads(stored)) if stored else ""
    return said


def _frozen(text: Message | None) -> str:
    return as_json(freeze_text(text)) if text else ""
