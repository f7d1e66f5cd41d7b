"""Reads balances from the ledger: the trial balance, and the statement of an account."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import GENERAL_PREMIUM, HEADS, INSUREDS, LEDGER_ACCOUNTS, Item
from sifdesk.law.quantities import Cents
from sifdesk.office.assessment.stored import Draft, approvals_of, approved_version
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import Listing, containing
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import approved_years
from sifdesk.office.money.cached_totals import running_sums
from sifdesk.office.money.ledger import stored_message
from sifdesk.store import tables
from sifdesk.store.records import Condition, get, read_as
from sifdesk.store.rows import fetch
from sifdesk.store.tables.assessment import AssessedAccount
from sifdesk.store.tables.money import EntryKind, Posting, ledger_entries, postings

_E, _P, _I = ledger_entries.c, postings.c, tables.insureds.c


class TrialBalanceLine(NamedTuple):
    """The balance of a ledger account, on one side. The other side is None."""

    ledger_account: str
    debit: Cents | None
    credit: Cents | None


class InsuredBalance(NamedTuple):
    account: str
    name: str
    balance: Cents  # below nil, the Board owes it


class StatementLine(NamedTuple):
    """A posting, with the particulars of its ledger entry and the balance after it."""

    number: int
    day: date
    kind: EntryKind
    source: str
    origin: str
    description: str
    entry: int  # in the journal
    account: str
    head: str
    crop_year: int
    amount: Cents  # a debit; below nil, a credit
    balance: Cents = 0  # likewise

    @property
    def debit(self) -> Cents | None:
        return max(self.amount, 0) or None

    @property
    def credit(self) -> Cents | None:
        return max(-self.amount, 0) or None

    @property
    def run(self) -> int | None:
        """The number of the payment run, if this is a payment or the return of one."""
        is_of_a_run = self.kind in (EntryKind.PAYMENT, EntryKind.RETURN)
        return int(self.origin.removeprefix("run/")) if is_of_a_run else None


def trial_balance(office: Office, day: date | None = None) -> list[TrialBalanceLine]:
    """Return the balance of every ledger account, now or at the end of a day."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        amounts = Counter(_debits_now(connection))
        if day:
            later = select(_E.number).where(_E.day > day)
            amounts.subtract(_debits(connection, _P.number.in_(later)))
    debits = {name: amounts.get(name, 0) for name in LEDGER_ACCOUNTS}
    return [
        TrialBalanceLine(name, max(debit, 0) or None, max(-debit, 0) or None)
        for name, debit in debits.items()
    ]


def _debits(connection: Connection, among: Condition) -> dict[str, Cents]:
    query = select(_P.ledger_account, func.sum(_P.amount)).where(among)
    return {name: int(sum_) for name, sum_ in fetch(connection, query.group_by(_P.ledger_account))}


_debits_now = running_sums(_debits)


def statement(
    office: Office, ledger_account: str, account: str = "", day: date | None = None
) -> list[StatementLine]:
    """Return the statement of a ledger account up to a day, oldest line first."""
    office.require(Right.SEE_AMOUNTS)
    entry = (_E.number, _E.day, _E.kind, _E.source, _E.origin, _E.description, _E.entry)
    query = (
        select(*entry, _P.account, _P.head, _P.crop_year, _P.amount)
        .where(_E.number == _P.number, _P.account == account, _P.ledger_account == ledger_account)
        .where(_E.day <= (day or date.max))
        .order_by(_E.day, _E.number, _P.line)
    )
    lines, balance = [], 0
    with office.reading() as connection:
        for line in read_as(connection, StatementLine, query):
            balance += line.amount
            lines.append(line._replace(balance=balance))
    return lines


def insured_statement(office: Office, account: str, day: date | None = None) -> list[StatementLine]:
    """Return an insured's statement, oldest line first."""
    return statement(office, INSUREDS, account, day)


def item_name(line: StatementLine | Posting) -> Message | str:
    """Return what a line is for, such as a year's premium, or "" if it is for no such item."""
    return Item(line.crop_year, line.head).name if line.head in HEADS else ""


def particulars(line: StatementLine) -> Message | str:
    """Return the words that describe a line on a statement."""
    text, item = stored_message(line.description), item_name(line)
    if item and line.kind == EntryKind.ASSESSMENT:
        text = message("Assessed") if line.source.endswith("/1") else message("Corrected")
    elif item and line.kind == EntryKind.PAYMENT:
        paid, set_off = N_("Payment run {number}"), N_("Deducted in payment run {number}")
        text = message(paid if line.amount > 0 else set_off, number=str(line.run))
    return message("{entry}: {item}", entry=text, item=item) if item and item != text else text


def balances(office: Office) -> Listing[InsuredBalance]:
    """List every insured with its balance."""
    office.require(Right.SEE_AMOUNTS)
    total = select(func.coalesce(func.sum(_P.amount), 0)).where(_P.account == _I.account)
    query = select(_I.account, _I.name, total.scalar_subquery().label("balance"))
    return Listing(
        office, query, [_I.account], containing(_I.folded, _I.account), of=InsuredBalance
    )


def assessment_of(office: Office, line: StatementLine) -> Draft | None:
    """Return the version of a crop year that posted this line, if the line's account is in it."""
    if line.kind != EntryKind.ASSESSMENT:
        return None
    with office.reading() as connection:
        approvals = approvals_of(connection, line.crop_year)
        version = next(one.version for one in approvals if one.entry == line.entry)
        draft = approved_version(connection, line.crop_year, version)
        return draft if get(connection, AssessedAccount, *draft.key, line.account) else None


def latest_year(office: Office) -> int | None:
    """Return the latest crop year that is approved, if any is."""
    with office.reading() as connection:
        return max(approved_years(connection), default=None)


def years_charged(office: Office) -> list[int]:
    """Return the crop years that have premiums or an estimate in the ledger, latest first."""
    office.require(Right.SEE_AMOUNTS)
    query = select(_P.crop_year).where(_P.account == "", _P.head == GENERAL_PREMIUM).distinct()
    with office.reading() as connection:
        return sorted(connection.scalars(query), reverse=True)
