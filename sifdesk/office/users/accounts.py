"""Adds and changes users, and gives their names."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import ADMINISTRATOR, ROLES, Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.users.passwords import hashed, issue_recovery_key
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read_as
from sifdesk.store.tables.core import User


class UserSummary(NamedTuple):
    """A user without the password."""

    login: str
    name: str
    roles: str  # joined by +
    active: bool
    language: str | None

    @property
    def role_list(self) -> list[str]:
        return self.roles.split("+")


def users(office: Office, role: str | None = None) -> list[UserSummary]:
    """Return every user, or only the active holders of one role."""
    with office.reading() as connection:
        return _users(connection, role)


def _users(connection: Connection, role: str | None) -> list[UserSummary]:
    found = read_as(connection, UserSummary, select(User.table).order_by(User.table.c.login))
    return [user for user in found if role is None or (user.active and role in user.role_list)]


def names_of_users(office: Office) -> Callable[[str], str]:
    with office.reading() as connection:
        return names_by_login(connection)


def names_by_login(connection: Connection) -> Callable[[str], str]:
    """Return a function that gives the full names for a login, or for a list of logins.

    Users who have left are named too.
    """
    names = {user.login: user.name for user in _users(connection, None)}
    return lambda logins: ", ".join(names.get(one) or one for one in logins.split(", "))


def make_first_administrator(
    office: Office, login: str, name: str, password: str, roles: Collection[str] = ()
) -> str:
    """Make and sign in the first user, and return the recovery key, which is shown only once."""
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
            raise Refused(_("Create the administrator's account first."))
        _add(change, login, name, password, roles)


def change_user(
    office: Office,
    login: str,
    name: str,
    roles: Collection[str],
    *,
    active: bool = True,
    password: str | None = None,
    seen: UserSummary | None = None,
) -> None:
    """Change a user. One who has left is made inactive, since the journal still names them."""
    with office.changing(Right.MANAGE_USERS, "change-user", login) as change:
        if not (user := get(change.connection, User, login)):
            raise Refused(_("There is no user {login}.", login=login))
        if seen and (user.name, user.roles, user.active) != (seen.name, seen.roles, seen.active):
            raise Refused(
                _("Somebody else has just changed this user. Cancel, and open the user again.")
            )
        if password:
            user = replace(user, password_hash=hashed(password), failures=0)
        change.save(replace(user, name=name, roles=_joined(roles), active=active))
        if not _users(change.connection, ADMINISTRATOR):
            refuse_field("roles", _("At least one user must remain an active administrator."))


def _add(change: Change, login: str, name: str, password: str, roles: Collection[str]) -> str:
    login = login.strip().lower()
    if not re.fullmatch(r"\w[\w.-]{0,39}", login):
        refuse_field("login", _("Use up to 40 letters, digits, dots or hyphens, with no space."))
    if get(change.connection, User, login):
        refuse_field("login", _("That user name is taken."))
    change.add(
        User(
            login=login,
            name=name,
            roles=_joined(roles),
            password_hash=hashed(password),
            active=True,
            failures=0,
        )
    )
    return login


def _joined(roles: Collection[str]) -> str:
    if not roles or not set(roles) <= set(ROLES):
        refuse_field("roles", _("Choose at least one role."))
    return "+".join(role for role in ROLES if role in roles)
