"""PostgreSQL, for an office with several clerks. Only this module needs the `postgresql` extra."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import psycopg
from psycopg import errors, sql
from psycopg.adapt import Dumper, Loader
from sqlalchemy import Connection, Table, create_engine, event, inspect, text

from sifdesk.errors import Refused
from sifdesk.files import data_folder, safe_name
from sifdesk.language import _
from sifdesk.store.dialects import site
from sifdesk.store.dialects.addresses import password_in, place_of, read_address
from sifdesk.store.dialects.ordering import in_steady_order
from sifdesk.store.keys import Key, Lock, Locked, already_unlocked, locks_as_json, read_locks
from sifdesk.store.system_keyring import kept_password

_WRITERS_LOCK = int.from_bytes(b"sifdesk")
_WORTH_ANALYSING = 500  # rows added at once
# Each end gives the other up within half a minute, so a pulled cable cannot keep the writers' lock.
_CLIENT = {
    "application_name": "sifdesk",
    "connect_timeout": "5",
    "keepalives_idle": "10",
    "keepalives_interval": "3",
    "keepalives_count": "3",
    "tcp_user_timeout": "20000",  # keepalives stop while a query is still being sent
}
_SESSION = {
    "client_encoding": "UTF8",
    "default_transaction_isolation": "read committed",  # a writer must see all before its turn
    "jit": "off",
    "tcp_keepalives_idle": "10",
    "tcp_keepalives_interval": "3",
    "tcp_keepalives_count": "3",
    "tcp_user_timeout": "20000",
}


class Server(site.Site):
    def __init__(self, location: str) -> None:
        url = read_address(location)
        self.place, self._name = place_of(url), str(url.database)
        # With no password here, libpq looks in PGPASSWORD and in its own password file.
        url = url.set("postgresql+psycopg", password=password_in(url) or kept_password(self.place))
        self._engine = create_engine(
            url.update_query_dict({**_CLIENT, **url.query}),
            connect_args={"prepare_threshold": None},
            pool_pre_ping=True,
            pool_size=2,  # kept open; a server allows 100 in all unless told otherwise
            max_overflow=-1,
            use_native_hstore=False,
        )
        event.listen(self._engine, "connect", _configure, insert=True)
        event.listen(self._engine, "before_execute", in_steady_order, retval=True)

    def exists(self) -> bool:
        with self.connection() as connection:
            return bool(inspect(connection).get_table_names())

    def beside(self, name: str) -> Path:
        return data_folder() / f"{safe_name(self._name)}-{name}"

    def key_id(self) -> str | None:
        lock = self.lock()
        return lock.key_id if lock else None

    def key(self) -> Key | None:
        if not (lock := self.lock()):
            return None
        locked = Locked(self.place.partition("?")[0], lock.key_id, lock)
        return already_unlocked(lock.key_id) or locked.unlock_unasked()

    def lock(self) -> Lock | None:
        """Read it from a table's comment, which is outside the journal and outlasts a restore."""
        with self.connection() as connection:
            comment = connection.scalar(text("SELECT obj_description(to_regclass('about'))"))
        return next(iter(read_locks(comment or "", self.place)), None)

    def set_lock(self, lock: Lock) -> None:
        with self.connection() as connection:
            comment = sql.SQL("COMMENT ON TABLE about IS {}").format(locks_as_json([lock]))
            connection.exec_driver_sql(comment.as_string())
            connection.commit()

    def prepare_new(self, connection: Connection) -> None:
        if connection.exec_driver_sql("SHOW server_encoding").scalar() != "UTF8":
            raise Refused(
                _(
                    "{place} cannot store every character. Create the database again, with the "
                    "encoding UTF8.",
                    place=self.place,
                )
            )

    def begin_reading(self, connection: Connection) -> None:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")

    def begin_writing(self, connection: Connection) -> None:
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})")

    def advice_on(self, cause: BaseException | None) -> str | None:
        if not isinstance(cause, psycopg.Error):
            return None
        said = cause.diag.message_primary or str(cause).partition("\n")[0].rpartition("failed: ")[2]
        brief = " ".join(said.removeprefix("FATAL:").split()).rstrip(".")
        about = {"place": self.place.partition("?")[0], "cause": brief}
        refused = _("{place} refused: {cause}. Tell the server's administrator.", **about)
        match cause:
            case errors.LockNotAvailable():
                return _(
                    "{place} is busy with a long task started by somebody else. Nothing was "
                    "stored. Try again in a moment.",
                    place=self.place,
                )
            case errors.DataError() | errors.ProgramLimitExceeded():
                return _("The server cannot take one of these values: {cause}.", cause=said)
            case errors.DiskFull() | errors.InsufficientPrivilege() | errors.UndefinedTable():
                return refused
            case errors.ReadOnlySqlTransaction() | errors.InvalidSchemaName():
                return refused
            case errors.OperationalError() if "no password supplied" in said:
                return _(
                    "{place} needs its password, which is not in this computer's keyring.",
                    place=about["place"],
                )
            case errors.OperationalError() if "password" in said or "mot de passe" in said:
                return _(
                    "{place} did not accept the user or the password. Join the server again, "
                    "with the right ones.",
                    place=about["place"],
                )
            case errors.OperationalError() if "certificate" in said:
                return _(
                    "The identity of the server {place} could not be verified ({cause}). Check "
                    "its name and its certificate with the administrator.",
                    **about,
                )
            case errors.OperationalError() if "pg_hba" in said or "does not exist" in said:
                return refused
            case errors.OperationalError() if cause.pgconn and cause.pgconn.used_password:
                # A refusal to connect has no code, and the server words it in its own language.
                return _(
                    "{place} answered, but refused ({cause}). Check the user, the password and "
                    "the name of the database.",
                    **about,
                )
            case errors.OperationalError() | errors.InterfaceError():
                return _(
                    "There is no connection to {place} ({cause}). Nothing was stored. Check the "
                    "address and the network, and try again.",
                    **about,
                )
            case errors.ProgrammingError() if not cause.sqlstate and "connection option" in said:
                return refused
        return None


def copy_in(connection: Connection, table: Table, rows: Sequence[tuple[Any, ...]]) -> None:
    names = connection.dialect.identifier_preparer
    target, columns = names.format_table(table), ", ".join(map(names.format_column, table.c))
    driver: Any = connection.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(f"COPY {target} ({columns}) FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)
    if len(rows) >= _WORTH_ANALYSING:
        connection.exec_driver_sql(f"ANALYZE {target}")  # or the next query is planned blind


class _Whole(Loader):
    """Reads `numeric` as an integer, since it only ever comes from a sum of integers."""

    def load(self, data: Any) -> int:
        return int(bytes(data))


class _Truth(Dumper):
    """Writes a truth as 1 or 0, as SQLite does, so that it serves for an integer column."""

    def dump(self, truth: bool) -> bytes:
        return b"1" if truth else b"0"


def _configure(connection: psycopg.Connection[Any], record: object) -> None:
    connection.adapters.register_loader("numeric", _Whole)
    connection.adapters.register_dumper(bool, _Truth)
    settings = {**_SESSION, "lock_timeout": str(max(site.WAIT_SECONDS * 1000, 1))}
    connection.execute("; ".join(f"SET {name} = '{value}'" for name, value in settings.items()))
    connection.commit()
