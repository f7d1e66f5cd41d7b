"""Collecting debts: at the counter, and by a request to the Syndicate (sections 24, 34 and 44)."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.language import _, current
from sifdesk.law.messages import N_, message
from sifdesk.law.money.accounts import BANK, ON_ACCOUNT, SYNDICATE, Item
from sifdesk.law.money.settling import PREMIUMS, PRIVILEGED, allocate
from sifdesk.law.quantities import RUPEE, Cents
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.office import Office
from sifdesk.office.core.restore_hold import SETTLING_DEBTS, refuse_if_held
from sifdesk.office.core.rights import Right
from sifdesk.office.core.unusual import query_field
from sifdesk.office.core.validation import check_date
from sifdesk.office.money.balances import (
    debts_by_account,
    total_debts,
)
from sifdesk.office.money.cached_totals import running_sums
from sifdesk.office.money.checks import require_amount, require_insured
from sifdesk.office.money.expected_postings import SPECIAL_DUTY
from sifdesk.office.money.ledger import LedgerLine, insured_line, next_number, post
from sifdesk.office.money.manual_entries import balance_of
from sifdesk.office.money.merged_accounts import move_merged_balances, surviving_accounts
from sifdesk.store import tables
from sifdesk.store.records import Condition
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import EntryKind, Part

ACCOUNT = Column("account", N_("Account"), Kind.NAME, names="account")


class Request(NamedTuple):
    """What the Syndicate is asked for: a year's premiums, or with no year, all under section 44."""

    crop_year: int | None
    owed: dict[str, dict[Item, Cents]]
    names: dict[str, str]

    @property
    def total(self) -> Cents:
        return sum(sum(items.values()) for items in self.owed.values())


def take_receipt(
    office: Office,
    account: str,
    amount: Cents,
    day: date,
    reference: str | None = None,
    head: str | None = None,
) -> int:
    """Post a payment made at the counter, and return its entry's number.

    It settles the oldest debts first, or those under one head. The rest stays on account.
    """
    with office.changing(Right.TAKE_RECEIPTS, "receipt", account) as change:
        connection = change.connection
        refuse_if_held(connection, SETTLING_DEBTS)
        require_insured(connection, account)
        require_amount("amount", amount)
        check_date("day", day)
        move_merged_balances(change)
        account = surviving_accounts(connection).get(account, account)
        owed = debts_by_account(connection, [head] if head else None, None, account)
        _query_amount(amount, sum(owed.get(account, {}).values()))
        number = next_number(connection)
        lines = [
            LedgerLine(BANK, amount),
            *settlement_lines(account, amount, owed.get(account, {})),
        ]
        description = message("Receipt {number}", number=number)
        post(
            change,
            f"receipt/{number}",
            day,
            description,
            lines,
            kind=EntryKind.RECEIPT,
            authority=reference or "",
        )
    return number


def _query_amount(amount: Cents, owed: Cents) -> None:
    """Query a payment that is several times the debt, unless it is small."""
    if amount > 5 * owed and amount > owed + 10_000 * RUPEE:
        remark = _(
            "You typed {amount}, but this insured owes {owed}.",
            amount=current().rupees(amount),
            owed=current().rupees(owed),
        )
        query_field("amount", remark)


def owed_by(office: Office, account: str) -> Cents:
    """Return all that an insured owes the Board."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return sum(debts_by_account(connection, account=account).get(account, {}).values())


def request_to_syndicate(
    office: Office, crop_year: int | None, account: str | None = None
) -> Request:
    """Work out what to ask the Syndicate for, from every insured or from one."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        names = select(tables.insureds.c.account, tables.insureds.c.name)
        owed = debts_to_request(connection, crop_year, account)
        return Request(crop_year, owed, dict(fetch(connection, names)))


def request_totals(office: Office, crop_year: int | None) -> tuple[Cents, int]:
    """Return the total of the request to the Syndicate, and how many accounts it has."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        owed = _to_request(connection, crop_year)
    return sum(owed.values()), len(owed)


@running_sums
def _to_request(connection: Connection, among: Condition, year: int | None) -> dict[str, Cents]:
    return total_debts(connection, among, _heads(year), year)


def last_day_to_remit(office: Office, crop_year: int) -> date:
    """Return the day by which the Syndicate must remit a year's premiums.

    It is 31 December (s24(3), s34(2)), and after that 30 April for what remains (s24(4)).
    """
    limits = limits_of(office, crop_year)
    december = limits.last_day(date(crop_year, 12, 31))
    return december if today() <= december else limits.last_day(date(crop_year + 1, 4, 30))


def special_duty_owed(office: Office, crop_year: int) -> Cents:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return max(balance_of(connection, SYNDICATE, SPECIAL_DUTY, crop_year), 0)


def debts_to_request(
    connection: Connection, crop_year: int | None, account: str | None = None
) -> dict[str, dict[Item, Cents]]:
    """Return a year's unpaid premiums or, with no year, every debt under section 44."""
    return debts_by_account(connection, _heads(crop_year), crop_year, account)


def _heads(crop_year: int | None) -> Sequence[str]:
    return PREMIUMS if crop_year else PRIVILEGED


def settlement_lines(account: str, amount: Cents, owed: Mapping[Item, Cents]) -> list[LedgerLine]:
    """Return the lines that settle these debts in order, and put the rest on account."""
    parts = allocate(amount, owed)
    lines = [insured_line(account, item, -part, Part.SETTLED) for item, part in parts.items()]
    return [
        *lines,
        insured_line(account, Item(0, ON_ACCOUNT), sum(parts.values()) - amount, Part.SETTLED),
    ]
