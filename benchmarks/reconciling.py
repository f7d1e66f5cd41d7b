"""Reconciles a generated year of payments, in each format, beside the plain load of the island.

    python benchmarks/reconciling.py [--planters 12000] [--runs 3]

Every insured with a harvest is paid flat assistance, so many amounts are equal. That island is a
ninth larger, so that there are as many payments as the plain load has planters. The statement has
monthly charges and interest, 1% of the payments come back, and 0.5% of the references are altered:
cut short, mistyped, or turned into that of another payment of the same amount.
"""

import argparse
import csv
import random
import shutil
import sys
from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from speed import HERE, YEAR, Island

sys.path.insert(0, str(HERE.parent))

from sifdesk.office.core.office import Office
from sifdesk.office.money.measures import record_measure
from sifdesk.office.money.payment_runs import approve_run, prepare_run
from sifdesk.office.money.payouts import payouts_of
from sifdesk.store.records import read
from sifdesk.store.tables.bank import BankLine, MatchedItem
from sifdesk.store.tables.money import Basis, LedgerEntry, MeasureKind, Purpose
from tests.office.bank.scene import IBAN, camt, mt940, sheet

FORMATS = {"camt.053": camt, "MT940": mt940, "CSV": sheet}


def pay_everybody(island, database):
    file = island.books / "insureds.csv"
    with file.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    for at, row in enumerate(rows):
        row.update(paid_through="direct", bank_account=f"{10**11 + at}")
    with file.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    (island.books / "board_accounts.csv").write_text(f"name,iban\nMain,{IBAN}\n")
    island.run("", "-m", "sifdesk", "--db", database, "import", island.books)
    with Office(str(database)) as office:
        day, year = date.today(), int(YEAR)  # noqa: DTZ011
        terms = {"basis": Basis.FLAT, "rate": 200_000}
        record_measure(office, MeasureKind.ASSISTANCE, year, "A benchmark", day, **terms)
        number = prepare_run(office, Purpose.ASSISTANCE, year)
        approve_run(office, number, day, despite="A benchmark")
        with office.reading() as connection:
            return day, payouts_of(connection, number)


def statement(day, payouts):
    """Return each line with the account that it is really about, in order of date."""
    chance, alike, lines = random.Random(18), defaultdict(list), []
    for payout in payouts:
        alike[payout.amount].append(payout.reference)
    for payout in payouts:
        reference, paid = payout.reference, day + timedelta(chance.randrange(3))
        name = payout.name.replace(",", "")
        if chance.random() < 0.005:
            slips = (reference[:-2], reference.replace("0", "O", 1), *alike[payout.amount][:1])
            reference = chance.choice(slips)
        lines.append(((paid, -payout.amount, reference, name), payout.account))
        if chance.random() < 0.01:
            back = (paid + timedelta(4), payout.amount, payout.reference, "Returned AC04")
            lines.append((back, payout.account))
    for month in range(12):
        end = day - timedelta(30 * month)
        lines += [((end, -57_500, "", "Service fee"), None), ((end, 90_000, "", "Interest"), None)]
    return sorted(lines, key=lambda line: line[0][0])


def judge(database, lines):
    """Count the lines that matched by themselves, and those of them that are wrong."""
    with Office(str(database)) as office, office.reading() as connection:
        stored, items = read(connection, BankLine), read(connection, MatchedItem)
        sources = {entry.number: entry.source for entry in read(connection, LedgerEntry)}
    whose = {
        x.match: (sources[x.ledger_entry] if x.posted else x.item).split("/")[-1] for x in items
    }
    pairs = [(x.match, account) for x, (_line, account) in zip(stored, lines, strict=True)]
    verdicts = [whose[match] == account for match, account in pairs if match]
    return len(verdicts), verdicts.count(False)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--planters", type=int, default=12000)
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        island, paid, work = Island(folder, args.planters), folder / "paid.sifdesk", folder / "work"
        day, payouts = pay_everybody(Island(folder / "larger", args.planters * 10 // 9), paid)
        lines, file, results = statement(day, payouts), folder / "statement.txt", {}
        for name, write in [*FORMATS.items()] * args.runs:
            shutil.rmtree(work, ignore_errors=True)
            work.mkdir()
            database = shutil.copy(paid, work)
            file.write_bytes(write([line for line, _account in lines]).encode())
            island.run("plain", HERE / "speed_jobs.py", "plain_load", island.books, work / "plain")
            command = ("bank", "import", file, "--account", "Main")
            island.run(name, "-m", "sifdesk", "--db", database, *command)
            results[name] = judge(database, lines)
    plain, work = (median(times["plain"]) for times in (island.seconds, island.processor))
    print(f"{len(payouts)} payments, {len(lines)} lines")
    print(f"plain load{plain:6.2f} s; processor {work:.2f} s")
    for name, (matched, wrong) in results.items():
        took, used = median(island.seconds[name]), median(island.processor[name])
        share = f"{matched / len(lines):.1%} matched by themselves, {wrong} wrongly"
        print(
            f"{name:10}{took:6.2f} s{took / plain:5.1f} ×; processor {used / work:.1f} ×; {share}"
        )
    return any(wrong or matched < 0.98 * len(lines) for matched, wrong in results.values())


if __name__ == "__main__":
    sys.exit(main())
