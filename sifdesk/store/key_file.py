"""The file beside an encrypted database that holds its key, locked by the passphrase."""

import os
from contextlib import suppress
from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.files import make_private, replacing
from sifdesk.store.keys import Lock, locks_as_json, read_locks
from sifdesk.store.seal import SUFFIX, read_seal


def key_file_of(database: Path) -> Path:
    return Path(f"{os.path.realpath(database)}-key")


def locks_of(database: Path) -> list[Lock]:
    """Return what the key file holds: one lock, or two while the key is being replaced."""
    file = key_file_of(database)
    try:
        return read_locks(file.read_bytes(), str(file))
    except OSError:
        return []


def write_locks(database: Path, locks: list[Lock]) -> None:
    with replacing(key_file_of(database), is_database=True) as scratch:
        make_private(scratch)
        scratch.write_text(locks_as_json(locks) + "\n", "ascii")


def lock_for(database: Path, key_id: str) -> Lock | None:
    """Return a key's lock. A key file that was lost is written again from the newest backup."""
    for lock in locks_of(database):
        if lock.key_id == key_id:
            return lock
    with suppress(OSError):
        backups = database.with_name(f"{database.stem}-backups").glob(f"*{SUFFIX}")
        for backup in sorted(backups, key=lambda path: path.stat().st_mtime, reverse=True):
            seal = read_seal(backup)
            if seal and seal.locks and seal.locks[0].key_id == key_id:
                with suppress(Refused):  # the folder may be read-only
                    write_locks(database, seal.locks)
                return seal.locks[0]
    return None
