"""What each database system must provide."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from sqlalchemy import Connection, Engine
from sqlalchemy.exc import DBAPIError

from sifdesk.errors import Refused

WAIT_SECONDS = 30


class Site(ABC):
    """Where a database lives, or is to live."""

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
        """Nothing is stored unless the caller commits."""
        with self.connection() as connection:
            self.begin_writing(connection)
            yield connection

    @contextmanager
    def migrating(self, connection: Connection) -> Iterator[None]:
        """Run a transaction in which tables may be rebuilt, and commit it if all goes well."""
        self.begin_writing(connection)
        yield
        connection.commit()

    @abstractmethod
    def exists(self) -> bool: ...

    @abstractmethod
    def beside(self, name: str) -> Path:
        """A folder on this computer for what goes with this database."""

    @abstractmethod
    def prepare_new(self, connection: Connection) -> None: ...

    @abstractmethod
    def begin_reading(self, connection: Connection) -> None:
        """A reader sees a steady picture and never waits for a writer."""

    @abstractmethod
    def begin_writing(self, connection: Connection) -> None:
        """One writer at a time keeps the journal one chain."""

    @abstractmethod
    def advice_on(self, cause: BaseException | None) -> str | None:
        """What the user can do about the driver's error; None for our own faults."""
