"""Builds an invented office that has been at work for some years, for benchmarks.

    python benchmarks/aged_office.py FOLDER [--planters 12000] [--years 12]

Each past crop year is imported, approved, collected, paid and corrected in its turn, and one
factory area gets its statements. This crop year is registered, and two thirds of its returns are
in. An office that is in the folder already is left as it is.
"""

import argparse
import csv
import shutil
import subprocess
import sys
from collections import defaultdict
from datetime import date
from pathlib import Path

from sifdesk.law.money.accounts import FIRE, GENERAL
from sifdesk.law.quantities import RUPEE
from sifdesk.letters.kinds.assessment import PREMIUM_STATEMENT
from sifdesk.letters.year_batch import year_run
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import USERS_OFFERED, set_setting
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.letter_register import mark_posted
from sifdesk.office.money.collections import request_to_syndicate, take_receipt
from sifdesk.office.money.manual_entries import make_entry
from sifdesk.office.money.payment_runs import approve_run, prepare_run
from sifdesk.office.money.remittances import Remitted, import_remittance
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.store.tables.money import Purpose

HERE = Path(__file__).resolve().parent
AREA, WHY = "Mon Loisir", "A benchmark"
AT_THE_COUNTER, NEVER = 100, 200  # one insured in so many pays at the counter, or never pays
CORRECTED = 20  # harvests of each year


def this_crop_year():
    return today().year - (today().month < 6)


def build(folder, planters, years):
    """Return the office's database, which gets its name only once it is whole."""
    database, work = folder / "office.sifdesk", folder / "unfinished"
    if database.exists():
        return database
    shutil.rmtree(work, ignore_errors=True)
    now = this_crop_year()
    size = ("--planters", planters, "--assessed", now - years, now)
    _run(HERE / "make_books.py", work / "books", *size)
    unfinished, books = work / database.name, _by_year(work / "books", now - years)
    books[now - years]["rates"] = list(_invented_rates(now - years))
    for year in range(now - years, now):
        _import(unfinished, books[year])
        with Office(str(unfinished)) as office:
            if year == now - years:
                _open(office, year)
            _work_through(office, year, any_event="declarations" in books[year])
        _import(unfinished, {"harvests": _weighed_again(books.pop(year)["harvests"])})
        with Office(str(unfinished)) as office:
            assess(office, year)
            approve(office, year, WHY)
        print(f"{folder.name}: crop year {year} is approved and corrected", file=sys.stderr)
    season = {name: books[now][name] for name in ("registrations", "harvests")}
    season["harvests"] = [row for at, row in enumerate(season["harvests"]) if at % 3]
    _import(unfinished, season)
    unfinished.rename(database)
    shutil.rmtree(work)
    return database


def _run(*arguments):
    command = [sys.executable, *map(str, arguments)]
    subprocess.run(command, check=True, cwd=HERE.parent, stdout=subprocess.DEVNULL)


def _by_year(folder, first):
    """Return the rows of each book by the year of their import. History comes with the first."""
    books = defaultdict(lambda: defaultdict(list))
    for file in folder.glob("*.csv"):
        with file.open(encoding="utf-8", newline="") as stream:
            for row in csv.DictReader(stream):
                year = int(row.get("crop_year") or row.get("fire_date", "0")[:4])
                books[max(year, first)][file.stem].append(row)
    return books


def _invented_rates(first):
    """Yield rates for the years before those on record, and for the Schedule's lost cells."""
    value = None
    for name, rate in sorted(shipped_rates().items()):
        years = [first] * (first < min(rate.values)) + sorted(rate.values)
        for year in years:
            value = rate.values[max(year, min(rate.values))] or value
            if not rate.values.get(year) and name != "transport_allowance":
                yield {"rate": name, "from_crop_year": year, "value": value, "source": WHY}


def _import(database, books):
    folder = database.with_name("import")
    folder.mkdir()
    for name, rows in books.items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as stream:
            writer = csv.DictWriter(stream, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
    _run("-m", "sifdesk", "--db", database, "import", folder)
    shutil.rmtree(folder)


def _weighed_again(harvests):
    last = harvests[-CORRECTED:]
    return [row | {"cane_t": f"{float(row['cane_t']) * 1.02:.3f}"} for row in last]


def _open(office, year):
    set_setting(office, USERS_OFFERED, "yes")  # or the window would open on that offer
    for fund in (GENERAL, FIRE):
        make_entry(office, "opening", 900_000_000 * RUPEE, date(year, 6, 1), WHY, fund=fund)


def _work_through(office, year, any_event):
    assess(office, year)
    approve(office, year, WHY)
    run = year_run(office, year, [PREMIUM_STATEMENT], area=AREA)
    run.issue()
    mark_posted(office, [letter.reference for letter in run.letters], today())
    request, day, remitted = request_to_syndicate(office, year), date(year + 1, 3, 1), []
    for row, (account, items) in enumerate(request.owed.items(), 2):
        if row % AT_THE_COUNTER == 1:
            take_receipt(office, account, sum(items.values()), day)
        elif row % NEVER:
            remitted.append(Remitted(row, account, request.names[account], sum(items.values())))
    import_remittance(office, f"remittance-{year}.csv", remitted, year, day, f"{WHY}, {year}")
    for purpose in [Purpose.FIRE_COMPENSATION] + [Purpose.COMPENSATION] * any_event:
        approve_run(office, prepare_run(office, purpose, year), today(), despite=WHY)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--planters", type=int, default=12_000)
    parser.add_argument("--years", type=int, default=12)
    asked = parser.parse_args()
    print(build(asked.folder.resolve(), asked.planters, asked.years))
