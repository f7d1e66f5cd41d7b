"""Kill sifdesk, and fill its disk, at seeded random moments: python -m benchmarks.faults.

After each fault the database must open, be sound, pass verify, and hold what it held before or
the whole result; and the work that was left must then give the whole result. No file may show
a record of an encrypted database.
"""

import argparse
import gc
import os
import re
import resource
import shutil
import signal
import sys
import time
from collections import Counter
from contextlib import closing
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.fault_scenes import NAME, NEW_PASSPHRASE, PASSPHRASE, scenes
from benchmarks.forking import DONE, REFUSED, ending, fork
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.store import cipher, keys
from sifdesk.store.backup import SUFFIX, check_backup, opened
from sifdesk.store.key_file import locks_of
from sifdesk.store.seal import read_seal

LARGEST_DISK = 200 * 10**6
# Moments, keys and hashes differ from one run of the same work to the next.
_VARIES = re.compile(r"\d{4}-\d\d-\d\dT[\d:.+]+|[0-9a-f]{32,}|\b[A-Z]-\w+-\w{4}\b")
_IN_PLAIN = (b"SQLite format 3", b"CREATE TABLE", b"Mill Ltd")


def contents(file):
    """Return every table, index and row, read without an Office, which would upgrade the file."""
    if not file.exists():
        return {}
    with opened(file) as connection:
        return _contents(connection)


def _contents(connection):
    assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    found = connection.execute("SELECT name, type FROM sqlite_master").fetchall()
    return {
        name: kind == "table" and connection.execute(f'SELECT * FROM "{name}"').fetchall()
        for name, kind in found
    }


def outline(tables, before):
    """Return the tables that have changed, without what differs between two runs of the same work.

    The contents of journal entries and files are left to verify, which checks their hashes.
    """
    return {
        name: sorted(
            _VARIES.sub("", repr([cell for cell in row if not isinstance(cell, bytes)]))
            for row in tables.get(name) or ()
        )
        for name in tables.keys() | before.keys()
        if tables.get(name) != before.get(name)
    }


def known_passphrase(locked):
    return NEW_PASSPHRASE if locked.lock and locked.lock.open(NEW_PASSPHRASE) else PASSPHRASE


class Trial:
    """Runs one scene again and again, with a method for each kind of fault."""

    def __init__(self, scene, folder):
        self.scene, self.folder, self.file = scene, folder, folder / NAME
        self.reset()
        self.before, self.stages = contents(self.file), []
        self.is_encrypted = bool(cipher.key_id_of(self.file))
        for step in scene.steps:
            self.work([step])
            self.stages.append(outline(contents(self.file), self.before))
        assert all(self.stages) or scene.ends_under
        self.verify()
        self.span = 3 * self.file.stat().st_size  # of what it writes; narrowed as trials show
        self.reset()
        start = time.monotonic()
        assert ending(fork(self.work)) == DONE
        self.seconds = time.monotonic() - start

    def reset(self):
        shutil.rmtree(self.folder, ignore_errors=True)
        shutil.copytree(self.scene.start, self.folder)
        keys.lock_all()

    def work(self, steps=None):
        with self.scene.release(), Office(str(self.file), create=True) as office:
            office.login = self.scene.login
            for step in steps or self.scene.steps:
                step(office)

    def verify(self):
        with self.scene.release(), Office(str(self.file)) as office:
            office.login = self.scene.login
            assert not (faults := verify(office).faults), faults

    def left_by_fault(self):
        """Return the contents of a copy, so that sifdesk is the first to meet what was left."""
        with TemporaryDirectory() as copy:
            for part in self.folder.glob(f"{NAME}*"):
                shutil.copy(part, copy)
            return contents(Path(copy) / NAME)

    def steps_stored(self):
        """Return how many steps the database holds. Fail if it holds part of one."""
        if not (found := outline(self.left_by_fault(), self.before)):
            return 0
        assert found in self.stages, "neither as it was, nor complete"
        return self.stages.index(found) + 1

    def check_nothing_is_plain(self):
        for path in self.folder.rglob("*"):
            content = path.read_bytes() if path.is_file() else b""
            assert not any(text in content for text in _IN_PLAIN), f"{path.name} is plain"

    def examine(self, status):
        """Check the database after a fault, finish the work, and say how far it had got."""
        stored = self.steps_stored()
        left = self.scene.steps[stored:]
        assert status != DONE or not left, "it said that it was done"
        assert status != REFUSED or left, "it said that nothing was stored"
        if self.is_encrypted:
            self.check_nothing_is_plain()
        if stored:  # otherwise every byte of every row is as it was
            self.verify()
        for backup in self.folder.rglob(f"*{SUFFIX}"):
            check_backup(backup)
        if left:
            self.work(left)
            found = outline(contents(self.file), self.before)
            assert found == self.stages[-1], "could not be done again"
        return "complete" if not left else "between" if stored else "before"

    def killed_at_a_moment(self, random):
        child = fork(self.work)
        time.sleep(random.uniform(0, self.seconds))
        os.kill(child, signal.SIGKILL)
        status = ending(child)
        assert status in (DONE, -signal.SIGKILL), status
        return status

    def killed_in_a_write(self, random):
        """Have the system kill the work as it writes past a size limit, which tears that write."""
        return self._limited(random.randrange(self.span), signal.SIG_DFL, -signal.SIGXFSZ)

    def file_cannot_grow(self, random):
        return self._limited(random.randrange(self.span), signal.SIG_IGN, REFUSED)

    def disk_is_full(self, random):
        room, filler = random.randrange(self.span), self.folder / "filler"
        with filler.open("wb") as file:
            os.posix_fallocate(file.fileno(), 0, shutil.disk_usage(self.folder).free - room)
        status = self._ended(fork(self.work), room, REFUSED)
        filler.unlink()
        return status

    def _limited(self, size, handler, expected):
        def work():
            signal.signal(signal.SIGXFSZ, handler)
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
            self.work()

        return self._ended(fork(work), size, expected)

    def _ended(self, child, room, expected):
        status = ending(child)
        assert status in (DONE, expected), f"status {status} with room for {room} bytes"
        if status == DONE:
            self.span = room
        return status


class KeyTrial(Trial):
    """A trial of work that changes how the database and its backups are encrypted, and no row."""

    def __init__(self, scene, folder):
        super().__init__(scene, folder)
        self.reset()
        self.backups, self.locks = self.backups_now(), self.locks_now()

    def backups_now(self):
        found = {}
        for path in self.folder.rglob(f"*{SUFFIX}"):
            check_backup(path)
            key = keys.already_unlocked(cipher.key_id_of(path))
            with closing(cipher.connect_read_only(path, key)) as connection:
                found[path.name] = _contents(connection)
        return found

    def locks_now(self):
        """Return the lock of the database and of each backup, or None for one that is plain."""
        own = [lock for lock in locks_of(self.file) if lock.key_id == cipher.key_id_of(self.file)]
        others = (read_seal(path).locks for path in sorted(self.folder.rglob(f"*{SUFFIX}")))
        return [next(iter(locks), None) for locks in (own, *others)]

    def examine(self, status):
        changed = [now != was for now, was in zip(self.locks_now(), self.locks, strict=True)]
        assert self.left_by_fault() == self.before, "a record has changed"
        assert self.backups_now() == self.backups, "a backup has changed"
        if self.is_encrypted:
            self.check_nothing_is_plain()
        keys.lock_all()
        self.work()
        keys.lock_all()
        (lock,) = set(self.locks_now())
        assert lock.open(self.scene.ends_under), "could not be done again"
        assert contents(self.file) == self.before
        assert not list(self.folder.rglob(".*")), "a scratch file is left"
        self.check_nothing_is_plain()
        assert status != DONE or all(changed), "it said that it was done"
        return "complete" if all(changed) else "between" if any(changed) else "before"


def strike(trial, fault, random):
    """Run the work until a fault interrupts it, and return how far it had got."""
    while True:
        trial.reset()
        status = fault(trial, random)
        reached = trial.examine(status)  # work that ended before its fault is checked too
        if status != DONE:
            return reached


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200, help="how many kills")
    parser.add_argument("--full-disks", type=int, help="as many as the kills, unless given")
    parser.add_argument("--only", nargs="+", default=[""], help="how the work's names begin")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--planters", type=int, default=40)
    parser.add_argument("--disk", type=Path, help="a small disk to fill; else files cannot grow")
    asked = parser.parse_args()
    if asked.disk and shutil.disk_usage(asked.disk).total > LARGEST_DISK:
        sys.exit("--disk is filled to its last byte: give one of under 200 MB, such as a tmpfs.")
    keys.MEMORY_KIB = 8  # so that unlocking costs nothing, and the kills land in the work
    os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.fail.Keyring"
    print("Work | Kills | As before | Between steps | Complete | Full disks")
    with (
        TemporaryDirectory() as home,
        TemporaryDirectory(dir=asked.disk) as disk,
        keys.asking(known_passphrase),
    ):
        os.environ["SIFDESK_HOME"] = home
        every_scene = scenes(Path(home), asked.planters)
        chosen = [scene for scene in every_scene if scene.name.startswith(tuple(asked.only))]
        for place, scene in enumerate(chosen):
            trial = (KeyTrial if scene.ends_under else Trial)(scene, Path(disk) / "trial")
            gc.collect()
            gc.freeze()  # or each child would copy the memory that it searches for cycles
            print(scene.name, *strike_all(trial, place, len(chosen), asked), sep=" | ", flush=True)


def strike_all(trial, place, among, asked):
    """Give a trial its share of the faults, and return its row of the table."""
    full = Trial.disk_is_full if asked.disk else Trial.file_cannot_grow
    kills = (Trial.killed_at_a_moment, Trial.killed_in_a_write)
    killed = Counter(
        strike(trial, kills[(place + turn) % 2], Random(f"{asked.seed} kill {run}"))
        for turn, run in enumerate(range(place, asked.runs, among))
    )
    disks = range(place, asked.runs if asked.full_disks is None else asked.full_disks, among)
    for run in disks:
        strike(trial, full, Random(f"{asked.seed} full {run}"))
    return killed.total(), *(killed[end] for end in ("before", "between", "complete")), len(disks)


if __name__ == "__main__":
    main()
