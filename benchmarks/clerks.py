"""Clerks in separate processes, at work while a year is assessed.

FSYNC=on .ci/with-server python benchmarks/clerks.py
"""

import argparse
import gc
import os
import random
import statistics
import sys
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import func, select

from sifdesk.demo.island import AREAS, DROUGHT_YEAR, write_island
from sifdesk.law.money.accounts import BANK
from sifdesk.office.assessment.assess import assess
from sifdesk.office.audit.verify import verify
from sifdesk.office.books.definitions import INSUREDS
from sifdesk.office.books.save import EditConflict, find_row
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.imports.run import import_books
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.move_to_server import move_office
from sifdesk.office.maintenance.restore import restore
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.register.insureds import save_insured
from sifdesk.office.register.renewals import register, renewal
from sifdesk.sheets.read.books import read_books
from sifdesk.store import tables
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.money import postings

LONGEST = 300  # seconds, after which no clerk starts another round
CONTESTED = 3  # records that every clerk edits
AREA = 5000  # square metres in each new holding


class Clerk:
    """One clerk at the counter, who times each step and notes what was saved."""

    def __init__(self, server, number, pause):
        self.office, self.number, self.pause = Office(server), number, pause
        self.random = random.Random(number)
        self.seconds = defaultdict(list)
        self.accounts, self.holdings, self.marks, self.receipts, self.conflicts = [], [], [], {}, 0
        site, begin = self.office.database.site, self.office.database.site.begin_writing
        site.begin_writing = lambda connection: self.timed("Wait for a turn", begin, connection)

    def timed(self, what, work, *arguments):
        start = time.perf_counter()
        result = work(*arguments)
        self.seconds[what].append(time.perf_counter() - start)
        return result

    def do(self, what, work, *arguments):
        time.sleep(self.random.uniform(0, 2 * self.pause))
        return self.timed(what, work, self.office, *arguments)

    def serve(self, round_, contested):
        """Do all that one new planter needs, then edit a record that the other clerks edit too."""
        mark, today = f"[{self.number}.{round_}]", clock.today()
        planter = Insured(account="", name=mark, kind=InsuredKind.PLANTER)
        account = self.do("Add a planter", save_insured, planter)
        self.accounts.append((account, mark))
        seen = self.timed("Open a record", renewal, self.office, account, today.year)
        land = seen.new_holding(factory_area=min(AREAS), area_under_cane=AREA, area_to_harvest=AREA)
        done = self.do("Register a holding", register, seen, [land], today)
        self.holdings.append((done.registered[0].holding, account))
        amount = self.random.randrange(100, 100_000)
        self.receipts[self.do("Receive a payment", take_receipt, account, amount, today)] = amount
        self.do("Edit a contested record", self.edit, self.random.choice(contested), mark)

    def edit(self, office, account, mark):
        """Add a mark to the address as it was read, so that a lost edit is a missing mark."""
        seen = find_row(office, INSUREDS, [account])
        for _attempt in range(200):
            try:
                save_insured(office, replace(seen, address=f"{seen.address} {mark}"), seen)
                return self.marks.append((account, mark))
            except EditConflict as refusal:
                seen, self.conflicts = refusal.now, self.conflicts + 1
        raise RuntimeError("An edit never got its turn.")


def work(server, number, contested, start, options):
    clerk = Clerk(server, number, options.pause)
    time.sleep(max(0, start - time.time()))
    for round_ in range(options.rounds):
        if time.time() < start + LONGEST:
            clerk.serve(round_, contested)
    clerk.office.close()
    del clerk.office
    return clerk


def lost(office, clerks):
    """Yield whatever a clerk was told was saved and is not in the database."""
    with office.reading() as connection:
        names = set(fetch(connection, select(*tables.insureds.c["account", "name"])))
        addresses = dict(fetch(connection, select(*tables.insureds.c["account", "address"])))
        land = set(fetch(connection, select(*tables.registrations.c["holding", "account"])))
        banked = select(postings.c.number, func.sum(postings.c.amount)).group_by(postings.c.number)
        receipts = set(fetch(connection, banked.where(postings.c.ledger_account == BANK)))
    for clerk in clerks:
        yield from set(clerk.accounts) - names
        yield from set(clerk.holdings) - land
        yield from set(clerk.receipts.items()) - receipts
        yield from (mark for account, mark in clerk.marks if addresses[account].count(mark) != 1)


def timed(what, work, *arguments):
    start = time.perf_counter()
    result = work(*arguments)
    print(f"{what}: {time.perf_counter() - start:.1f} s", flush=True)
    return result


def report(clerks):
    print("\n| Step | Times | Median | 95 in 100 | Longest |\n|---|---|---|---|---|")
    for what in clerks[0].seconds:
        taken = sorted(one for clerk in clerks for one in clerk.seconds[what])
        figures = (statistics.median(taken), taken[len(taken) * 95 // 100], taken[-1])
        print(f"| {what} | {len(taken)} | {' | '.join(f'{s:.2f} s' for s in figures)} |")
    print(f"\nEdits overtaken and saved again: {sum(clerk.conflicts for clerk in clerks)}")


def run(server, folder, options):
    write_island(folder / "books", options.planters)
    with Office(str(folder / "office.sifdesk"), create=True) as first:
        import_books(first, read_books([folder / "books"]))
        timed("Move to the server", move_office, first, server)
    with (
        Office(server) as office,
        ProcessPoolExecutor(options.clerks, get_context("spawn")) as pool,
    ):
        with office.reading() as connection:
            planters = select(tables.insureds.c.account).where(
                tables.insureds.c.kind == InsuredKind.PLANTER
            )
            contested = connection.scalars(planters.limit(CONTESTED)).all()
        start = time.time() + 1.5 * options.clerks  # once all the processes are up
        numbers = range(options.clerks)
        working = [pool.submit(work, server, n, contested, start, options) for n in numbers]
        time.sleep(max(0, start + options.pause - time.time()))
        timed("Assess, while the clerks work", assess, office, DROUGHT_YEAR - 1)
        clerks = [future.result() for future in working]
        print(f"The clerks worked for {time.time() - start:.0f} s")
        report(clerks)
        missing, verdict = list(lost(office, clerks)), timed("Verify", verify, office)
        print(f"Lost: {len(missing)}. {verdict.summary}")
        timed("Back up", back_up, office, folder / "backup")
        timed("Restore", restore, office, folder / "backup")
    return 1 if missing or verdict.faults else 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clerks", type=int, default=20, choices=range(1, 41), metavar="1..40")
    parser.add_argument("--rounds", type=int, default=5, help="planters served by each clerk")
    parser.add_argument("--pause", type=float, default=3, help="mean seconds between saves")
    parser.add_argument("--planters", type=int, default=12_000)
    options = parser.parse_args()
    if not (server := os.environ.get("SIFDESK_TEST_SERVER")):
        sys.exit("Run this under .ci/with-server.")
    gc.set_threshold(500_000, 50, 100)  # as the command line does
    with TemporaryDirectory() as folder:
        os.environ["SIFDESK_HOME"] = folder
        os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.fail.Keyring"
        sys.exit(run(server, Path(folder), options))


if __name__ == "__main__":
    main()
