"""Writes the ledger in Beancount's plain-text format, with assertions of its balances."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache
from itertools import groupby
from pathlib import Path

from sifdesk.files import replacing
from sifdesk.language import current
from sifdesk.law.money import accounts as ledger
from sifdesk.law.money.accounts import FUNDS, INSUREDS
from sifdesk.law.quantities import Cents, plain
from sifdesk.office.accounts.analysis import line_of
from sifdesk.office.accounts.heads import Head, heads_of
from sifdesk.office.accounts.periods import DAY, financial_years
from sifdesk.office.accounts.reports import balances_as_at
from sifdesk.office.core.office import Office
from sifdesk.office.money.entry_lists import all_postings
from sifdesk.office.money.ledger import stored_message
from sifdesk.office.money.statements import trial_balance
from sifdesk.store.tables.accounts import Side

_LIABILITIES = (ledger.BORROWINGS, ledger.OTHER_CREDITORS)
_ROOTS = {Side.INCOME: "Income", Side.EXPENSE: "Expenses"}


def write_beancount(office: Office, path: Path, last: date | None = None) -> None:
    """Write every entry up to a day.

    The assets and liabilities are asserted at the end of each financial year, and every account
    after the last entry.
    """
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in _lines(office, last))


def _lines(office: Office, last: date | None) -> Iterator[str]:
    posted, heads = list(all_postings(office, last)), heads_of(office)
    yield "; sifdesk ledger, format 1"
    yield 'option "title" "Sugar Insurance Fund"'
    yield 'option "operating_currency" "MUR"'
    if not posted:
        return
    name_of = cache(lambda name, head, insured: _account(name, insured, head, heads))
    in_words = cache(lambda stored: _quoted(current().say(stored_message(stored))))
    totals: Counter[str] = Counter()
    for one in posted:
        totals[name_of(one.ledger_account, one.head, one.account)] += one.amount
    days = [date.fromisoformat(day) for day in sorted({one.iso_date for one in posted})]
    assets = {name: _account(name) for name in ledger.LEDGER_ACCOUNTS if name not in FUNDS}
    yield ""
    yield from (f"{days[0]} open {name} MUR" for name in sorted({*totals, *assets.values()}))
    for number, group in groupby(posted, lambda one: one.number):
        lines = list(group)
        yield f"\n{lines[0].iso_date} * {in_words(lines[0].description)}\n  entry: {number}"
        for one in lines:
            name = name_of(one.ledger_account, one.head, one.account)
            yield f"  {name}  {plain(one.amount, 2)} MUR"
            if one.account:
                yield f'    for: "{one.head} {one.crop_year}"'
    # What is asserted comes from the reports, so that Beancount checks them against the postings.
    year_ends = (year.last for year in financial_years(office) if days[0] <= year.last < days[-1])
    for day in sorted({*year_ends, days[-1]}):
        yield ""
        for name, debit, credit in trial_balance(office, day):
            if name in assets:
                yield _assertion(day, assets[name], (debit or 0) - (credit or 0))
    for account, _name, owes, is_owed in balances_as_at(office, days[-1]):
        yield _assertion(days[-1], _account(INSUREDS, account), (owes or 0) - (is_owed or 0))
    for name, amount in sorted(totals.items()):
        if not name.startswith(("Assets", "Liabilities")):
            yield _assertion(days[-1], name, amount)


def _account(
    ledger_account: str, insured: str = "", head: str = "", heads: Mapping[str, Head] = {}
) -> str:
    """Return Beancount's name for a posting's account. It never changes with a head's name."""
    name = ledger_account.title()
    if insured:
        # Beancount allows only letters and digits, and no two accounts may come out alike.
        return f"Assets:{name}:A{re.sub('[^0-9A-Za-z]', lambda x: f'-{ord(x[0]):X}-', insured)}"
    if ledger_account not in FUNDS:
        return f"{'Liabilities' if ledger_account in _LIABILITIES else 'Assets'}:{name}"
    line = line_of(head, heads)
    root = _ROOTS[heads[line].side] if line in heads else "Equity"
    return f"{root}:{name}:{line.replace('_', '-').title()}"


def _assertion(day: date, account: str, amount: Cents) -> str:
    """Assert a balance to the cent. Beancount checks as a day begins, so it takes the next."""
    return f"{day + DAY} balance {account}  {plain(amount, 2)} ~ 0.001 MUR"


def _quoted(text: str) -> str:
    return '"{}"'.format(re.sub(r'["\\]', r"\\\g<0>", " ".join(text.replace("\0", " ").split())))
