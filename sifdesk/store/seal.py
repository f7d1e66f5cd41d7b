"""The end of a backup: its locked key if it is encrypted, and a digest that shows any damage."""

import hashlib
import os
from pathlib import Path
from typing import NamedTuple

from sifdesk.store.keys import Lock, locks_as_json, read_locks

SUFFIX = ".sifbackup"
PLAIN, ENCRYPTED = b"\nsifdesk backup 1\n", b"\nsifdesk backup 2\n"
SIZE = len(PLAIN) + hashlib.sha256().digest_size
_ROOM_FOR_LOCKS = 512
_SMALLEST_PAGE = 512
_BLOCK = 1 << 20


class Seal(NamedTuple):
    """What follows the database in a backup."""

    database_size: int
    locks: list[Lock]
    digested_size: int
    digest: bytes


def add_seal(path: Path, locks: list[Lock] | None) -> None:
    """Seal a copy of a database. `locks` is None for a plain one."""
    if locks is not None:
        with path.open("ab") as copy:
            copy.write(locks_as_json(locks).encode().ljust(_ROOM_FOR_LOCKS))
    digest = digest_of(path, path.stat().st_size)
    with path.open("ab") as copy:
        copy.write((PLAIN if locks is None else ENCRYPTED) + digest)
        copy.flush()
        os.fsync(copy.fileno())


def has_size_of_backup(path: Path) -> bool:
    """Tell a backup from a database without opening it, which would drop SQLite's locks."""
    return path.stat().st_size % _SMALLEST_PAGE in (SIZE, SIZE - 1)


def read_seal(path: Path) -> Seal | None:
    """Return a backup's seal without checking its digest, or None if the file has no seal."""
    # On Windows, the first release cut off the last byte of a digest if it was Ctrl-Z.
    lost = b"\x1a" if path.stat().st_size % _SMALLEST_PAGE == SIZE - 1 else b""
    size = path.stat().st_size + len(lost) - SIZE
    if size < _ROOM_FOR_LOCKS:
        return None
    with path.open("rb") as copy:
        copy.seek(size - _ROOM_FOR_LOCKS)
        locks, mark, digest = copy.read(_ROOM_FOR_LOCKS), copy.read(len(PLAIN)), copy.read(SIZE)
    digest += lost
    if mark == ENCRYPTED:
        return Seal(size - _ROOM_FOR_LOCKS, read_locks(locks, path.name), size, digest)
    return Seal(size, [], size, digest) if mark == PLAIN else None


def digest_of(path: Path, size: int) -> bytes:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        for start in range(0, size, _BLOCK):
            digest.update(file.read(min(_BLOCK, size - start)))
    return digest.digest()
