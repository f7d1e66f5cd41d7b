"""What reports, inspections and visits share: their keys, and how an edit is saved."""

import secrets
from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import Connection, Table

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.columns import Column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.core.stations import is_laptop, station_code
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.rows import Record, find

_SYMBOLS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # none that is misread as another


def new_key(connection: Connection, table: Table, prefix: str) -> str:
    """Drawn by lot: a database put back from a plain copy would count the same numbers twice."""
    while True:
        lot = "".join(secrets.choice(_SYMBOLS) for _place in range(4))
        key = f"{prefix}-{station_code(connection)}-{lot}"
        if not find(connection, table, key):
            return key


def existing(connection: Connection, table: Table, key: str) -> Record:
    if found := find(connection, table, key):
        return found
    raise Refused(_("There is no record {reference} here.", reference=key))


def only_at_the_office(connection: Connection) -> None:
    if is_laptop(connection):
        raise Refused(_("This is done at the office, not on a laptop."))


def only_its_inspector(office: Office, record: Record) -> None:
    if office.login not in (None, record["inspector"]):
        raise NotPermitted(
            _(
                "Only {inspector}, who made this record, may change it.",
                inspector=record["inspector"],
            )
        )


def edits(
    columns: Iterable[Column], values: Mapping[str, Any], seen: Record, now: Record
) -> Record:
    """What was changed from `seen`. Somebody else's change since then is never typed over."""
    changed = {}
    for column in columns:
        field = column.field
        if field not in values or values[field] == seen.get(field):
            continue
        if now.get(field) not in (seen.get(field), values[field]):
            why = _(
                'Somebody changed this to "{value}" meanwhile. Open the record again.',
                value=column.shown(now.get(field)),
            )
            refuse_field(field, why)
        changed[field] = values[field]
    return changed
