"""Random books that are harder than the demo's: land changes hands, estates span areas."""

from collections import defaultdict
from datetime import date, timedelta
from random import Random

from sifdesk.office.books.definitions import BOOKS
from sifdesk.sheets.formats.csv_writer import write_csv

YEARS = (2022, 2023, 2024)
AREAS = ("North", "South")
ESTATES = ("E1", "E2", "E3")
PLANTERS = tuple(f"P{number}" for number in range(12))


def write_hard_island(folder, seed, order=0):
    """`order` shuffles the rows, and nothing else."""
    for name, rows in _books(Random(seed)).items():
        Random(order).shuffle(rows)
        columns = BOOKS[name].columns[: len(rows[0])]
        written = ([c.written(cell) for c, cell in zip(columns, row, strict=True)] for row in rows)
        write_csv(folder / f"{name}.csv", [column.name for column in columns], written)


def _books(random):
    books = defaultdict(list)
    books["areas"] = [("N", 2010, "North"), ("S", 2010, "South")]
    books["areas"] += [("Moved", 2010, "North"), ("Moved", 2023, "South")]
    books["insureds"] = [(name, name, "planter") for name in ESTATES + PLANTERS]
    books["insureds"] += [(f"{area} mill", area, "miller") for area in AREAS]
    for number in range(40):
        _holding(books, random, number)
    for area in AREAS:
        for year in [year for year in range(2016, 2025) if year in YEARS or random.random() < 0.7]:
            sugar = (random.randint(4_000_000, 5_000_000), random.randint(900_000, 1_500_000))
            books["factory_returns"].append((year, area, f"{area} mill", *sugar))
    for year in YEARS:
        _decisions(books, random, year)
    return books


def _holding(books, random, number):
    holding, is_estate = str(number), number < 9
    place = ("N", "S", "Moved")[number % 3]
    account = ESTATES[number // 3] if is_estate else random.choice(PLANTERS)
    size = random.choice((10_000, 10_000, random.randint(500, 90_000)))
    size = random.choice((1_000_000, 1_000_000, 990_000, 1_700_000)) if is_estate else size
    for year in range(2013, 2025):
        if random.random() < 0.12:
            account = random.choice(ESTATES if is_estate else ESTATES + PLANTERS)
        area = random.choice((size, size, random.randint(size // 2, size)))
        if year < 2020 or number < 12 or random.random() < 0.95:
            if year >= 2020:
                owners = [name for name in ESTATES if name != account]
                shared = (random.choice(owners), random.choice((5000, 2000, 3333)))
                metayage = shared if number > 8 and random.random() < 0.25 else (None, None)
                day = date(year, 5, 31) + timedelta(random.choice((-30, -1, 0, 0, 1, 20)))
                row = (year, holding, account, place, None, size, area, day, *metayage)
                books["registrations"].append(row)
                _fires(books, random, holding, year, area)
            if random.random() < 0.9:
                cut = random.choice((area, area, area, area * 3 // 4, 0))
                cane = cut * random.randint(30_000 if year in YEARS else 60_000, 90_000) // 10_000
                books["harvests"].append((year, holding, cut, cane, random.randint(900, 1150)))


def _fires(books, random, holding, year, area):
    while random.random() < 0.12:
        day = date(year, 6, 1) + timedelta(random.choice((0, 364, random.randrange(365))))
        posted = day + timedelta(random.choice((0, 3, 10, 11)))
        lost = random.choice((None, *[random.randint(1, area)] * 5))
        ground = random.choice((None, None, None, None, "a", "a", "c", "d"))
        books["fires"].append((f"F{len(books['fires'])}", holding, day, posted, area, lost, ground))


def _decisions(books, random, year):
    for name in ("large", "growing-unit", "miller"):
        books["prices"].append((year, name, random.randint(15_000, 25_000) * 100))
    # An estate may turn large in any year, so each is ranked until it has been large before.
    holders = [(name, "") for name in ESTATES + tuple(f"{area} mill" for area in AREAS)]
    for holder in holders + [("", area) for area in AREAS]:
        if year == YEARS[0] or (holder[0] in ESTATES and not _was_large(books, holder[0], year)):
            books["rankings"].append((year, *holder, random.randint(50, 120)))
    for area in AREAS:
        for name in ("large", "growing-unit"):
            if random.random() < 0.6:
                day = date(year + 1, 2, 1)
                books["declarations"].append((year, area, name, "cyclone", day, "Order", day))
        for account in random.sample(ESTATES + PLANTERS, 5):
            cuts = (random.choice((None, 0, 1, random.randint(1, 2500))) for _ in range(2))
            forfeited = random.choice(("yes", "no", "no", None))
            books["findings"].append((year, account, area, *cuts, forfeited))
    registered = [row[1] for row in books["registrations"] if row[0] == year]
    for holding in random.sample(registered, 8):
        cuts = (random.choice((None, 0, random.randint(1, 4000))) for _ in range(2))
        books["holding_findings"].append((year, holding, *cuts))


def _was_large(books, account, year):
    own = [r for r in books["registrations"] if (r[0], r[2], r[8]) == (year - 1, account, None)]
    return sum(row[5] for row in own) >= 3_000_000
