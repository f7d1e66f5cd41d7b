"""Whether the tea desk is on. Every start asks, so this loads nothing of the tariff."""

from sqlalchemy import Connection

from sifdesk.office.core.office import Office
from sifdesk.store.journal import Change
from sifdesk.store.records import get
from sifdesk.store.tables.core import Setting


def setting(connection: Connection, name: str) -> str:
    """Return one of the tea desk's settings, or an empty text if it was never set."""
    stored = get(connection, Setting, f"tea_{name}")
    return stored.value if stored else ""


def save_setting(change: Change, name: str, value: str) -> None:
    """Store one of the tea desk's settings."""
    change.save(Setting(name=f"tea_{name}", value=value))


def is_on(office: Office) -> bool:
    with office.reading() as connection:
        return setting(connection, "desk") == "on"
