"""Writes the books of an invented island. Every person, place and figure is made up."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from sifdesk.law.quantities import HECTARE, RUPEE, TONNE, WHOLE, half_up
from sifdesk.law.records import GROWING_UNIT, LARGE, MILLER
from sifdesk.office.books.definitions import BOOKS
from sifdesk.sheets.formats.csv_writer import write_csv

DROUGHT_YEAR = 2024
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
    for name, rows in _Island(planters, seed, slip).books.items():
        columns = BOOKS[name].columns
        written = ([c.written(cell) for c, cell in zip(columns, row, strict=False)] for row in rows)
        heading = [column.name for column in columns[: len(rows[0])]]
        write_csv(folder / f"{name}.csv", heading, written)


class _Island:
    def __init__(self, planters: int, seed: int, slip: bool) -> None:
        self.books: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
        self._random = Random(seed)
        self._plots: list[_Plot] = []
        self.books["areas"] = [(area, YEARS[0], enlarged) for area, enlarged in AREAS.items()]
        self._millers = {a: self._insured(f"{a} Mill Ltd", "miller", "Usine") for a in DROUGHT}
        self._estates = {area: self._estate(area) for area in AREAS}
        for number in range(planters):
            self._planter(list(AREAS)[number % len(AREAS)])
        # Typed ten times too large, this harvest hides the drought in the North's growing unit.
        self._slip = self._small_estate().number if slip else None
        for year in YEARS:
            self._crop_year(year)
        self._decisions()

    def _insured(self, name: str, kind: str, place: str) -> str:
        random, account = self._random, f"{len(self.books['insureds']) + 101:07d}"
        address = f"{random.randint(1, 80)} {random.choice(ROADS)}, {place}"
        language = random.choice(("en", "en", "fr"))
        self.books["insureds"].append((account, name, kind, address, None, language))
        return account

    def _plot(self, account: str, factory_area: str, area: int, owner: str | None = None) -> _Plot:
        number, usual = f"H{len(self._plots) + 1:06d}", self._random.randint(62, 86) * TONNE
        self._plots.append(_Plot(number, account, factory_area, area, usual, owner))
        return self._plots[-1]

    def _estate(self, area: str) -> str:
        account = self._insured(f"Domaine {area} Ltée", "planter", area)
        for _ in range(2):
            self._plot(account, area, self._random.randint(160, 300) * HECTARE)
        return account

    def _small_estate(self) -> _Plot:
        area = next(iter(AREAS))
        return self._plot(self._insured("Gisèle Verosset", "planter", area), area, 9 * HECTARE)

    def _planter(self, area: str) -> None:
        random = self._random
        name = f"{random.choice(GIVEN + GIVEN_TOO)} {random.choice(STARTS)}{random.choice(ENDS)}"
        owner = self._estates[area] if random.randrange(16) == 0 else None
        account = self._insured(name, "metayer" if owner else "planter", area)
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
            row = (year, area, self._millers[area], made * 78 // 100, to_miller)
            self.books["factory_returns"].append(row)

    def _grow(self, plot: _Plot, year: int, weather: int) -> int:
        """Registers and harvests one plot, and returns the sugar that it gave."""
        random = self._random
        to_harvest = plot.area * random.randint(90, 100) // 100
        days = random.randint(8, 30) if random.randrange(40) == 0 else -random.randint(0, 50)
        land = (plot.number, plot.account, plot.factory_area, plot.factory_area, plot.area)
        day, share = date(year, 5, 31) + timedelta(days), 2000 if plot.owner else None
        self.books["registrations"].append((year, *land, to_harvest, day, plot.owner, share))

        cane_yield = plot.usual_yield * weather * random.randint(95, 105) // 10_000
        burnt = 0
        if year > DROUGHT_YEAR - 4 and plot.number != self._slip and random.randrange(35) == 0:
            burnt = min(to_harvest // 3, 4 * HECTARE)
            self._fire(plot, year, burnt, cane_yield * burnt // HECTARE)
        cane, extraction = cane_yield * (to_harvest - burnt) // HECTARE, random.randint(970, 1080)
        typed = cane * 10 if (plot.number, year) == (self._slip, DROUGHT_YEAR) else cane
        self.books["harvests"].append((year, plot.number, to_harvest - burnt, typed, extraction))
        return half_up(cane * extraction, WHOLE)

    def _fire(self, plot: _Plot, year: int, burnt: int, lost: int) -> None:
        random, fires = self._random, self.books["fires"]
        day = date(year, 7, 1) + timedelta(random.randrange(150))
        posted = day + timedelta(random.choice((1, 2, 4, 6, 9, 25)))
        ground = "c" if random.randrange(7) == 0 else None
        fires.append(
            (f"F{year}-{len(fires) + 1:04d}", plot.number, day, posted, burnt, lost, ground)
        )

    def _decisions(self) -> None:
        random, year = self._random, DROUGHT_YEAR
        for crop_year, price in ((year - 1, 21_500), (year, 23_000)):
            for insured_class, more in ((LARGE, 0), (GROWING_UNIT, 600), (MILLER, -1200)):
                self.books["prices"].append((crop_year, insured_class, (price + more) * RUPEE))
        accounts = [*self._millers.values(), *self._estates.values()]
        for holder in [*((account, "") for account in accounts), *(("", a) for a in DROUGHT)]:
            self.books["rankings"].append((year - 1, *holder, random.randint(80, 118)))
        for area, insured_class in (("North", LARGE), ("East", LARGE), ("East", GROWING_UNIT)):
            row = (year, area, insured_class, "drought", date(year + 1, 2, 14))
            self.books["declarations"].append(row)
        eastern = {plot.account for plot in self._plots if AREAS[plot.factory_area] == "East"}
        for account in sorted(eastern)[5::20]:
            self.books["findings"].append((year, account, "East", 500, 250, "no"))
