from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.law.records import UnitKey
from sifdesk.law.working import Source
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.assessment.source_rows import Origins
from sifdesk.office.books.definitions import FIRES, RANKINGS
from sifdesk.office.books.save import find_row
from sifdesk.office.core.office import Office
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.office.register.transfers import (
    BurntPart,
    TransferRequest,
    preview_transfer,
    transfer_land,
)
from sifdesk.sheets.write.books import export_books
from tests.helpers import enter, load
from tests.register_scene import (
    ANIL,
    IQBAL,
    MARIE,
    PREM,
    amounts,
    deed,
    held,
    outcome,
)


def test_a_split_leaves_the_units_and_the_checks_as_they_were(approved):
    before = outcome(approved)
    transfer_land(approved, TransferRequest("H3", deed(PREM), 1700))  # H3 burnt in 2023
    transfer_land(approved, TransferRequest("H3-1", deed(ANIL), 7001))
    assert outcome(approved) == before
    assert held(approved, "H3") is None


def test_the_sellers_fire_counts_against_the_seller_and_not_the_buyer(approved):
    before = amounts(approved)[MARIE].fire_premium
    transfer_land(approved, TransferRequest("H3", deed(PREM), 10_000))
    after = amounts(approved)
    assert abs(2 * after[MARIE].fire_premium - before) <= 5  # half the land, at the same rate
    assert after[PREM].fire_premium < after[MARIE].fire_premium


def test_an_export_gives_the_same_assessment_in_a_new_database(five, tmp_path):
    transfer_land(five, TransferRequest("H3", deed(PREM, 2023), 5000, burnt_part=BurntPart.KEPT))
    transfer_land(five, TransferRequest("H3-2", deed(ANIL, 2023), 1000))
    export_books(five, tmp_path / "out")
    with Office(str(tmp_path / "new.sifdesk"), create=True) as new:
        load(new, tmp_path / "out")
        assert amounts(new, 2023) == amounts(five, 2023)
        assert outcome(new, 2023) == outcome(five, 2023)
        assert amounts(new, 2023)[PREM].general_premium > 0


def test_the_books_as_of_an_entry_before_a_split_know_nothing_of_it(five):
    def inputs(entry):
        with five.reading() as connection:
            return read_inputs(connection, 2024, entry, rules_in_force(connection, 2024))

    entry = five.last_entry()
    before = inputs(entry)
    transfer_land(five, TransferRequest("H4", deed(PREM), 5000))
    assert inputs(entry).books == before.books
    assert inputs(five.last_entry()).fingerprint != before.fingerprint


def test_a_split_in_the_year_of_a_fire_asks_which_part_burnt(five):
    with pytest.raises(Refused, match="which part the cane burnt in F2023-001"):
        transfer_land(five, TransferRequest("H3", deed(PREM, 2023), 5000))
    transfer_land(five, TransferRequest("H3", deed(PREM, 2023), 5000, burnt_part=BurntPart.KEPT))
    assert find_row(five, FIRES, ["F2023-001"]).holding == "H3-1"
    assert amounts(five, 2023)[MARIE].fire_compensation == 21 * 390_00


def test_under_metayage_the_owner_changes_and_a_metayer_who_buys_becomes_the_planter(five):
    transfer_land(five, TransferRequest("H5", deed(PREM)))
    assert [held(five, "H5").account, held(five, "H5").owner_account] == [IQBAL, PREM]
    transfer_land(five, TransferRequest("H5", deed(IQBAL)))
    assert [held(five, "H5").account, held(five, "H5").owner_account] == [IQBAL, None]


def test_a_large_new_owner_with_no_other_land_takes_the_sellers_ranking(five):
    enter(five, registrations="crop_year,holding,area_under_cane_ha\n2023,H1,320\n")
    transfer = TransferRequest("H1", deed(PREM, 2023))
    entry, effect = five.last_entry(), preview_transfer(five, transfer)
    assert "takes the previous ranking, 12.0" in effect.lines[-3]
    assert "no longer a large planter" in effect.lines[-2]
    assert five.last_entry() == entry
    transfer_land(five, transfer, effect)
    assert find_row(five, RANKINGS, [2023, PREM, ""]).ranking == 120


def test_land_sold_before_its_renewal_is_registered_by_the_notice(five):
    transfer_land(five, TransferRequest("H4", deed(PREM, 2025)))
    assert (held(five, "H4").account, held(five, "H4", 2025).account) == (ANIL, PREM)


@pytest.mark.parametrize(
    ("transfer", "column"),
    [
        (TransferRequest("H4", deed(ANIL)), "to_account"),
        (TransferRequest("H4", deed("nobody")), "to_account"),
        (TransferRequest("H4", deed(PREM), 45_000), "part"),
        (TransferRequest("H4", deed(PREM), 5000, 5001), "part_to_harvest"),
        (TransferRequest("H4", deed(PREM, 2023)), "crop_year"),
        (TransferRequest("H4", deed(PREM, 2052)), "crop_year"),
        (TransferRequest("H4", deed(PREM)._replace(deed_on=date(2052, 1, 1))), "deed_on"),
    ],
)
def test_an_impossible_transfer_names_its_field_and_stores_nothing(approved, transfer, column):
    entry = approved.last_entry()
    with pytest.raises(Refused) as refusal:
        transfer_land(approved, transfer)
    assert (refusal.value.problems[0].column, approved.last_entry()) == (column, entry)


def test_land_cannot_change_hands_for_a_crop_year_that_ended_before_the_deed(five):
    with pytest.raises(Refused, match="ended before the deed"):
        transfer_land(five, TransferRequest("H4", deed(PREM)._replace(crop_year=2023)))


def test_the_working_of_a_split_holding_leads_to_the_former_holdings_rows(approved):
    transfer_land(approved, TransferRequest("H4", deed(PREM), 5000))
    origins = Origins(approved, assess(approved, 2024).draft)
    unit = Source("harvests", (2017,), UnitKey("North", "growing-unit", ""))
    assert origins.describe(unit) == "harvests.csv, rows 16, 17, 18"
    assert origins.describe(Source("harvests", (2017, "H4-1"))) == "harvests.csv, row 17"


@pytest.mark.parametrize(("came", "said"), [(3, "in time"), (4, "late")])
def test_the_effect_of_a_transfer_gives_the_notarys_month(five, came, said):
    notice = deed(PREM)._replace(deed_on=date(2025, 3, 3), notified_on=date(2025, 4, came))
    line = preview_transfer(five, TransferRequest("H4", notice)).lines[-1].replace("\xa0", " ")
    assert line == f"The notary's notice came {said}: it was due by 3 April 2025 (s41(1))."
