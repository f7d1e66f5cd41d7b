"""Plant each kind of error in seeded islands, and see what the checks catch.

    python -m benchmarks.planted_errors [--planters 2000] [--islands 5] [--noise 7 25] [--kind TEXT]

An error's rupees are how far it moves all the accounts' amounts, when every area that meets the
event test is declared. It is caught if it opens a check that the honest island does not have. A
prompt to declare, or to withdraw a declaration, does not count.
"""

import argparse
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from random import Random

from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Weight
from sifdesk.law.checks.declarations import EVENT_KINDS
from sifdesk.law.checks.year import checks_of
from sifdesk.law.records import (
    CLASS_NAMES,
    Area,
    AssignedRanking,
    Books,
    Declaration,
    FactoryReturn,
    Fire,
    Harvest,
    Price,
    Registration,
)
from tests.law.scene import YEAR, rates

ARPENTS, ACRES = 2.36922, 2.47105
AREAS = {"N1": "North", "N2": "North", "E1": "East", "E2": "East", "S1": "South", "S2": "South"}
YEARS = range(YEAR - 8, YEAR + 1)
RATES = rates()


def island(seed, planters, noise):
    """Return honest books. The North has a drought this year, and the East had one earlier."""
    random = Random(seed)
    weather = {(area, y): random.uniform(0.9, 1.06) for area in AREAS.values() for y in YEARS}
    weather["North", YEAR] = random.uniform(0.55, 0.68)
    weather["East", random.choice(YEARS[:-1])] = random.uniform(0.55, 0.7)
    land = [(f"E{n}", area, random.uniform(310, 520)) for n, area in enumerate([*AREAS] * 2)]
    for n in range(planters):
        land.append((f"P{n}", [*AREAS][n % 6], min(60, 0.05 + random.lognormvariate(-0.5, 1))))
    registrations, harvests, fires = [], [], []
    for account, area, hectares in land:
        number, soil, whole = f"H{account}", random.uniform(0.8, 1.2), round(hectares * 10_000)
        first = random.choice(YEARS) if hectares < 100 and random.random() < 0.06 else YEARS[0]
        for year in range(first, YEAR + 1):
            cut = to_harvest = round(whole * random.uniform(0.85, 1))
            if year >= YEAR - 2:
                day = date(year, 5, 1)
                registrations.append(Registration(year, number, account, area, whole, cut, day))
            cane = 7.4 * soil * weather[AREAS[area], year] * random.uniform(1 - noise, 1 + noise)
            if random.random() < 0.03:
                burnt = min(round(to_harvest * random.choice((0.25, 0.5, 1))), 80_000)
                cut, day = cut - burnt, date(year, 7, 1) + timedelta(random.randrange(150))
                fires.append(Fire(f"F{len(fires)}", number, day, day, burnt, round(burnt * cane)))
            harvests.append(
                Harvest(year, number, cut, round(cut * cane), random.randint(940, 1090))
            )
    enlarged = sorted(set(AREAS.values()))
    holders = [(f"E{n}", "") for n in range(12)] + [(f"{area} mill", "") for area in enlarged]
    holders += [("", area) for area in enlarged]
    books = Books(
        YEAR,
        areas=[Area(area, 2000, name) for area, name in AREAS.items()],
        registrations=registrations,
        harvests=harvests,
        fires=fires,
        prices=[Price(YEAR, name, 2_150_000) for name in CLASS_NAMES],
        rankings=[AssignedRanking(YEAR, *holder, 100) for holder in holders],
    )
    return declared(with_factory_returns(books))


def places(books):
    return {row.holding: row.factory_area for row in books.registrations}


def with_factory_returns(books):
    """Return the books with factory returns that agree with the harvests, right or wrong."""
    sugar, where = Counter(), places(books)
    for row in books.harvests:
        sugar[row.crop_year, AREAS[where[row.holding]]] += row.cane * row.extraction // 10_000
    returns = [
        FactoryReturn(year, area, f"{area} mill", made * 78 // 100, made * 22 // 100)
        for (year, area), made in sugar.items()
    ]
    return replace(books, factory_returns=returns)


def declared(books):
    """Return the books with a declaration for just those areas that meet the event test."""
    tests = Assessment(replace(books, declarations=()), RATES).event_tests
    day = date(YEAR + 1, 2, 10)
    rows = [Declaration(YEAR, *test[:2], "drought", day) for test in tests if test.meets_test]
    return replace(books, declarations=rows)


def scaled(books, holdings, factor, *, registered=False, years=(), field="area_harvested"):
    def registration(row):
        under_cane, to_harvest = (round(area * factor) for area in row[4:6])
        return row._replace(area_under_cane=under_cane, area_to_harvest=to_harvest)

    return replace(
        books,
        registrations=[
            registration(row) if registered and row[0] == YEAR and row[1] in holdings else row
            for row in books.registrations
        ],
        harvests=[
            row._replace(**{field: round(getattr(row, field) * factor)})
            if row.crop_year in years and row.holding in holdings
            else row
            for row in books.harvests
        ],
    )


def a_mill(books, random):
    area = random.choice(sorted(AREAS))
    return {number for number, place in places(books).items() if place == area}


def a_holding(books, random):
    """Choose one, with a chance that follows its size as its rupees do."""
    rows = [row for row in books.harvests if row.crop_year == YEAR]
    return {random.choices(rows, [row.area_harvested for row in rows])[0].holding}


def wrong_unit(choose, factor, **where):
    return lambda books, random: scaled(books, choose(books, random), factor, **where)


def in_history(choose, factor, **where):
    def plant(books, random):
        years = [random.choice(YEARS[:-1])]
        return scaled(books, choose(books, random), factor, years=years, **where)

    return plant


def sent_again(choose, year):
    def plant(books, random):
        holdings, earlier = choose(books, random), random.randrange(YEARS[0], year)
        kept = [row for row in books.harvests if row[0] != year or row[1] not in holdings]
        old = [row for row in books.harvests if row[0] == earlier and row[1] in holdings]
        return replace(books, harvests=kept + [row._replace(crop_year=year) for row in old])

    return plant


def digits_swapped(books, random):
    (holding,) = a_holding(books, random)

    def swapped(row):
        digits = str(row.cane)
        return row._replace(cane=int(digits[1] + digits[0] + digits[2:]))

    rows = [swapped(row) if row[:2] == (YEAR, holding) else row for row in books.harvests]
    return replace(books, harvests=rows)


def rows_shifted(books, random):
    mill = a_mill(books, random)
    rows = [row for row in books.harvests if row.crop_year == YEAR and row.holding in mill]
    pairs = zip(rows, rows[1:] + rows[:1], strict=True)
    moved = {row: row._replace(**{f: getattr(to, f) for f in row._fields[2:]}) for row, to in pairs}
    return replace(books, harvests=[moved.get(row, row) for row in books.harvests])


def file_missing(books, random):
    mill = a_mill(books, random)
    return replace(books, harvests=[r for r in books.harvests if r[0] < YEAR or r[1] not in mill])


def this_years_fires(books):
    return [fire for fire in books.fires if fire.fire_date >= date(YEAR, 6, 1)]


def fires_twice(count):
    def plant(books, random):
        fires = this_years_fires(books)
        chosen = random.sample(fires, min(count, len(fires)))
        copies = [fire._replace(reference=f"{fire.reference}b") for fire in chosen]
        return replace(books, fires=[*books.fires, *copies])

    return plant


def burnt_and_harvested(books, random):
    (holding,) = a_holding(books, random)
    (row,) = (row for row in books.harvests if row[:2] == (YEAR, holding))
    day = date(YEAR, 12, 20)
    fire = Fire("FX", holding, day, day, row.area_harvested // 2, row.cane // 2)
    return replace(books, fires=[*books.fires, fire])


def price_swapped(books, random):
    wrong = random.choice(books.prices)
    prices = [row._replace(price=1_250_000) if row == wrong else row for row in books.prices]
    return replace(books, prices=prices)


NOW, BOTH = {"years": [YEAR]}, {"years": [YEAR], "registered": True}
KINDS = {
    f"{name}: {kind}": plant
    for name, choose in (("Mill", a_mill), ("Holding", a_holding))
    for kind, plant in {
        "registered in arpents": wrong_unit(choose, ARPENTS, registered=True),
        "harvested in acres": wrong_unit(choose, ACRES, **NOW),
        "both in arpents": wrong_unit(choose, ARPENTS, **BOTH),
        "both converted twice": wrong_unit(choose, 1 / ARPENTS, **BOTH),
        "an earlier year in arpents": in_history(choose, ARPENTS),
        "an earlier year converted twice": in_history(choose, 1 / ARPENTS),
        "all earlier years in arpents": wrong_unit(choose, ARPENTS, years=YEARS[:-1]),
        "every year in arpents": wrong_unit(choose, ARPENTS, years=YEARS, registered=True),
        "cane in kilograms": wrong_unit(choose, 1000, field="cane", **NOW),
        "an earlier year in kilograms": in_history(choose, 1000, field="cane"),
        "cane doubled": wrong_unit(choose, 2, field="cane", **NOW),
        "an earlier year doubled": in_history(choose, 2, field="cane"),
        "an old return sent again": sent_again(choose, YEAR),
        "an earlier year repeats another": sent_again(choose, YEAR - 2),
        "harvested 30% more than registered": wrong_unit(choose, 1.3, **NOW),
        "extraction 40% too high": wrong_unit(choose, 1.4, field="extraction", **NOW),
    }.items()
} | {
    "Mill: harvested 4% more than registered": wrong_unit(a_mill, 1.04, **NOW),
    "Mill: registered 25% too large": wrong_unit(a_mill, 1.25, registered=True),
    "Mill: cane 10% too low": wrong_unit(a_mill, 0.9, field="cane", **NOW),
    "Mill: rows shifted by one": rows_shifted,
    "Mill: file missing": file_missing,
    "Holding: first two digits swapped": digits_swapped,
    "Holding: cane halved": wrong_unit(a_holding, 0.5, field="cane", **NOW),
    "Holding: burnt and also harvested": burnt_and_harvested,
    "A fire entered twice": fires_twice(1),
    "Every fire entered twice": fires_twice(10_000),
    "A price with digits swapped": price_swapped,
}


def open_checks(books):
    """Return the open checks on figures, leaving out those on the declarations and the line."""
    found = checks_of(Assessment(books, RATES))
    ignored = (*EVENT_KINDS, "near-line")
    return [check for check in found if check.weight != Weight.NOTE and check.kind not in ignored]


def amounts(books):
    accounts = Assessment(books, RATES).accounts
    return Counter({(row[0], head): row[head] for row in accounts for head in range(1, 6)})


def rupees_moved(honest, wrong):
    return sum(((honest - wrong) + (wrong - honest)).values()) // 100


def measure(arguments, noise):
    planted, caught, errors, seen, checks = (Counter() for _ in range(5))
    alarms = holdings = 0
    kinds = {name: plant for name, plant in KINDS.items() if arguments.kind in name}
    for seed in range(arguments.islands):
        honest = island(seed, arguments.planters, noise / 100)
        right, known = amounts(honest), [check[:3] + check[4:5] for check in open_checks(honest)]
        alarms, holdings = alarms + len(known), holdings + len(places(honest))
        for name, plant in kinds.items():
            wrong = plant(honest, Random(f"{seed} {name}"))
            if not arguments.true_factory_returns:
                wrong = with_factory_returns(wrong)
            moved = rupees_moved(right, amounts(declared(wrong)))
            new = [check for check in open_checks(wrong) if check[:3] + check[4:5] not in known]
            planted[name] += moved
            errors[name] += 1
            checks[name] += len(new)
            caught[name] += moved if new else 0
            seen[name] += bool(new)
    print(f"\nNoise ±{noise}%: {alarms} false alarms on {holdings:,} honest holdings")
    print(f"{'Kind':46}{'Caught':>8}{'Checks each':>13}{'Rs planted':>16}{'Rs caught':>11}")
    shares = []
    for name in kinds:
        share = caught[name] / planted[name] if planted[name] else seen[name] / errors[name]
        shares.append(share)
        each = checks[name] / max(seen[name], 1)
        print(
            f"{name:46}{seen[name]:>5}/{errors[name]:<2}{each:>13.1f}{planted[name]:>16,}{share:>11.1%}"
        )
    if shares:  # not by rupees, which one return in kilograms would swamp
        print(f"Mean of the kinds: {sum(shares) / len(shares):.1%} of the rupees caught")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--planters", type=int, default=2000)
    parser.add_argument("--islands", type=int, default=5)
    parser.add_argument("--noise", type=int, nargs="+", default=[7, 25], help="of yields, in %%")
    parser.add_argument("--kind", default="", help="only the kinds whose name has this text")
    parser.add_argument(
        "--true-factory-returns",
        action="store_true",
        help="leave the factory returns right; by default they share the error",
    )
    arguments = parser.parse_args()
    for noise in arguments.noise:
        measure(arguments, noise)


if __name__ == "__main__":
    main()
