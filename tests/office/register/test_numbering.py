import pytest

from sifdesk.office.core.rights import Right
from sifdesk.office.register import holdings
from sifdesk.office.register.numbering import highest_holding, new_holding
from sifdesk.office.register.renewals import register, renewal
from tests.helpers import enter
from tests.register_scene import (
    PREM,
    SPRING,
)

LAND = {"factory_area": "Belle Vue", "area_under_cane": 9000, "area_to_harvest": 9000}


def test_a_withdrawn_holdings_number_is_not_given_again(five):
    land = renewal(five, PREM).new_holding(**LAND)
    (first,) = register(five, renewal(five, PREM), [land], SPRING).registered
    holdings.withdraw_registration(five, first)
    (second,) = register(five, renewal(five, PREM), [land], SPRING).registered
    assert (first.holding, second.holding) == ("H7", "H8")  # H6 has old harvests


@pytest.mark.parametrize("imported", ["H7", "h7"])
def test_a_new_number_passes_over_one_imported_since_the_register_was_read(five, imported):
    highest = highest_holding(five)
    columns = "crop_year,holding,area_harvested,cane,extraction"
    enter(five, harvests=f"{columns}\n2015,{imported},1,70,10\n")
    with five.changing(Right.KEEP_REGISTER, "register", "") as change:
        assert [new_holding(change, highest) for _ in range(2)] == ["H8", "H9"]
