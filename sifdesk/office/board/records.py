"""What the Board's numbered records have in common."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date
from typing import TypeVar

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.store.numbers import next_in
from sifdesk.store.records import get, read_as
from sifdesk.store.schema import Stored
from sifdesk.store.tables.books import Insured, insureds
from sifdesk.store.tables.decisions import Claim, EventRequest

S = TypeVar("S", bound=Stored)
Choice = TypeVar("Choice", bound=str)


def next_number(connection: Connection, kind: type[Stored]) -> int:
    """Return the number for a new record of this kind."""
    return next_in(connection, kind.table)


def find_numbered(connection: Connection, kind: type[S], number: int) -> S:
    """Return the record with this number, or refuse if there is none."""
    record = get(connection, kind, number)
    if record is None:
        raise Refused(_("There is no record with number {number}.", number=number))
    return record


def find_insured(connection: Connection, field: str, account: str) -> Insured:
    """Return the insured with this account, or refuse the field in which it was typed."""
    insured = get(connection, Insured, account)
    if insured is None:
        refuse_field(field, _("There is no account {account}.", account=account))
    return insured


def list_with_names(office: Office, kind: type[S], crop_year: int | None = None) -> list[S]:
    """List records, newest first. `kind` extends a stored record with the insured's `name`."""
    office.require(Right.SEE_AMOUNTS)
    table = kind.table
    joined = table.outerjoin(insureds, table.c.account == insureds.c.account)
    query = select(table, insureds.c.name).select_from(joined).order_by(table.c.number.desc())
    if crop_year:
        query = query.where(table.c.crop_year == crop_year)
    with office.reading() as connection:
        return read_as(connection, kind, query)


def require_choice(field: str, value: Choice, choices: Collection[str]) -> Choice:
    """Return the value, or refuse it if it is not one of the choices."""
    if value not in choices:
        refuse_field(field, _("Choose one from the list."))
    return value


def answered_on(record: Claim | EventRequest) -> date | None:
    """Return the day on which the Board decided a claim or refused a request, if it has."""
    return record.decided_on if isinstance(record, Claim) else record.refused_on


def note_notified(
    office: Office, kind: type[Claim] | type[EventRequest], number: int, notified_on: date
) -> None:
    """Record the day on which the insured was sent the Board's answer to a claim or a request."""
    with office.changing(Right.ISSUE_LETTERS, "notify", f"{kind.table.name} {number}") as change:
        record: Claim | EventRequest = find_numbered(change.connection, kind, number)
        answered = answered_on(record)
        if not answered:
            raise Refused(_("The Board has not answered this yet."))
        change.save(replace(record, notified_on=check_date("notified_on", notified_on, answered)))
