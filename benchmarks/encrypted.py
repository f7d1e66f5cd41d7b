"""Times each job on an encrypted database beside a plain one, as whole processes.

    python -m benchmarks.encrypted [--planters 12000] [--runs 3]

It prints the medians of processor time. Each encrypted job includes unlocking the key with the
passphrase, at its real cost.
"""

import argparse
import os
import shutil
from compileall import compile_dir
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.speed import AREA, HERE, YEAR, Island
from sifdesk.office.core.office import Office
from sifdesk.office.maintenance.encryption import encrypt
from sifdesk.store.keys import PASSPHRASE_VARIABLE

PASSPHRASE = "a benchmark's passphrase"


def jobs(folder, books):
    """Return what Python is given for each job, on the database in the folder."""
    database, backup = folder / "island.sifdesk", folder / "island.sifbackup"
    sifdesk, other = ("-m", "sifdesk", "--db", database), HERE / "speed_jobs.py"
    batch = ("--kind", "premium-statement", "--area", AREA, "--one-file", "--out", folder)
    return {
        "import": (*sifdesk, "import", books),
        "assess": (*sifdesk, "assess", YEAR, "--out", folder),
        "approve": (*sifdesk, "approve", YEAR, "--accept", "a benchmark"),
        "verify": (*sifdesk, "verify"),
        "letters": (*sifdesk, "letters", YEAR, *batch),
        "export": (*sifdesk, "export", "--out", folder / "books"),
        "": (other, "decline_users", database),
        "window": (other, "window", database),
        "backup": (*sifdesk, "backup", backup),
        "restore": (*sifdesk, "restore", backup),
    }


def measure(island):
    """Do each job on one database and at once on the other, so that both meet the same load."""
    work = {}
    for kind in ("plain", "encrypted"):
        shutil.rmtree(folder := island.folder / kind, ignore_errors=True)
        with Office(str(folder / "island.sifdesk"), create=True) as office:
            if kind == "encrypted":
                encrypt(office, PASSPHRASE)
        work[kind] = jobs(folder, island.books)
    for job in work["plain"]:
        for kind, lines in work.items():
            island.run((job, kind), *lines[job])
    return list(filter(None, work["plain"]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--planters", type=int, default=12_000)
    parser.add_argument("--runs", type=int, default=3)
    asked = parser.parse_args()
    compile_dir(HERE.parent / "sifdesk", quiet=1)
    os.environ[PASSPHRASE_VARIABLE] = PASSPHRASE
    with TemporaryDirectory() as folder:
        island = Island(Path(folder), asked.planters)
        for _run in range(asked.runs):
            names = measure(island)
    print(f"{'Job':9}{'Plain':>10}{'Encrypted':>11}")
    for job in names:
        plain, locked = (median(island.processor[job, kind]) for kind in ("plain", "encrypted"))
        print(f"{job:9}{plain:8.2f} s{locked:9.2f} s{locked / plain:7.2f} ×")


if __name__ == "__main__":
    main()
