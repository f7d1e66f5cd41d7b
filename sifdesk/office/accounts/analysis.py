"""Sorts the ledger's postings by fund, and by the line of the statements on which they stand.

The ledger keeps the bank and the other assets in common, so a posting's fund is found here, from
the posting and the entries before it. No posting is changed, and no later entry moves an earlier
one to another fund.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law.money import accounts as ledger
from sifdesk.law.money.accounts import BANK, FUNDS, GENERAL, INSUREDS, SYNDICATE, fund_behind
from sifdesk.law.quantities import Cents
from sifdesk.office.accounts.heads import OTHER_INCOME
from sifdesk.office.core.cache import cached
from sifdesk.office.money.expected_postings import SPECIAL_DUTY
from sifdesk.office.money.ledger import next_number
from sifdesk.office.money.manual_entries import MOVEMENTS
from sifdesk.office.money.remittances import UNMATCHED
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.accounts import Investment
from sifdesk.store.tables.money import EntryKind, ledger_entries, postings

_E, _P = ledger_entries.c, postings.c
TRANSFERS = tuple(key for key in MOVEMENTS if key.startswith(("to_", "from_")))
PREMIUMS, REFUNDS, BETWEEN_FUNDS = "premiums", "refunds", "between_funds"
# The movements that pay money out for each of these accounts, and that bring money in.
OUT_AND_IN = {
    ledger.INVESTMENTS: ("invested", "realised"),
    ledger.LOANS_GRANTED: ("lent", "lent_back"),
    ledger.BORROWINGS: ("repaid", "borrowed"),
}


class Aspect(Enum):
    """What a posting changes."""

    FUND = auto()  # a fund's balance, by head; a credit is above nil
    HELD = auto()  # an asset or a liability other than the bank; a debit is above nil
    CASH = auto()  # a fund's part of the bank balance, by cause; money in is above nil


class Effect(NamedTuple):
    """What one ledger entry adds to one line of one fund's statements."""

    aspect: Aspect
    line: str
    fund: str
    number: int
    day: date
    amount: Cents


class _Sum(NamedTuple):
    """An entry's postings on one ledger account under one head, added up."""

    number: int
    iso_date: str
    kind: str
    origin: str
    ledger_account: str
    head: str
    crop_year: int
    amount: Cents


def _sums_after(connection: Connection, number: int) -> list[_Sum]:
    entry = (_E.number, _E.day, _E.kind, _E.origin)
    place = (*entry, _P.ledger_account, _P.head, _P.crop_year)
    query = select(*place, func.sum(_P.amount)).where(_E.number == _P.number, _P.number > number)
    query = query.group_by(*place).having(func.sum(_P.amount) != 0).order_by(*place)
    return [_Sum._make((*key, int(amount))) for *key, amount in fetch(connection, query)]


def _with_later_sums(earlier: list[_Sum], connection: Connection) -> list[_Sum]:
    unposted = next_number(connection)  # another thread may have seen further
    known = [one for one in earlier if one.number < unposted]
    return known + _sums_after(connection, known[-1].number if known else 0)


@cached(next_number, _with_later_sums)
def _sums(connection: Connection) -> list[_Sum]:
    return _sums_after(connection, 0)


def effects(connection: Connection, heads: Collection[str]) -> Iterator[Effect]:
    """Yield the effects of every entry. `heads` are the keys of income and expense."""
    owners = _Owners(connection)
    for number, group in groupby(_sums(connection), lambda one: one.number):
        posted = list(group)
        day = date.fromisoformat(posted[0].iso_date)
        owned = [
            (fund, one._replace(amount=amount))
            for one in posted
            if one.ledger_account != BANK
            for fund, amount in owners.shares(one, posted).items()
        ]
        amounts: Counter[tuple[Aspect, str, str]] = Counter()
        for fund, one in owned:
            if one.ledger_account in FUNDS:
                amounts[Aspect.FUND, line_of(one.head, heads), fund] -= one.amount
            else:
                line = UNMATCHED if one.head == UNMATCHED else one.ledger_account
                amounts[Aspect.HELD, line, fund] += one.amount
        banked = [one.amount for one in posted if one.ledger_account == BANK]
        for line, fund, amount in _cash(owned, banked, heads):
            amounts[Aspect.CASH, line, fund] += amount
        for (aspect, line, fund), amount in amounts.items():
            if amount:
                yield Effect(aspect, line, fund, number, day, amount)


def line_of(head: str, heads: Collection[str]) -> str:
    """Return the line of the statements on which a fund's posting under this head stands."""
    return head if head in heads or head in TRANSFERS or head == ledger.OPENING else OTHER_INCOME


def _cash(
    owned: Sequence[tuple[str, _Sum]], banked: Sequence[Cents], heads: Collection[str]
) -> Iterator[tuple[str, str, Cents]]:
    """Yield the line, the fund and the amount of each change in a fund's part of the bank."""
    if not owned:
        return
    fund, largest = max(owned, key=lambda pair: abs(pair[1].amount))
    is_payment = largest.kind in (EntryKind.PAYMENT, EntryKind.RETURN)
    if banked and not is_payment:
        yield from _banked(owned, heads)
        return
    # What is set off never passes through the bank, but one fund may owe it to another.
    yield from ((BETWEEN_FUNDS, fund, -one.amount) for fund, one in owned)
    cause = _cause(largest, heads)
    yield REFUNDS if cause == PREMIUMS else cause, fund, sum(banked)
    yield BETWEEN_FUNDS, fund, -sum(banked)


def _banked(
    owned: Sequence[tuple[str, _Sum]], heads: Collection[str]
) -> Iterator[tuple[str, str, Cents]]:
    """Yield the cash of an entry, without the part of an income or expense that it only accrues."""
    for fund in FUNDS:
        own = [one for owner, one in owned if owner == fund]
        of_fund = (one for one in own if one.ledger_account == fund)
        accrued = max(of_fund, key=lambda one: abs(one.amount), default=None)
        for one in own if sum(one.amount for one in own) else ():
            is_accrual = one.ledger_account in (ledger.OTHER_DEBTORS, ledger.OTHER_CREDITORS)
            yield _cause(accrued if accrued and is_accrual else one, heads), fund, -one.amount


def _cause(one: _Sum, heads: Collection[str]) -> str:
    """Return the line of the cash flow for money that moved against this posting."""
    if one.ledger_account in FUNDS:
        return line_of(one.head, heads)
    if one.ledger_account == INSUREDS:
        return one.head if one.head in (*ledger.BENEFITS, ledger.ADVANCE) else PREMIUMS
    if one.ledger_account == SYNDICATE:
        return SPECIAL_DUTY if one.head == SPECIAL_DUTY else PREMIUMS
    if both := OUT_AND_IN.get(one.ledger_account):
        return one.head if one.head in both else both[one.amount < 0]
    return one.ledger_account


class _Owners:
    """Finds the fund to which each posting belongs. It must be given the entries in order."""

    def __init__(self, connection: Connection) -> None:
        self._invested = {str(one.number): one.fund for one in read(connection, Investment)}
        self._duty_owed: dict[int, Counter[str]] = defaultdict(Counter)  # by crop year and fund
        self._duty_received: dict[str, dict[str, Cents]] = {}  # by origin, for a reversal

    def shares(self, one: _Sum, entry: Sequence[_Sum]) -> dict[str, Cents]:
        """Return a posting's amount by fund. Only special duty can belong to two."""
        if one.ledger_account == SYNDICATE and one.head == SPECIAL_DUTY:
            shares = self._duty(one, entry)
            self._duty_owed[one.crop_year].update(shares)
            return shares
        if one.ledger_account in FUNDS:
            fund = one.ledger_account
        elif one.ledger_account == INSUREDS:
            fund = fund_behind(one.head)
        elif one.head in FUNDS:  # a line of a journal entry names its fund
            fund = one.head
        elif one.origin.startswith("investment/"):
            fund = self._invested[one.origin.split("/")[1]]
        else:
            fund = GENERAL
        return {fund: one.amount}

    def _duty(self, one: _Sum, entry: Sequence[_Sum]) -> dict[str, Cents]:
        """Give a levy to the fund that it names, and money received to the oldest levy first."""
        if levied := [other.ledger_account for other in entry if other.ledger_account in FUNDS]:
            return {levied[0]: one.amount}
        if received := self._duty_received.get(one.origin):
            return {fund: -amount for fund, amount in received.items()}
        shares: Counter[str] = Counter()
        for fund, owed in (+self._duty_owed[one.crop_year]).items():
            shares[fund] = max(-owed, one.amount - shares.total())
        shares[ledger.RESERVE] += one.amount - shares.total()
        self._duty_received[one.origin] = shares
        return shares
