from datetime import date
from random import Random
from statistics import fmean

import pytest

from sifdesk.law.facts import Facts
from sifdesk.law.missing import MissingFigureLog
from sifdesk.law.records import Area, Books, Harvest, Registration
from sifdesk.law.valuation import planters_units, sugar_of_units
from sifdesk.office.crop_year.suggestions import suggestions
from sifdesk.office.today import season
from tests.helpers import enter
from tests.law.scene import YEAR, rates

PLACES = ("Coast", "Plain", "Hills")


def island(seed):
    """Return one area's register and harvests. Weather differs by place, and harvests by luck."""
    random, land, harvests = Random(seed), [], []
    years = range(YEAR - 5, YEAR + 1)
    weather = {year: random.uniform(0.9, 1.05) for year in years} | {YEAR: random.uniform(0.6, 1)}
    local = {(p, year): weather[year] * random.gauss(1, 0.04) for p in PLACES for year in years}
    for number in range(150):
        name, place, soil = f"H{number}", PLACES[number % 3], random.uniform(0.7, 1.3)
        area = 3_500_000 if number < 4 else round(500 + 10_000 * random.lognormvariate(0, 1))
        land.append(Registration(YEAR, name, name, place, area, area, date(YEAR, 5, 1)))
        for year in years:
            cane = round(area * 7.4 * soil * local[place, year] * random.gauss(1, 0.1))
            harvests.append(Harvest(year, name, area, cane, random.randint(950, 1100)))
    return land, harvests


def sugar_and_suggestions(land, harvests):
    areas = [Area(place, 2000, "North") for place in PLACES]
    facts, gaps = Facts(Books(YEAR, areas, land, harvests), rates()), MissingFigureLog()
    sugars = sugar_of_units(planters_units(facts, gaps), facts, gaps).values()
    return sugars, {one.insured_class: one for one in suggestions(facts, sugars)}


@pytest.mark.parametrize(("part", "widest"), [(0.25, 2_200), (0.5, 1_600)])
def test_the_range_holds_the_outcome_nine_times_in_ten(part, widest):
    held, widths = [], []
    for seed in range(100):
        land, harvests = island(seed)
        cut = {one.holding for one in Random(seed).sample(land, round(len(land) * part))}
        so_far = [row for row in harvests if row.crop_year < YEAR or row.holding in cut]
        final = sugar_and_suggestions(land, harvests)[0]
        for insured_class, one in sugar_and_suggestions(land, so_far)[1].items():
            own = [sugar for sugar in final if insured_class in ("", sugar.unit.key.insured_class)]
            outcome = sum(s.accrued.value for s in own) / sum(s.insurable.value for s in own)
            held.append(one.low <= outcome * 10_000 <= one.high)
            widths.append(one.high - one.low)
    assert len(held) == 300
    assert 0.88 <= fmean(held) < 1
    assert fmean(widths) < widest


def test_with_every_return_in_the_suggestion_is_the_outcome():
    sugars, found = sugar_and_suggestions(*island(1))
    outcome = sum(s.accrued.value for s in sugars) / sum(s.insurable.value for s in sugars)
    assert found[""][2:5] == pytest.approx([outcome * 10_000] * 3, abs=1)


def test_a_return_typed_ten_times_too_large_does_not_hide_a_bad_year():
    land, harvests = island(1)
    slip = [h._replace(cane=h.cane * 10) if h[:2] == (YEAR, "H0") else h for h in harvests]
    right, found = (sugar_and_suggestions(land, rows)[1][""] for rows in (harvests, slip))
    assert found.set_aside == 1
    assert found.low <= right.harvest <= found.high < right.harvest + 1_000


@pytest.mark.parametrize(
    ("returns", "cane", "said"),
    [
        (10, 42, ["North (growing unit) is heading for an event year. Returns suggest 60%"]),
        (10, 57, ["North (growing unit) may fall to the threshold of 80%. Returns suggest 81%"]),
        (10, 70, []),
        (4, 42, []),
    ],
)
def test_today_warns_of_an_area_that_is_heading_for_the_line(office, returns, cane, said):
    def book(columns, rows):
        return "\n".join([columns, *rows])

    every = range(40)
    enter(
        office,
        areas="factory_area,from_crop_year,enlarged_area\nCoast,2010,North",
        insureds=book("account,name,kind", (f"A{n},Planter {n},planter" for n in every)),
        registrations=book(
            "crop_year,holding,account,factory_area,area_under_cane_ha,area_to_harvest_ha,"
            "registered_on",
            (f"2024,H{n},A{n},Coast,1,1,2024-05-01" for n in every),
        ),
        harvests=book(
            "crop_year,holding,area_harvested_ha,cane_t,extraction_pct",
            [
                *(f"2023,H{n},1,70,10" for n in every),
                *(f"2024,H{n},1,{cane},10" for n in range(returns)),
            ],
        ),
    )
    assert [task.text.rsplit(" (", 1)[0] for task in season.tasks(office)] == said
