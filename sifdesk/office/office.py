"""An open database and the person at it."""

import getpass
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, Self, TypeVar, cast

from sqlalchemy import Connection

from sifdesk.files import data_folder
from sifdesk.store.database import DEMO, OFFICE, Database
from sifdesk.store.dialects import file_of
from sifdesk.store.journal import Change, head

T = TypeVar("T")


class Office:
    def __init__(self, location: str | None, *, create: bool = False, demo: bool = False) -> None:
        self.who = _login_name()
        purpose = (DEMO if demo else OFFICE) if create else None
        self.database = Database(location or default_location(), create_as=purpose, who=self.who)
        self.is_demo = self.database.purpose == DEMO
        self._memory: dict[str, tuple[object, Any]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    def reading(self) -> AbstractContextManager[Connection]:
        return self.database.reading()

    def changing(self, action: str, subject: str = "") -> AbstractContextManager[Change]:
        return self.database.changing(self.who, action, subject)

    def remembered(self, name: str, made_from: object, make: Callable[[], T]) -> T:
        """The last result under this name, if it was made from the same; else a new one."""
        kept = self._memory.get(name)
        if kept is None or kept[0] != made_from:
            kept = self._memory[name] = (made_from, make())
        return cast(T, kept[1])

    def last_entry(self) -> int:
        with self.reading() as connection:
            return head(connection)


def default_location() -> str:
    return str(data_folder() / "office.sifdesk")


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"


def exists(location: str | None) -> bool:
    return file_of(location or default_location()).exists()
