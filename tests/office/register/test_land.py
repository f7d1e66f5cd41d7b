from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.law.records import UnitKey
from sifdesk.law.working import Source
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.assessment.source_rows import Origins
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.books.definitions import FIRES, HARVESTS, RANKINGS
from sifdesk.office.books.save import EditConflict, find_row, save_row
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.office.register import area_changes, holdings
from sifdesk.office.register.factories import transfer_factory
from sifdesk.office.register.insureds import save_insured
from sifdesk.office.register.land_moves import merge_holdings
from sifdesk.office.register.numbering import highest_holding, new_holding
from sifdesk.office.register.transfers import (
    BurntPart,
    TransferRequest,
    preview_transfer,
    transfer_land,
)
from sifdesk.sheets.write.books import export_books
from sifdesk.store.tables.books import Harvest
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.register import AreaChangeKind, DocumentKind
from tests.helpers import enter, load
from tests.register_scene import (
    ANIL,
    ESTATE,
    IQBAL,
    MARIE,
    MILL,
    PREM,
    SPRING,
    deed,
    held,
    new_insured,
)


@pytest.fixture
def approved(five):
    assess(five, 2023)
    approve(five, 2023, "Looked into")
    return five


def outcome(office, year=2024):
    assessed = assess(office, year)
    return assessed.units, sorted(stored.check[:3] for stored in assessed.open_checks)


def amounts(office, year=2024):
    return {row.account: row for row in account_results(office, assess(office, year).draft)}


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


def test_merged_holdings_keep_their_sugar_to_the_kilogram(approved):
    transfer_land(approved, TransferRequest("H3", deed(ANIL)))
    enter(approved, registrations="crop_year,holding,factory_area\n2024,H3,Belle Vue\n")
    before = outcome(approved)
    merged = merge_holdings(approved, 2024, ["H3", "H4"])
    assert (merged, held(approved, merged).area_to_harvest) == ("H7", 62_000)
    assert outcome(approved) == before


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


def test_a_factorys_new_owner_is_assessed_with_its_ranking(five):
    row = f"2023,Belle Vue,{MILL},2023-05-01"
    enter(five, factories=f"crop_year,factory_area,miller_account,registered_on\n{row}\n")
    before = amounts(five, 2023)[MILL]
    buyer = save_insured(five, new_insured("New Mill", InsuredKind.MILLER))
    transfer_factory(five, "Belle Vue", deed(buyer, 2023))
    after = amounts(five, 2023)
    assert MILL not in after
    assert after[buyer].general_premium == before.general_premium > 0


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


def test_a_survey_keeps_the_old_areas_and_a_second_clerk_is_told(five):
    seen = held(five, "H4")
    area_changes.change_area(
        five, seen, 44_000, 41_000, AreaChangeKind.SURVEY, SPRING, "Certificate 7"
    )
    with pytest.raises(EditConflict, match=r"Under cane: 4\.4000"):
        area_changes.change_area(
            five, seen, 50_000, 41_000, AreaChangeKind.CHANGE, SPRING, "Letter"
        )
    (change,) = holdings.past_of(five, "H4").area_changes
    assert (change.under_cane_before, change.under_cane) == (45_000, 44_000)
    assert held(five, "H4").registered_on == date(2024, 4, 15)


def test_a_deed_follows_the_land_and_only_a_scan_is_taken(five, tmp_path):
    file = tmp_path / "deed.exe"
    file.write_bytes(b"MZ")
    with pytest.raises(Refused, match="must be a PDF"):
        holdings.attach_document(five, "H4", DocumentKind.DEED, file)
    file.write_bytes(b"%PDF-1.4 deed")
    holdings.attach_document(five, "H4", DocumentKind.DEED, file)
    transfer_land(five, TransferRequest("H4", deed(ESTATE), 5000))
    (scan,) = holdings.past_of(five, "H4-2").documents
    assert holdings.read_scan(five, scan.digest) == (b"%PDF-1.4 deed", ".pdf")


def test_a_registration_with_a_harvest_cannot_be_withdrawn(five):
    with pytest.raises(Refused, match="has a harvest or a fire"):
        holdings.withdraw_registration(five, held(five, "H4"))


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


@pytest.mark.parametrize("imported", ["H7", "h7"])
def test_a_new_number_passes_over_one_imported_since_the_register_was_read(five, imported):
    highest = highest_holding(five)
    columns = "crop_year,holding,area_harvested,cane,extraction"
    enter(five, harvests=f"{columns}\n2015,{imported},1,70,10\n")
    with five.changing(Right.KEEP_REGISTER, "register", "") as change:
        assert [new_holding(change, highest) for _ in range(2)] == ["H8", "H9"]
