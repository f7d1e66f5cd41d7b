"""Going back to a backup."""

from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import NamedTuple
from uuid import uuid4

from sqlalchemy.exc import DBAPIError

from sifdesk.errors import Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.office.core.default_database import default_location
from sifdesk.office.core.office import Office
from sifdesk.office.maintenance.backups import right_to_back_up
from sifdesk.office.maintenance.carry_over import carry_over, keep_barred
from sifdesk.office.maintenance.dropped_work import Comparison
from sifdesk.office.maintenance.loss import Loss
from sifdesk.store import backup, encrypting, key_file
from sifdesk.store.backup import BackupSummary
from sifdesk.store.database import MOVED_TO, Database
from sifdesk.store.dialects import site_of
from sifdesk.store.journal import Change, head
from sifdesk.store.keys import Key, Lock, Locked, already_unlocked
from sifdesk.store.records import get
from sifdesk.store.tables.core import About


class Restored(NamedTuple):
    """What a restore brought back, what it replaced, and what it leaves to be gone through."""

    holds: BackupSummary
    replaced: Path | None  # where the records that it replaced are kept
    loss: Loss


class _Old(NamedTuple):
    """What is left of the database that a restore replaces."""

    key: Key | None  # the office stays encrypted, whatever the backup is
    who: str = ""
    database: Database | None = None
    is_sound: bool = False
    new_lock: Lock | None = None  # a plain file takes the encryption of the backup


def preview(office: Office, path: Path) -> Restored:
    """Say what restoring a backup would drop, by doing it to a scratch copy."""
    old, holds = _present(office, path), backup.check_backup(path)
    with _scratch_folder(office.database.file) as folder:
        return Restored(holds, None, _prepare_copy(path, Path(folder), old)[1])


def preview_lost(location: str | None, path: Path) -> Restored:
    """Say what restoring a backup would leave to be checked, where the database is lost."""
    with site_of(location or default_location()) as site:
        file = site.file
    old, holds = _Old(key_where_lost(file, path)[0]), backup.check_backup(path)
    with _scratch_folder(file if file and file.parent.is_dir() else None) as folder:
        return Restored(holds, None, _prepare_copy(path, Path(folder), old)[1])


def restore(office: Office, path: Path) -> Restored:
    """Put a backup in the place of an open database."""
    old, holds, database = _present(office, path), backup.check_backup(path), office.database
    if database.file and not old.is_sound:  # it opens, but cannot be copied
        if old.new_lock:
            database.site.set_lock(old.new_lock)
        replaced, loss = _swap(database.file, path, old)
    else:
        seen = office.last_entry()
        with _scratch_folder(database.file) as folder:
            copy, loss = _prepare_copy(path, Path(folder), old)
            if old.key and old.new_lock:
                encrypting.change_key(database.site, old.key, old.new_lock)
            replaced = _overwrite(database, copy, seen)
    with database.reading() as connection:
        database.notice_restore(connection)
    return Restored(holds, replaced, loss)


def _present(office: Office, path: Path) -> _Old:
    office.require(right_to_back_up(office))
    database = office.database
    is_sound = not database.file or backup.is_sound(database.file)
    own_key = database.site.key()
    key, lock = (own_key, None) if own_key else key_where_lost(None, path)
    if database.file and not (own_key or lock):
        key = None  # no passphrase would open it
    return _Old(key, office.who, database, is_sound, lock if database.file else None)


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
            return Restored(holds, *_swap(file, path, _Old(key)))
        with _scratch_folder(None) as folder, site.writing() as target:
            if site.exists():
                raise _in_use(site.place)
            site.prepare_new(target)
            copy, loss = _prepare_copy(path, Path(folder), _Old(key))
            backup.fill(target, copy)
            target.commit()
        if lock:
            site.set_lock(lock)
    return Restored(holds, None, loss)


def key_where_lost(file: Path | None, path: Path) -> tuple[Key | None, Lock | None]:
    """Return the key that a lost database had, if its key file is left, or else the backup's."""
    locks = backup.whole_seal(path, path.name).locks
    for lock in (key_file.locks_of(file) if file else [])[:1]:
        with suppress(Locked):  # the backup's passphrase may be an older one for the same key
            backup.key_of_backup(path, locks, path.name)
        locked = Locked(str(file), lock.key_id, lock)
        return already_unlocked(lock.key_id) or locked.unlock_unasked(), lock
    return backup.key_of_backup(path, locks, path.name), next(iter(locks), None)


def _overwrite(database: Database, copy: Path, seen: int) -> Path:
    with database.site.writing() as target:  # first, so that no clerk's work falls between
        if head(target) != seen:  # it would be dropped without being listed
            raise Refused(_("Somebody has just saved work, so nothing was restored. Try again."))
        replaced = backup.keep_somewhere(database.site, "restore")
        if not database.file:
            backup.fill(target, copy)
            database.commit(target)
    if database.file:
        backup.overwrite(database.file, copy)
    return replaced


def _swap(file: Path, path: Path, old: _Old) -> tuple[Path | None, Loss]:
    with replacing(file) as scratch, _scratch_folder(file) as folder:
        copy, loss = _prepare_copy(path, Path(folder), old)
        copy.rename(scratch)
        if old.database:
            old.database.close()
        existed, aside = file.exists(), backup.set_aside(file)  # a stray log would spoil the copy
    return aside if existed else None, loss


def _in_use(place: str) -> Refused:
    return Refused(_("{file} is already used for something else. Choose another name.", file=place))


def _scratch_folder(file: Path | None) -> TemporaryDirectory[str]:
    folder = file.parent if file else Path(gettempdir())
    try:
        return TemporaryDirectory(prefix=".restore-", dir=folder)
    except OSError as error:
        raise _unwritable(folder, error) from error


def _prepare_copy(path: Path, folder: Path, old: _Old) -> tuple[Path, Loss]:
    """Unpack and upgrade a backup, give it a new instance id, and carry over from the old."""
    copy, who = folder / path.name, old.who
    try:
        backup.unpack(path, copy, old.key)
    except OSError as error:
        raise _unwritable(folder.parent, error) from error
    database = Database(str(copy), who=who, is_copy=True)
    try:
        with database.changing(who, "restore", path.name) as change:
            database.station = uuid4().hex
            if moved := get(change.connection, About, MOVED_TO):
                change.delete(moved)
            change.save(About(name="station", value=database.station))
            return copy, _carry_over(change, old)
    finally:
        database.close()


def _carry_over(change: Change, old: _Old) -> Loss:
    if old.database and old.is_sound:
        with old.database.reading() as connection:
            return carry_over(change, connection, old.who)
    if old.database:  # damaged, but its users may still be read
        with suppress(Refused, DBAPIError), old.database.reading() as connection:
            keep_barred(change, Comparison(connection, change.connection), old.who)
    return carry_over(change, None, old.who)


def _unwritable(folder: Path, error: OSError) -> Refused:
    cause = error.strerror or str(error)
    return Refused(_("Nothing was restored: {folder}: {cause}.", folder=str(folder), cause=cause))
