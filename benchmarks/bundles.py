"""Time and size of the first bundle and of a day's, by island: python benchmarks/bundles.py."""

import argparse
import gc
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
from sifdesk.sheets.read.books import read_books
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.tables.books import Fire, Insured
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle
from sifdesk.sync.send import export_bundle

DAYS = (10, 100, 1000)  # fires recorded on the laptop, and as many phones changed at the office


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


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("planters", type=int, nargs="*", default=[1200, 12000])
    gc.set_threshold(500_000, 50, 100)  # as the command line does
    print("| Planters | Bundle | Size | Export | Import |\n|---|---|---|---|---|")
    for planters in parser.parse_args().planters:
        with TemporaryDirectory() as folder:
            measure(planters, Path(folder))
