"""Seeded random histories of an office and three laptops: python benchmarks/histories.py [COUNT].

Every edit writes a value that no other does, and the model beside the stations notes only what
each editor could see. It knows nothing of how merging works. The seed also fixes the clocks, keys
and random names, so that a history replays to the last hash.
"""

import argparse
import gc
import os
import random
import sys
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import asdict, replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from unittest.mock import patch

import sqlcipher3
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey

from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import database_instance_id
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.restore import restore
from sifdesk.store.records import read
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.core import Setting
from sifdesk.sync.bundle.row_id import key_of
from sifdesk.sync.conflicts import choose, open_conflicts
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle
from sifdesk.sync.send import export_bundle

LAPTOPS = ("north", "east", "south")
FIELDS = ("area_burnt", "cane_lost")
FIRE = {"holding": "H1", "fire_date": date(2024, 9, 1), "posted_on": date(2024, 9, 2)}
STEPS = 36
IN_MEMORY = Path("/dev/shm")
WEIGHTS = {
    "edit": 10,
    "withdraw": 2,
    "send": 9,
    "deliver": 4,
    "choose": 2,
    "go_back": 2,
    "setting": 1,
}


class Made(NamedTuple):
    reference: str
    field: str  # empty for a withdrawal
    value: int
    replaces: frozenset[int]  # the values, or withdrawals, that its maker saw and put an end to


class Work(NamedTuple):
    """What a station, a backup or a bundle holds."""

    safe: frozenset[Made] = frozenset()  # for certain, so that it must not be lost
    known: frozenset[Made] = frozenset()  # at the most: nothing else can excuse a loss

    def plus(self, safe: Iterable[Made], known: Iterable[Made]) -> "Work":
        return Work(self.safe.union(safe), self.known.union(known))


class Stations(ExitStack):
    """Four databases, which every history finds freshly enrolled."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder, self.chance = folder, random.Random()
        self.begin("enrolment")
        self._fix_chance()
        self.at = {
            name: self.enter_context(Office(str(folder / f"{name}.sifdesk"), create=True))
            for name in ("office", *LAPTOPS)
        }
        with self.at["office"].changing(Right.REPORT_FIRES, "edit") as change:
            change.add(Fire(reference="F0", area_burnt=0, **FIRE))
        for name in LAPTOPS:
            request_to_join(self.at[name], name, folder / "request")
            enrol(self.at["office"], read_request(folder / "request"), folder / "first")
            import_bundle(self.at[name], folder / "first")
        for name, office in self.at.items():
            back_up(office, folder / f"{name}.new")

    def begin(self, seed: str) -> None:
        self.chance.seed(seed)
        self.time, self.skew = datetime(2024, 9, 3, tzinfo=UTC), timedelta()

    def _fix_chance(self) -> None:
        stations = self

        class Clock(datetime):
            @classmethod
            def now(cls, tz=None):
                stations.time += timedelta(seconds=1)
                return stations.time + stations.skew

        for module in ("store.journal", "sync.send"):
            self.enter_context(patch(f"sifdesk.{module}.datetime", Clock))
        self.enter_context(patch("os.urandom", self.chance.randbytes))
        self.enter_context(patch("getpass.getuser", lambda: "somebody"))
        for kind in (Ed25519PrivateKey, X25519PrivateKey):

            def generate(kind=kind):
                return kind.from_private_bytes(self.chance.randbytes(32))

            self.enter_context(patch.object(kind, "generate", generate))

    def copy_over(self, name: str, backup: Path) -> None:
        """As somebody would with a file manager: the program is not told."""
        file = self.at[name].database.file
        with (
            closing(sqlcipher3.connect(backup)) as source,
            closing(sqlcipher3.connect(file)) as target,
        ):
            source.backup(target)
        with self.at[name].reading() as connection:
            self.at[name].database.station = database_instance_id(
                connection
            )  # as at the program's next start

    def rows(self, name: str, kind=Fire) -> dict:
        with self.at[name].reading() as connection:
            found = read(connection, kind)
        return {name: row for row in found for name in row.key}

    def queue(self, name: str) -> dict:
        return {
            (key_of(one.place)[0], one.field): {edit.value for edit in one.edits}
            for one in open_conflicts(self.at[name])
        }


class History:
    def __init__(self, stations: Stations, seed: int) -> None:
        self.stations, self.random, self.count = stations, random.Random(seed), 0
        stations.begin(f"history {seed}")
        self.tally: Counter[str] = Counter()
        self.clocks = {name: self.random.choice((0, 0, 365, -365)) for name in stations.at}
        self.work = dict.fromkeys(stations.at, Work())
        self.post: list[tuple[str, Path, Work]] = []
        self.backups = {name: (stations.folder / f"{name}.new", Work()) for name in stations.at}
        for name, (file, _held) in self.backups.items():
            stations.copy_over(name, file)

    def play(self) -> Counter[str]:
        for step in self.random.choices(list(WEIGHTS), list(WEIGHTS.values()), k=STEPS):
            getattr(self, step)(self.random.choice(["office", *self.stations.at]))
        owed = set().union(*(work.safe for work in self.work.values()))
        for _round in range(3 if self.tally["restores of the office"] else 2):
            for source, target in self._links():
                self._import(*self._export(source, target))
        self._check(owed)
        return self.tally

    def edit(self, name: str) -> None:
        reference = f"F{self.random.choice((0, 0, 1, 2))}"
        row = self.stations.rows(name).get(reference)
        values = {}
        for field in [self.random.choice(FIELDS)] if row else FIELDS:
            values[field] = self._made(
                name, reference, field, {asdict(row)[field]} if row else set()
            )
        if not row:
            self._revive(name, reference)
        with self._station(name).changing(Right.REPORT_FIRES, "edit") as change:
            change.save(
                replace(row, **values) if row else Fire(reference=reference, **FIRE, **values)
            )
        self.tally["edits"] += 1

    def withdraw(self, name: str) -> None:
        if rows := self.stations.rows(name):
            row = rows[self.random.choice(sorted(rows))]
            self._made(name, row.reference, "", {asdict(row)[field] for field in FIELDS})
            with self._station(name).changing(Right.REPORT_FIRES, "withdraw") as change:
                change.delete(row)
            self.tally["withdrawals"] += 1

    def setting(self, _name: str) -> None:
        """Something that only the office writes."""
        with self._station("office").changing(Right.SET_UP, "settings") as change:
            change.save(Setting(name=f"s{self.count % 3}", value=str(self.random.random())))

    def choose(self, _name: str) -> None:
        if conflicts := open_conflicts(self._station("office")):
            one = self.random.choice(conflicts)
            values, reference = {edit.value for edit in one.edits}, key_of(one.place)[0]
            chosen = self.random.choice(sorted(values, key=str))
            row = self.stations.rows("office").get(reference)
            if one.field:
                # In a fire that is withdrawn, the chosen value is seen and goes with the fire.
                ended = frozenset(values - {chosen} if row else values)
                made = [Made(reference, one.field, chosen, ended)]
                self.work["office"] = self.work["office"].plus(made, made)
                self.tally["choices in a withdrawn fire"] += not row
            elif chosen:
                self._revive("office", reference)
            else:
                self._made("office", reference, "", {asdict(row)[field] for field in FIELDS})
            choose(self._station("office"), one, chosen)
            self.tally["choices"] += 1

    def send(self, _name: str) -> None:
        """It arrives now, later, twice or never."""
        bundle = self._export(*self.random.choice(self._links()))
        self.post.append(bundle)
        if self.random.random() < 0.6:
            self._import(*bundle)

    def deliver(self, _name: str) -> None:
        if self.post:
            self._import(*self.random.choice(self.post))

    def go_back(self, name: str) -> None:
        file, held = self.backups[name]
        if self.random.random() < 0.4:
            file = self.stations.folder / f"{name}.backup"
            back_up(self._station(name), file)
            self.backups[name] = (file, self.work[name])
            return
        if name != "office" and self.random.random() < 0.5:
            self.stations.copy_over(name, file)
        else:
            restore(self._station(name), file).replaced.unlink()
        self.work[name] = held  # the rest went with the disk, unless the office has it
        self.tally["restores of the office" if name == "office" else "restores of a laptop"] += 1

    def _check(self, owed: set[Made]) -> None:
        stations = self.stations
        fires, queue = stations.rows("office"), stations.queue("office")
        settings = stations.rows("office", Setting)
        for name in LAPTOPS:
            assert stations.rows(name) == fires, f"{name} has other fires than the office"
            assert stations.queue(name) == queue, f"{name} has other conflicts than the office"
            assert stations.rows(name, Setting) == settings, f"{name} has other settings"
        replaced = set().union(*(made.replaces for made in self.work["office"].known))
        for made in owed:
            row, queued = fires.get(made.reference), queue.get((made.reference, made.field), ())
            if made.field:
                stands = row is not None and asdict(row)[made.field] == made.value
                assert stands or made.value in queued or made.value in replaced, f"lost: {made}"
            else:
                assert row is None or queued or made.value in replaced, f"lost: {made}"
        self.tally["conflicts left open"] += len(queue)

    def _links(self) -> list[tuple[str, str]]:
        return [*((name, "office") for name in LAPTOPS), *(("office", name) for name in LAPTOPS)]

    def _station(self, name: str) -> Office:
        self.stations.skew = timedelta(days=self.clocks[name])
        return self.stations.at[name]

    def _made(self, name: str, reference: str, field: str, replaces: set[int]) -> int:
        self.count += 1
        made = Made(reference, field, self.count, frozenset(replaces))
        self.work[name] = self.work[name].plus([made], [made])
        return made.value

    def _revive(self, name: str, reference: str) -> None:
        overruled = frozenset(m.value for m in self.work[name].known if m[:2] == (reference, ""))
        self.work[name] = self.work[name].plus([], [Made(reference, "", 0, overruled)])

    def _export(self, source: str, target: str) -> tuple[str, Path, Work]:
        self.tally["bundles"] += 1
        file = self.stations.folder / f"{self.tally['bundles']}.sifbundle"
        export_bundle(self._station(source), target, file)
        return target, file, self.work[source]

    def _import(self, target: str, file: Path, carried: Work) -> None:
        outcome = import_bundle(self._station(target), file)
        self.tally["repeated bundles"] += outcome.repeated
        handed_in = target == "office" and not (outcome.gap or outcome.repeated)
        self.work[target] = self.work[target].plus(carried.safe if handed_in else (), carried.known)


def play(seeds: Iterable[int]) -> Counter[str]:
    tally: Counter[str] = Counter()
    within = IN_MEMORY if os.access(IN_MEMORY, os.W_OK) else None
    with TemporaryDirectory(dir=within) as folder, Stations(Path(folder)) as stations:
        for seed in seeds:
            try:
                tally += History(stations, seed).play() + Counter(histories=1)
            except Exception as error:
                print(f"Seed {seed} failed: {error!r}", flush=True)
                raise
    return tally


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--processes", type=int, default=2)
    given = parser.parse_args()
    gc.freeze()
    seeds, total = range(given.first, given.first + given.count), Counter()
    with ProcessPoolExecutor(given.processes) as pool:
        for part in pool.map(play, (seeds[at : at + 50] for at in range(0, len(seeds), 50))):
            total += part
            print(f"{total['histories']:,} passed", file=sys.stderr)
    for what, count in sorted(total.items()):
        print(f"{count:8,} {what}")
    print("All stations agreed, and no edit was lost.")
