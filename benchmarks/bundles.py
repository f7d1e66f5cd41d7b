"""Time and size of the first bundle and of a day's, by island: python benchmarks/bundles.py.

With --photos it gives instead the memory that a first bundle takes, beside the idle program's.
"""

import argparse
import gc
import os
import random
import subprocess
import sys
import time
from dataclasses import replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import select

from sifdesk.demo.island import DROUGHT_YEAR, write_island
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.imports.run import import_books
from sifdesk.office.maintenance.encryption import encrypt
from sifdesk.sheets.read.books import read_books
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.tables.books import Fire, Insured
from sifdesk.store.tables.field_work import Photo
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle
from sifdesk.sync.send import export_bundle

DAYS = (10, 100, 1000)  # fires recorded on the laptop, and as many phones changed at the office
PASSPHRASE = "a passphrase for the benchmark"
# A child's peak starts at its parent's, so a small process stands between.
PEAK_OF = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
    "used = resource.getrusage(resource.RUSAGE_CHILDREN);"
    "print(used.ru_maxrss * 1024 / 10**6, used.ru_utime + used.ru_stime)"
)


def seconds(work, *arguments):
    """Time the work on the processor, so that other work on the machine does not count."""
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def report(planters, what, file, writing, reading):
    size = file.stat().st_size / 1000
    print(f"| {planters:,} | {what} | {size:,.1f} kB | {writing:.2f} s | {reading:.2f} s |")


def carry(source, to, target, file):
    return seconds(export_bundle, source, to, file), seconds(import_bundle, target, file)


def a_days_work(office, laptop, count):
    with laptop.changing(Right.REPORT_FIRES, "edit") as change:
        holding = change.connection.scalar(select(tables.registrations.c.holding).limit(1))
        days = {
            "fire_date": date(DROUGHT_YEAR - 1, 9, 1),
            "posted_on": date(DROUGHT_YEAR - 1, 9, 2),
        }
        for n in range(count):
            change.add(Fire(reference=f"{count}-{n}", holding=holding, area_burnt=n, **days))
    with office.changing(Right.KEEP_REGISTER, "edit") as change:
        accounts = change.connection.scalars(select(tables.insureds.c.account).limit(count)).all()
        for account in accounts:
            change.save(
                replace(get(change.connection, Insured, account), phone=f"{count}{account}")
            )


def measure(planters, folder):
    write_island(folder / "books", planters)
    file = folder / "bundle"
    with (
        Office(str(folder / "office.sifdesk"), create=True) as office,
        Office(str(folder / "laptop.sifdesk"), create=True) as laptop,
    ):
        import_books(office, read_books([folder / "books"]))
        request_to_join(laptop, "north", file)
        writing = seconds(enrol, office, read_request(file), file)
        report(planters, "First", file, writing, seconds(import_bundle, laptop, file))
        for count in DAYS:
            carry(laptop, "office", office, file)  # so that all before today is acknowledged
            a_days_work(office, laptop, count)
            report(planters, f"{count:,} fires in", file, *carry(laptop, "office", office, file))
            both = f"{count:,} fires and {count:,} insureds out"
            report(planters, both, file, *carry(office, "north", laptop, file))


def peak(database, *arguments):
    """Run a command, and return its peak of memory in MB and its seconds on the processor."""
    command = [sys.executable, "-m", "sifdesk", "--db", database, *arguments]
    environment = os.environ | {"SIFDESK_PASSPHRASE": PASSPHRASE}
    said = subprocess.check_output([sys.executable, "-c", PEAK_OF, *command], env=environment)
    return tuple(map(float, said.split()))


def measure_memory(planters, photos, kilobytes, folder):
    write_island(folder / "books", planters)
    at_office, on_laptop = folder / "office.sifdesk", folder / "laptop.sifdesk"
    request, first, lot = folder / "request", folder / "first", random.Random(1)
    with Office(str(on_laptop), create=True) as laptop:
        encrypt(laptop, PASSPHRASE)
        request_to_join(laptop, "north", request)
    with Office(str(at_office), create=True) as office:
        encrypt(office, PASSPHRASE)
        import_books(office, read_books([folder / "books"]))
        with office.changing(Right.INSPECT, "photo") as change:
            holdings = change.connection.scalars(select(tables.registrations.c.holding)).all()
            for n in range(photos):
                digest = change.attach(lot.randbytes(kilobytes * 1000))  # as dense as a JPEG
                change.add(
                    Photo(
                        photo=f"P{n}", subject=f"I{n}", holding=lot.choice(holdings), digest=digest
                    )
                )
    runs = {
        "Idle (`bundle conflicts`)": peak(on_laptop, "bundle", "conflicts"),
        "Export": peak(at_office, "station", "enrol", request, "--out", first),
        "Import": peak(on_laptop, "bundle", "import", first),
    }
    with Office(str(on_laptop)) as laptop, laptop.reading() as connection:
        arrived = len(connection.scalars(select(tables.attachments.c.digest)).all())
    assert arrived == photos, f"{arrived} photos arrived"
    idle = next(iter(runs.values()))[0]
    print(f"\n{planters:,} planters, {photos:,} photos, {first.stat().st_size / 10**6:,.0f} MB")
    print("| Job | Peak | Above idle | Processor |\n|---|---|---|---|")
    for job, (megabytes, time_taken) in runs.items():
        print(f"| {job} | {megabytes:.0f} MB | {megabytes - idle:.0f} MB | {time_taken:.1f} s |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("planters", type=int, nargs="*", default=[1200, 12000])
    parser.add_argument("--photos", type=int, help="how many photos the first bundle holds")
    parser.add_argument("--kilobytes", type=int, default=400, help="the size of each photo")
    given = parser.parse_args()
    gc.set_threshold(500_000, 50, 100)  # as the command line does
    if not given.photos:
        print("| Planters | Bundle | Size | Export | Import |\n|---|---|---|---|---|")
    for planters in given.planters:
        with TemporaryDirectory() as folder:
            if given.photos:
                measure_memory(planters, given.photos, given.kilobytes, Path(folder))
            else:
                measure(planters, Path(folder))
