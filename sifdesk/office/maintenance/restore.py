"""Going back to a backup."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import NamedTuple
from uuid import uuid4

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.office.core.default_database import default_location
from sifdesk.office.core.office import Office
from sifdesk.office.maintenance.backups import right_to_back_up
from sifdesk.store import backup, key_file
from sifdesk.store.backup import BackupSummary
from sifdesk.store.database import MOVED_TO, Database
from sifdesk.store.dialects import site_of
from sifdesk.store.keys import Key, Lock, Locked, already_unlocked
from sifdesk.store.records import get, read
from sifdesk.store.tables.core import About
from sifdesk.store.tables.stations import Station, stations


class Restored(NamedTuple):
    """What a restore brought back, and what it replaced."""

    holds: BackupSummary
    replaced: Path | None  # where the records that it replaced are kept


def restore(office: Office, path: Path) -> Restored:
    """Put a backup in the place of an open database."""
    office.require(right_to_back_up(office))
    with office.reading() as connection:
        revoked = list(
            connection.scalars(select(stations.c.public_key).where(stations.c.revoked == 1))
        )
    database, holds = office.database, backup.check_backup(path)
    key = database.site.key()  # the office stays encrypted, whatever the backup is
    if database.file and not backup.is_sound(database.file):  # it opens, but cannot be copied
        office.close()
        replaced = _swap(database.file, path, key, office.who, revoked)
    else:
        with _scratch_folder(database.file) as folder:
            copy = _prepare_copy(path, Path(folder), key, office.who, revoked)
            replaced = _overwrite(database, copy)
    with database.reading() as connection:
        database.notice_restore(connection)
    return Restored(holds, replaced)


def can_be_opened(location: str | None) -> bool:
    with site_of(location or default_location()) as site:
        return backup.is_sound(site.file) if site.file else site.exists()


def restore_lost(location: str | None, path: Path) -> Restored:
    """Restore where the database is missing, empty or damaged, so that nobody can sign in."""
    with site_of(location or default_location()) as site:
        key, lock = key_where_lost(site.file, path)
        holds = backup.check_backup(path)
        if file := site.file:
            if file.is_dir() or can_be_opened(location):
                raise _in_use(site.place)
            if lock:
                site.set_lock(lock)
            return Restored(holds, _swap(file, path, key, "", []))
        with _scratch_folder(None) as folder, site.writing() as target:
            if site.exists():
                raise _in_use(site.place)
            site.prepare_new(target)
            backup.fill(target, _prepare_copy(path, Path(folder), key, "", []))
            target.commit()
        if lock:
            site.set_lock(lock)
    return Restored(holds, None)


def key_where_lost(file: Path | None, path: Path) -> tuple[Key | None, Lock | None]:
    """Return the key that a lost database had, if its key file is left, or else the backup's."""
    locks = backup.whole_seal(path, path.name).locks
    for lock in (key_file.locks_of(file) if file else [])[:1]:
        with suppress(Locked):  # the backup's passphrase may be an older one for the same key
            backup.key_of_backup(path, locks, path.name)
        locked = Locked(str(file), lock.key_id, lock)
        return already_unlocked(lock.key_id) or locked.unlock_unasked(), lock
    return backup.key_of_backup(path, locks, path.name), next(iter(locks), None)


def _overwrite(database: Database, copy: Path) -> Path:
    if database.file:
        replaced = backup.keep_somewhere(database.site, "restore")
        backup.overwrite(database.file, copy)
        return replaced
    with database.site.writing() as target:  # first, so that no clerk's work falls between
        replaced = backup.keep_somewhere(database.site, "restore")
        backup.fill(target, copy)
        database.commit(target)
    return replaced


def _swap(file: Path, path: Path, key: Key | None, who: str, revoked: list[str]) -> Path | None:
    with replacing(file) as scratch, _scratch_folder(file) as folder:
        _prepare_copy(path, Path(folder), key, who, revoked).rename(scratch)
        existed, aside = file.exists(), backup.set_aside(file)  # a stray log would spoil the copy
    return aside if existed else None


def _in_use(place: str) -> Refused:
    return Refused(_("{file} is in use as something else. Choose another name.", file=place))


def _scratch_folder(file: Path | None) -> TemporaryDirectory[str]:
    folder = file.parent if file else Path(gettempdir())
    try:
        return TemporaryDirectory(prefix=".restore-", dir=folder)
    except OSError as error:
        raise _unwritable(folder, error) from error


def _prepare_copy(path: Path, folder: Path, key: Key | None, who: str, revoked: list[str]) -> Path:
    """Unpack and upgrade a backup, with a new instance id so that no reference is repeated."""
    copy = folder / path.name
    try:
        backup.unpack(path, copy, key)
    except OSError as error:
        raise _unwritable(folder.parent, error) from error
    database = Database(str(copy), who=who, is_copy=True)
    try:
        with database.changing(who, "restore", path.name) as change:
            database.station = uuid4().hex
            if moved := get(change.connection, About, MOVED_TO):
                change.delete(moved)
            change.save(About(name="station", value=database.station))
            for laptop in read(change.connection, Station, stations.c.public_key.in_(revoked)):
                change.save(replace(laptop, revoked=True))  # going back must not readmit it
    finally:
        database.close()
    return copy


def _unwritable(folder: Path, error: OSError) -> Refused:
    cause = error.strerror or str(error)
    return Refused(_("Nothing was restored: {folder}: {cause}.", folder=str(folder), cause=cause))
