"""Money in: receipts at the counter, and the Syndicate's remittances (sections 24, 34 and 44)."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Final, NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_, message
from sifdesk.law.money.accounts import BANK, ON_ACCOUNT, SYNDICATE, Item
from sifdesk.law.money.settling import PREMIUMS, PRIVILEGED, allocate
from sifdesk.law.quantities import Cents
from sifdesk.office.batches import BadRows, Problem, refuse_field
from sifdesk.office.clock import today
from sifdesk.office.columns import Column, Kind
from sifdesk.office.decisions.deadlines import limits_of
from sifdesk.office.listing import Condition
from sifdesk.office.money.balances import (
    approved_years,
    debts_by_account,
    debts_in_all,
    require_amount,
    require_insured,
    require_past,
    require_text,
)
from sifdesk.office.money.entries import balance_of, is_reversed
from sifdesk.office.money.merged import survivors, sweep_merged
from sifdesk.office.money.posting import SETTLED, Line, insured, next_number, post
from sifdesk.office.money.running import running_sums
from sifdesk.office.money.year_lines import SPECIAL_DUTY
from sifdesk.office.names import Names
from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import Record, as_json, fetch, find, records
from sifdesk.store.tables.money import ledger_entries, remittance_rows

ACCOUNT = Column("account", N_("Account"), Kind.NAME, names="account")
UNMATCHED: Final = "unmatched"


class Remitted(NamedTuple):
    row: int
    account: str  # as the Syndicate wrote it
    name: str
    amount: Cents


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
    """Settles the oldest debts first, or those under one head. The rest stays on account."""
    with office.changing(Right.TAKE_RECEIPTS, "receipt", account) as change:
        connection = change.connection
        require_insured(connection, account)
        require_amount(amount)
        require_past(day)
        sweep_merged(change)
        account = survivors(connection).get(account, account)
        owed = debts_by_account(connection, [head] if head else None, None, account)
        number = next_number(connection)
        lines = [Line(BANK, amount), *_settle(account, amount, owed.get(account, {}))]
        said = message("Receipt {number}", number=number)
        post(
            change, f"receipt/{number}", day, said, lines, kind="receipt", authority=reference or ""
        )
    return number


def owed_by(office: Office, account: str) -> Cents:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return sum(debts_by_account(connection, account=account).get(account, {}).values())


def request_to_syndicate(
    office: Office, crop_year: int | None, account: str | None = None
) -> Request:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        names = select(tables.insureds.c.account, tables.insureds.c.name)
        owed = _asked(connection, crop_year, account)
        return Request(crop_year, owed, dict(fetch(connection, names)))


def to_be_requested(office: Office, crop_year: int | None) -> tuple[Cents, int]:
    """The total of the request, and how many accounts it has."""
    office.require(Right.SEE_AMOUNTS)

    def add_up(among: Condition) -> dict[str, int]:
        owed = debts_in_all(connection, among, _heads(crop_year), crop_year)
        return {"total": sum(owed.values()), "accounts": len(owed)}

    with office.reading() as connection:
        approved = approved_years(connection)
        sums = running_sums(office, connection, f"request {crop_year}", add_up, approved)
    return sums["total"], sums["accounts"]


def last_day_to_remit(office: Office, crop_year: int) -> date:
    """31 December (s24(3), s34(2)); once that is past, 30 April for what remains (s24(4))."""
    limits = limits_of(office, crop_year)
    december = limits.last_day(date(crop_year, 12, 31))
    return december if today() <= december else limits.last_day(date(crop_year + 1, 4, 30))


def import_remittance(
    office: Office,
    file: str,
    rows: Sequence[Remitted],
    crop_year: int | None,
    day: date,
    reference: str,
) -> int:
    """Banks the whole of it. A row for no known account waits on the Syndicate's account."""
    with office.changing(Right.KEEP_LEDGER, "remittance", file) as change:
        connection = change.connection
        require_past(day)
        reference = require_text(reference, "reference")
        if not any(row.amount for row in rows):
            raise Refused(_("{file} holds no amount.", file=file))
        accounts = _match(connection, file, rows)
        content = sorted((accounts[row.row] or row.account, row.amount) for row in rows)
        digest = hashlib.sha256(as_json(content).encode()).hexdigest()[:24]
        _refuse_repeat(connection, digest, day, reference)

        sweep_merged(change)
        number, asked = next_number(connection), _asked(connection, crop_year)
        kept_as, total = survivors(connection), sum(row.amount for row in rows)
        waiting = sum(row.amount for row in rows if not accounts[row.row])
        lines = [Line(BANK, total), Line(SYNDICATE, -waiting, "", UNMATCHED)]
        stored = []
        for row in rows:
            account, due = accounts[row.row], None
            if account:
                account = kept_as.get(account, account)
                owed = asked.pop(account, {})
                due = sum(owed.values())
                lines += _settle(account, row.amount, owed)
            stored.append((number, *row, account, due))
        # Those who were asked for and are not in the file, on rows below nil.
        stored += [
            (number, -at, "", "", 0, account, sum(owed.values()))
            for at, (account, owed) in enumerate(asked.items(), 1)
        ]
        change.insert(remittance_rows, stored)
        post(
            change,
            f"remittance/{crop_year or 0}/{digest}/{number}",
            day,
            message("Remittance from the Syndicate"),
            lines,
            kind="remittance",
            authority=reference,
        )
    return number


def match_row(office: Office, number: int, row: int, account: str, day: date) -> None:
    """Gives a remittance's row to the insured for whom it was meant."""
    with office.changing(Right.KEEP_LEDGER, "match remittance", account) as change:
        connection = change.connection
        require_insured(connection, account)
        found = find(connection, remittance_rows, number, row)
        entry = find(connection, ledger_entries, number)
        if not found or not entry or found["account"] or is_reversed(connection, number):
            raise Refused(_("That row is not waiting to be matched."))
        if found["amount"] > unmatched_money(connection):
            raise Refused(_("That money has been returned to the Syndicate."))
        sweep_merged(change)
        account = survivors(connection).get(account, account)
        year = int(entry["source"].split("/")[1]) or None
        owed = _asked(connection, year, account).get(account, {})
        amount = found["amount"]
        change.put(
            remittance_rows, number=number, row=row, account=account, owed=sum(owed.values())
        )
        post(
            change,
            f"match/{number}/{row}",
            day,
            message("Remittance from the Syndicate"),
            [Line(SYNDICATE, amount, "", UNMATCHED), *_settle(account, amount, owed)],
            kind="match",
            origin=entry["origin"],
            authority=entry["authority"],
        )


def special_duty_owed(office: Office, crop_year: int) -> Cents:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return max(balance_of(connection, SYNDICATE, SPECIAL_DUTY, crop_year), 0)


def unmatched_money(connection: Connection) -> Cents:
    return -balance_of(connection, SYNDICATE, UNMATCHED)


def mismatches(office: Office, number: int) -> list[Record]:
    """The rows of a remittance that differ from what was owed, each with its `fault`."""
    office.require(Right.SEE_AMOUNTS)
    rows, insureds = remittance_rows.c, tables.insureds
    query = (
        select(remittance_rows, insureds.c.name.label("account_name"))
        .select_from(remittance_rows.outerjoin(insureds, rows.account == insureds.c.account))
        .where(rows.number == number, rows.account.is_(None) | (rows.amount != rows.owed))
        .order_by(rows.row < 0, rows.account.is_not(None), rows.account, rows.row)
    )
    with office.reading() as connection:
        found = records(connection, query)
    matched_since = _remitted(office, number)
    return [
        {**row, "fault": _fault(row), "matched": bool(row["account"])}
        | {"account": row["account"] or row["written"], "name": row["account_name"] or row["name"]}
        for row in found
        if row["row"] > 0 or row["account"] not in matched_since
    ]


def _remitted(office: Office, number: int) -> set[str]:
    rows = remittance_rows.c
    with office.reading() as connection:
        return set(
            connection.scalars(select(rows.account).where(rows.number == number, rows.row > 0))
        )


def _fault(row: Record) -> str:
    if row["account"] is None:
        return _("No such account")
    if row["row"] < 0:
        return _("Not in the remittance")
    return _("Short") if row["amount"] < row["owed"] else _("More than was owed")


def _asked(
    connection: Connection, crop_year: int | None, account: str | None = None
) -> dict[str, dict[Item, Cents]]:
    return debts_by_account(connection, _heads(crop_year), crop_year, account)


def _heads(crop_year: int | None) -> Sequence[str]:
    return PREMIUMS if crop_year else PRIVILEGED


def _settle(account: str, amount: Cents, owed: Mapping[Item, Cents]) -> list[Line]:
    parts = allocate(amount, owed)
    lines = [insured(account, item, -part, SETTLED) for item, part in parts.items()]
    return [*lines, insured(account, Item(0, ON_ACCOUNT), sum(parts.values()) - amount, SETTLED)]


def _match(connection: Connection, file: str, rows: Sequence[Remitted]) -> dict[int, str | None]:
    strangers = Names(connection).match(ACCOUNT, (row.account for row in rows))
    accounts: dict[int, str | None] = {}
    first: dict[str, int] = {}
    problems = []
    for row in rows:
        found = strangers.get(row.account, row.account)
        accounts[row.row] = found if isinstance(found, str) else None
        earlier = first.setdefault(accounts[row.row] or row.account, row.row)
        if earlier != row.row:
            twice = _("this account is on row {row} too", row=earlier)
            problems.append(Problem(file, row.row, "account", None, twice))
    if problems:
        raise BadRows(problems)
    return accounts


def _refuse_repeat(connection: Connection, digest: str, day: date, reference: str) -> None:
    """Two equal instalments are told apart by their day and reference."""
    query = select(ledger_entries).where(ledger_entries.c.kind == "remittance")
    for entry in records(connection, query):
        same_rows = f"/{digest}/" in entry["source"] and entry["day"] == day.isoformat()
        if (same_rows or entry["authority"] == reference) and not is_reversed(
            connection, entry["number"]
        ):
            text = _(
                "This remittance is in the ledger already, as entry {number}.",
                number=entry["number"],
            )
            refuse_field("reference", text)
