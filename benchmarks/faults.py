"""Kill sifdesk, and fill its disk, at seeded random moments: python -m benchmarks.faults.

After each fault the database must open, be sound, pass verify, and hold what it held before or
the whole result; and the work that was left must then give the whole result.
"""

import argparse
import os
import re
import resource
import shutil
import signal
import sqlite3
import sys
import time
from collections import Counter
from contextlib import closing, nullcontext
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.fault_scenes import scenes
from benchmarks.forking import DONE, REFUSED, ending, fork
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.store.backup import SUFFIX, check_backup

LARGEST_DISK = 200 * 10**6
# Moments, keys and hashes differ from one run of the same work to the next.
_VARIES = re.compile(r"\d{4}-\d\d-\d\dT[\d:.+]+|[0-9a-f]{32,}")


def contents(file):
    """Return every table, index and row, read without sifdesk, which would upgrade the file."""
    if not file.exists():
        return {}
    with closing(sqlite3.connect(file)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        found = connection.execute("SELECT name, type FROM sqlite_master").fetchall()
        return {
            name: kind == "table" and connection.execute(f'SELECT * FROM "{name}"').fetchall()
            for name, kind in found
        }


def outline(tables):
    """Return the tables without what differs between two runs of the same work.

    The contents of journal entries and files are left to verify, which checks their hashes.
    """
    return {
        name: sorted(
            _VARIES.sub("", repr([cell for cell in row if not isinstance(cell, bytes)]))
            for row in rows or ()
        )
        for name, rows in tables.items()
    }


class Trial:
    """Runs one scene again and again, with a method for each kind of fault."""

    def __init__(self, scene, folder):
        self.scene, self.folder, self.file = scene, folder, folder / "office.sifdesk"
        self.reset()
        self.before, self.stages = contents(self.file), []
        for step in scene.steps:
            self.work([step])
            self.stages.append(outline(contents(self.file)))
        assert outline(self.before) not in self.stages
        self.span = 3 * self.file.stat().st_size  # of what it writes; narrowed as trials show
        self.reset()
        start = time.monotonic()
        assert ending(fork(self.work)) == DONE
        self.seconds = time.monotonic() - start

    def reset(self):
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir()
        if self.scene.start:
            shutil.copyfile(self.scene.start, self.file)

    def work(self, steps=None):
        with self.scene.release(), Office(str(self.file), create=True) as office:
            for step in steps or self.scene.steps:
                step(office)

    def steps_stored(self):
        # On a copy, so that sifdesk itself is the first to meet what the fault left.
        """Return how many steps the database holds. Fail if it holds part of one."""
        with TemporaryDirectory() as copy:
            for part in self.folder.glob(f"{self.file.name}*"):
                shutil.copy(part, copy)
            found = contents(Path(copy) / self.file.name)
        if found == self.before:
            return 0
        assert outline(found) in self.stages, "neither as it was, nor complete"
        return self.stages.index(outline(found)) + 1

    def examine(self):
        """Check the database after a fault, finish the work, and return the steps it had kept."""
        stored = self.steps_stored()
        release = self.scene.release if stored else nullcontext
        if stored or self.scene.start:
            with release(), Office(str(self.file)) as office:
                assert verify(office).faults == []
        for backup in self.folder.rglob(f"*{SUFFIX}"):
            check_backup(backup)
        if left := self.scene.steps[stored:]:
            self.work(left)
            assert outline(contents(self.file)) == self.stages[-1], "could not be done again"
        return stored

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


def strike(trial, fault, random):
    """Run the work until a fault interrupts it, and return how far it had got.

    Work that ends before its fault is checked too, but is not counted.
    """
    while True:
        trial.reset()
        status = fault(trial, random)
        stored, steps = trial.examine(), len(trial.scene.steps)
        assert status != DONE or stored == steps, "it said that it was done"
        assert status != REFUSED or stored < steps, "it said that nothing was stored"
        if status != DONE:
            return "before" if not stored else "complete" if stored == steps else "between"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200, help="kills, and as many full disks")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--planters", type=int, default=40)
    parser.add_argument("--disk", type=Path, help="a small disk to fill; else files cannot grow")
    asked = parser.parse_args()
    if asked.disk and shutil.disk_usage(asked.disk).total > LARGEST_DISK:
        sys.exit("--disk is filled to its last byte: give one of under 200 MB, such as a tmpfs.")
    full = Trial.disk_is_full if asked.disk else Trial.file_cannot_grow
    kills = (Trial.killed_at_a_moment, Trial.killed_in_a_write)
    print("Work | Kills | As before | Between steps | Complete | Full disks")
    with TemporaryDirectory() as home, TemporaryDirectory(dir=asked.disk) as disk:
        os.environ["SIFDESK_HOME"] = home
        every_scene = scenes(Path(home), asked.planters)
        for place, scene in enumerate(every_scene):
            trial, runs = (
                Trial(scene, Path(disk) / "trial"),
                range(place, asked.runs, len(every_scene)),
            )
            killed = Counter(
                strike(trial, kills[run % 2], Random(f"{asked.seed} kill {run}")) for run in runs
            )
            filled = [strike(trial, full, Random(f"{asked.seed} full {run}")) for run in runs]
            ends = (killed[end] for end in ("before", "between", "complete"))
            print(scene.name, killed.total(), *ends, len(filled), sep=" | ", flush=True)


if __name__ == "__main__":
    main()
