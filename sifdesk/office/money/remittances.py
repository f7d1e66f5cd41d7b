"""The Syndicate's remittances, and their rows that do not match (sections 24, 34 and 44)."""

import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Final, NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import Message, message
from sifdesk.law.money.accounts import BANK, SYNDICATE
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.books.name_matching import KnownNames
from sifdesk.office.core.office import Office
from sifdesk.office.core.restore_hold import SETTLING_DEBTS, refuse_if_held
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem, check_date, refuse_field, require_text
from sifdesk.office.imports.original_files import keep_files
from sifdesk.office.money.checks import require_insured
from sifdesk.office.money.collections import ACCOUNT, debts_to_request, settlement_lines
from sifdesk.office.money.ledger import LedgerLine, next_number, post
from sifdesk.office.money.manual_entries import balance_of, is_reversed
from sifdesk.office.money.merged_accounts import move_merged_balances, surviving_accounts
from sifdesk.office.money.waiting import Waiting, put_to_second_person, terms_of
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read, read_as
from sifdesk.store.rows import as_json, fetch
from sifdesk.store.tables.money import (
    EntryKind,
    LedgerEntry,
    RemittanceLine,
    ledger_entries,
    remittance_rows,
)
from sifdesk.store.tables.paying import ApprovalRequest, RequestKind

UNMATCHED: Final = "unmatched"


class Remitted(NamedTuple):
    """A row of the Syndicate's file."""

    row: int
    account: str  # as the Syndicate wrote it
    name: str
    amount: Cents  # below nil if the Syndicate took money back


class _Remittance(NamedTuple):
    file: str
    rows: str  # as JSON
    crop_year: int | None
    day: date
    reference: str


class Mismatch(NamedTuple):
    """A row of a remittance that differs from what was owed, or that is missing from it."""

    number: int  # of the remittance's ledger entry
    row: int  # below nil if the insured is not in the file
    account: str  # as the Syndicate wrote it, if it is not matched
    name: str
    amount: Cents
    owed: Cents | None
    matched: bool
    fault: str


@dataclass(frozen=True, kw_only=True)
class _NamedLine(RemittanceLine):
    account_name: str | None


def import_remittance(
    office: Office,
    file: str,
    rows: Sequence[Remitted],
    crop_year: int | None,
    day: date,
    reference: str,
    reading: ParsedImport | None = None,
    not_a_repeat: str | None = None,
) -> int | Waiting:
    """Post the whole of a remittance, and return its entry's number.

    The money of a row with no known account waits on the Syndicate's account until it is matched.
    One that looks like an earlier remittance needs `not_a_repeat`, a reason, and a second person.
    """
    with office.changing(Right.KEEP_LEDGER, "remittance", file) as change:
        check_date("day", day)
        reference = require_text("reference", reference)
        if not any(row.amount for row in rows):
            raise Refused(_("{file} contains no amounts.", file=file))
        remittance = _Remittance(file, as_json(rows), crop_year, day, reference)
        accounts, _digest = _checked(change.connection, remittance, rows)
        if reading:
            keep_files(change, reading, crop_year)
        if why := _why_like_an_earlier_one(change.connection, rows, accounts):
            if not (not_a_repeat or "").strip():
                advice = _("If the money did arrive twice, say how you know (--not-a-repeat).")
                refuse_field("not_a_repeat", f"{current().say(why)} {advice}")
            what = message(
                "Remittance {reference}, said not to be a repeat: {reason}",
                reference=reference,
                reason=not_a_repeat or "",
            )
            asked = (RequestKind.REMITTANCE, what, why, sum(row.amount for row in rows), remittance)
            if waiting := put_to_second_person(office, change, *asked):
                return waiting
        return _post(change, remittance, rows)


def post_requested_remittance(change: Change, request: ApprovalRequest) -> None:
    remittance = terms_of(request, _Remittance)
    _post(change, remittance, [Remitted(*row) for row in json.loads(remittance.rows)])


def _checked(
    connection: Connection, remittance: _Remittance, rows: Sequence[Remitted]
) -> tuple[dict[int, str | None], str]:
    """Return each row's account and the digest of the rows, or refuse a plain repeat."""
    accounts = match_accounts(connection, remittance.file, rows)
    content = sorted((accounts[row.row] or row.account, row.amount) for row in rows)
    digest = hashlib.sha256(as_json(content).encode()).hexdigest()[:24]
    _refuse_repeat(connection, digest, remittance.day, remittance.reference)
    return accounts, digest


def _why_like_an_earlier_one(
    connection: Connection, rows: Sequence[Remitted], accounts: dict[int, str | None]
) -> Message | None:
    """Name the remittance in the ledger that has nine tenths of these rows, if there is one."""
    new = {(accounts[row.row] or row.account, row.amount) for row in rows if row.amount}
    stored, shared = remittance_rows.c, Counter[int]()
    query = select(stored.number, stored.account, stored.written, stored.amount)
    for number, account, written, amount in fetch(connection, query.where(stored.amount != 0)):
        shared[number] += (account, amount) in new or (written, amount) in new
    for number, count in shared.most_common():
        entry = get(connection, LedgerEntry, number)
        if entry and 10 * count >= 9 * len(new) and not is_reversed(connection, number):
            return message(
                "This looks like remittance {reference} of {day} again (entry {number}). Rows "
                "with the same account and amount: {same} of {rows}.",
                reference=entry.authority,
                day=Quantity(entry.day.isoformat(), Measure.DATE),
                number=number,
                same=count,
                rows=len(new),
            )
    return None


def _post(change: Change, remittance: _Remittance, rows: Sequence[Remitted]) -> int:
    connection, crop_year = change.connection, remittance.crop_year
    refuse_if_held(connection, SETTLING_DEBTS)
    accounts, digest = _checked(connection, remittance, rows)
    move_merged_balances(change)
    number, asked = next_number(connection), debts_to_request(connection, crop_year)
    kept, total = surviving_accounts(connection), sum(row.amount for row in rows)
    waiting = sum(row.amount for row in rows if not accounts[row.row])
    lines = [LedgerLine(BANK, total), LedgerLine(SYNDICATE, -waiting, "", UNMATCHED)]
    stored = []
    for row in rows:
        account, due = accounts[row.row], None
        if account:
            account = kept.get(account, account)
            owed = asked.pop(account, {})
            due = sum(owed.values())
            lines += settlement_lines(account, row.amount, owed if row.amount > 0 else {})
        stored.append(
            RemittanceLine(
                number=number,
                row=row.row,
                written=row.account,
                name=row.name,
                amount=row.amount,
                account=account,
                owed=due,
            )
        )
    # Those who were asked for and are not in the file, on rows below nil.
    stored += [
        RemittanceLine(
            number=number,
            row=-at,
            written="",
            name="",
            amount=0,
            account=account,
            owed=sum(owed.values()),
        )
        for at, (account, owed) in enumerate(asked.items(), 1)
    ]
    change.add(*stored)
    post(
        change,
        f"remittance/{crop_year or 0}/{digest}/{number}",
        remittance.day,
        message("Remittance from the Syndicate"),
        lines,
        kind=EntryKind.REMITTANCE,
        authority=remittance.reference,
    )
    return number


def match_row(office: Office, number: int, row: int, account: str, day: date) -> None:
    """Give a remittance's unmatched row to the insured for whom it was meant."""
    with office.changing(Right.KEEP_LEDGER, "match remittance", account) as change:
        connection = change.connection
        require_insured(connection, account)
        found = get(connection, RemittanceLine, number, row)
        entry = get(connection, LedgerEntry, number)
        if not found or not entry or found.account or is_reversed(connection, number):
            raise Refused(_("That row is not waiting to be matched."))
        if found.amount > unmatched_money(connection):
            raise Refused(_("That money has been returned to the Syndicate."))
        move_merged_balances(change)
        account = surviving_accounts(connection).get(account, account)
        _remittance, year, *_rest = entry.source.split("/")
        owed = debts_to_request(connection, int(year) or None, account).get(account, {})
        amount = found.amount
        change.save(replace(found, account=account, owed=sum(owed.values())))
        post(
            change,
            f"match/{number}/{row}",
            day,
            message("Remittance from the Syndicate"),
            [
                LedgerLine(SYNDICATE, amount, "", UNMATCHED),
                *settlement_lines(account, amount, owed),
            ],
            kind=EntryKind.MATCH,
            origin=entry.origin,
            authority=entry.authority,
        )


def unmatched_money(connection: Connection) -> Cents:
    """Return the money that was remitted and is neither matched nor sent back."""
    return -balance_of(connection, SYNDICATE, UNMATCHED)


def mismatches(office: Office, number: int) -> list[Mismatch]:
    """Return the rows of a remittance that differ from what was owed, unknown accounts first."""
    office.require(Right.SEE_AMOUNTS)
    rows, insureds = remittance_rows.c, tables.insureds
    query = (
        select(remittance_rows, insureds.c.name.label("account_name"))
        .select_from(remittance_rows.outerjoin(insureds, rows.account == insureds.c.account))
        .where(rows.number == number, rows.account.is_(None) | (rows.amount != rows.owed))
        .order_by(rows.row < 0, rows.account.is_not(None), rows.account, rows.row)
    )
    in_the_file = select(rows.account).where(rows.number == number, rows.row > 0)
    with office.reading() as connection:
        found = read_as(connection, _NamedLine, query)
        paid = set(connection.scalars(in_the_file))  # with those who were matched afterwards
    return [
        Mismatch(
            number=number,
            row=line.row,
            account=line.account or line.written,
            name=line.account_name or line.name,
            amount=line.amount,
            owed=line.owed,
            matched=bool(line.account),
            fault=_fault(line),
        )
        for line in found
        if line.row > 0 or line.account not in paid
    ]


def _fault(row: RemittanceLine) -> str:
    if row.account is None:
        return _("No such account")
    if row.row < 0:
        return _("Not in the remittance")
    if row.amount < 0:
        return _("Taken back by the Syndicate")
    return _("Less than was owed") if row.amount < (row.owed or 0) else _("More than was owed")


def match_accounts(
    connection: Connection, file: str, rows: Sequence[Remitted]
) -> dict[int, str | None]:
    """Return each row's account, or None if it is unknown. Refuse an account given twice."""
    respelt = KnownNames(connection).match(ACCOUNT, (row.account for row in rows))
    accounts: dict[int, str | None] = {}
    first: dict[str, int] = {}
    problems = []
    for row in rows:
        found = respelt.get(row.account, row.account)
        accounts[row.row] = found if isinstance(found, str) else None
        earlier = first.setdefault(accounts[row.row] or row.account, row.row)
        if earlier != row.row:
            twice = _("this account is on row {row} too", row=earlier)
            problems.append(Problem(file, row.row, ACCOUNT.name, None, twice))
    if problems:
        raise BadRows(problems)
    return accounts


def _refuse_repeat(connection: Connection, digest: str, day: date, reference: str) -> None:
    """Refuse a remittance that is in the ledger already.

    Two equal instalments are told apart by their day and reference.
    """
    for entry in read(connection, LedgerEntry, ledger_entries.c.kind == EntryKind.REMITTANCE):
        same_rows = f"/{digest}/" in entry.source and entry.day == day
        if (same_rows or entry.authority == reference) and not is_reversed(
            connection, entry.number
        ):
            text = _(
                "This remittance is already in the ledger, as entry {number}.",
                number=entry.number,
            )
            refuse_field("reference", text)
