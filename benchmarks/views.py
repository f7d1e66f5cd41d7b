"""Times every view on the young island, at twelve years, and at ten times the island.

    python benchmarks/views.py [--planters 12000] [--runs 3] [--keep FOLDER] [--processor]

The young island has one approved year. Each view is timed when it is first opened in a new window,
and again after another clerk's receipt. Today is also timed with the cache thrown away, and after
a harvest return. --keep keeps the offices, which are slow to build, for the next time.
--processor counts processor time, for a machine that is busy.
"""

import argparse
import json
import shutil
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from aged_office import build
from speed import HERE, Island, environment_in

TODAY = "first: Today"
MOST_RATIO = 2


def tour(database, folder, job, clock):
    """Return the seconds of each view, in a new process."""
    command = [sys.executable, HERE / "view_tour.py", job, database, clock]
    done = subprocess.run(command, env=environment_in(folder), check=True, stdout=subprocess.PIPE)
    return json.loads(done.stdout)


def measure(office, folder, clock):
    """Time one office, on a copy whose cache a first tour has filled."""
    database = folder / "office.sifdesk"
    for old in folder.glob("office.sifdesk*"):
        old.unlink()
    shutil.copyfile(office, database)
    cold = tour(database, folder, "open_only", clock)
    return {f"no cache: {name}": took for name, took in cold.items()} | tour(
        database, folder, "everything", clock
    )


def report(seconds, plain):
    young, *others = seconds
    print(f"{'':58}{young:>10}", *(f"{name:>19}" for name in others))
    missed = 0
    for view in seconds[young]:
        if not all(view in seconds[other] for other in others):
            print(f"{view:58}is not in every office")
            continue
        base, cells = median(seconds[young][view]), []
        for other in others:
            took = median(seconds[other][view])
            is_over = took > MOST_RATIO * base and not view.startswith("no cache")
            missed += is_over
            cells.append(f"{took:8.3f} s{took / base:6.1f} ×{'!' if is_over else ' '}")
        print(f"{view:58}{base:8.3f} s", *cells)
    print(f"\n{missed} are over {MOST_RATIO} ×, and marked with !")
    for view in (TODAY, "after a return: Today", "no cache: Today"):
        took = median(seconds["12 years"][view])
        print(f"At 12 years, {view} takes {took / plain:.2f} × the plain load of {plain:.2f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--planters", type=int, default=12_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--processor", action="store_true")
    asked = parser.parse_args()
    clock, planters = "process_time" if asked.processor else "perf_counter", asked.planters
    sizes = {"young": (planters, 1), "12 years": (planters, 12), "ten times": (10 * planters, 1)}
    with TemporaryDirectory() as temporary:
        folder, kept = Path(temporary), (asked.keep or Path(temporary)).resolve()
        offices = {name: build(kept / "{}-{}".format(*size), *size) for name, size in sizes.items()}
        island = Island(folder / "plain", planters)
        seconds = {name: defaultdict(list) for name in offices}
        for run in range(asked.runs):
            out = island.folder / f"{run}.sqlite"
            island.run("plain", HERE / "speed_jobs.py", "plain_load", island.books, out)
            for name, office in offices.items():
                for view, took in measure(office, folder, clock).items():
                    seconds[name][view].append(took)
    report(seconds, median((island.processor if asked.processor else island.seconds)["plain"]))


if __name__ == "__main__":
    main()
