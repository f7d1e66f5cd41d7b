"""The window's temporary files, such as letters on view. They are not encrypted."""

import shutil
from pathlib import Path
from tempfile import gettempdir, mkdtemp

from PySide6.QtCore import QLockFile

_PREFIX, _IN_USE = "sifdesk-", "in-use"


class Scratch:
    """A private folder that is deleted when the window closes, or by the next one after a crash."""

    def __init__(self) -> None:
        self._folder = Path(mkdtemp(prefix=_PREFIX))
        self._lock = _lock_of(self._folder)
        self._lock.tryLock(0)

    def new_folder(self) -> Path:
        return Path(mkdtemp(dir=self._folder))

    def close(self) -> None:
        self._lock.unlock()
        shutil.rmtree(self._folder, ignore_errors=True)


def clear_after_crashes() -> None:
    for mark in Path(gettempdir()).glob(f"{_PREFIX}*/{_IN_USE}"):
        if (lock := _lock_of(mark.parent)).tryLock(0):
            lock.unlock()
            shutil.rmtree(mark.parent, ignore_errors=True)


def _lock_of(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder / _IN_USE))
    lock.setStaleLockTime(0)  # it is stale only when its program has gone
    return lock
