"""The office's settings, and each user's own."""

from typing import NamedTuple

from sqlalchemy import select

from sifdesk.language import LANGUAGES
from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import fetch, find

IDLE_MINUTES, LANGUAGE, USERS_OFFERED = "idle_minutes", "language", "users_offered"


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


def setting(office: Office, name: str) -> str | None:
    with office.reading() as connection:
        row = find(connection, tables.settings, name)
    return row["value"] if row else None


def set_setting(office: Office, name: str, value: str) -> None:
    with office.changing(Right.SET_UP, "settings", name) as change:
        change.put(tables.settings, name=name, value=value)


def idle_minutes(office: Office) -> int:
    return int(setting(office, IDLE_MINUTES) or 10)


def own_language(office: Office) -> str:
    with office.reading() as connection:
        user = find(connection, tables.users, office.login or "")
    code = (user and user["language"]) or setting(office, LANGUAGE)
    return code if code in LANGUAGES else "en"


def choose_language(office: Office, code: str) -> None:
    """The user's own; without users, the office's."""
    with office.changing(Right.SEE_REGISTER, "settings", LANGUAGE) as change:
        if office.login:
            change.put(tables.users, login=office.login, language=code)
        else:
            change.put(tables.settings, name=LANGUAGE, value=code)
