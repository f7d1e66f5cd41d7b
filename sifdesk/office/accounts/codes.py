"""The account codes of the Board's general ledger, and the journal under those codes."""

from collections import Counter
from collections.abc import Collection, Mapping
from datetime import date
from functools import cache
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.money.accounts import BANK, FUNDS, LEDGER_ACCOUNTS
from sifdesk.law.quantities import Cents
from sifdesk.office.accounts.analysis import line_of
from sifdesk.office.accounts.heads import all_heads
from sifdesk.office.accounts.periods import Period
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.board_accounts import banked_by_entry, board_accounts
from sifdesk.office.money.ledger import stored_message
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.accounts import LedgerCode
from sifdesk.store.tables.money import ledger_entries, postings

_E, _P = ledger_entries.c, postings.c


class Place(NamedTuple):
    """What takes a code: a ledger account, a bank account, or one fund's head."""

    key: str
    name: str
    code: str | None


class CodedLine(NamedTuple):
    """An entry's postings in one place, added up. Insureds are one account in a general ledger."""

    number: int
    day: date
    code: str
    name: str
    amount: Cents
    description: str
    authority: str


def place_of(ledger_account: str, head: str, heads: Collection[str]) -> str:
    """Return the key of the place in which a posting belongs."""
    line = line_of(head, heads)
    return (
        f"{ledger_account}/{line}" if ledger_account in FUNDS and line in heads else ledger_account
    )


def places(office: Office) -> list[Place]:
    """Return every ledger account, and each head on which a fund has postings."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return list(_places(connection).values())


def set_codes(office: Office, codes: Mapping[str, str | None]) -> None:
    """Give these places their codes. An empty code takes the old one away."""
    with office.changing(Right.KEEP_LEDGER, "ledger codes") as change:
        for place, code in codes.items():
            change.save(LedgerCode(place=place, code=(code or "").strip()))


def coded_journal(office: Office, period: Period) -> list[CodedLine]:
    """Return a period's entries under the general ledger's codes, or refuse if one is missing."""
    office.require(Right.SEE_AMOUNTS)
    entry = (_E.number, _E.day, _E.description, _E.authority, _P.ledger_account, _P.head)
    query = select(*entry, func.sum(_P.amount)).where(_E.number == _P.number)
    query = query.where(_E.day >= period.first, _E.day <= period.last).group_by(*entry)
    amounts: Counter[tuple[str, int, str, str, str]] = Counter()
    with office.reading() as connection:
        heads, known = all_heads(connection), _places(connection)
        for number, day, text, authority, name, head, amount in fetch(connection, query):
            amounts[day, number, place_of(name, head, heads), text, authority] += int(amount)
        banked = banked_by_entry(connection, period.last)
    for day, number, _bank, text, authority in [key for key in amounts if key[2] == BANK]:
        for name, amount in banked[number].items():
            if (place := known.get(f"{BANK}/{name}")) and place.code:
                amounts[day, number, BANK, text, authority] -= amount
                amounts[day, number, place.key, text, authority] += amount
    in_words = cache(lambda stored: current().say(stored_message(stored)))
    lines = []
    for (day, number, key, text, authority), amount in sorted(amounts.items()):
        if amount:
            code, name = known[key].code or "", known[key].name
            posted_on = date.fromisoformat(day)
            lines.append(
                CodedLine(number, posted_on, code, name, amount, in_words(text), authority)
            )
    if missing := sorted({line.name for line in lines if not line.code}):
        why = _("These have no general ledger code yet. Enter them in Accounts > Heads and codes.")
        raise Refused("\n".join([why, *missing]))
    return lines


def _places(connection: Connection) -> dict[str, Place]:
    heads = all_heads(connection)
    codes = {one.place: one.code or None for one in read(connection, LedgerCode)}
    on_funds = select(_P.ledger_account, _P.head).where(_P.account == "").distinct()
    used = {place_of(name, head, heads) for name, head in fetch(connection, on_funds)}
    names = {key: _(name) for key, name in LEDGER_ACCOUNTS.items()}
    names |= {f"{BANK}/{x.name}": f"{names[BANK]}: {x.name}" for x in board_accounts(connection)}
    for fund in FUNDS:
        for head in heads.values():
            if (key := f"{fund}/{head.key}") in used:
                names[key] = f"{names[fund]}: {head.name}"
    return {key: Place(key, name, codes.get(key)) for key, name in names.items()}
