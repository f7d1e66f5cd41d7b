import pytest

from sifdesk.errors import Refused
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.save import save_row
from sifdesk.office.register.land_moves import merge_holdings
from sifdesk.office.register.transfers import (
    TransferRequest,
    transfer_land,
)
from sifdesk.store.tables.books import Harvest
from tests.helpers import enter
from tests.register_scene import (
    ANIL,
    PREM,
    deed,
    held,
    outcome,
)


def test_merged_holdings_keep_their_sugar_to_the_kilogram(approved):
    transfer_land(approved, TransferRequest("H3", deed(ANIL)))
    enter(approved, registrations="crop_year,holding,factory_area\n2024,H3,Belle Vue\n")
    before = outcome(approved)
    merged = merge_holdings(approved, 2024, ["H3", "H4"])
    assert (merged, held(approved, merged).area_to_harvest) == ("H7", 62_000)
    assert outcome(approved) == before


def test_a_typed_harvest_is_refused_on_land_that_has_one_or_for_a_year_to_come(five):
    def type_harvest(year):
        harvest = Harvest(
            crop_year=year, holding="H4-1-2", area_harvested=1000, cane=8000, extraction=1000
        )
        save_row(five, HARVESTS, harvest)

    transfer_land(five, TransferRequest("H4", deed(PREM), 5000))
    transfer_land(five, TransferRequest("H4-1", deed(PREM), 1000))
    with pytest.raises(Refused, match="Holding H4 has a harvest for 2024"):
        type_harvest(2024)
    with pytest.raises(Refused, match="has not started"):
        type_harvest(2042)


def test_an_import_cannot_count_split_land_twice_or_send_it_round_a_circle(five):
    transfer_land(five, TransferRequest("H4", deed(PREM), 5000))
    heads = "crop_year,holding,account,factory_area,area_under_cane_ha,area_to_harvest_ha"
    with pytest.raises(Refused, match="row 2, column holding: Holding H4 was split"):
        enter(five, registrations=f"{heads},registered_on\n2025,H4,302,Belle Vue,4,4,2025-04-01\n")
    links = "former_holding,holding,from_crop_year,area_ha\n"
    with pytest.raises(Refused, match="H1 is still registered"):
        enter(five, lineage=links + "H1,H9,2024,1\n")
    with pytest.raises(Refused, match="circle"):
        enter(five, lineage=links + "H4-1,H4,2025,1\n")
    harvest = "crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n2024,H4-2,0.5,40,10\n"
    assert "the two would be added up" in enter(five, harvests=harvest).notices[0]
