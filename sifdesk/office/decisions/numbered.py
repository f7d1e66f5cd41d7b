"""What the Board's numbered records have in common."""

from datetime import date
from typing import Any

from sqlalchemy import Connection, Table, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.office import clock
from sifdesk.office.batches import refuse_field
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, find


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


def written(field: str, text: str | None) -> str:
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
