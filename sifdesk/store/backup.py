"""A backup is a SQLite copy of the whole database, followed by a seal that shows any damage."""

import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import sqlcipher3
from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.files import make_private, replacing
from sifdesk.language import _
from sifdesk.store import cipher
from sifdesk.store.copying import copy_database
from sifdesk.store.dialects.site import WAIT_SECONDS, Site
from sifdesk.store.dialects.sqlite import File, advice_on
from sifdesk.store.keys import Key, Lock, Locked, already_unlocked
from sifdesk.store.seal import SUFFIX as SUFFIX
from sifdesk.store.seal import Seal, add_seal, digest_of, read_seal

FOLDER = "backup_folder"  # among the settings
STAMP = "%Y-%m-%d-%H%M%S"
LARGEST = 200 * 10**9
FIRST_STATION = "SELECT station FROM journal WHERE entry = 1"


class BackupSummary(NamedTuple):
    """When a backup's last entry was made, and how many records it holds."""

    last_change: str
    entries: int
    insureds: int
    fires: int
    attachments: int


def write_backup(site: Site, out: Path) -> BackupSummary:
    """Write a backup while others go on working. It appears once it has been read back whole."""
    key, lock = site.key(), site.lock()
    with replacing(out) as scratch:
        make_private(scratch)
        if site.file:
            with opened(site.file, place=out) as source:
                source.execute("VACUUM INTO ?", (str(scratch),))
        else:
            with (
                site.reading() as server,
                File(scratch, on_any_disk=True, key=key) as new,
                new.writing() as target,
            ):
                copy_database(server, target)
                target.commit()
        add_seal(scratch, ([lock] if lock else []) if key else None)
        return check_backup(scratch, out.name)


def check_backup(path: Path, name: str = "") -> BackupSummary:
    """Read a backup from end to end. Raise Locked if it needs a passphrase."""
    name = name or path.name
    with _reading(name):
        key = key_of_backup(path, whole_seal(path, name).locks, name)
        with closing(cipher.connect_read_only(path, key)) as copied:
            if not _is_sound(copied):
                raise _damaged(name)
            last = "SELECT at, entry FROM journal ORDER BY entry DESC LIMIT 1"
            counts = (f"(SELECT count(*) FROM {table})" for table in BackupSummary._fields[2:])
            return BackupSummary(
                *copied.execute(f"SELECT *, {', '.join(counts)} FROM ({last})").fetchone()
            )


def whole_seal(path: Path, name: str) -> Seal:
    """Return a backup's seal, or refuse a file that does not match it."""
    with _reading(name):
        if path.stat().st_size > LARGEST:
            raise Refused(_("{file} is over the limit of {limit} bytes.", file=name, limit=LARGEST))
        seal = read_seal(path)
        if not seal or seal.digest != digest_of(path, seal.digested_size):
            raise _damaged(name)
    return seal


def key_of_backup(path: Path, locks: list[Lock], name: str) -> Key | None:
    if not (key_id := cipher.key_id_of(path)):
        return None
    locked = Locked(name, key_id, locks[0] if locks else None)
    return already_unlocked(key_id) or locked.unlock_unasked()


def unpack(backup: Path, copy: Path, key: Key | None) -> None:
    """Make a database of a checked backup, encrypted with `key`, or plain if that is None."""
    make_private(copy)
    if cipher.key_id_of(backup) == (key.id if key else None):
        shutil.copyfile(backup, copy)
        # The copy's own seal is checked, since a failing stick reads differently each time.
        os.truncate(copy, whole_seal(copy, backup.name).database_size)
    else:
        export_backup(backup, copy, key)
    with opened(copy) as connection:
        connection.execute("PRAGMA journal_mode = WAL")


def export_backup(backup: Path, copy: Path, key: Key | None) -> None:
    """Copy a backup's database under another key, with no plain copy along the way."""
    own_key = key_of_backup(backup, whole_seal(backup, backup.name).locks, backup.name)
    with _explained(backup, copy), closing(cipher.connect_read_only(backup, own_key)) as source:
        cipher.export(source, copy, key)
    whole_seal(backup, backup.name)  # again, since a failing stick reads differently


def is_sound(file: Path) -> bool:
    """Tell whether the file is a sifdesk database that can be read from end to end."""
    if not file.is_file():
        return False
    with opened(file) as connection:
        try:
            return _is_sound(connection)
        except sqlcipher3.Error as error:
            if _code_of(error) in (sqlcipher3.SQLITE_NOTADB, sqlcipher3.SQLITE_CORRUPT):
                return False
            raise


def overwrite(file: Path, copy: Path) -> None:
    """Replace a database by a copy, in one transaction, so that nobody sees half of it."""
    with opened(copy) as source, opened(file) as target:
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
        first = connection.exec_driver_sql(FIRST_STATION).scalar_one()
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


def _is_sound(connection: sqlcipher3.Connection) -> bool:
    ours = "SELECT count(*) FROM sqlite_master WHERE name IN ('journal', 'about', 'settings')"
    try:
        return bool(
            connection.execute(ours).fetchone() == (3,)
            and connection.execute("PRAGMA quick_check(1)").fetchone() == ("ok",)
        )
    except UnicodeDecodeError:  # SQLite's message quotes the damage
        return False


def _damaged(name: str) -> Refused:
    return Refused(_("{file} is damaged, or is not a sifdesk backup.", file=name))


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except sqlcipher3.Error as error:
        raise _damaged(name) from error
    except OSError as error:
        cause = error.strerror or str(error)
        raise Refused(_("{file} could not be read: {cause}.", file=name, cause=cause)) from error


@contextmanager
def opened(file: Path, place: Path | None = None) -> Iterator[sqlcipher3.Connection]:
    """Open a SQLite file, and explain its faults by `place` if another file is being written."""
    with (
        _explained(file, place or file),
        closing(cipher.connect(file, cipher.key_of(file), WAIT_SECONDS)) as connection,
    ):
        yield connection


@contextmanager
def _explained(read: Path, written: Path) -> Iterator[None]:
    try:
        yield
    except sqlcipher3.Error as error:
        at_fault = read if _code_of(error) == sqlcipher3.SQLITE_CORRUPT else written
        raise Refused(advice_on(error, str(at_fault)) or f"{at_fault}: {error}") from error


def _code_of(error: sqlcipher3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
