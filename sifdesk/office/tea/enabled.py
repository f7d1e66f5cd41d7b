"""Whether the tea desk is on. Every start asks, so this loads nothing of the tariff."""

from sqlalchemy import Connection

from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.rows import find


def setting(connection: Connection, name: str) -> str:
    row = find(connection, tables.settings, f"tea_{name}")
    return str(row["value"]) if row else ""


def is_on(office: Office) -> bool:
    with office.reading() as connection:
        return setting(connection, "desk") == "on"
