"""An open database and the person at it."""

import getpass
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, Self, TypeVar

from sqlalchemy import Connection, Table, select

from sifdesk.language import _
from sifdesk.office.core.cache import Cache, last_change
from sifdesk.office.core.default_database import default_location
from sifdesk.office.core.rights import RIGHTS_OF, ROLES, NotPermitted, Right
from sifdesk.store import tables
from sifdesk.store.database import DEMO, OFFICE, Database, refuse_if_moved
from sifdesk.store.dialects import site_of
from sifdesk.store.journal import Change, head
from sifdesk.store.records import get
from sifdesk.store.tables.core import User

T = TypeVar("T")
_DEMO_USER = "Demo user"
_ANY_USER = select(tables.users.c.login).limit(1)


class Office:
    """An open database, and the rights of the person who is using it."""

    def __init__(self, location: str | None, *, create: bool = False, demo: bool = False) -> None:
        self.login: str | None = None  # set by signing in
        self.guest = _DEMO_USER if demo else _computer_user()  # who acts until somebody signs in
        purpose = (DEMO if demo else OFFICE) if create else None
        self.database = Database(location or default_location(), create_as=purpose, who=self.who)
        self.is_demo = self.database.purpose == DEMO
        if self.is_demo:
            self.guest = _DEMO_USER
        self.cache = Cache(self.database)
        self._memory: dict[str, tuple[object, Any]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    @property
    def who(self) -> str:
        """The name that goes in the journal: the user's login, or the computer's own user."""
        return self.login or self.guest

    @property
    def has_users(self) -> bool:
        with self.database.reading() as connection:
            return _has_users(connection)

    def rights(self) -> set[Right]:
        with self.database.reading() as connection:
            return self._rights(connection)

    def may(self, right: Right) -> bool:
        return right in self.rights()

    def require(self, *rights: Right) -> None:
        """Refuse unless the user has all these rights.

        Use it for reading that not every role may do, and to refuse long work before it starts.
        """
        self._require(self.rights(), rights)

    def refuse_own_work(self, prepared_by: str) -> None:
        """Refuse to let the signed-in user approve what they prepared themselves."""
        if self.login == prepared_by:
            raise NotPermitted(_("You prepared this, so somebody else must approve it."))

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Open a transaction that only reads, and sees one steady state of the records."""
        with self.cache.reading() as connection:
            if self.login is None:
                self._require(self._rights(connection), [Right.SEE_REGISTER])
            yield connection

    @contextmanager
    def changing(self, right: Right, action: str, subject: str = "") -> Iterator[Change]:
        """Open a transaction whose writes end as one journal entry, or as nothing.

        The right is checked inside the transaction, so one that is taken away is gone at once.
        """
        with self.changing_unchecked(action, subject) as change:
            self._require(self._rights(change.connection), [right])
            refuse_if_moved(change.connection, self.database.place)
            yield change

    def changing_unchecked(self, action: str, subject: str) -> AbstractContextManager[Change]:
        """Open such a transaction with no check of rights, for signing in and own passwords."""
        return self.database.changing(self.who, action, subject)

    def remembered(self, name: str, made_from: object, make: Callable[[], T]) -> T:
        """Return the result in memory under this name, or make it if `made_from` has changed."""
        made_from = (self.database.station, made_from)  # after a restore, numbers come round again
        kept = self._memory.get(name)
        if kept is None or kept[0] != made_from:
            kept = self._memory[name] = (made_from, make())
        result: T = kept[1]
        return result

    def until_changed(
        self, connection: Connection, name: str, read: Iterable[Table], make: Callable[[], T]
    ) -> T:
        """Return a result that stays in memory until a table that it reads is changed."""
        return self.remembered(name, last_change(connection, read), make)

    def last_entry(self) -> int:
        """Return the number of the journal's last entry."""
        with self.database.reading() as connection:
            self.database.notice_restore(connection)
            return head(connection)

    def _rights(self, connection: Connection) -> set[Right]:
        if self.login is None:
            return set() if _has_users(connection) else set(Right)
        user = get(connection, User, self.login)
        roles = user.roles.split("+") if user and user.active else []
        return {right for role in roles for right in RIGHTS_OF[role]}

    def _require(self, held: set[Right], wanted: Iterable[Right]) -> None:
        for right in wanted:
            if right in held:
                continue
            if self.login is None:
                raise NotPermitted(_("This database has users. Sign in first (--user)."))
            roles = ", ".join(_(name) for role, name in ROLES.items() if right in RIGHTS_OF[role])
            raise NotPermitted(
                _(
                    "Your role does not allow this. It needs one of these roles: {roles}.",
                    roles=roles,
                )
            )


def exists(location: str | None) -> bool:
    with site_of(location or default_location()) as site:
        return site.exists()


def _has_users(connection: Connection) -> bool:
    return connection.scalar(_ANY_USER) is not None


def _computer_user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"
