"""The office's settings, and each user's own."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.language import LANGUAGES
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.rows import attachment, fetch, find
from sifdesk.store.tables.letters import own_forms

IDLE_MINUTES, LANGUAGE, USERS_OFFERED = "idle_minutes", "language", "users_offered"
LOGO = "logo"


class Letterhead(NamedTuple):
    office_name: str = ""
    office_address: str = ""
    signatory: str = ""
    logo: bytes = b""
    forms: Mapping[tuple[str, str], str] = {}  # the Board's own wording, by kind and language


_LETTERHEAD_TEXTS = Letterhead._fields[:3]


def letterhead(office: Office) -> Letterhead:
    def read() -> Letterhead:
        stored: dict[str, str] = dict(
            fetch(connection, select(*tables.settings.c["name", "value"]))
        )
        forms = fetch(connection, select(*own_forms.c["kind", "language", "text"]))
        name, address, signatory = (stored.get(name, "") for name in _LETTERHEAD_TEXTS)
        logo = attachment(connection, stored[LOGO]) if stored.get(LOGO) else b""
        return Letterhead(name, address, signatory, logo, {row[:2]: row[2] for row in forms})

    with office.reading() as connection:
        return office.remembered("letterhead", head(connection), read)


def set_letterhead(office: Office, new: Letterhead, seen: Letterhead | None = None) -> None:
    """What is as it was `seen` is left alone, since somebody else may have changed it."""
    with office.changing(Right.SET_UP, "settings", "letterhead") as change:
        for name in _LETTERHEAD_TEXTS:
            if seen is None or getattr(new, name) != getattr(seen, name):
                change.put(tables.settings, name=name, value=getattr(new, name).strip())


def set_logo(office: Office, png: bytes | None) -> None:
    with office.changing(Right.SET_UP, "settings", LOGO) as change:
        change.put(tables.settings, name=LOGO, value=change.attach(png) if png else "")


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
    """Before anybody has signed in, the office's."""
    with office.database.reading() as connection:
        user = find(connection, tables.users, office.login or "")
        offices = find(connection, tables.settings, LANGUAGE)
    code = (user and user["language"]) or (offices and offices["value"])
    return code if code in LANGUAGES else "en"


def choose_language(office: Office, code: str) -> None:
    """The user's own; without users, the office's."""
    with office.changing(Right.SEE_REGISTER, "settings", LANGUAGE) as change:
        if office.login:
            change.put(tables.users, login=office.login, language=code)
        else:
            change.put(tables.settings, name=LANGUAGE, value=code)
