"""Seeded random histories of an office and three laptops: python benchmarks/histories.py [COUNT].

Every edit writes a value that no other does, and the model beside the stations notes only what
each editor could see. It knows nothing of how merging works.
"""

import argparse
import random
import sqlite3
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, closing
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from unittest.mock import patch

from sqlalchemy import select

from sifdesk.office.backups import back_up, restore
from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import records
from sifdesk.sync.conflicts import choose, open_conflicts
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.noting import key_of
from sifdesk.sync.receiving import import_bundle
from sifdesk.sync.sending import export_bundle

LAPTOPS = ("north", "east", "south")
FIELDS = ("area_burnt", "cane_lost")
FIRE = {"holding": "H1", "fire_date": "2024-09-01", "posted_on": "2024-09-02"}
STEPS = 36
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
    replaces: frozenset[int]  # the values that its maker saw and put an end to


class Stations(ExitStack):
    """Four databases, which every history finds freshly enrolled."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder, self.skew = folder, timedelta()
        self.at = {
            name: self.enter_context(Office(str(folder / f"{name}.sifdesk"), create=True))
            for name in ("office", *LAPTOPS)
        }
        stations = self

        class Clock(datetime):
            @classmethod
            def now(cls, tz=None):
                return datetime.now(tz) + stations.skew

        for module in ("store.journal", "sync.sending"):
            self.enter_context(patch(f"sifdesk.{module}.datetime", Clock))
        with self.at["office"].changing(Right.REPORT_FIRES, "edit") as change:
            change.put(tables.fires, reference="F0", area_burnt=0, **FIRE)
        for name in LAPTOPS:
            request_to_join(self.at[name], name, folder / "request")
            enrol(self.at["office"], read_request(folder / "request"), folder / "first")
            import_bundle(self.at[name], folder / "first")
        for name, office in self.at.items():
            back_up(office, folder / f"{name}.new")

    def copy_over(self, name: str, backup: Path) -> None:
        """As somebody would with a file manager: the program is not told."""
        file = self.at[name].database.file
        with closing(sqlite3.connect(backup)) as source, closing(sqlite3.connect(file)) as target:
            source.backup(target)

    def rows(self, name: str, table=tables.fires) -> dict:
        with self.at[name].reading() as connection:
            found = records(connection, select(table))
        return {next(iter(row.values())): {**row, "entry": 0} for row in found}

    def queue(self, name: str) -> dict:
        return {
            (key_of(one.place)[0], one.field): {edit.value for edit in one.edits}
            for one in open_conflicts(self.at[name])
        }


class History:
    def __init__(self, stations: Stations, seed: int) -> None:
        self.stations, self.random, self.count = stations, random.Random(seed), 0
        self.tally: Counter[str] = Counter()
        self.clocks = {name: self.random.choice((0, 0, 365, -365)) for name in stations.at}
        self.safe: dict[str, set[Made]] = {name: set() for name in stations.at}
        self.everything: list[Made] = []
        self.settled: set[int] = set()  # values in rows that somebody saw and withdrew
        self.revived: set[int] = set()  # withdrawals that somebody saw and overruled
        self.post: list[tuple[str, Path, set[Made]]] = []
        self.backups = {name: (stations.folder / f"{name}.new", set()) for name in stations.at}
        for name, (file, _held) in self.backups.items():
            stations.copy_over(name, file)

    def play(self) -> Counter[str]:
        for step in self.random.choices(list(WEIGHTS), list(WEIGHTS.values()), k=STEPS):
            getattr(self, step)(self.random.choice(["office", *self.stations.at]))
        owed = set().union(*self.safe.values())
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
            values[field] = self._made(name, reference, field, {row[field]} if row else set())
        if not row:
            self._revive(reference)
        with self._station(name).changing(Right.REPORT_FIRES, "edit") as change:
            change.put(tables.fires, reference=reference, **FIRE, **values)
        self.tally["edits"] += 1

    def withdraw(self, name: str) -> None:
        if rows := self.stations.rows(name):
            row = rows[self.random.choice(sorted(rows))]
            self.settled |= {row[field] for field in FIELDS}
            self._made(name, row["reference"], "", set())
            with self._station(name).changing(Right.REPORT_FIRES, "withdraw") as change:
                change.remove(tables.fires, [tuple(row.values())])
            self.tally["withdrawals"] += 1

    def setting(self, _name: str) -> None:
        """Something that only the office writes."""
        with self._station("office").changing(Right.SET_UP, "settings") as change:
            change.put(tables.settings, name=f"s{self.count % 3}", value=str(self.random.random()))

    def choose(self, _name: str) -> None:
        if conflicts := open_conflicts(self._station("office")):
            one = self.random.choice(conflicts)
            values, reference = {edit.value for edit in one.edits}, key_of(one.place)[0]
            chosen = self.random.choice(sorted(values, key=str))
            if one.field:
                made = Made(reference, one.field, chosen, frozenset(values - {chosen}))
                self.everything.append(made)
            elif chosen:
                self._revive(reference)
            else:
                self.settled |= {self.stations.rows("office")[reference][f] for f in FIELDS}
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
            self.backups[name] = (file, set(self.safe[name]))
            return
        if name != "office" and self.random.random() < 0.5:
            self.stations.copy_over(name, file)
        else:
            restore(self._station(name), file).replaced.unlink()
        self.safe[name] = set(held)  # the rest went with the disk, unless the office has it
        self.tally["restores of the office" if name == "office" else "restores of a laptop"] += 1

    def _check(self, owed: set[Made]) -> None:
        stations = self.stations
        fires, queue = stations.rows("office"), stations.queue("office")
        settings = stations.rows("office", tables.settings)
        for name in LAPTOPS:
            assert stations.rows(name) == fires, f"{name} has other fires than the office"
            assert stations.queue(name) == queue, f"{name} has other conflicts than the office"
            assert stations.rows(name, tables.settings) == settings, f"{name} has other settings"
        replaced = self.settled.union(*(made.replaces for made in self.everything))
        for made in owed:
            row, queued = fires.get(made.reference), queue.get((made.reference, made.field), ())
            if made.field:
                stands = row is not None and row[made.field] == made.value
                assert stands or made.value in queued or made.value in replaced, f"lost: {made}"
            else:
                assert row is None or queued or made.value in self.revived, f"lost: {made}"
        self.tally["conflicts left open"] += len(queue)

    def _links(self) -> list[tuple[str, str]]:
        return [*((name, "office") for name in LAPTOPS), *(("office", name) for name in LAPTOPS)]

    def _station(self, name: str) -> Office:
        self.stations.skew = timedelta(days=self.clocks[name])
        return self.stations.at[name]

    def _made(self, name: str, reference: str, field: str, replaces: set[int]) -> int:
        self.count += 1
        made = Made(reference, field, self.count, frozenset(replaces))
        self.safe[name].add(made)
        self.everything.append(made)
        return made.value

    def _revive(self, reference: str) -> None:
        self.revived |= {m.value for m in self.everything if m[:2] == (reference, "")}

    def _export(self, source: str, target: str) -> tuple[str, Path, set[Made]]:
        self.tally["bundles"] += 1
        file = self.stations.folder / f"{self.tally['bundles']}.sifbundle"
        export_bundle(self._station(source), target, file)
        return target, file, set(self.safe[source]) if target == "office" else set()

    def _import(self, target: str, file: Path, carried: set[Made]) -> None:
        outcome = import_bundle(self._station(target), file)
        self.tally["repeated bundles"] += outcome.repeated
        if not (outcome.gap or outcome.repeated):
            self.safe[target] |= carried


def play(seeds: Iterable[int]) -> Counter[str]:
    tally: Counter[str] = Counter()
    with TemporaryDirectory() as folder, Stations(Path(folder)) as stations:
        for seed in seeds:
            try:
                tally += History(stations, seed).play() + Counter(histories=1)
            except Exception as error:
                print(f"Seed {seed} failed: {error!r}", flush=True)  # other processes go on
                raise
    return tally


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=1000)
    parser.add_argument("--processes", type=int, default=2)
    given = parser.parse_args()
    shares = [range(first, given.count, given.processes) for first in range(given.processes)]
    with ProcessPoolExecutor(given.processes) as pool:
        for what, count in sorted(sum(pool.map(play, shares), Counter()).items()):
            print(f"{count:8,} {what}")
    print("All stations agreed, and no edit was lost.")
