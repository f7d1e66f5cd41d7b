"""What each database system must provide."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from sqlalchemy import Connection, Engine
from sqlalchemy.exc import DBAPIError

from sifdesk.errors import Refused
from sifdesk.store.keys import Key, Lock

WAIT_SECONDS = 30


class Site(ABC):
    """A file or a server that holds a database, or is to hold one."""

    place: str  # names it to the user, and never holds a password
    file: Path | None = None
    _engine: Engine

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def connection(self) -> Iterator[Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except (DBAPIError, self._engine.dialect.loaded_dbapi.Error) as error:
            cause = error.orig if isinstance(error, DBAPIError) else error
            if advice := self.advice_on(cause):
                raise Refused(advice) from error
            raise

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.connection() as connection:
            self.begin_reading(connection)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Open a transaction for writing. Nothing is stored unless the caller commits."""
        with self.connection() as connection:
            self.begin_writing(connection)
            yield connection

    @contextmanager
    def migrating(self, connection: Connection) -> Iterator[None]:
        """Run a transaction in which tables may be rebuilt, and commit it if all goes well."""
        self.begin_writing(connection)
        yield
        connection.commit()

    def take_into_use(self, connection: Connection) -> None:  # noqa: B027
        """Do what is due each time that a database is opened and found to be ours."""

    @abstractmethod
    def exists(self) -> bool: ...

    @abstractmethod
    def beside(self, name: str) -> Path:
        """Return a folder on this computer for files that go with this database."""

    @abstractmethod
    def key_id(self) -> str | None:
        """Return the id of the key that encrypts a file or a server's backups, if any does."""

    @abstractmethod
    def key(self) -> Key | None:
        """Return that key. Raise Locked if somebody must be asked for the passphrase."""

    @abstractmethod
    def lock(self) -> Lock | None:
        """Return that key as the passphrase locks it. A file's lock can have been lost."""

    @abstractmethod
    def set_lock(self, lock: Lock) -> None: ...

    @abstractmethod
    def prepare_new(self, connection: Connection) -> None: ...

    @abstractmethod
    def begin_reading(self, connection: Connection) -> None:
        """Begin a transaction that sees one steady state, and never waits for a writer."""

    @abstractmethod
    def begin_writing(self, connection: Connection) -> None:
        """Begin a transaction once no other is writing, which keeps the journal one chain."""

    @abstractmethod
    def advice_on(self, cause: BaseException | None) -> str | None:
        """Say what the user can do about a driver's error, or return None if the fault is ours."""
