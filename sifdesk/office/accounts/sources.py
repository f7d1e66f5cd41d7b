"""Opens a figure of the statements into the entries and the balances that add up to it."""

from collections import Counter
from datetime import date
from functools import cache
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.language import current
from sifdesk.law.money.accounts import Item, fund_behind
from sifdesk.law.quantities import Cents
from sifdesk.office.accounts.periods import Period
from sifdesk.office.accounts.reports import items_as_at, names_by_account
from sifdesk.office.accounts.statements import (
    OWED_BY_INSUREDS,
    OWED_TO_INSUREDS,
    WHOLE_FUND,
    Accounts,
    Row,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.ledger import stored_message
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import ledger_entries


class Source(NamedTuple):
    """What a ledger entry, or else one item of an insured's balance, adds to a figure."""

    day: date
    number: int | None
    account: str
    text: str
    authority: str
    amount: Cents


def sources_of(
    office: Office, accounts: Accounts, row: Row, fund: str, period: Period
) -> list[Source]:
    """Return all that makes up a row's figure in a period, which may be the year before."""
    office.require(Right.SEE_AMOUNTS)
    amounts: Counter[tuple[date, int]] = Counter()
    for aspect, line, span, sign in row.terms:
        first, last = span.days(period)
        for one in accounts.effects:
            is_of_line = one.aspect is aspect and line in (None, one.line)
            if is_of_line and fund in (WHOLE_FUND, one.fund) and first <= one.day <= last:
                amounts[one.day, one.number] += sign * one.amount
    say, signs = current().say, {term.line: term.sign for term in row.terms}
    in_words = cache(lambda stored: say(stored_message(stored)))
    with office.reading() as connection:
        query = select(*ledger_entries.c["number", "description", "authority"])
        texts = {number: (text, authority) for number, text, authority in fetch(connection, query)}
        found = []
        for (day, number), amount in sorted(amounts.items()):
            text, authority = texts[number]
            if amount:
                found.append(Source(day, number, "", in_words(text), authority, amount))
        if signs.keys() & {OWED_BY_INSUREDS, OWED_TO_INSUREDS}:
            names = names_by_account(connection)
            for account, year, head, amount in fetch(connection, items_as_at(period.last)):
                sign = signs.get(OWED_BY_INSUREDS if amount > 0 else OWED_TO_INSUREDS, 0)
                if sign and fund in (WHOLE_FUND, fund_behind(head)):
                    text = f"{names[account]} ({account}): {say(Item(year, head).name)}"
                    found.append(Source(period.last, None, account, text, "", sign * int(amount)))
    return found
