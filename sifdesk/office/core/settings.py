"""The office's settings, and each user's own."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.language import LANGUAGES
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.successors import Successors, successors_by_account
from sifdesk.store.journal import head
from sifdesk.store.records import get, get_as_of, read
from sifdesk.store.rows import attachment
from sifdesk.store.tables.core import Setting, User
from sifdesk.store.tables.letters import OwnForm

IDLE_MINUTES, LANGUAGE, USERS_OFFERED = "idle_minutes", "language", "users_offered"
LOGO = "logo"


class Letterhead(NamedTuple):
    """What every letter takes from the office's settings and records."""

    office_name: str = ""
    office_address: str = ""
    signatory: str = ""
    logo: bytes = b""
    forms: Mapping[tuple[str, str], str] = {}  # the Board's own wording, by kind and language
    successors: Mapping[str, Successors] = {}  # who reads the letters of an insured who has died


_LETTERHEAD_TEXTS = ("office_name", "office_address", "signatory")  # also their stored names


def letterhead(office: Office) -> Letterhead:
    def load() -> Letterhead:
        stored = {one.name: one.value for one in read(connection, Setting)}
        forms = {(form.kind, form.language): form.text for form in read(connection, OwnForm)}
        name, address, signatory = (stored.get(name, "") for name in _LETTERHEAD_TEXTS)
        logo = attachment(connection, stored[LOGO]) if stored.get(LOGO) else b""
        return Letterhead(name, address, signatory, logo, forms, successors_by_account(connection))

    with office.reading() as connection:
        return office.remembered("letterhead", head(connection), load)


def letterhead_as_of(connection: Connection, entry: int) -> Letterhead:
    """Return the office's name, address, signatory and logo as they stood at a journal entry."""
    settings = (
        get_as_of(connection, Setting, [name], entry) for name in (*_LETTERHEAD_TEXTS, LOGO)
    )
    name, address, signatory, logo = (one.value if one else "" for one in settings)
    return Letterhead(name, address, signatory, attachment(connection, logo) if logo else b"")


def set_letterhead(office: Office, new: Letterhead, seen: Letterhead | None = None) -> None:
    """Store the texts that differ from `seen`, so that another user's changes are kept."""
    with office.changing(Right.SET_UP, "settings", "letterhead") as change:
        for name in _LETTERHEAD_TEXTS:
            if seen is None or getattr(new, name) != getattr(seen, name):
                change.save(Setting(name=name, value=getattr(new, name).strip()))


def set_logo(office: Office, png: bytes | None) -> None:
    with office.changing(Right.SET_UP, "settings", LOGO) as change:
        change.save(Setting(name=LOGO, value=change.attach(png) if png else ""))


def setting(office: Office, name: str) -> str | None:
    with office.reading() as connection:
        row = get(connection, Setting, name)
    return row.value if row else None


def set_setting(office: Office, name: str, value: str) -> None:
    with office.changing(Right.SET_UP, "settings", name) as change:
        change.save(Setting(name=name, value=value))


def idle_minutes(office: Office) -> int:
    """Return the minutes after which an unused window locks itself."""
    return int(setting(office, IDLE_MINUTES) or 10)


def own_language(office: Office) -> str:
    """Return the signed-in user's language, or the office's if nobody has signed in."""
    with office.database.reading() as connection:
        user = get(connection, User, office.login or "")
        offices = get(connection, Setting, LANGUAGE)
    code = (user.language if user else None) or (offices.value if offices else "")
    return code if code in LANGUAGES else "en"


def choose_language(office: Office, code: str) -> None:
    """Store the signed-in user's language, or the office's if there are no users."""
    with office.changing(Right.SEE_REGISTER, "settings", LANGUAGE) as change:
        if user := get(change.connection, User, office.login or ""):
            change.save(replace(user, language=code))
        else:
            change.save(Setting(name=LANGUAGE, value=code))
