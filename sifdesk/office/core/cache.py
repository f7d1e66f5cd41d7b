"""Results that are slow to work out, kept in the database for as long as they hold.

A function that is marked `@cached` is called as before. The cache is used only by what reads
`for_showing`, so nothing that is stored rests on it, and its rows may be deleted at any time.
"""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from importlib import import_module
from typing import Any, Final, TypeVar, cast, get_type_hints

import orjson
from sqlalchemy import Connection, Table, func, select
from sqlalchemy.exc import DBAPIError

from sifdesk import __version__
from sifdesk.errors import Refused
from sifdesk.office.core.cached_values import freeze, thaw
from sifdesk.store import dialects, tables
from sifdesk.store.database import Database
from sifdesk.store.journal import last_change_to, last_link
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json, fetch, with_key
from sifdesk.store.tables.core import About, CachedResult

F = TypeVar("F", bound=Callable[..., Any])
FORMAT: Final = 1
_OPTION: Final = "sifdesk_cache"
_is_for_showing = ContextVar("is_for_showing", default=False)


@dataclass(frozen=True)
class _Function:
    name: str
    work_out: Callable[..., Any]
    made_from: Callable[..., object]
    catch_up: Callable[..., Any] | None

    @cached_property
    def returns(self) -> object:
        return get_type_hints(self.work_out)["return"]


_FUNCTIONS: dict[str, _Function] = {}


def cached(
    made_from: Callable[..., object], catch_up: Callable[..., Any] | None = None
) -> Callable[[F], F]:
    """Keep the results of a function that takes a connection, and then numbers or texts.

    `made_from` takes the same arguments. It quickly returns something that changes whenever the
    result may. `catch_up` takes an outdated result and then those arguments, and returns the
    result as it is now.
    """

    def decorate(work_out: F) -> F:
        name = f"{work_out.__module__}:{work_out.__name__}"
        function = _FUNCTIONS[name] = _Function(name, work_out, made_from, catch_up)

        @wraps(work_out)
        def look_up(connection: Connection, *arguments: object) -> object:
            if reading := _reading_on(connection):
                return reading.result(function, arguments)
            return work_out(connection, *arguments)

        return cast(F, look_up)

    return decorate


@contextmanager
def for_showing() -> Iterator[None]:
    """Let the transactions that only read use the cache meanwhile, on this thread."""
    before = _is_for_showing.set(True)
    try:
        yield
    finally:
        _is_for_showing.reset(before)


def changes_to(*read: Table) -> Callable[..., int]:
    """Return the `made_from` of a result that holds until one of these tables is changed."""
    return lambda connection, *arguments: last_change(connection, read)


def last_change(connection: Connection, read: Iterable[Table]) -> int:
    """Return the last entry that changed one of these tables, reading the journal only once."""
    if reading := _reading_on(connection):
        return max(reading.last_changes.get(table.name, 0) for table in read)
    return last_change_to(connection, read)


class Cache:
    """The results that one open office has in memory, in front of those in its database."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self.results: dict[tuple[str, str], tuple[CachedResult, Any]] = {}
        self.last_changes: tuple[object, dict[str, int]] = (None, {})  # and the journal's end then

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Open a transaction that reads, and afterwards store the results that it worked out."""
        with self._database.reading() as connection:
            reading = _Reading(self, connection)
            if _is_for_showing.get():
                connection.execution_options(**{_OPTION: reading})
            yield connection
        if reading.new:
            self._replace(reading.new, reading.new)

    def throw_away(self, rows: list[CachedResult]) -> None:
        self.results.clear()
        self._replace(rows, [])

    def _replace(self, old: list[CachedResult], new: list[CachedResult]) -> None:
        """Write, unless the database is busy, full or read-only. Nothing is lost if it is."""
        table, site = CachedResult.table, self._database.site
        with (
            suppress(Refused, DBAPIError),
            site.connection() as connection,
            dialects.writing_without_waiting(connection),
        ):
            for row in old:
                connection.execute(table.delete().where(*with_key(table, row.key)))
            for row in new:
                connection.execute(table.insert(), vars(row))


class _Reading:
    """The cache as one transaction sees it."""

    def __init__(self, cache: Cache, connection: Connection) -> None:
        self._cache, self._connection = cache, connection
        self.new: list[CachedResult] = []

    @cached_property
    def origin(self) -> str:
        return _origin(self._connection)

    @cached_property
    def last_changes(self) -> dict[str, int]:
        end, (known_to, found) = last_link(self._connection), self._cache.last_changes
        if known_to != end:
            journal = tables.journal.c
            latest = select(func.max(journal.entry), journal.tables).group_by(journal.tables)
            entries = sorted(fetch(self._connection, latest))
            found = {name: entry for entry, names in entries for name in names.split()}
            self._cache.last_changes = end, found
        return found

    def result(self, function: _Function, arguments: tuple[object, ...]) -> object:
        connection, key = self._connection, (function.name, as_json(arguments))
        made_from = as_json(function.made_from(connection, *arguments))
        row, value = self._cache.results.get(key, (None, None))
        if not row or (row.origin, row.made_from) != (self.origin, made_from):
            row, value = self._stored(function, key)  # another clerk may have worked it out
        if not row or row.made_from != made_from:
            if row and function.catch_up:
                value = function.catch_up(value, connection, *arguments)
            else:
                value = function.work_out(connection, *arguments)
            row = CachedResult(
                function=key[0],
                arguments=key[1],
                origin=self.origin,
                made_from=made_from,
                value=freeze(value),
                digest="",
            )
            self.new.append(replace(row, digest=digest_of(row)))
        self._cache.results[key] = row, value
        return value

    def _stored(self, function: _Function, key: tuple[str, str]) -> tuple[CachedResult | None, Any]:
        row = get(self._connection, CachedResult, *key)
        if row and row.origin == self.origin and row.digest == digest_of(row):
            with suppress(ValueError, TypeError):
                return row, thaw(function.returns, row.value)
        return None, None


def _reading_on(connection: Connection) -> _Reading | None:
    return connection.get_execution_options().get(_OPTION)


def _origin(connection: Connection) -> str:
    """Name the release and the station, since journal numbers come round again after a restore."""
    station = get(connection, About, "station")
    return f"{FORMAT} {__version__} {station.value if station else ''}"


def digest_of(row: CachedResult) -> str:
    fields = (row.function, row.arguments, row.origin, row.made_from, row.value)
    return hashlib.sha256("\n".join(map(str, fields)).encode()).hexdigest()


def edited_results(connection: Connection) -> list[CachedResult]:
    """Return the rows that do not match their digests."""
    return [row for row in read(connection, CachedResult) if row.digest != digest_of(row)]


def wrong_results(connection: Connection) -> list[CachedResult]:
    """Return the rows that were edited, or that would show something other than the records do.

    It works every result out again, so it takes as long as opening every view with no cache.
    """
    connection.execution_options(**{_OPTION: None})
    origin = _origin(connection)
    return [
        row
        for row in read(connection, CachedResult)
        if row.digest != digest_of(row) or (row.origin == origin and not _holds(connection, row))
    ]


def _holds(connection: Connection, row: CachedResult) -> bool:
    """Work a result out again and compare it, unless it is outdated and so is never used."""
    module = row.function.partition(":")[0]
    try:
        if module.startswith("sifdesk.office."):
            import_module(module)
        function, arguments = _FUNCTIONS[row.function], orjson.loads(row.arguments)
        value = thaw(function.returns, row.value)
        if row.made_from != as_json(function.made_from(connection, *arguments)):
            if not function.catch_up:
                return True
            value = function.catch_up(value, connection, *arguments)
        return bool(value == function.work_out(connection, *arguments))
    except (ImportError, LookupError, ValueError, TypeError, Refused):
        return False
