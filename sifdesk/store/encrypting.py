"""Puts a database and its backups under a new key. A kill at any moment loses nothing.

Each file is replaced whole, and the key file holds the new key before any file needs it.
"""

import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import sqlcipher3

from sifdesk.errors import Progress, Refused
from sifdesk.files import clear_leftovers, make_private, replacing
from sifdesk.language import _
from sifdesk.store import backup, cipher, key_file, seal
from sifdesk.store.dialects.site import Site
from sifdesk.store.dialects.sqlite import File, in_use
from sifdesk.store.keys import Key, Lock, Locked, already_unlocked

_ARCHIVE = ".sqlar"  # SQLite's own format for an archive


def change_key(site: Site, key: Key, lock: Lock) -> None:
    """Encrypt a database file with a key, or give a server that key for its backups."""
    if isinstance(site, File):
        old = site.lock()
        with site.closed():
            _replace_file(Path(os.path.realpath(site.file)), key, [old, lock] if old else [lock])
    site.set_lock(lock)


def _replace_file(file: Path, key: Key, locks: list[Lock]) -> None:
    with backup.opened(file) as holder:
        # This takes in the log and deletes it, and is refused if another program has the file open.
        holder.execute("PRAGMA journal_mode = DELETE")
        holder.execute("BEGIN IMMEDIATE")  # nobody may add what the copy would miss
        if holder.execute("PRAGMA journal_mode").fetchone() != ("delete",):
            raise Refused(in_use(str(file)))
        with replacing(file, is_database=True) as scratch:
            make_private(scratch)
            with backup.opened(file) as source:
                cipher.export(source, scratch, key)
            if not backup.is_sound(scratch):
                raise Refused(
                    _("{file} could not be encrypted. It has not been changed.", file=str(file))
                )
            with backup.opened(scratch) as copy:
                copy.execute("PRAGMA journal_mode = WAL")
            key_file.write_locks(file, locks)
            if os.name == "nt":  # which replaces no file that anybody has open
                holder.close()


def take_in_backups(site: Site, key: Key, passphrase: str, progress: Progress) -> list[str]:
    """Bring every backup within reach under the present key and passphrase.

    Return why any was left as it was.
    """
    (chosen, ending), usual = backup.backup_location(site), site.beside("backups")
    lock, left = site.lock(), []
    locks = [lock] if lock else []
    for folder in {chosen, usual, usual.parent}:
        clear_leftovers(folder, older_than=0)
    if not os.access(chosen, os.F_OK) and chosen != usual:
        left.append(_("The folder {folder} could not be reached.", folder=str(chosen)))
    with site.reading() as connection:
        origin = connection.exec_driver_sql(backup.FIRST_STATION).scalar_one()
    found = sorted(
        {*_backups_in(chosen, ending), *_backups_in(usual, ending), *_near(site, ending)}
    )
    for done, path in enumerate(found):
        progress(_("Encrypting the backups"), done, len(found))
        try:
            is_ours = path.name.endswith(ending) or path.parent == usual
            if is_ours or _origin_of(path, passphrase) == origin:
                _take_in(path, key, locks, passphrase)
        except Refused as refusal:
            left.append(str(refusal))
    for path in plain_damaged_files(site):
        try:
            _put_in_archive(path, key)
        except Refused as refusal:
            left.append(str(refusal))
    return left


def plain_damaged_files(site: Site) -> list[Path]:
    """Return what a restore set aside of a damaged database that was not encrypted."""
    if not site.file:
        return []
    start = f"{site.file.name}.damaged-"
    aside = [path for path in _files_in(site.file.parent) if path.name.startswith(start)]
    return [
        path
        for path in aside
        if path.suffix != _ARCHIVE and not cipher.key_id_of(Path(_without_log_ending(str(path))))
    ]


def _without_log_ending(name: str) -> str:
    return name.removesuffix("-wal").removesuffix("-shm").removesuffix("-journal")


def _files_in(folder: Path) -> list[Path]:
    with suppress(OSError):
        return [path for path in folder.iterdir() if os.path.isfile(path)]  # noqa: PTH113
    return []


def _backups_in(folder: Path, ending: str) -> Iterator[Path]:
    """Find the backups in a folder, under any name."""
    for path in _files_in(folder):
        with suppress(OSError):
            if path.name.endswith(ending) or (
                seal.has_size_of_backup(path) and seal.read_seal(path)
            ):
                yield path


def _near(site: Site, ending: str) -> Iterator[Path]:
    if site.file:
        yield from _backups_in(site.file.parent, ending)
        with suppress(OSError):
            yield from site.file.parent.glob(f"*/*{seal.SUFFIX}")


def _key_of(path: Path, passphrase: str) -> Key | None:
    if not (key_id := cipher.key_id_of(path)):
        return None
    if key := already_unlocked(key_id):
        return key
    locks = backup.whole_seal(path, path.name).locks
    return Locked(str(path), key_id, next(iter(locks), None)).unlock(passphrase)


def _origin_of(path: Path, passphrase: str) -> str | None:
    """Return the station that began a backup's journal, which tells whose backup it is."""
    with (
        suppress(Refused, sqlcipher3.Error, UnicodeDecodeError),
        closing(cipher.connect_read_only(path, _key_of(path, passphrase))) as copy,
    ):
        return next((str(station) for (station,) in copy.execute(backup.FIRST_STATION)), None)
    return None


def _take_in(path: Path, key: Key, locks: list[Lock], passphrase: str) -> None:
    own_key = _key_of(path, passphrase)
    if own_key == key:
        if (sealed := backup.whole_seal(path, str(path))).locks != locks:
            with _rewriting(path) as scratch:
                shutil.copyfile(path, scratch)
                os.truncate(scratch, sealed.database_size)
                seal.add_seal(scratch, locks)
        return
    try:
        backup.check_backup(path, str(path))
    except Refused:
        if own_key:
            raise
        _put_in_archive(path, key)
        return
    with _rewriting(path) as scratch:
        backup.export_backup(path, scratch, key)
        seal.add_seal(scratch, locks)
        backup.check_backup(scratch, str(path))


@contextmanager
def _rewriting(path: Path) -> Iterator[Path]:
    with replacing(Path(os.path.realpath(path))) as scratch:
        make_private(scratch)
        yield scratch
        was = path.stat()
        os.utime(scratch, (was.st_atime, was.st_mtime))


def _put_in_archive(path: Path, key: Key) -> None:
    """Encrypt a file byte for byte, when it is too damaged to be copied as a database."""
    archive = path.with_name(path.name + _ARCHIVE)
    try:
        with replacing(archive) as scratch:
            make_private(scratch)
            content, was = path.read_bytes(), path.stat()
            data = min(content, zlib.compress(content), key=len)
            with closing(cipher.connect(scratch, key, 0)) as packed:
                packed.execute("CREATE TABLE sqlar (name PRIMARY KEY, mode, mtime, sz, data)")
                row = (path.name, was.st_mode, int(was.st_mtime), len(content), data)
                packed.execute("INSERT INTO sqlar VALUES (?, ?, ?, ?, ?)", row)
        path.unlink()
    except (sqlcipher3.Error, OSError, OverflowError) as error:
        raise Refused(
            _("{file} could not be encrypted. It has not been changed.", file=str(path))
        ) from error
