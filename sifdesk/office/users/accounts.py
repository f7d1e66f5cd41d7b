"""Users and their roles."""

import re
from collections.abc import Callable, Collection

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import ADMINISTRATOR, ROLES, Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.users.passwords import hashed, issue_recovery_key
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, fetch, find, records


def users(office: Office, role: str | None = None) -> list[Record]:
    """Everybody, or the active holders of one role. Never their passwords."""
    columns = tables.users.c["login", "name", "roles", "active", "language"]
    with office.reading() as connection:
        found = records(connection, select(*columns).order_by(tables.users.c.login))
    return [user for user in found if role is None or (user["active"] and role in _roles(user))]


def names_of_users(office: Office) -> Callable[[str], str]:
    with office.reading() as connection:
        return names_by_login(connection)


def names_by_login(connection: Connection) -> Callable[[str], str]:
    """Also of those who have left, and of several logins as a bundle's entry lists them."""
    names: dict[str, str] = dict(fetch(connection, select(*tables.users.c["login", "name"])))
    return lambda logins: ", ".join(names.get(one) or one for one in logins.split(", "))


def make_first_administrator(
    office: Office, login: str, name: str, password: str, roles: Collection[str] = ()
) -> str:
    """Signs that user in, and returns the recovery key, which is shown this once."""
    with office.changing(Right.MANAGE_USERS, "add-user", login) as change:
        if change.connection.scalar(select(tables.users.c.login)):
            raise Refused(_("This database has users already."))
        login = _add(change, login, name, password, {*roles, ADMINISTRATOR})
        key = issue_recovery_key(change)
    office.login = login
    return key


def add_user(office: Office, login: str, name: str, password: str, roles: Collection[str]) -> None:
    with office.changing(Right.MANAGE_USERS, "add-user", login) as change:
        if office.login is None:
            raise Refused(_("Make the administrator first."))
        _add(change, login, name, password, roles)


def change_user(
    office: Office,
    login: str,
    name: str,
    roles: Collection[str],
    *,
    active: bool = True,
    password: str | None = None,
    seen: Record | None = None,
) -> None:
    """A user who has left is made inactive, never removed: the journal names them."""
    with office.changing(Right.MANAGE_USERS, "change-user", login) as change:
        if not (user := find(change.connection, tables.users, login)):
            raise Refused(_("There is no user {login}.", login=login))
        if seen and any(user[field] != seen[field] for field in ("name", "roles", "active")):
            raise Refused(
                _("Somebody else has just changed this user. Cancel, and open the user again.")
            )
        reset = {"password_hash": hashed(password), "failures": 0} if password else {}
        values = {"name": name, "roles": _joined(roles), "active": int(active), **reset}
        change.put(tables.users, login=login, **values)
        if not _has_administrator(change.connection):
            refuse_field("roles", _("Somebody must stay an active administrator."))


def _add(change: Change, login: str, name: str, password: str, roles: Collection[str]) -> str:
    login = login.strip().lower()
    if not re.fullmatch(r"\w[\w.-]{0,39}", login):
        refuse_field("login", _("Use up to 40 letters, digits, dots or hyphens, with no space."))
    if find(change.connection, tables.users, login):
        refuse_field("login", _("That user name is taken."))
    values = {"name": name, "roles": _joined(roles), "password_hash": hashed(password)}
    change.put(tables.users, login=login, active=1, failures=0, **values)
    return login


def _joined(roles: Collection[str]) -> str:
    if not roles or not set(roles) <= set(ROLES):
        refuse_field("roles", _("Choose at least one role."))
    return "+".join(role for role in ROLES if role in roles)


def _roles(user: Record) -> list[str]:
    return str(user["roles"]).split("+")


def _has_administrator(connection: Connection) -> bool:
    everybody = records(connection, select(tables.users))
    return any(user["active"] and ADMINISTRATOR in _roles(user) for user in everybody)
