"""The harvests of the holdings registered this year, arranged for comparison."""

from collections import Counter, defaultdict

from sifdesk.law.facts import Facts
from sifdesk.law.quantities import HECTARE, BasisPoints, Kilograms, SquareMetres
from sifdesk.law.records import Harvest, Registration

AreaYear = tuple[str, int]  # a factory area and a crop year


class HarvestTable:
    """Cane yields by holding, and yields and extractions in order by factory area and year."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.yields: dict[str, dict[int, Kilograms]] = {}
        self.area_yields: dict[AreaYear, list[Kilograms]] = {}
        self.extractions: dict[AreaYear, list[BasisPoints]] = {}
        for area, holdings in holdings_by_factory_area(facts).items():
            yields: dict[int, list[Kilograms]] = defaultdict(list)
            extractions: dict[int, list[BasisPoints]] = defaultdict(list)
            for holding in holdings:
                own = self.yields[holding.holding] = {}
                for year, _, cut, cane, extraction in facts.history.get(holding.holding, ()):
                    if cut and cane:
                        own[year] = cane_yield = cane * HECTARE // cut
                        yields[year].append(cane_yield)
                        extractions[year].append(extraction)
            for year in sorted(yields):
                self.area_yields[area, year] = sorted(yields[year])
                self.extractions[area, year] = sorted(extractions[year])


def holdings_by_factory_area(facts: Facts) -> dict[str, list[Registration]]:
    areas: dict[str, list[Registration]] = defaultdict(list)
    for holding in facts.registered.values():
        areas[holding.factory_area].append(holding)
    return dict(sorted(areas.items()))


def harvests_in(facts: Facts, factory_area: str, crop_year: int) -> list[Harvest]:
    """Return one year's harvests of the holdings that are now in a factory area."""
    numbers = sorted(n for n, row in facts.registered.items() if row.factory_area == factory_area)
    rows = (row for number in numbers for row in facts.history.get(number, ()))
    return [row for row in rows if row.crop_year == crop_year]


def areas_burnt(facts: Facts) -> dict[str, Counter[int]]:
    """Return each holding's burnt area by crop year, which explains a smaller harvest."""
    burnt: dict[str, Counter[int]] = defaultdict(Counter)
    for (year, number), fires in facts.fires.items():
        area: SquareMetres = sum(fire.area_burnt for fire in fires)
        burnt[number][year] += area
    return dict(burnt)
