from hypothesis import given
from hypothesis import strategies as st

from sifdesk.law.fire_estimate import suggested_cane_lost
from sifdesk.law.fire_transport import transport_allowance
from sifdesk.law.records import Harvest


def test_the_suggestion_weighs_each_year_by_its_area():
    history = [Harvest(2022, "H", 10_000, 60_000, 1000), Harvest(2023, "H", 20_000, 160_000, 1000)]
    assert suggested_cane_lost(5_000, history).value == 36_667  # 0.5 × 220 ÷ 3


def test_without_a_harvest_nothing_is_suggested():
    assert suggested_cane_lost(5_000, [Harvest(2023, "H", 0, 0, 0)]) is None


@given(st.lists(st.tuples(st.integers(1, 10**6), st.integers(0, 10**7)), min_size=1, max_size=8))
def test_burning_all_that_was_ever_harvested_loses_all_its_cane(crops):
    history = [Harvest(2015 + at, "H", *crop, 1000) for at, crop in enumerate(crops)]
    area, cane = map(sum, zip(*crops, strict=True))
    assert suggested_cane_lost(area, history).value == cane


def test_half_a_cent_of_allowance_rounds_up():
    assert transport_allowance(12_345, 8_500).value == 104_933  # Rs 1,049.325
