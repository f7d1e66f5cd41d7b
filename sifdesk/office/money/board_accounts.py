"""The Board's bank accounts, and which of them each posting to the bank went through."""

from collections import Counter, defaultdict
from datetime import date

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.money.accounts import BANK
from sifdesk.law.quantities import Cents
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.bank import matched_items
from sifdesk.store.tables.money import ledger_entries, postings
from sifdesk.store.tables.paying import BankPosting, BoardAccount

UNNAMED = ""  # stands for the postings that name no account


def board_accounts(connection: Connection) -> list[BoardAccount]:
    return read(connection, BoardAccount)


def account_names(office: Office) -> list[str]:
    with office.reading() as connection:
        return [one.name for one in board_accounts(connection)]


def board_account(connection: Connection, name: str, field: str = "board_account") -> BoardAccount:
    """Return the account with this name, whatever its capitals and accents, or refuse the name."""
    known = board_accounts(connection)
    found = [one for one in known if one.name == name]
    found = found or [one for one in known if fold(one.name) == fold(name.strip())]
    if not known:
        refuse_field(
            field,
            _(
                "No bank account of the Board is on record. Add one in Money > Paying, or import "
                "the book board_accounts."
            ),
        )
    if len(found) != 1:
        why = _(
            "The Board has no bank account called {name}. Its accounts are: {names}.",
            name=name,
            names=", ".join(one.name for one in known),
        )
        refuse_field(field, why)
    return found[0]


def name_account(change: Change, number: int, name: str, line: int | None = None) -> None:
    """Record the account that a ledger entry's postings to the bank, or one of them, went by."""
    posted = postings.c
    query = select(posted.line).where(posted.number == number, posted.ledger_account == BANK)
    lines = [one for one in change.connection.scalars(query) if line in (None, one)]
    change.save(*(BankPosting(number=number, line=one, board_account=name) for one in lines))


def default_account(connection: Connection) -> str:
    """Return the account of the postings that name none. It is known if the Board has only one."""
    known = board_accounts(connection)
    return known[0].name if len(known) == 1 else UNNAMED


def bank_balances(connection: Connection, day: date | None = None) -> dict[str, Cents]:
    """Return the ledger's balance of each of the Board's accounts, now or at the end of a day."""
    balances = Counter[str]()
    for amounts in banked_by_entry(connection, day).values():
        balances.update(amounts)
    return {name: amount for name, amount in balances.items() if amount}


def banked_by_entry(connection: Connection, day: date | None = None) -> dict[int, Counter[str]]:
    """Return what each ledger entry up to a day moved in each of the Board's accounts.

    A sum is in the account on whose statement it was matched, or else in the one that it names.
    """
    posted, named, seen = postings.c, BankPosting.table.c, matched_items.c
    same = (named.number == posted.number) & (named.line == posted.line)
    query = (
        select(posted.number, posted.line, named.board_account, posted.amount)
        .select_from(postings.outerjoin(BankPosting.table, same))
        .where(posted.account == "", posted.ledger_account == BANK)
    )
    if day:
        by_then = select(ledger_entries.c.number).where(ledger_entries.c.day <= day)
        query = query.where(posted.number.in_(by_then))
    default, names = default_account(connection), {}
    moved = defaultdict[int, Counter[str]](Counter)
    for number, line, name, amount in fetch(connection, query):
        names[number, line] = name or default
        moved[number][name or default] += amount
    place = seen["ledger_entry", "line", "board_account"]
    matched = select(*place, func.sum(seen.amount)).group_by(*place)
    for number, line, name, amount in fetch(connection, matched):
        if name and (number, line) in names:
            moved[number][names[number, line]] -= int(amount)
            moved[number][name] += int(amount)
    return moved


def most_in_account(connection: Connection, name: str | None) -> Cents:
    """Return the most that one account can hold, or that they all hold if none is named.

    Money that is in no named account may be in this one.
    """
    balances = bank_balances(connection)
    total = sum(balances.values())
    return min(total, balances.get(name, 0) + max(balances.get(UNNAMED, 0), 0)) if name else total
