"""Opens a database, and gives the two kinds of transaction on it."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from uuid import uuid4

from sqlalchemy import Connection, inspect, select
from sqlalchemy.exc import DBAPIError

from sifdesk import __version__
from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.store import backup, dialects, tables
from sifdesk.store.follow_ups import FOLLOW_UPS
from sifdesk.store.journal import Change, last_link
from sifdesk.store.tables.core import About

REVISIONS = ("0001", "0002")  # oldest first; a test holds them to the migrations
OFFICE, DEMO = "office", "demo"
MOVED_TO = "moved_to"  # in `about`


class Database:
    """An open database, in a file or on a server."""

    def __init__(
        self, location: str, *, create_as: str | None = None, who: str = "", is_copy: bool = False
    ) -> None:
        """Open the database, upgrading an older format. Only `create_as` makes a missing one."""
        self._is_copy = is_copy  # a scratch copy needs no backup
        self.site = dialects.site_of(location)
        self.file, self.place = self.site.file, self.site.place
        if self.file and not self.site.exists():
            if create_as is None:
                raise self._absent()
            _make_folder(self.file.parent)
        try:
            self._bring_up_to_date(create_as, who)
            with self.reading() as connection:
                about = _about(connection)
                self.site.take_into_use(connection)
        except BaseException:
            self.close()
            raise
        self.station, self.purpose = about.get("station", ""), about.get("purpose", OFFICE)

    def close(self) -> None:
        self.site.close()

    def reading(self) -> AbstractContextManager[Connection]:
        return self.site.reading()

    @contextmanager
    def changing(self, who: str, action: str, subject: str = "") -> Iterator[Change]:
        """Open the one kind of transaction that writes. It ends as a journal entry, or nothing."""
        with self.site.writing() as connection:
            self.notice_restore(connection)
            change = Change(connection)
            yield change
            for table, follow_up in FOLLOW_UPS.items():
                if change.has_written(table):
                    follow_up(change)
            change.seal(self.station, who, action, subject)
            self.commit(connection)

    def notice_restore(self, connection: Connection) -> None:
        """Read the database's identity again, since a restore gives it a new one."""
        self.station = _about(connection).get("station", "")

    def commit(self, connection: Connection) -> None:
        """Commit, and if the connection drops meanwhile, find out whether the server did.

        A clerk who is wrongly told that a receipt was not stored would enter it twice.
        """
        last = last_link(connection)
        try:
            connection.commit()
        except DBAPIError as error:
            if not (error.connection_invalidated and self._holds(*last)):
                raise

    def _holds(self, entry: int, sealed: str) -> bool:
        journal = tables.journal.c
        try:
            with self.site.writing() as connection:  # so waits until the lost one has ended
                found = connection.scalar(select(journal.hash).where(journal.entry == entry))
        except Refused as refusal:
            raise Refused(
                _(
                    "The connection to {place} was lost while saving, so this may or may not be "
                    "stored. When the connection is back, check before you save again.",
                    place=self.place,
                )
            ) from refusal
        return bool(found == sealed)

    def _bring_up_to_date(self, create_as: str | None, who: str) -> None:
        with self.site.connection() as connection:
            revision = self._revision(connection)
            if revision == REVISIONS[-1]:
                return
            if revision is None:
                if create_as is None:
                    raise self._absent()
                self.site.prepare_new(connection)
            elif not self._is_copy:
                backup.before_migration(self.site)
            with self.site.migrating(connection):
                self._create_or_upgrade(connection, create_as or OFFICE, who)

    def _create_or_upgrade(self, connection: Connection, purpose: str, who: str) -> None:
        is_new = self._revision(connection) is None  # another program may have been quicker
        if is_new:
            _make_tables(connection)
        else:
            from sifdesk.store.migrations import upgrade

            upgrade(connection)
        change = Change(connection)
        if is_new:
            change.save(About(name="station", value=uuid4().hex))
            change.save(About(name="purpose", value=purpose))
        change.save(About(name="release", value=__version__))
        action = "create" if is_new else "upgrade"
        change.seal(_about(connection)["station"], who, action, REVISIONS[-1])

    def _revision(self, connection: Connection) -> str | None:
        names = set(inspect(connection).get_table_names())
        if not names:
            return None
        if not {"alembic_version", "about", "journal"} <= names:
            raise Refused(
                _(
                    "{place} is not a sifdesk database, and has not been changed. Check the name.",
                    place=self.place,
                )
            )
        revision = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
        if revision not in REVISIONS and _about(connection).get("release") == __version__:
            raise Refused(
                _(
                    "{place} is in a format that sifdesk {release} does not know (table "
                    "alembic_version). It needs a later release, or has been altered. It has not "
                    "been changed.",
                    place=self.place,
                    release=__version__,
                )
            )
        if revision not in REVISIONS:
            raise Refused(
                _(
                    "{place} needs sifdesk {needed} or later, and this is release {release}. The "
                    "database has not been changed.",
                    place=self.place,
                    needed=_about(connection).get("release", "?"),
                    release=__version__,
                )
            )
        return str(revision)

    def _absent(self) -> Refused:
        if not self.site.file:
            return Refused(
                _(
                    "There is no office at {place} yet. Bring one with sifdesk server move, or "
                    "import the books to start one.",
                    place=self.place,
                )
            )
        return Refused(
            _("There is no database at {place}. Import the books to start one.", place=self.place)
        )


def refuse_if_moved(connection: Connection, place: str) -> None:
    """Refuse to write to a file whose office has moved to a server."""
    if server := _about(connection).get(MOVED_TO):
        raise Refused(
            _(
                "This office has moved to {server}, so {place} can only be read. Join the server.",
                server=server,
                place=place,
            )
        )


def _about(connection: Connection) -> dict[str, str]:
    rows = connection.execute(select(tables.about.c.name, tables.about.c.value))
    return {row.name: row.value for row in rows}


def _make_tables(connection: Connection) -> None:
    """Make the tables that the migrations would, without the time it takes to load Alembic."""
    tables.metadata.create_all(connection, checkfirst=False)
    connection.exec_driver_sql(
        "CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL, "
        "CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num))"
    )
    connection.exec_driver_sql(f"INSERT INTO alembic_version VALUES ('{REVISIONS[-1]}')")


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise Refused(
            _("The folder {path} could not be made: {cause}.", path=str(folder), cause=str(error))
        ) from error
