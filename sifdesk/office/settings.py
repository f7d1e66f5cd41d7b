"""The office's own particulars, as its letters print them."""

from typing import NamedTuple

from sqlalchemy import select

from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import fetch


class Letterhead(NamedTuple):
    office_name: str = ""
    office_address: str = ""
    signatory: str = ""


def letterhead(office: Office) -> Letterhead:
    with office.reading() as connection:
        rows = fetch(connection, select(tables.settings.c.name, tables.settings.c.value))
    return Letterhead(**{name: value for name, value in rows if name in Letterhead._fields})


def set_letterhead(office: Office, head: Letterhead) -> None:
    with office.changing(Right.SET_UP, "settings", "letterhead") as change:
        for name, value in head._asdict().items():
            change.put(tables.settings, name=name, value=value.strip())
