"""Writes the double-entry ledger. Every posting is made here, in the caller's transaction."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from sqlalchemy import Connection, func, select, true

from sifdesk.language import _, current
from sifdesk.law.messages import Message, message
from sifdesk.law.money.accounts import FUNDS, INSUREDS, LEDGER_ACCOUNTS, Item
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.office.core.stored_working import freeze_text, thaw_text
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.journal import Change
from sifdesk.store.numbers import next_in
from sifdesk.store.records import Condition
from sifdesk.store.rows import as_json, fetch
from sifdesk.store.tables.accounts import Closing
from sifdesk.store.tables.money import EntryKind, LedgerEntry, Part, ledger_entries, postings

# Somebody chooses the date of these, and can choose another. The date of any other entry is a
# fact, such as the day of a regulation.
_DATED_BY_HAND = (
    EntryKind.MANUAL,
    EntryKind.JOURNAL,
    EntryKind.WRITE_OFF,
    EntryKind.RECEIPT,
    EntryKind.REMITTANCE,
    EntryKind.MATCH,
)


class LedgerLine(NamedTuple):
    """A debit or a credit that is to be posted."""

    ledger_account: str
    amount: Cents  # a debit; below nil, a credit
    account: str = ""
    head: str = ""
    crop_year: int = 0
    part: Part = Part.NONE
    working: Message | None = None


def insured_line(
    account: str, item: Item, amount: Cents, part: Part = Part.DUE, working: Message | None = None
) -> LedgerLine:
    """Return a line on an insured's balance. Above nil, the insured owes the Board more."""
    return LedgerLine(INSUREDS, amount, account, item.head, item.crop_year, part, working)


def balancing_line(
    ledger_account: str, lines: Sequence[LedgerLine], head: str = "", year: int = 0
) -> LedgerLine:
    """Return the line on a ledger account that balances these lines."""
    return LedgerLine(ledger_account, -sum(line.amount for line in lines), "", head, year)


def entry_of(connection: Connection, source: str) -> int | None:
    """Return the number of the entry that was posted for a source, if there is one."""
    query = select(ledger_entries.c.number).where(ledger_entries.c.source == source)
    number: int | None = connection.scalar(query)
    return number


def next_number(connection: Connection) -> int:
    """Return the number that the next ledger entry will have."""
    return next_in(connection, ledger_entries)


def closed_to(connection: Connection) -> date | None:
    """Return the last day of the closed periods, if any is closed."""
    closings = Closing.table.c
    last = connection.scalar(select(func.max(closings.last_day)).where(closings.reopened.is_(None)))
    return date.fromisoformat(last) if last else None


def open_day(connection: Connection, day: date) -> date:
    """Return this day, or the first open one if this day is in a closed period."""
    last = closed_to(connection)
    return last + timedelta(1) if last and day <= last else day


def require_open(connection: Connection, day: date, field: str = "day") -> None:
    """Refuse a day that is in a closed period."""
    if (first := open_day(connection, day)) != day:
        why = _(
            "The accounts are closed up to {last}. Choose a date from {first} onwards.",
            last=current().date(first - timedelta(1)),
            first=current().date(first),
        )
        refuse_field(field, why)


def post(
    change: Change,
    source: str,
    day: date,
    description: Message,
    lines: Iterable[LedgerLine],
    *,
    kind: EntryKind = EntryKind.CONTRACT,
    origin: str = "",
    authority: str = "",
) -> int | None:
    """Post a balanced entry, and return its number.

    Nothing is posted, and None is returned, if every line is nil or the source has an entry
    already. Nothing enters a closed period: an entry dated by hand is refused, and any other is
    posted on the first open day.
    """
    moving = [line for line in lines if line.amount]
    if sum(line.amount for line in moving):
        raise ValueError(f"The entry for {source} does not balance")
    for line in moving:
        own = line.ledger_account == INSUREDS
        if line.ledger_account not in LEDGER_ACCOUNTS or own != bool(line.account):
            raise ValueError(f"The entry for {source} has a line on no ledger account")
    if not moving or entry_of(change.connection, source):
        return None
    if kind in _DATED_BY_HAND:
        require_open(change.connection, day)
    elif (first := open_day(change.connection, day)) != day:
        dated = Quantity(day.isoformat(), Measure.DATE)
        description = message(
            "{what} (dated {day}, in a closed period)", what=description, day=dated
        )
        day = first
    number = next_number(change.connection)
    entry = LedgerEntry(
        number=number,
        source=source,
        origin=origin or source,
        kind=kind,
        day=day,
        description=_frozen(description),
        authority=authority,
    )
    change.add(entry)
    # Tuples, because the approval of a year posts tens of thousands of lines.
    rows = [
        (number, at, ledger_account, amount, account, head, year, str(part), _frozen(working))
        for at, (ledger_account, amount, account, head, year, part, working) in enumerate(moving, 1)
    ]
    change.insert(postings, rows)
    return number


def post_difference(
    change: Change,
    origin: str,
    day: date,
    description: Message,
    lines: Iterable[LedgerLine],
    *,
    kind: EntryKind = EntryKind.CONTRACT,
    authority: str = "",
) -> int | None:
    """Post whatever makes the entries of an origin add up to these lines.

    The same lines again post nothing, and no lines take everything back.
    """
    entries = select(ledger_entries.c.number).where(ledger_entries.c.origin == origin)
    numbers = list(change.connection.scalars(entries))
    amounts: Counter[tuple[str, str, str, int, Part]] = Counter()
    workings = {}
    for line in lines:
        place = (line.ledger_account, line.account, line.head, line.crop_year, line.part)
        amounts[place] += line.amount
        workings[place] = line.working
    for line in lines_of(change.connection, numbers):
        amounts[line.ledger_account, line.account, line.head, line.crop_year, line.part] -= (
            line.amount
        )
    differences = []
    for place, amount in amounts.items():
        ledger_account, account, head, year, part = place
        differences.append(
            LedgerLine(ledger_account, amount, account, head, year, part, workings.get(place))
        )
    source = f"{origin}/{len(numbers) + 1}"
    return post(
        change, source, day, description, differences, kind=kind, origin=origin, authority=authority
    )


def lines_of(connection: Connection, numbers: Sequence[int]) -> list[LedgerLine]:
    """Return the postings of these entries, without their working."""
    query = select(*postings.c["ledger_account", "amount", "account", "head", "crop_year", "part"])
    query = query.where(postings.c.number.in_(numbers)).order_by(*postings.primary_key)
    parts = {part.value: part for part in Part}  # quicker than calling Part for every row
    return [
        LedgerLine(ledger_account, amount, account, head, year, parts[part])
        for ledger_account, amount, account, head, year, part in fetch(connection, query)
    ]


def posted_by(day: date | None) -> Condition:
    """Return the condition that a posting is dated on or before a day, if one is given."""
    if day is None:
        return true()
    return postings.c.number.in_(select(ledger_entries.c.number).where(ledger_entries.c.day <= day))


def fund_positions(connection: Connection, day: date | None = None) -> dict[str, Cents]:
    """Return what stands to the credit of each of the five funds, now or at the end of a day."""
    query = select(postings.c.ledger_account, func.sum(postings.c.amount))
    query = query.where(postings.c.account == "").group_by(postings.c.ledger_account)
    debits: dict[str, int] = dict(fetch(connection, query.where(posted_by(day))))
    return {fund: -int(debits.get(fund, 0)) for fund in FUNDS}


def stored_message(stored: str) -> Message | str:
    """Return an entry's stored description, or a posting's working, as a message."""
    text: Message | str = thaw_text(json.loads(stored)) if stored else ""
    return text


def _frozen(text: Message | None) -> str:
    return as_json(freeze_text(text)) if text else ""
