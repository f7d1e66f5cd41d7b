"""Seeded random histories of an office and three laptops: python -m benchmarks.histories [COUNT].

Every edit writes a value that no other does, and the model beside the stations notes only what
each editor could see. It knows nothing of how merging works. The seed also fixes the clocks, keys
and random names, so that a history replays to the last hash.
"""

import argparse
import gc
import os
import random
import sys
import time
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import shapely

from benchmarks.history_stations import DAY, LAND, LAPTOPS, RELIEF, Stations, secret_of
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.land.save import remove_plot, save_plot
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.restore import restore
from sifdesk.store.journal import Change
from sifdesk.store.tables.books import Fire, Harvest, Registration
from sifdesk.store.tables.core import Setting
from sifdesk.store.tables.field_work import InspectionSignature, Photo, Visit
from sifdesk.store.tables.land import Plot, PlotOverlap
from sifdesk.store.tables.stations import Station
from sifdesk.sync.bundle.row_id import key_of
from sifdesk.sync.conflicts import choose, open_conflicts
from sifdesk.sync.enrolment import change_laptop
from sifdesk.sync.receive import import_bundle
from sifdesk.sync.send import export_bundle

FIELDS = {  # the field work, and the fields of it that are edited
    Fire: ("area_burnt", "cane_lost"),
    Visit: ("gaps", "weeds"),
    InspectionSignature: ("area_burnt", "cane_lost"),
    Photo: ("latitude", "longitude"),
}
FIRES = {"F0": "h0", "F1": "h0", "F2": "h1", "F3": "h2"}  # any station may enter any of these
OF_THE_LAND = (Registration, Harvest, Plot, PlotOverlap)
STEPS = range(12, 37)
IN_MEMORY = Path("/dev/shm")
WEIGHTS = {
    "edit": 9,
    "record": 4,
    "withdraw": 2,
    "send": 9,
    "deliver": 4,
    "choose": 2,
    "go_back": 2,
    "setting": 1,
    "draw_plot": 2,
    "move_land": 1,
    "reassign": 1,
}


class Unsettled(AssertionError):
    """The stations are not as they should be, which a further exchange may still put right."""


class Made(NamedTuple):
    key: str
    field: str  # empty for a withdrawal
    value: int
    replaces: frozenset[int]  # the values, or withdrawals, that its maker saw and put an end to


class Work(NamedTuple):
    """What a station, a backup or a bundle holds."""

    safe: frozenset[Made] = frozenset()  # for certain, so that it must not be lost
    known: frozenset[Made] = frozenset()  # at the most: nothing else can excuse a loss

    def plus(self, safe: Iterable[Made], known: Iterable[Made]) -> "Work":
        return Work(self.safe.union(safe), self.known.union(known))


class Bundle(NamedTuple):
    target: str
    file: Path
    carried: Work
    land: set[str]  # the holdings that its target was then entitled to


class History:
    def __init__(self, stations: Stations, seed: int) -> None:
        self.stations, self.random, self.count = stations, random.Random(seed), 0
        stations.begin(f"history {seed}")
        self.tally: Counter[str] = Counter()
        self.clocks = {name: self.random.choice((0, 0, 365, -365)) for name in stations.at}
        self.work = dict.fromkeys(stations.at, Work())
        self.holding_of = dict(FIRES)
        self.post: list[Bundle] = []
        self.backups = {name: (stations.folder / f"{name}.new", Work()) for name in stations.at}

    def play(self) -> Counter[str]:
        length = self.random.choice(STEPS)
        for step in self.random.choices(list(WEIGHTS), list(WEIGHTS.values()), k=length):
            getattr(self, step)(self.random.choice(["office", *self.stations.at]))
        owed = set().union(*(work.safe for work in self.work.values()))
        for _round in range(2 if self.tally["restores of the office"] else 1):
            with suppress(Unsettled):
                return self._settle(owed)
        return self._settle(owed)

    def _settle(self, owed: set[Made]) -> Counter[str]:
        """Let every laptop exchange with the office once, and check the result."""
        for source, target in self._links():
            self._import(self._export(source, target))
        try:
            self._check_nothing_is_lost(owed)
            for name in LAPTOPS:
                self._check_laptop(name)
        except AssertionError as error:
            raise Unsettled(*error.args) from error
        self.tally["conflicts left open"] += len(self.stations.queue("office"))
        return self.tally

    def edit(self, name: str) -> None:
        """Change a field of a record, or enter a fire that another station may enter too."""
        rows, land = self._field_work(name), self._land_on(name)
        keys = sorted({*rows, *(fire for fire, holding in FIRES.items() if holding in land)})
        if not keys:
            return
        key = "F0" if "F0" in keys and self.random.random() < 0.4 else self.random.choice(keys)
        with self._station(name).changing(Right.REPORT_FIRES, "edit") as change:
            if row := rows.get(key):
                field = self.random.choice(FIELDS[type(row)])
                value = self._made(name, key, field, {getattr(row, field)})
                change.save(replace(row, **{field: value}))
            else:
                self._revive(name, key)
                change.add(self._new(name, change, Fire, key))
        self.tally["edits"] += 1

    def record(self, name: str) -> None:
        """Record a visit, a signature or a photo."""
        if land := self._land_on(name):
            kind, key = self.random.choice((Visit, InspectionSignature, Photo)), f"R{self.count}"
            self.holding_of[key] = self.random.choice(land)
            with self._station(name).changing(Right.INSPECT, "record") as change:
                change.add(self._new(name, change, kind, key))
            self.tally[kind.table.name] += 1

    def withdraw(self, name: str) -> None:
        if rows := self._field_work(name):
            fires = [key for key in rows if key in FIRES]
            key = self.random.choice([*fires, *rows])
            self._made(name, key, "", _values(rows[key]))
            with self._station(name).changing(Right.REPORT_FIRES, "withdraw") as change:
                change.delete(rows[key])
            self.tally["withdrawals"] += 1

    def setting(self, _name: str) -> None:
        """Something that only the office writes, and that every laptop gets."""
        with self._station("office").changing(Right.SET_UP, "settings") as change:
            change.save(Setting(name=f"s{self.count % 3}", value=str(self.random.random())))

    def draw_plot(self, _name: str) -> None:
        """Draw, redraw or remove a plot. It may overlap a plot of another area."""
        office, holding = self._station("office"), self.random.choice(sorted(LAND))
        seen = next((p for p in self.stations.rows("office", Plot) if p.holding == holding), None)
        if seen and self.random.random() < 0.3:
            remove_plot(office, seen)
        else:
            west = 57.5 + self.random.randrange(30) / 10_000
            land = shapely.box(west, -20.201, west + 0.001, -20.2)
            save_plot(office, holding, land, seen, source_name=secret_of(holding))
        self.tally["changes of a plot"] += 1

    def move_land(self, _name: str) -> None:
        """Correct a holding's factory area, which takes it from some laptops to others."""
        land = self.random.choice(self.stations.rows("office", Registration))
        area = self.random.choice(sorted({*LAND.values()} - {land.factory_area}))
        with self._station("office").changing(Right.KEEP_REGISTER, "edit") as change:
            change.save(replace(land, factory_area=area))
        self.tally["moves of a holding to another area"] += 1

    def reassign(self, _name: str) -> None:
        laptop = self.random.choice(sorted(LAPTOPS))
        areas = self.random.sample(sorted(LAND.values()), self.random.choice((0, 1, 1, 2)))
        inspectors = [laptop, RELIEF][: self.random.choice((1, 2))]
        change_laptop(self._station("office"), laptop, areas=areas, inspectors=inspectors)
        self.tally["changes of a laptop's areas"] += 1

    def choose(self, _name: str) -> None:
        if conflicts := open_conflicts(self._station("office")):
            one = self.random.choice(conflicts)
            values, key = {edit.value for edit in one.edits}, key_of(one.place)[0]
            chosen = self.random.choice(sorted(values, key=str))
            row = self._field_work("office").get(key)
            if one.field:
                # In a record that is withdrawn, the chosen value is seen and goes with it.
                ended = frozenset(values - {chosen} if row else values)
                made = [Made(key, one.field, chosen, ended)]
                self.work["office"] = self.work["office"].plus(made, made)
                self.tally["choices in a withdrawn record"] += not row
            elif chosen:
                self._revive("office", key)
            else:
                self._made("office", key, "", _values(row))
            choose(self._station("office"), one, chosen)
            self.tally["choices"] += 1

    def send(self, _name: str) -> None:
        """It arrives now, later, twice or never."""
        bundle = self._export(*self.random.choice(self._links()))
        self.post.append(bundle)
        if self.random.random() < 0.6:
            self._import(bundle)

    def deliver(self, _name: str) -> None:
        if self.post:
            self._import(self.random.choice(self.post))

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

    def _check_nothing_is_lost(self, owed: set[Made]) -> None:
        rows, queue = self._field_work("office"), self.stations.queue("office")
        replaced = set().union(*(made.replaces for made in self.work["office"].known))
        for made in owed:
            row, queued = rows.get(made.key), queue.get((made.key, made.field), ())
            if made.field:
                stands = row is not None and getattr(row, made.field) == made.value
                assert stands or made.value in queued or made.value in replaced, f"lost: {made}"
            else:
                assert row is None or queued or made.value in replaced, f"lost: {made}"
        assert _digests(rows.values()) <= self.stations.pictures("office"), "a picture is lost"

    def _check_laptop(self, name: str) -> None:
        """A laptop has just what the office has on its land, and no trace of anything else."""
        stations, land = self.stations, self._land_for(name)
        kinds = (*FIELDS, *OF_THE_LAND, Setting)
        here = stations.rows(name, *kinds)
        due = [row for row in stations.rows("office", *kinds) if _is_on(row, land)]
        assert not (odd := [row for row in due if row not in here]), f"{name} lacks {odd}"
        assert not (odd := [row for row in here if row not in due]), f"{name} holds {odd}"
        queue = {k: v for k, v in stations.queue("office").items() if self.holding_of[k[0]] in land}
        assert stations.queue(name) == queue, f"{name} has other conflicts than the office"
        assert _digests(here) <= stations.pictures(name), f"{name} lacks a picture"
        allowed, secrets = {*land, *self._enrolled(name).named_inspectors}, stations.secrets(name)
        assert secrets == allowed, f"{name} has the secrets of {secrets}, not of {allowed}"

    def _enrolled(self, name: str) -> Station:
        return next(one for one in self.stations.rows("office", Station) if one.name == name)

    def _land_for(self, name: str) -> set[str]:
        areas = self._enrolled(name).factory_areas
        registered = self.stations.rows("office", Registration)
        return {one.holding for one in registered if not areas or one.factory_area in areas}

    def _land_on(self, name: str) -> list[str]:
        return [one.holding for one in self.stations.rows(name, Registration)]

    def _field_work(self, name: str) -> dict:
        return {row.key[0]: row for row in self.stations.rows(name, *FIELDS)}

    def _new(self, name: str, change: Change, kind, key: str):
        holding = self.holding_of[key]
        given = {field: self._made(name, key, field, set()) for field in FIELDS[kind]}
        given |= {"holding": holding, kind.table.c.keys()[0]: key}
        if kind is Fire:
            return Fire(**given, fire_date=DAY, posted_on=DAY)
        secret = secret_of(holding)
        if kind is Visit:
            return Visit(**given, crop_year=2024, inspector=name, visited_on=DAY, remarks=secret)
        given["digest"] = change.attach(f"Picture {key}, a {secret}".encode())
        if kind is Photo:
            return Photo(**given, subject="I1")
        signer = {"name": secret, "signed_as": "planter", "agrees": "yes", "way": "screen"}
        return kind(**given, **signer, inspection="I1", reference="F0", number=1, signed_on=DAY)

    def _links(self) -> list[tuple[str, str]]:
        return [*((name, "office") for name in LAPTOPS), *(("office", name) for name in LAPTOPS)]

    def _station(self, name: str) -> Office:
        self.stations.skew = timedelta(days=self.clocks[name])
        return self.stations.at[name]

    def _made(self, name: str, key: str, field: str, replaces: set[int]) -> int:
        self.count += 1
        made = Made(key, field, self.count, frozenset(replaces))
        self.work[name] = self.work[name].plus([made], [made])
        return made.value

    def _revive(self, name: str, key: str) -> None:
        overruled = frozenset(m.value for m in self.work[name].known if m[:2] == (key, ""))
        self.work[name] = self.work[name].plus([], [Made(key, "", 0, overruled)])

    def _export(self, source: str, target: str) -> Bundle:
        self.tally["bundles"] += 1
        file = self.stations.folder / f"{self.tally['bundles']}.sifbundle"
        export_bundle(self._station(source), target, file)
        land = {*LAND} if target == "office" else self._land_for(target)
        return Bundle(target, file, self.work[source], land)

    def _import(self, bundle: Bundle) -> None:
        target, carried = bundle.target, bundle.carried
        outcome = import_bundle(self._station(target), bundle.file)
        assert not outcome.not_cleared, outcome.not_cleared
        assert not outcome.declined, outcome.declined
        self.tally["repeated bundles"] += outcome.repeated
        self.tally["erasures from a laptop"] += outcome.erased
        handed_in = target == "office" and not (outcome.gap or outcome.repeated)
        work = self.work[target].plus(carried.safe if handed_in else (), carried.known)
        # A laptop may give up what the office has, of land that is no longer the laptop's.
        given_up = {made for made in carried.known if self.holding_of[made.key] not in bundle.land}
        self.work[target] = Work(work.safe - given_up, work.known)


def _values(row) -> set[int]:
    return {getattr(row, field) for field in FIELDS[type(row)]}


def _is_on(row, land: set[str]) -> bool:
    return isinstance(row, Setting) or row.holding in land


def _digests(rows: Iterable) -> set[str]:
    return {row.digest for row in rows if hasattr(row, "digest")}


def play(seeds: Iterable[int], *, keep_going: bool = False) -> Counter[str]:
    tally: Counter[str] = Counter()
    within = IN_MEMORY if os.access(IN_MEMORY, os.W_OK) else None
    with TemporaryDirectory(dir=within) as folder, Stations(Path(folder)) as stations:
        for seed in seeds:
            try:
                tally += History(stations, seed).play() + Counter(passed=1)
            except Exception as error:
                print(f"Seed {seed} failed: {error!r}", flush=True)
                tally["failed"] += 1
                if not keep_going:
                    raise
            if seed % 250 == 249:
                print(f"Seed {seed} is done", file=sys.stderr)
    return tally


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=5000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    given = parser.parse_args()
    gc.freeze()
    gc.set_threshold(50_000, 50, 100)
    total = play(range(given.first, given.first + given.count), keep_going=given.count > 1)
    for what, count in sorted(total.items()):
        print(f"{count:8,} {what}")
    print(f"{time.process_time() / given.count:.2f} s of processor time a history")
    sys.exit(1 if total["failed"] else 0)
