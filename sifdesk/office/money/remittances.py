"""The Syndicate's remittances, and their rows that do not match (sections 24, 34 and 44)."""

import hashlib
from collections.abc import Sequence
from datetime import date
from typing import Final, NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import message
from sifdesk.law.money.accounts import BANK, SYNDICATE
from sifdesk.law.quantities import Cents
from sifdesk.office.books.name_matching import Names
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem, refuse_field
from sifdesk.office.money.balances import (
    require_insured,
    require_past,
    require_text,
)
from sifdesk.office.money.collections import ACCOUNT, asked_of, settling
from sifdesk.office.money.ledger import LedgerLine, next_number, post
from sifdesk.office.money.manual_entries import balance_of, is_reversed
from sifdesk.office.money.merged_accounts import survivors, sweep_merged
from sifdesk.store import tables
from sifdesk.store.rows import Record, as_json, find, records
from sifdesk.store.tables.money import ledger_entries, remittance_rows

UNMATCHED: Final = "unmatched"


class Remitted(NamedTuple):
    row: int
    account: str  # as the Syndicate wrote it
    name: str
    amount: Cents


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
        number, asked = next_number(connection), asked_of(connection, crop_year)
        kept_as, total = survivors(connection), sum(row.amount for row in rows)
        waiting = sum(row.amount for row in rows if not accounts[row.row])
        lines = [LedgerLine(BANK, total), LedgerLine(SYNDICATE, -waiting, "", UNMATCHED)]
        stored = []
        for row in rows:
            account, due = accounts[row.row], None
            if account:
                account = kept_as.get(account, account)
                owed = asked.pop(account, {})
                due = sum(owed.values())
                lines += settling(account, row.amount, owed)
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
        owed = asked_of(connection, year, account).get(account, {})
        amount = found["amount"]
        change.put(
            remittance_rows, number=number, row=row, account=account, owed=sum(owed.values())
        )
        post(
            change,
            f"match/{number}/{row}",
            day,
            message("Remittance from the Syndicate"),
            [LedgerLine(SYNDICATE, amount, "", UNMATCHED), *settling(account, amount, owed)],
            kind="match",
            origin=entry["origin"],
            authority=entry["authority"],
        )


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
