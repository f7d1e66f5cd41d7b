"""Opens a SQLite file through SQLCipher, whether it is plain or encrypted."""

import os
from contextlib import closing, suppress
from pathlib import Path, PurePath

import sqlcipher3

from sifdesk.store.key_file import lock_for
from sifdesk.store.keys import Key, Locked, already_unlocked

# SQLCipher leaves a file's first 16 bytes, its salt, unencrypted. Ours are this and the key's id.
_MARK = b"sifdesk1".hex()


def key_id_of(file: Path) -> str | None:
    """Return the id of the key that encrypts a file, or None if it is plain, absent or damaged.

    SQLite reads it, because to open and close the file here would drop SQLite's locks on it.
    """
    if not os.access(file, os.F_OK):
        return None
    with suppress(sqlcipher3.Error), closing(connect_read_only(file, None)) as probe:
        probe.execute("PRAGMA key = 'any'")  # no page is read, so it is never used
        (salt,) = probe.execute("PRAGMA cipher_salt").fetchone()
        return str(salt).removeprefix(_MARK) if salt.startswith(_MARK) else None
    return None


def key_of(file: Path) -> Key | None:
    """Return a database's key, or None if it is plain. Raise Locked if somebody must be asked."""
    if not (key_id := key_id_of(file)):
        return None
    return (
        already_unlocked(key_id)
        or Locked(str(file), key_id, lock_for(file, key_id)).unlock_unasked()
    )


def connect(file: Path, key: Key | None, wait: float) -> sqlcipher3.Connection:
    """Open a file. Transactions begin only where the caller says."""
    connection = sqlcipher3.connect(str(file), wait, isolation_level=None, check_same_thread=False)
    return _with_key(connection, key)


def connect_read_only(file: Path, key: Key | None) -> sqlcipher3.Connection:
    """Open a file that nobody is changing, with no locks and no log."""
    uri = read_only_uri(Path(os.path.realpath(file)))
    return _with_key(sqlcipher3.connect(uri, uri=True, isolation_level=None), key)


def read_only_uri(path: PurePath) -> str:
    """Return the URI that opens a file read-only.

    SQLite refuses file://server/share, and takes a Windows share as file:////server/share.
    """
    place = path.as_uri().removeprefix("file:")
    return f"file:{'' if place.startswith('///') else '//'}{place}?immutable=1"


def export(source: sqlcipher3.Connection, out: Path, key: Key | None) -> None:
    """Copy a database into an empty file, under another key or under none."""
    source.execute("ATTACH ? AS copy KEY ?", (str(out), _with_salt(key) if key else ""))
    source.execute("PRAGMA copy.journal_mode = OFF")  # half a copy is thrown away
    source.execute("PRAGMA copy.synchronous = OFF")
    source.execute("PRAGMA copy.cache_size = -65536")
    source.execute("SELECT sqlcipher_export('copy')")
    source.execute("DETACH copy")


def _with_key(connection: sqlcipher3.Connection, key: Key | None) -> sqlcipher3.Connection:
    # These cost a third of SQLCipher's own choices. As defaults, they hold for attached files too.
    connection.execute("PRAGMA cipher_default_page_size = 16384")
    connection.execute("PRAGMA cipher_default_hmac_algorithm = HMAC_SHA256")
    if key:
        connection.execute("PRAGMA cipher_log_level = NONE")  # it would write to standard error
        connection.execute(f'PRAGMA key = "{_with_salt(key)}"')
    connection.execute("PRAGMA temp_store = MEMORY")  # temporary files are never encrypted
    return connection


def _with_salt(key: Key) -> str:
    return f"x'{key.raw.hex()}{_MARK}{key.id}'"
