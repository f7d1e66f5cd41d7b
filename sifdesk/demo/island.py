"""Writes the books of an invented island. Every person, place and figure is made up."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

from sifdesk.demo import calendar
from sifdesk.demo.calendar import by_now
from sifdesk.law.quantities import HECTARE, RUPEE, TONNE, WHOLE, half_up
from sifdesk.office.books.definitions import BOOKS
from sifdesk.sheets.formats.csv_writer import write_csv
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.books import (
    Declaration,
    FactoryArea,
    FactoryReturn,
    Finding,
    Fire,
    Harvest,
    Insured,
    Price,
    Ranking,
    Registration,
)
from sifdesk.store.tables.choices import Ground, InsuredClass, InsuredKind, YesNo

DROUGHT_YEAR = calendar.DROUGHT_YEAR  # the present crop year
YEARS = range(DROUGHT_YEAR - 9, DROUGHT_YEAR + 1)
AREAS = {
    "Bois Clair": "North",
    "Petite Brise": "North",
    "Val Doré": "East",
    "Trois Badamiers": "East",
    "Anse Tranquille": "South",
    "Mont Lézard": "South",
}
DROUGHT = {"North": 68, "East": 63, "South": 96}  # that year's cane, as a percentage of the usual
GIVEN = ("Asha", "Benoît", "Chandra", "Désirée", "Farouk", "Gisèle", "Harish", "Inès", "Kavita")
GIVEN_TOO = ("Lucien", "Mala", "Nadir", "Océane", "Pravin", "Reshma", "Sylvain", "Yasmine")
STARTS = ("Bal", "Cor", "Dav", "Fon", "Gan", "Hur", "Kal", "Lor", "Man", "Nar", "Sol", "Ver")
ENDS = ("abee", "amah", "elle", "igan", "indra", "ivier", "oodun", "osset", "ubeer")
ROADS = ("Mill Road", "Chemin des Cannes", "School Lane", "Rue du Marché", "River Road")


class _Plot(NamedTuple):
    number: str
    account: str
    factory_area: str
    area: int
    usual_yield: int  # kilograms of cane a hectare
    owner: str | None


def write_island(folder: Path, planters: int = 300, seed: int = 1, *, slip: bool = True) -> None:
    """Write the island's books as CSV files. With `slip`, one harvest is ten times too large."""
    for kind, records in _Island(planters, seed, slip).records.items():
        book = BOOKS[kind.table.name]
        columns = [c for c in book.columns if any(c.value_in(one) is not None for one in records)]
        rows = ([c.written(c.value_in(record)) for c in columns] for record in records)
        write_csv(folder / f"{book.name}.csv", [column.name for column in columns], rows)


class _Island:
    """Makes up ten crop years of records, the same ones for the same seed."""

    def __init__(self, planters: int, seed: int, slip: bool) -> None:
        self.records: dict[type[BookRecord], list[BookRecord]] = defaultdict(list)
        self._random = Random(seed)
        self._plots: list[_Plot] = []
        for area, enlarged in AREAS.items():
            self._add(
                FactoryArea(factory_area=area, from_crop_year=YEARS[0], enlarged_area=enlarged)
            )
        self._millers = {
            a: self._insured(f"{a} Mill Ltd", InsuredKind.MILLER, "Usine") for a in DROUGHT
        }
        self._estates = {area: self._estate(area) for area in AREAS}
        for number in range(planters):
            self._planter(list(AREAS)[number % len(AREAS)])
        # Typed ten times too large, this harvest hides the drought in the North's growing unit.
        self._slip = self._small_estate().number if slip else None
        for year in YEARS:
            self._crop_year(year)
        self._decisions()

    def _add(self, record: BookRecord) -> None:
        self.records[type(record)].append(record)

    def _insured(self, name: str, kind: InsuredKind, place: str) -> str:
        random, account = self._random, f"{len(self.records[Insured]) + 101:07d}"
        address = f"{random.randint(1, 80)} {random.choice(ROADS)}, {place}"
        language = random.choice(("en", "en", "fr"))
        self._add(
            Insured(account=account, name=name, kind=kind, address=address, language=language)
        )
        return account

    def _plot(self, account: str, factory_area: str, area: int, owner: str | None = None) -> _Plot:
        number, usual = f"H{len(self._plots) + 1:06d}", self._random.randint(62, 86) * TONNE
        self._plots.append(_Plot(number, account, factory_area, area, usual, owner))
        return self._plots[-1]

    def _estate(self, area: str) -> str:
        account = self._insured(f"Domaine {area} Ltée", InsuredKind.PLANTER, area)
        for _ in range(2):
            self._plot(account, area, self._random.randint(160, 300) * HECTARE)
        return account

    def _small_estate(self) -> _Plot:
        area = next(iter(AREAS))
        return self._plot(
            self._insured("Gisèle Verosset", InsuredKind.PLANTER, area), area, 9 * HECTARE
        )

    def _planter(self, area: str) -> None:
        random = self._random
        name = f"{random.choice(GIVEN + GIVEN_TOO)} {random.choice(STARTS)}{random.choice(ENDS)}"
        owner = self._estates[area] if random.randrange(16) == 0 else None
        account = self._insured(name, InsuredKind.METAYER if owner else InsuredKind.PLANTER, area)
        for _ in range(2 if random.randrange(8) == 0 else 1):
            self._plot(account, area, random.randint(20, 180) * random.randint(80, 220), owner)

    def _crop_year(self, year: int) -> None:
        usual = {area: self._random.randint(92, 106) for area in DROUGHT}
        weather = DROUGHT if year == DROUGHT_YEAR else usual
        sugar: Counter[str] = Counter()
        for plot in self._plots:
            enlarged = AREAS[plot.factory_area]
            sugar[enlarged] += self._grow(plot, year, weather[enlarged])
        for area, made in sugar.items():
            to_miller = made * self._random.randint(212, 228) // 1000
            self._add(
                FactoryReturn(
                    crop_year=year,
                    enlarged_area=area,
                    miller_account=self._millers[area],
                    sugar_to_planters=made * 78 // 100,
                    sugar_to_miller=to_miller,
                )
            )

    def _grow(self, plot: _Plot, year: int, weather: int) -> int:
        """Register and harvest one plot, and return the sugar that it gave."""
        random = self._random
        to_harvest = plot.area * random.randint(90, 100) // 100
        days = random.randint(8, 30) if random.randrange(40) == 0 else -random.randint(0, 50)
        self._add(
            Registration(
                crop_year=year,
                holding=plot.number,
                account=plot.account,
                factory_area=plot.factory_area,
                locality=plot.factory_area,
                area_under_cane=plot.area,
                area_to_harvest=to_harvest,
                registered_on=by_now(date(year, 5, 31) + timedelta(days)),
                owner_account=plot.owner,
                owner_share=2000 if plot.owner else None,
            )
        )

        cane_yield = plot.usual_yield * weather * random.randint(95, 105) // 10_000
        burnt = 0
        if year > DROUGHT_YEAR - 4 and plot.number != self._slip and random.randrange(35) == 0:
            burnt = min(to_harvest // 3, 4 * HECTARE)
            self._fire(plot, year, burnt, cane_yield * burnt // HECTARE)
        cane, extraction = cane_yield * (to_harvest - burnt) // HECTARE, random.randint(970, 1080)
        typed = cane * 10 if (plot.number, year) == (self._slip, DROUGHT_YEAR) else cane
        self._add(
            Harvest(
                crop_year=year,
                holding=plot.number,
                area_harvested=to_harvest - burnt,
                cane=typed,
                extraction=extraction,
            )
        )
        return half_up(cane * extraction, WHOLE)

    def _fire(self, plot: _Plot, year: int, burnt: int, lost: int) -> None:
        random = self._random
        days = random.randrange(150)
        day = by_now(date(year, 7, 1) + timedelta(days), 30 + days // 5)
        posted = by_now(day + timedelta(random.choice((1, 2, 4, 6, 9, 25))))
        ground = Ground.MILLABLE_IN_AREA if random.randrange(7) == 0 else None
        self._add(
            Fire(
                reference=f"F{year}-{len(self.records[Fire]) + 1:04d}",
                holding=plot.number,
                fire_date=day,
                posted_on=posted,
                area_burnt=burnt,
                cane_lost=lost,
                refused_under=ground,
            )
        )

    def _decisions(self) -> None:
        """Add the prices, rankings, declarations and findings of the last two crop years."""
        random, year = self._random, DROUGHT_YEAR
        large, growing_unit = InsuredClass.LARGE, InsuredClass.GROWING_UNIT
        for crop_year, base in ((year - 1, 21_500), (year, 23_000)):
            for insured_class, more in (
                (large, 0),
                (growing_unit, 600),
                (InsuredClass.MILLER, -1200),
            ):
                price = (base + more) * RUPEE
                self._add(Price(crop_year=crop_year, insured_class=insured_class, price=price))
        accounts = [*self._millers.values(), *self._estates.values()]
        for account, area in [*((one, "") for one in accounts), *(("", one) for one in DROUGHT)]:
            ranking = random.randint(80, 118)
            self._add(
                Ranking(crop_year=year - 1, account=account, enlarged_area=area, ranking=ranking)
            )
        for area, insured_class in (("North", large), ("East", large), ("East", growing_unit)):
            self._add(
                Declaration(
                    crop_year=year,
                    enlarged_area=area,
                    insured_class=insured_class,
                    causes="drought",
                    declared_on=by_now(date(year + 1, 2, 14), 14),
                )
            )
        eastern = {plot.account for plot in self._plots if AREAS[plot.factory_area] == "East"}
        for account in sorted(eastern)[5::20]:
            self._add(
                Finding(
                    crop_year=year,
                    account=account,
                    enlarged_area="East",
                    gaps=500,
                    weeds=250,
                    forfeited=YesNo.NO,
                )
            )
