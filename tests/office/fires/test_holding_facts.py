from datetime import date

from sifdesk.law.fire_estimate import suggested_cane_lost
from sifdesk.office.fires.cases import case_of
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from sifdesk.store import tables
from tests.office.fires.fieldwork import reported
from tests.register_scene import PREM, deed, held
from tests.sync.field import column, join, withdraw


def suggestion(office, reference):
    return suggested_cane_lost(5000, case_of(office, reference).land.harvests).value


def test_a_part_of_a_split_holding_is_suggested_the_wholes_yield(five):
    whole = suggestion(five, reported(five, fire_date=date(2024, 9, 1)))
    withdraw(five, tables.registrations, [2023, "H4"])  # so that only its harvests are left
    transfer_land(five, TransferRequest("H4", deed(PREM), 15_000, burnt_part="kept"))
    reference = reported(five, holding="H4-2")
    assert suggestion(five, reference) == whole
    assert "H4" not in column(five, tables.registrations, "holding")
    with join(five, "north", [held(five, "H4-2").factory_area]) as laptop:
        assert suggestion(laptop, reference) == whole
