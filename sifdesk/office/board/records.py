"""What the Board's numbered records have in common."""

from collections.abc import Collection
from datetime import date
from typing import Any

from sqlalchemy import Connection, Table, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, find, records


def add(change: Change, table: Table, **values: Any) -> int:
    number: int = (change.connection.scalar(select(func.max(table.c.number))) or 0) + 1
    change.put(table, number=number, **values)
    return number


def numbered(connection: Connection, table: Table, number: int) -> Record:
    row = find(connection, table, number)
    if row is None:
        raise Refused(_("There is no record with number {number}.", number=number))
    return row


def insured(connection: Connection, field: str, account: str) -> Record:
    row = find(connection, tables.insureds, account)
    if row is None:
        refuse_field(field, _("There is no account {account}.", account=account))
    return row


def require_text(field: str, text: str | None) -> str:
    if not text or not text.strip():
        refuse_field(field, _("This must be filled in."))
    return text.strip()


def past_day(field: str, day: date, earliest: date | str | None = None) -> str:
    """A day on which something has happened, as it is stored."""
    if day > clock.today():
        refuse_field(field, _("This day has not come yet."))
    first = date.fromisoformat(earliest) if isinstance(earliest, str) else earliest
    if first and day < first:
        refuse_field(field, _("This cannot be before {day}.", day=current().date(first)))
    return day.isoformat()


def listed(office: Office, table: Table, crop_year: int | None = None) -> list[Record]:
    """Newest first, with the insured's name."""
    office.require(Right.SEE_AMOUNTS)
    insureds = tables.insureds
    named = table.outerjoin(insureds, table.c.account == insureds.c.account)
    query = select(table, insureds.c.name).select_from(named).order_by(table.c.number.desc())
    if crop_year:
        query = query.where(table.c.crop_year == crop_year)
    with office.reading() as connection:
        return records(connection, query)


def one_of(field: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        refuse_field(field, _("Choose one from the list."))
    return value


def answered_on(row: Record) -> str | None:
    """Of a claim, an appeal or a request."""
    return row.get("decided_on") or row.get("refused_on")


def note_notified(office: Office, table: Table, number: int, day: date) -> None:
    """The insured has been sent the Board's answer to a claim or a request."""
    with office.changing(Right.ISSUE_LETTERS, "notify", f"{table.name} {number}") as change:
        row = numbered(change.connection, table, number)
        answered = answered_on(row)
        if not answered:
            raise Refused(_("The Board has not answered this yet."))
        change.put(table, number=number, notified_on=past_day("notified_on", day, answered))
