"""Write an invented island in the layout of docs/reference/books.md, for benchmarks.

    python benchmarks/make_books.py OUT [--planters 12000] [--seed 1] [--assessed 2022 2024]

The crop years from the first to the last of --assessed can be assessed, in that order. The eight
years before them are their history. Every person is invented.
"""

import argparse
import csv
import random
from datetime import date, timedelta
from pathlib import Path

HISTORY = 8  # years
AREAS = {  # factory area: (enlarged factory area, years after the first of the books)
    "Belle Vue": [("North", 0)],
    "Mon Loisir": [("North", 0)],
    "FUEL": [("East", 0)],
    "Beau Champ": [("East", 0)],
    "Savannah": [("South", 0)],
    "Union St Aubin": [("South", 0)],
    "Médine": [("West", 0), ("South", 5)],
}
LOCALITIES = [
    "Rivière du Rempart",
    "Goodlands",
    "Bel Air",
    "L'Escalier",
    "Rose Belle",
    "Flacq",
    "Bambous",
    "Saint Pierre",
    "Chemin Grenier",
    "Triolet",
]
GIVEN = [
    "Anil",
    "Marie-Hélène",
    "Devi",
    "Jean-Noël",
    "Fatimah",
    "Rajesh",
    "Françoise",
    "Iqbal",
    "Sunita",
    "Kévin",
    "Li Ying",
    "Vikash",
    "Zoë",
    "Prem",
    "Aïsha",
    "Gaëtan",
]
STEMS = ["Ram", "See", "Bho", "Jug", "Gop", "Moo", "Nun", "Dha", "Lab", "D'Ar", "Per", "Cœur"]
ENDINGS = ["dhun", "lall", "wan", "nauth", "aul", "ssamy", "onté", "rine", "geard", "toria"]


def enlarged(area, age):
    return [name for name, since in AREAS[area] if since <= age][-1]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("--planters", type=int, default=12000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--assessed", type=int, nargs=2, default=(2022, 2024))
    args = parser.parse_args()
    start, end = args.assessed[0] - HISTORY, args.assessed[1]
    years, assessed = range(start, end + 1), range(start + HISTORY, end + 1)
    rnd = random.Random(args.seed)
    books = {}

    def put(book, **row):
        books.setdefault(book, []).append(row)

    def insured(kind, name):
        account = f"{len(books.get('insureds', ())) + 1:07d}"
        put(
            "insureds",
            account=account,
            name=name,
            kind=kind,
            address=f"{rnd.randint(1, 99)} Royal Road, {rnd.choice(LOCALITIES)}",
            phone=f"5{rnd.randrange(10**7):07d}",
            language=rnd.choice(["en", "en", "fr"]),
        )
        return account

    def person():
        return f"{rnd.choice(GIVEN)} {rnd.choice(STEMS)}{rnd.choice(ENDINGS)}"

    holdings = []

    def holding(account, area, hectares, owner="", first=start, last=end):
        holdings.append(
            {
                "id": f"H{len(holdings) + 1:07d}",
                "account": account,
                "area": area,
                "ha": hectares,
                "owner": owner,
                "share": rnd.choice(["16.67", "20", "25"]) if owner else "",
                "first": first,
                "last": last,
                "soil": rnd.uniform(0.8, 1.2),
                "locality": rnd.choice(LOCALITIES),
                "sold": None,
            }
        )
        return holdings[-1]

    for area, moves in AREAS.items():
        for name, since in moves:
            put("areas", factory_area=area, enlarged_area=name, from_crop_year=start + since)
    millers = {
        name: insured("miller", f"{name} Milling Co. Ltd")
        for name in ("North", "East", "South", "West")
    }

    estates = [
        insured("planter", f"Domaine {n + 1} & Fils Ltée")
        for n in range(max(4, args.planters // 600))
    ]
    for account in estates:
        for area in rnd.sample(list(AREAS), rnd.randint(1, 3)):
            for _ in range(rnd.randint(1, 3)):
                holding(account, area, rnd.uniform(310, 520))
    small = []
    for n in range(args.planters):
        metayer = rnd.random() < 0.05
        account = insured("metayer" if metayer else "planter", person())
        area = list(AREAS)[n % len(AREAS)]
        for _ in range(2 if rnd.random() < 0.1 else 1):
            first = rnd.choice(years) if n > 20 and rnd.random() < 0.05 else start
            last = rnd.randint(first, end) if n > 20 and rnd.random() < 0.1 else end
            made = holding(
                account,
                area,
                min(60, 0.05 + rnd.lognormvariate(-0.5, 1.0)),
                rnd.choice(estates) if metayer else "",
                first,
                last,
            )
            if not metayer and first == start and rnd.random() < 0.03:
                made["sold"] = (rnd.choice(assessed), rnd.choice(estates + small[-3:]))
        if not metayer:
            small.append(account)

    weather = {(name, year): rnd.uniform(0.93, 1.05) for name in millers for year in years}
    poor = [(region, year) for year in assessed[::4] for region in ("North", "East")]
    for year in assessed[2::4]:
        poor += [("South", year), (rnd.choice(["North", "East"]), year)]
    weather.update({key: rnd.uniform(0.58, 0.70) for key in poor})

    sugar, plantations = {}, set()
    for year in years:
        for h in holdings:
            if not h["first"] <= year <= h["last"]:
                continue
            region = enlarged(h["area"], year - start)
            account = h["sold"][1] if h["sold"] and year >= h["sold"][0] else h["account"]
            to_harvest = round(h["ha"] * rnd.uniform(0.85, 1), 4)
            late = rnd.random() < 0.03
            put(
                "registrations",
                crop_year=year,
                holding=h["id"],
                account=account,
                factory_area=h["area"],
                locality=h["locality"],
                area_under_cane_ha=f"{h['ha']:.4f}",
                area_to_harvest_ha=f"{to_harvest:.4f}",
                registered_on=date(year, 5, 31)
                + timedelta(rnd.randint(7, 40) if late else -rnd.randint(0, 60)),
                owner_account=h["owner"],
                owner_share_pct=h["share"],
            )
            plantations.add((year, account, region))
            cane_per_ha = 74 * h["soil"] * weather[region, year] * rnd.uniform(0.93, 1.07)
            harvested = to_harvest
            if year >= assessed[0] - 2 and rnd.random() < 0.03:
                burnt = round(min(to_harvest * rnd.choice([0.25, 0.5, 1]), 8), 4)
                harvested = round(to_harvest - burnt, 4)
                fire = date(year, 6, 1) + timedelta(rnd.randint(0, 200))
                put(
                    "fires",
                    reference=f"F{year}-{len(books.get('fires', ())) + 1:06d}",
                    holding=h["id"],
                    fire_date=fire,
                    posted_on=fire + timedelta(rnd.choice([0, 2, 5, 9, 10, 10, 21])),
                    area_burnt_ha=f"{burnt:.4f}",
                    cane_lost_t=f"{burnt * cane_per_ha:.3f}",
                    refused_under=rnd.choice(["", "", "", "", "", "a", "b", "c", "e"]),
                )
            cane, extraction = harvested * cane_per_ha, rnd.uniform(9.4, 10.9)
            put(
                "harvests",
                crop_year=year,
                holding=h["id"],
                area_harvested_ha=f"{harvested:.4f}",
                cane_t=f"{cane:.3f}",
                extraction_pct=f"{extraction:.2f}",
            )
            sugar[year, region] = (
                sugar.get((year, region), 0) + round(cane, 3) * round(extraction, 2) / 100
            )

    for (year, region), tonnes in sorted(sugar.items()):
        put(
            "factory_returns",
            crop_year=year,
            enlarged_area=region,
            miller_account=millers[region],
            sugar_to_planters_t=f"{tonnes * 0.78:.3f}",
            sugar_to_miller_t=f"{tonnes * rnd.uniform(0.205, 0.235):.3f}",
        )
    for year in assessed:
        base = rnd.randint(14000, 25000)
        for kind, extra in (("large", 0), ("growing-unit", 450), ("miller", -1300)):
            put("prices", crop_year=year, **{"class": kind}, price_rs=base + extra)
    for account, region in (
        [(a, "") for a in estates]
        + [(millers[r], "") for r in ("North", "East", "South")]
        + [("", r) for r in ("North", "East", "South")]
    ):
        put(
            "rankings",
            crop_year=assessed[0],
            account=account,
            enlarged_area=region,
            ranking=f"{rnd.randint(50, 120) / 10:.1f}",
        )
    for region, year in poor:
        for kind in ("large", "growing-unit"):
            if kind == "growing-unit" or any((year, a, region) in plantations for a in estates):
                put(
                    "declarations",
                    crop_year=year,
                    enlarged_area=region,
                    **{"class": kind},
                    causes=rnd.choice(["drought", "cyclone", "drought+excessive-rainfall"]),
                    declared_on=date(year + 1, 2, 10),
                )
    for year, account, region in sorted(plantations):
        if year in assessed and rnd.random() < (0.3 if account in estates else 0.04):
            put(
                "findings",
                crop_year=year,
                account=account,
                enlarged_area=region,
                gaps_pct=rnd.choice([0, 5, 10]),
                weeds_pct=rnd.choice([0, 2.5, 15, 40]),
                forfeited="yes" if rnd.random() < 0.1 else "no",
            )

    args.out.mkdir(parents=True, exist_ok=True)
    for book, rows in books.items():
        with (args.out / f"{book}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    main()
