"""Writing files so that they appear whole or not at all, under names that any disk takes."""

import hashlib
import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from platformdirs import user_data_path

from sifdesk.errors import Refused
from sifdesk.language import _

_DAY = 24 * 60 * 60


def data_folder() -> Path:
    return Path(os.environ.get("SIFDESK_HOME") or user_data_path("sifdesk", appauthor=False))


@contextmanager
def replacing(path: Path, *, flush: bool = True, is_database: bool = False) -> Iterator[Path]:
    """Yields a scratch file beside `path` that takes its place once the block ends well.

    With `flush` it is on the disk by then, so neither a power cut nor a pulled stick leaves half.
    A database or its key file is refused, unless `is_database` says that one is meant.
    """
    scratch = path.parent / f".{uuid4().hex}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        if flush:
            with scratch.open("r+b") as file:  # as text, Windows would cut off a last Ctrl-Z
                os.fsync(file.fileno())
        if not is_database:
            _refuse_database(path)
        _replace(scratch, path)
        if flush:
            with suppress(OSError):  # Windows, and some disks, cannot flush a folder
                _flush_folder(path.parent)
    except OSError as error:
        raise Refused(
            _(
                "{path} could not be written: {cause}. Close it if another program has it open, "
                "check that its disk is plugged in and has room, or choose another folder.",
                path=str(path),
                cause=error.strerror or str(error),
            )
        ) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def make_private(path: Path) -> None:
    """Let only its owner read a file, and create it empty if it is not there.

    On Windows a file has the rights of its folder, and the data folder is the user's own.
    """
    if not os.path.lexists(path):
        path.touch(0o600)
    keep_private(path)


def keep_private(path: Path) -> None:
    """Take away what others may do with a file or a folder, if it is there and its disk can."""
    with suppress(OSError):
        if (mode := path.stat().st_mode) & 0o077 and os.name != "nt":
            path.chmod(mode & 0o7700)


def _flush_folder(path: Path) -> None:
    handle = os.open(path, os.O_RDONLY)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)


def _refuse_database(path: Path) -> None:
    """Refuse to overwrite a database, judging by names alone.

    To open a database's file and close it would drop SQLite's locks on it.
    """
    named_so = path.name.endswith((".sifdesk", ".sifdesk-key", "-wal", "-shm"))
    if path.exists() and (named_so or os.access(f"{path}-wal", os.F_OK)):
        raise Refused(_("{file} is the database itself. Choose another name.", file=str(path)))


def clear_leftovers(folder: Path, older_than: int = _DAY) -> None:
    """Delete scratch files that a power cut left more than so many seconds ago."""
    for path in (*folder.glob(f".{'?' * 32}.part*"), *folder.glob(".restore-????????")):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > older_than or not older_than:
                shutil.rmtree(path) if path.is_dir() else path.unlink()


def advice_on_disk(error: OSError) -> str:
    """Say what the user can do about a disk's fault that the work did not foresee."""
    return _(
        "{place} could not be read or written: {cause}. Check that the disk is plugged in and "
        "has room, and try again.",
        place=str(error.filename or _("A file")),
        cause=error.strerror or str(error),
    )


def _replace(scratch: Path, path: Path) -> None:
    """Rename a file, trying again while a virus scanner on Windows still holds it."""
    for pause in (0.05, 0.2, 0.5):
        with suppress(PermissionError):
            scratch.replace(path)
            return
        time.sleep(pause)
    scratch.replace(path)


def name_to_offer(name: str) -> str:
    """Return a readable file name, without what Windows forbids or takes for a device."""
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f]+', "-", name)
    return f"_{name}" if re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", name) else name


def safe_name(text: str) -> str:
    """Turn somebody's text into part of a file name. Different texts get different names."""
    if re.fullmatch(r"[A-Z0-9-]{1,60}", text):
        return text
    mark = hashlib.sha256(text.encode()).hexdigest()[:8]
    return f"{re.sub(r'[^A-Za-z0-9-]+', '_', text)[:50]}-{mark}"
