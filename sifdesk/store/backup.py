"""A backup is a SQLite copy of the whole database, followed by a seal that shows any damage."""

import hashlib
import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path, PurePath
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.store.copying import copy_database
from sifdesk.store.dialects.site import WAIT_SECONDS, Site
from sifdesk.store.dialects.sqlite import File, advice_on

FOLDER = "backup_folder"  # among the settings
SUFFIX = ".sifbackup"
STAMP = "%Y-%m-%d-%H%M%S"
LARGEST = 200 * 10**9
_SEAL = b"\nsifdesk backup 1\n"
_SEAL_SIZE = len(_SEAL) + hashlib.sha256().digest_size
_BLOCK = 1 << 20


class BackupSummary(NamedTuple):
    """When a backup's last entry was made, and how many records it holds."""

    last_change: str
    entries: int
    insureds: int
    fires: int
    attachments: int


def write_backup(site: Site, out: Path) -> BackupSummary:
    """Write a backup while others go on working. It appears once it has been read back whole."""
    with replacing(out) as scratch:
        if site.file:
            with _opened(site.file, place=out) as source:
                source.execute("VACUUM INTO ?", (str(scratch),))
        else:
            with (
                site.reading() as server,
                File(scratch, on_any_disk=True) as new,
                new.writing() as target,
            ):
                copy_database(server, target)
                target.commit()
        digest = _digest(scratch, scratch.stat().st_size)
        with scratch.open("ab") as copy:
            copy.write(_SEAL + digest)
            copy.flush()
            os.fsync(copy.fileno())
        return check_backup(scratch, out.name)


def check_backup(path: Path, name: str = "") -> BackupSummary:
    name = name or path.name
    damaged = Refused(_("{file} is damaged, or is not a sifdesk backup.", file=name))
    try:
        size = path.stat().st_size - _SEAL_SIZE
        if size > LARGEST:
            raise Refused(_("{file} is over the limit of {limit} bytes.", file=name, limit=LARGEST))
        with path.open("rb") as copy:
            copy.seek(max(size, 0))
            seal = copy.read(_SEAL_SIZE)
        if not seal.startswith(_SEAL) or seal != _SEAL + _digest(path, size):
            raise damaged
        with closing(sqlite3.connect(read_only_uri(path.resolve()), uri=True)) as copied:
            if not _is_sound(copied):
                raise damaged
            last = "SELECT at, entry FROM journal ORDER BY entry DESC LIMIT 1"
            counts = (f"(SELECT count(*) FROM {table})" for table in BackupSummary._fields[2:])
            return BackupSummary(
                *copied.execute(f"SELECT *, {', '.join(counts)} FROM ({last})").fetchone()
            )
    except sqlite3.Error as error:
        raise damaged from error
    except OSError as error:
        cause = error.strerror or str(error)
        raise Refused(_("{file} could not be read: {cause}.", file=name, cause=cause)) from error


def read_only_uri(path: PurePath) -> str:
    """Return the URI that opens a file read-only.

    SQLite refuses file://server/share, and takes a Windows share as file:////server/share.
    """
    place = path.as_uri().removeprefix("file:")
    return f"file:{'' if place.startswith('///') else '//'}{place}?immutable=1"


def unpack(backup: Path, copy: Path) -> None:
    shutil.copyfile(backup, copy)
    check_backup(copy, backup.name)  # what was copied, since a failing stick reads differently
    os.truncate(copy, copy.stat().st_size - _SEAL_SIZE)
    with _opened(copy) as connection:
        connection.execute("PRAGMA journal_mode = WAL")


def is_sound(file: Path) -> bool:
    """Tell whether the file is a sifdesk database that can be read from end to end."""
    if not file.is_file():
        return False
    with _opened(file) as connection:
        try:
            return _is_sound(connection)
        except sqlite3.Error as error:
            if error.sqlite_errorcode & 0xFF in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
                return False
            raise


def overwrite(file: Path, copy: Path) -> None:
    """Replace a database by a copy, in one transaction, so that nobody sees half of it."""
    with _opened(copy) as source, _opened(file) as target:
        target.execute("BEGIN IMMEDIATE")  # refuses in good time if somebody holds it
        target.execute("ROLLBACK")
        source.backup(target)


def fill(target: Connection, copy: Path) -> None:
    """Replace a server's tables by a copy's, in the transaction that the caller has begun."""
    with File(copy) as site, site.reading() as source:
        copy_database(source, target)


def set_aside(file: Path) -> Path:
    """Keeps a file that cannot be read, with its log, under another name."""
    kept = _unused(file.parent, f"{file.name}.damaged-{{}}")
    for ending in ("-wal", "-shm", "-journal", ""):
        if (part := file.with_name(file.name + ending)).exists():
            part.rename(kept.with_name(kept.name + ending))
    return kept


def chosen_folder(site: Site) -> Path | None:
    with site.reading() as connection:
        query = f"SELECT value FROM settings WHERE name = '{FOLDER}'"
        chosen = connection.exec_driver_sql(query).scalar()
    return Path(chosen) if chosen else None


def backup_location(site: Site) -> tuple[Path, str]:
    """Return the folder of a database's backups, and how their names end.

    The ending tells apart stations that share a folder.
    """
    with site.reading() as connection:
        query = "SELECT station FROM journal WHERE entry = 1"
        first = connection.exec_driver_sql(query).scalar_one()
    return chosen_folder(site) or site.beside("backups"), f"-{first[:6]}{SUFFIX}"


def keep(site: Site, kind: str, folder: Path | None = None) -> Path:
    usual, ending = backup_location(site)
    out = _unused(folder or usual, f"{kind}-{{}}{ending}")
    write_backup(site, out)
    return out


def keep_somewhere(site: Site, kind: str) -> Path:
    """Write a backup to the chosen folder, or beside the database if that cannot be reached."""
    try:
        return keep(site, kind)
    except Refused:
        return keep(site, kind, site.beside("backups"))


def before_migration(site: Site) -> Path:
    """Back up a database that is about to be upgraded.

    Call it outside any transaction. It reads only what every release's format has.
    """
    return keep_somewhere(site, "upgrade")


def _unused(folder: Path, pattern: str) -> Path:
    before, _mark, after = pattern.rpartition("{}")
    moment = datetime.now().astimezone().timestamp()
    while True:
        path = folder / f"{before}{datetime.fromtimestamp(moment).astimezone():{STAMP}}{after}"
        if not os.path.lexists(path):
            return path
        moment += 1


def _is_sound(connection: sqlite3.Connection) -> bool:
    ours = "SELECT count(*) FROM sqlite_master WHERE name IN ('journal', 'about', 'settings')"
    try:
        return bool(
            connection.execute(ours).fetchone() == (3,)
            and connection.execute("PRAGMA quick_check(1)").fetchone() == ("ok",)
        )
    except UnicodeDecodeError:  # SQLite's message quotes the damage
        return False


def _digest(path: Path, size: int) -> bytes:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        for start in range(0, size, _BLOCK):
            digest.update(file.read(min(_BLOCK, size - start)))
    return digest.digest()


@contextmanager
def _opened(file: Path, place: Path | None = None) -> Iterator[sqlite3.Connection]:
    """Open a SQLite file, and explain its faults by `place` if another file is being written."""
    try:
        with closing(sqlite3.connect(file, WAIT_SECONDS, isolation_level=None)) as connection:
            yield connection
    except sqlite3.Error as error:
        at_fault = (
            file if error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_CORRUPT else place or file
        )
        raise Refused(advice_on(error, str(at_fault)) or f"{at_fault}: {error}") from error
