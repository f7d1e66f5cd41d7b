"""Scenarios, against the five holdings' expected results."""

import pytest

from sifdesk.errors import Refused
from sifdesk.law.what_if import Scenario
from sifdesk.office.assessment.assess import assess
from sifdesk.office.board.what_if import what_if
from tests.helpers import enter


def growing_unit(compared):
    row = next(row for row in compared.areas if row.insured_class == "growing-unit")
    return row.premium // 100, row.compensation // 100


def test_a_scenario_that_changes_nothing_is_the_real_year_whatever_was_typed_since(assessed):
    enter(assessed, prices="crop_year,class,price_rs\n2023,large,1")
    before = assessed.last_entry()
    compared = what_if(assessed, 2023, Scenario())
    assert (compared.accounts, compared.cost) == ([], compared.real_cost)
    assert assessed.last_entry() == before


def test_another_price_moves_only_its_own_class(assessed):
    compared = what_if(assessed, 2023, Scenario({"miller": 3_800_000}))

    ((account, gain),) = [(row.account, row.gain) for row in compared.accounts]
    assert (account, compared.cost - compared.real_cost) == ("0000100", gain)
    assert abs(gain - (2_084_210 - 407_141) * 100) <= 200  # twice the price, twice the net


def test_a_stricter_test_takes_the_declaration_from_the_area_that_now_fails_it(assessed):
    # The large planter accrued 65.2% of its insurable sugar, and the growing unit 56.1%.
    compared = what_if(assessed, 2023, Scenario(threshold=6_000))
    assert [(row.account, row.gain) for row in compared.accounts] == [("0000200", -819_838_600)]


def test_a_halved_harvest_is_taken_as_declared(assessed):
    # 78% of 26.18 t is 20.420 t, so 20.641 t are short: × 23,000 × 47.29% at ranking 6.2.
    assert growing_unit(what_if(assessed, 2024, Scenario(harvest_scale=5_000))) == (40_420, 224_506)


def test_the_second_schedule_can_be_scaled_or_changed_at_one_ranking(assessed):
    # 41.061 t × 23,000 × 2.14%, and × 1%.
    assert growing_unit(what_if(assessed, 2024, Scenario(premium_scale=5_000)))[0] == 20_210
    one = Scenario(cells={("premium_pct", 62): 100})
    assert growing_unit(what_if(assessed, 2024, one))[0] == 9_444


def test_a_scenario_never_guesses_a_lost_value_percentage(assessed):
    enter(assessed, rankings="crop_year,enlarged_area,ranking\n2024,North,15")
    assess(assessed, 2024)
    with pytest.raises(Refused, match=r"Value percentage for ranking 15\.0"):
        what_if(assessed, 2024, Scenario(harvest_scale=5_000))
