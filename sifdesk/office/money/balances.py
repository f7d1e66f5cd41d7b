"""Each insured's balance, item by item."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date

from sqlalchemy import Connection, case, func, select

from sifdesk.law.messages import message
from sifdesk.law.money.accounts import (
    ADVANCE,
    GENERAL_PREMIUM,
    ON_ACCOUNT,
    WRITE_OFF,
    Item,
    fund_behind,
)
from sifdesk.law.money.settling import (
    ItemTotals,
    allocate,
    credits_to_carry,
    debts,
    settlement_order,
)
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.office.money.ledger import LedgerLine, insured_line, next_number, post
from sifdesk.office.money.merged_accounts import (
    accounts_of,
    move_merged_balances,
    surviving_accounts,
)
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import Condition, SqlColumn
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import EntryKind, Part, ledger_entries, postings

_P = postings.c


def rs(amount: Cents) -> Quantity:
    """Return an amount as a quantity, which a text shows in rupees."""
    return Quantity(amount, Measure.RUPEES)


def _sum_where(condition: Condition) -> SqlColumn:
    return func.sum(case((condition, _P.amount), else_=0))


def open_items(
    connection: Connection, account: str | None = None, *among: Condition
) -> dict[str, dict[Item, ItemTotals]]:
    """Return, by account, the items that are not settled to the cent."""
    parts = (_sum_where(_P.part == part) for part in (Part.DUE, Part.LIMITED, Part.SETTLED))
    query = (
        select(_P.account, _P.crop_year, _P.head, *parts)
        .where(_P.account == account if account else _P.account != "", *among)
        .group_by(_P.account, _P.crop_year, _P.head)
        .having(func.sum(_P.amount) != 0)
        .order_by(_P.account)
    )
    found: dict[str, dict[Item, ItemTotals]] = defaultdict(dict)
    for owner, year, head, due, limited, settled in fetch(connection, query):
        found[owner][Item(year, head)] = ItemTotals(int(due), int(limited), int(settled))
    return found


def approved_years(connection: Connection) -> set[int]:
    return set(connection.scalars(select(tables.approvals.c.crop_year)))


def debts_by_account(
    connection: Connection,
    heads: Collection[str] | None = None,
    crop_year: int | None = None,
    account: str | None = None,
    among: Sequence[Condition] = (),
) -> dict[str, dict[Item, Cents]]:
    """Return what each insured owes, item by item, leaving out those who owe nothing."""
    approved, found = approved_years(connection), {}
    for owner, items in open_items(connection, account, *among).items():
        owed = {
            item: amount
            for item, amount in debts(items, approved).items()
            if (heads is None or item.head in heads) and crop_year in (None, item.crop_year)
        }
        if owed:
            found[owner] = owed
    return found


def total_debts(
    connection: Connection,
    among: Condition,
    heads: Collection[str] | None = None,
    crop_year: int | None = None,
) -> dict[str, Cents]:
    """Return the total of `debts_by_account` for each account, without reading every item.

    The database adds up all but advances, which are debts only in some cases.
    """
    items = select(_P.account, func.sum(_P.amount).label("amount"))
    items = items.where(among, _P.account != "", _P.head != ADVANCE)
    items = items.where(_P.head.in_(heads)) if heads else items
    items = items.where(_P.crop_year == crop_year) if crop_year else items
    items = items.group_by(_P.account, _P.crop_year, _P.head).having(func.sum(_P.amount) > 0)
    owed = items.subquery().c
    sums = select(owed.account, func.sum(owed.amount)).group_by(owed.account)
    found = {account: int(amount) for account, amount in fetch(connection, sums)}
    if heads is None or ADVANCE in heads:
        advanced = _P.account.in_(select(_P.account).where(among, _P.head == ADVANCE))
        short = debts_by_account(connection, [ADVANCE], crop_year, among=(among, advanced))
        for account, advances in short.items():
            found[account] = found.get(account, 0) + sum(advances.values())
    return found


def carry_credits(change: Change, day: date) -> None:
    """Set money that was paid ahead against what has since fallen due."""
    _write_back(change, day)
    in_credit = (
        select(_P.account)
        .where(_P.account != "", _P.head.in_([GENERAL_PREMIUM, ON_ACCOUNT]))
        .group_by(_P.account, _P.crop_year, _P.head)
        .having(func.sum(_P.amount) < 0)
    )
    if not change.connection.scalar(in_credit.limit(1)):
        return
    lines: list[LedgerLine] = []
    for account, items in open_items(change.connection).items():
        for credit, debt, amount in credits_to_carry(items):
            lines += [
                insured_line(account, credit, amount, Part.SETTLED),
                insured_line(account, debt, -amount, Part.SETTLED),
            ]
    source = f"credit/{next_number(change.connection)}"
    post(change, source, day, message("Credit carried forward"), lines, kind=EntryKind.CREDIT)


def _write_back(change: Change, day: date) -> None:
    """Take back a write-off so far as the debt has fallen since, so that it is never refunded."""
    entries, connection = ledger_entries.c, change.connection
    origins = select(entries.origin).where(entries.kind == EntryKind.WRITE_OFF)
    if not connection.scalar(origins.limit(1)):
        return
    place = (entries.origin, _P.account, _P.crop_year, _P.head)
    query = select(*place, -func.sum(_P.amount)).group_by(*place).having(func.sum(_P.amount) < 0)
    query = query.where(entries.number == _P.number, entries.origin.in_(origins.correlate(None)))
    query = query.where(_P.account != "").order_by(*place)
    kept = surviving_accounts(connection)
    for origin, debtor, year, head, written_off in list(fetch(connection, query)):
        account: str = kept.get(debtor) or debtor
        item = Item(year, head)
        totals = open_items(connection, account).get(account, {}).get(item, ItemTotals())
        if (amount := min(int(written_off), -totals.balance)) > 0:
            # It goes through the account that was written off, so that it is counted next time.
            lines = [
                insured_line(debtor, item, amount, Part.SETTLED),
                LedgerLine(fund_behind(head), -amount, head=WRITE_OFF),
            ]
            text = message("Write-off taken back, because the debt has fallen")
            source = f"write-back/{next_number(connection)}"
            post(change, source, day, text, lines, kind=EntryKind.WRITE_BACK, origin=origin)
            move_merged_balances(change)


def take_back_credits(change: Change, accounts: Iterable[str], day: date) -> None:
    """Make charges owing again, when the money on account that met them has been reversed."""
    connection, on_account = change.connection, Item(0, ON_ACCOUNT)
    carrying = select(ledger_entries.c.number).where(ledger_entries.c.kind == EntryKind.CREDIT)
    unsettled, lines = open_items(connection), []
    for account in sorted(accounts):
        lacking = unsettled.get(account, {}).get(on_account, ItemTotals()).balance
        if lacking <= 0:
            continue
        query = select(_P.crop_year, _P.head, -func.sum(_P.amount))
        query = query.where(
            _P.account.in_(accounts_of(connection, account)), _P.number.in_(carrying)
        )
        found = fetch(connection, query.group_by(_P.crop_year, _P.head))
        met = {Item(*item): int(sum_) for *item, sum_ in found if sum_ > 0}
        latest_first = {item: met[item] for item in sorted(met, key=settlement_order, reverse=True)}
        for item, part in allocate(lacking, latest_first).items():
            lines += [
                insured_line(account, item, part, Part.SETTLED),
                insured_line(account, on_account, -part, Part.SETTLED),
            ]
    description = message("{what}, taken back", what=message("Credit carried forward"))
    post(
        change, f"credit/{next_number(connection)}", day, description, lines, kind=EntryKind.CREDIT
    )
