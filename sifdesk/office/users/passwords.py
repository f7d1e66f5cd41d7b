"""Signs users in, changes passwords, and lets an administrator back in by the recovery key."""

import secrets
from base64 import b32encode
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from math import ceil
from typing import TYPE_CHECKING

from sifdesk.errors import Refused
from sifdesk.language import _, ngettext
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import ADMINISTRATOR, NotPermitted, Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.core import Setting, User

if TYPE_CHECKING:
    from argon2 import PasswordHasher

SHORTEST_PASSWORD = 8
FREE_TRIES = 2
LONGEST_DELAY = timedelta(minutes=15)
RECOVERY_KEY = "recovery_key_hash"  # among the settings


def hasher() -> "PasswordHasher":
    from argon2 import PasswordHasher

    return PasswordHasher()


def now() -> datetime:
    return datetime.now(UTC)


def hashed(password: str) -> str:
    """Return a new password's hash, or refuse one that is too short."""
    if len(password) < SHORTEST_PASSWORD:
        refuse_field("password", _("Use at least {count} characters.", count=SHORTEST_PASSWORD))
    return hasher().hash(password)


def sign_in(office: Office, login: str, password: str) -> None:
    login = login.strip().lower()
    if not _check_password(office, login, password):
        raise NotPermitted(_("The user name or the password is wrong."))
    office.login = login


def _check_password(office: Office, login: str, password: str) -> bool:
    """Tell whether a password is right.

    The journal gets each wrong one, and the sign-in that ends a run of them.
    """
    with office.changing_unchecked("wrong-password", login) as change:
        user = get(change.connection, User, login)
        if user and (seconds := _seconds_to_wait(user)):
            raise NotPermitted(
                ngettext(
                    "Too many wrong passwords. Try again in {count} second.",
                    "Too many wrong passwords. Try again in {count} seconds.",
                    seconds,
                )
            )
        right = bool(user and user.active and _matches(user.password_hash, password))
        if user and not right:  # stored, so that starting again does not reset the delay
            change.save(replace(user, failures=user.failures + 1, failed_at=now().isoformat()))
    if user and right and user.failed_at:
        with office.changing_unchecked("sign-in", login) as change:
            change.save(replace(_user(change, login), failures=0, failed_at=None))
    return right


def change_password(office: Office, old: str, new: str) -> None:
    login = office.login or ""
    if not _check_password(office, login, old):
        refuse_field("old_password", _("That is not your current password."))
    with office.changing_unchecked("password", login) as change:
        change.save(replace(_user(change, login), password_hash=hashed(new)))


def new_recovery_key(office: Office) -> str:
    with office.changing(Right.MANAGE_USERS, "recovery-key") as change:
        return issue_recovery_key(change)


def issue_recovery_key(change: Change) -> str:
    """Store the hash of a new recovery key, and return the key."""
    key = b32encode(secrets.token_bytes(15)).decode()
    change.save(Setting(name=RECOVERY_KEY, value=hasher().hash(key)))
    return "-".join(key[start : start + 4] for start in range(0, len(key), 4))


def recover(office: Office, login: str, key: str, password: str) -> str:
    """Set an administrator's password by the recovery key, and return the key that replaces it."""
    login = login.strip().lower()
    key = "".join(filter(str.isalnum, key.upper())).translate(str.maketrans("018", "OIB"))
    with office.changing_unchecked("recover", login) as change:
        stored = get(change.connection, Setting, RECOVERY_KEY)
        if not stored or not _matches(stored.value, key):
            raise NotPermitted(_("That is not this office's recovery key."))
        user = get(change.connection, User, login)
        if not user or ADMINISTRATOR not in user.roles.split("+") or not user.active:
            raise Refused(_("{login} is not an administrator.", login=login))
        change.save(replace(user, password_hash=hashed(password), failures=0))
        fresh = issue_recovery_key(change)
    office.login = login
    return fresh


def _user(change: Change, login: str) -> User:
    (user,) = read(change.connection, User, User.table.c.login == login)  # users are never removed
    return user


def _matches(stored: str, given: str) -> bool:
    from argon2.exceptions import InvalidHashError, VerificationError

    try:
        return hasher().verify(stored, given)
    except (VerificationError, InvalidHashError):
        return False


def _seconds_to_wait(user: User) -> int:
    """Return how long a user must wait to try again. The delay doubles with each failure.

    A clock that has been set back locks nobody out.
    """
    if user.failures <= FREE_TRIES or not user.failed_at:
        return 0
    delay = min(timedelta(seconds=2 ** min(user.failures - 1, 20)), LONGEST_DELAY)
    waited = now() - datetime.fromisoformat(user.failed_at)
    return ceil((delay - waited).total_seconds()) if timedelta() <= waited < delay else 0
