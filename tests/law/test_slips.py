"""A figure ten times out is always caught; bad weather never is."""

from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from sifdesk.law.checks.fires import fire_checks
from sifdesk.law.checks.review import Review
from sifdesk.law.facts import Facts
from tests.law.scene import HISTORY, YEAR, Scene, ha, rates, said

RATES = rates()
USUAL = dict(zip(HISTORY, (78, 84, 60, 76, 68, 70, 66, 81), strict=True))


def neighbours(now=74):
    scene = Scene()
    for number in range(4):
        past = {year: cane + 3 * number for year, cane in USUAL.items()}
        scene.plot(f"N{number}", f"N{number}", 1 + number, now + number, past)
    return scene


def burnt(scene, area, year=YEAR):
    """Holding H, of 2 ha, loses that area to fire and harvests the rest."""
    scene.plot("H", "A", 2, 74, USUAL).fire("H", 70 * area, date(year, 9, 2), area=area)
    left = ha(2) - ha(area)
    harvests = [
        row._replace(area_harvested=left, cane=row.cane * left // ha(2))
        if row[:2] == (year, "H")
        else row
        for row in scene.books.harvests
    ]
    scene.books = replace(scene.books, harvests=harvests)
    return scene


SCENES = {
    "ordinary": lambda: neighbours().plot("H", "A", 2, 74, USUAL),
    "new": lambda: neighbours().plot("H", "A", 2, 74, {}),
    "new and poor": lambda: neighbours().plot("H", "A", 2, 40, {}),
    "new and rich": lambda: neighbours().plot("H", "A", 2, 130, {}),
    "two years": lambda: neighbours().plot("H", "A", 2, 74, {2023: 81}),
    "three years": lambda: neighbours().plot("H", "A", 2, 74, {2022: 66, 2023: 81}),
    "lone": lambda: Scene().plot("H", "A", 2, 74, USUAL),
    "lone, two years": lambda: Scene().plot("H", "A", 2, 74, {2023: 81}),
    "lone in a drought": lambda: Scene().plot("H", "A", 2, 38, USUAL),
    "one of a pair": lambda: Scene().plot("G", "B", 3, 70, USUAL).plot("H", "A", 2, 74, USUAL),
    "alone in its area": lambda: neighbours().plot("H", "A", 2, 74, USUAL, at="S1"),
    "half burnt": lambda: burnt(neighbours(), 1),
    "nearly all burnt": lambda: burnt(neighbours(), 1.75),
    "burnt earlier": lambda: burnt(neighbours(), 1.75, 2021),
    "drought": lambda: neighbours(35).plot("H", "A", 2, 33, USUAL),
    "cyclone": lambda: neighbours(20).plot("H", "A", 2, 20, USUAL),
    "new in a drought": lambda: neighbours(35).plot("H", "A", 2, 33, {}),
    "two years in a drought": lambda: neighbours(25).plot("H", "A", 2, 25, {2023: 81}),
    "half cut": lambda: neighbours().plot("H", "A", 2, 74, USUAL, cut=1),
}


def slips(books):
    facts = Facts(books, RATES)
    review = Review(facts)
    return [*(suspect.check for suspect in review.suspects), *fire_checks(facts, review)]


@pytest.mark.parametrize("name", SCENES)
def test_sound_figures_raise_no_slip(name):
    assert [said(check.message) for check in slips(SCENES[name]().books)] == []


@pytest.mark.parametrize("name", SCENES)
def test_every_figure_ten_times_out_opens_its_own_row_and_blames_no_neighbour(name):
    books = SCENES[name]().books
    own = [row for row in books.harvests if row.holding == "H"]
    missed, blamed = [], []
    for row, field, up in product(own, ("cane", "area_harvested", "extraction"), (True, False)):
        figure = getattr(row, field)
        wrong = row._replace(**{field: figure * 10 if up else figure // 10})
        found = slips(replace(books, harvests=[wrong if h is row else h for h in books.harvests]))
        if not any(c[1:3] == ("A", "H") and c.source[:2] == ("harvests", row[:2]) for c in found):
            missed.append((row.crop_year, field, up))
        blamed += [(row.crop_year, field, up, c.holding) for c in found if c.holding != "H"]
    assert (missed, blamed) == ([], [])


@pytest.mark.parametrize("name", SCENES)
@pytest.mark.parametrize(
    ("under_cane", "to_harvest"), [(20, 2), (20, 20), (2, 0.2), (0.2, 0.2)], ids=str
)
def test_a_registered_area_ten_times_out_is_caught(name, under_cane, to_harvest):
    books = SCENES[name]().books
    wrong = {"area_under_cane": ha(under_cane), "area_to_harvest": ha(to_harvest)}
    rows = [row._replace(**wrong) if row.holding == "H" else row for row in books.registrations]
    found = slips(replace(books, registrations=rows))
    assert {check.holding for check in found if check.kind == "area"} == {"H"}


@pytest.mark.parametrize("now", [740, 7.4])
def test_a_whole_area_typed_in_the_wrong_unit_is_not_weather(now):
    scene = Scene()
    for number in "ABCD":
        scene.plot(number, number, 2, now, USUAL)
    (check,) = slips(scene.books)
    assert said(check.message).startswith("4 holdings in N1: the tonnages of 2024 are ")
    assert said(check.message).endswith("Is the decimal point in the wrong place?")


def test_a_slip_is_put_in_plain_words():
    scene = Scene().plot("G", "B", 1).plot("F", "C", 1).plot("H", "A", 2, now=800)
    (check,) = slips(scene.books)
    assert said(check.message) == (
        "Holding H has 1,600.000 t of cane from 2.0000 ha in 2024. From its usual yield and that "
        "year's weather, about 160.000 t would be expected. "
        "Is the decimal point in the wrong place?"
    )


@pytest.mark.parametrize(("lost", "kinds"), [(70, []), (700, ["fire"]), (7, ["fire"])])
def test_cane_lost_is_held_against_the_area_burnt(lost, kinds):
    scene = neighbours().plot("H", "A", 2, 74, USUAL, cut=1).fire("H", lost, area=1)
    assert [check.kind for check in slips(scene.books)] == kinds
