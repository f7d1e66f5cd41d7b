from datetime import date

from hypothesis import given
from hypothesis import strategies as st

from sifdesk.law.lineage import Lineage, Link, with_history_moved
from sifdesk.law.records import Books, Fire, Harvest, Registration
from sifdesk.law.sugar import crops

AREAS = st.integers(1, 3_000_000)
FIGURES = st.tuples(AREAS, st.integers(0, 10**8), st.integers(700, 1400))


def test_a_quarter_of_the_land_takes_a_quarter_of_each_harvest():
    links = [Link("A", "A-1", 2024, 30_000), Link("A", "A-2", 2024, 10_000)]
    past = [Harvest(2020, "A", 40_000, 320_000, 1000)]
    assert Lineage(links, 2024).harvests(past) == [
        (2020, "A-1", 30_000, 240_000, 1000),
        (2020, "A-2", 10_000, 80_000, 1000),
    ]
    assert Lineage(links, 2023).harvests(past) == past


@given(FIGURES, FIGURES, st.tuples(*[AREAS] * 6))
def test_no_area_cane_or_sugar_is_gained_or_lost_through_splits_and_mergers(first, second, areas):
    pairs = ("AC", "AD", "DE", "BE", "EF", "EG")
    links = [Link(*pair, 2024, area) for pair, area in zip(pairs, areas, strict=True)]
    past = [Harvest(2020, "A", *first), Harvest(2020, "B", *second)]
    now = Lineage(links, 2024).harvests(past)
    assert [row.holding for row in now] == ["C", "F", "G"]
    assert crops(now) == crops(past)


def test_a_fire_reported_under_the_old_number_is_shared_and_last_years_is_not_counted_again():
    def fire(year):
        return Fire(f"F{year}", "A", date(year, 9, 1), date(year, 9, 2), 4000, 20_000)

    before = Registration(2023, "A", "1", "Mill", 40_000, 40_000, date(2023, 5, 1))
    books = Books(2024, registrations=[before], fires=[fire(2023), fire(2024)])
    links = [Link("A", "A-1", 2024, 30_000), Link("A", "A-2", 2024, 10_000)]
    assert [
        (*one[:2], one.cane_lost) for one in with_history_moved(books, links).fires if one.cane_lost
    ] == [
        ("F2023", "A", 20_000),
        ("F2024", "A-1", 15_000),
        ("F2024", "A-2", 5_000),
    ]
