"""Each insured's balance, item by item."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, case, func, select

from sifdesk.language import _
from sifdesk.law.messages import message
from sifdesk.law.money.accounts import ADVANCE, GENERAL_PREMIUM, ON_ACCOUNT, Item
from sifdesk.law.money.settling import Standing, allocate, credits_to_carry, debts, in_turn
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.office.core.clock import today
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.ledger import (
    DUE,
    LIMITED,
    SETTLED,
    LedgerLine,
    insured,
    next_number,
    post,
)
from sifdesk.office.money.merged_accounts import accounts_of
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import Condition
from sifdesk.store.rows import fetch, find
from sifdesk.store.tables.money import ledger_entries, postings

_P = postings.c


def rs(amount: Cents) -> Quantity:
    return Quantity(amount, Measure.RUPEES)


def sum_where(condition: ColumnElement[bool]) -> ColumnElement[Any]:
    return func.sum(case((condition, _P.amount), else_=0))


def open_items(
    connection: Connection, account: str | None = None, *among: Condition
) -> dict[str, dict[Item, Standing]]:
    """By account, the items that are not settled to the cent."""
    parts = (sum_where(_P.part == part) for part in (DUE, LIMITED, SETTLED))
    query = (
        select(_P.account, _P.crop_year, _P.head, *parts)
        .where(_P.account == account if account else _P.account != "", *among)
        .group_by(_P.account, _P.crop_year, _P.head)
        .having(func.sum(_P.amount) != 0)
        .order_by(_P.account)
    )
    found: dict[str, dict[Item, Standing]] = defaultdict(dict)
    for owner, year, head, due, limited, settled in fetch(connection, query):
        found[owner][Item(year, head)] = Standing(int(due), int(limited), int(settled))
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


def debts_in_all(
    connection: Connection,
    among: Condition,
    heads: Collection[str] | None = None,
    crop_year: int | None = None,
) -> dict[str, Cents]:
    """The sums of `debts_by_account`. The database adds up all but advances, which have a rule."""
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
    """Sets money paid ahead against what has since fallen due. No balance changes."""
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
                insured(account, credit, amount, SETTLED),
                insured(account, debt, -amount, SETTLED),
            ]
    source = f"credit/{next_number(change.connection)}"
    post(change, source, day, message("Credit carried forward"), lines, kind="credit")


def take_back_credits(change: Change, accounts: Iterable[str], day: date) -> None:
    """Money on account that is reversed leaves the charges that it had met owing again."""
    connection, on_account = change.connection, Item(0, ON_ACCOUNT)
    carrying = select(ledger_entries.c.number).where(ledger_entries.c.kind == "credit")
    standing, lines = open_items(connection), []
    for account in sorted(accounts):
        lacking = standing.get(account, {}).get(on_account, Standing()).balance
        if lacking <= 0:
            continue
        query = select(_P.crop_year, _P.head, -func.sum(_P.amount))
        query = query.where(
            _P.account.in_(accounts_of(connection, account)), _P.number.in_(carrying)
        )
        found = fetch(connection, query.group_by(_P.crop_year, _P.head))
        met = {Item(*item): int(sum_) for *item, sum_ in found if sum_ > 0}
        latest_first = {item: met[item] for item in sorted(met, key=in_turn, reverse=True)}
        for item, part in allocate(lacking, latest_first).items():
            lines += [
                insured(account, item, part, SETTLED),
                insured(account, on_account, -part, SETTLED),
            ]
    said = message("{what}, taken back", what=message("Credit carried forward"))
    post(change, f"credit/{next_number(connection)}", day, said, lines, kind="credit")


def require_insured(connection: Connection, account: str) -> None:
    if not find(connection, tables.insureds, account):
        refuse_field("account", _("There is no account {account}.", account=account))


def require_amount(amount: Cents, column: str = "amount") -> None:
    if amount <= 0:
        refuse_field(column, _("The amount must be more than nil."))


def require_past(day: date) -> None:
    if day > today():
        refuse_field("day", _("That day has not come yet."))


def require_text(text: str | None, column: str) -> str:
    if not (text or "").strip():
        refuse_field(column, _("This must be given."))
    return (text or "").strip()
