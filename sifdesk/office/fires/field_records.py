"""What reports, inspections and visits share: their keys, and how an edit is saved."""

import secrets
from collections.abc import Iterable
from typing import TypeVar

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.columns import Column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.core.stations import is_laptop, station_code, station_number
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.records import get
from sifdesk.store.schema import Stored
from sifdesk.store.tables.field_work import Inspection, Visit
from sifdesk.store.tables.stations import ErasedKey

R = TypeVar("R")
S = TypeVar("S", bound=Stored)
_SYMBOLS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # none that is misread as another


def new_key(connection: Connection, kind: type[Stored], prefix: str, *, short: bool = False) -> str:
    """Return an unused key, made of the prefix, this station's code and four random symbols.

    A counter would not do: a database put back from a plain copy would give a number twice.
    A `short` key, which people read aloud, has the station's number in place of its code.
    """
    station = (short and station_number(connection)) or station_code(connection)
    while True:
        symbols = "".join(secrets.choice(_SYMBOLS) for _place in range(4))
        key = f"{prefix}-{station}-{symbols}"
        if not (get(connection, kind, key) or get(connection, ErasedKey, key)):
            return key


def require_record(connection: Connection, kind: type[S], key: str) -> S:
    """Return the record with this key, or refuse if there is none."""
    if found := get(connection, kind, key):
        return found
    raise Refused(_("There is no record {reference} here.", reference=key))


def refuse_on_a_laptop(connection: Connection) -> None:
    if is_laptop(connection):
        raise Refused(_("This can be done only at the office, not on a laptop."))


def refuse_other_inspectors(office: Office, record: Inspection | Visit) -> None:
    """Refuse anybody but the inspector who made the record."""
    if office.login not in (None, record.inspector):
        raise NotPermitted(
            _("Only {inspector}, who made this record, may change it.", inspector=record.inspector)
        )


def merge_edits(columns: Iterable[Column], seen: R, edited: R, now: R) -> R:
    """Return the record as it is `now`, with the changes that were made from `seen` to `edited`.

    Refuses a change to a field that somebody else has changed since the record was seen.
    """
    before, after, merged = vars(seen), vars(edited), dict(vars(now))
    for column in columns:
        field = column.field
        if after[field] == before[field]:
            continue
        if merged[field] not in (before[field], after[field]):
            why = _(
                'Somebody changed this to "{value}" in the meantime. Open the record again.',
                value=column.shown(merged[field]),
            )
            refuse_field(field, why)
        merged[field] = after[field]
    return type(now)(**merged)
