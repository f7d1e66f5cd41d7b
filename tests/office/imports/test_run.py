import pytest

from sifdesk.errors import Cancelled, Refused
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.save import EditConflict, find_row, save_row, withdraw_row
from sifdesk.office.core.validation import BadRows
from sifdesk.office.imports.run import import_books, preview_import
from sifdesk.sheets.read.books import read_books
from sifdesk.store.tables.books import Price
from sifdesk.store.tables.choices import InsuredClass
from tests.helpers import FIVE_HOLDINGS, enter, load
from tests.office.books.contents import book_contents

PRICES, HARVESTS = BOOKS["prices"], BOOKS["harvests"]


def state(office):
    return office.last_entry(), book_contents(office)


def test_a_bad_import_stores_nothing_and_lists_every_error(five):
    before = state(five)
    with pytest.raises(BadRows) as refusal:
        enter(
            five,
            prices="crop_year,class,price_rs\n2025,large,20000\n2025,huge,1\n2025,miller,20.50\n",
            harvests="crop_year,holding,cane_t,extraction_pct\n2023,H1,x,101\n2025,H1,5,10\n",
            findings="crop_year,account,enlarged_area\n2023,999,West\n",
        )
    assert {problem[:4] for problem in refusal.value.problems} == {
        ("findings.csv", 2, "account", "999"),
        ("findings.csv", 2, "enlarged_area", "West"),
        ("harvests.csv", 2, "cane_t", "x"),
        ("harvests.csv", 2, "extraction_pct", "101"),
        ("harvests.csv", 3, "area_harvested_ha", None),
        ("prices.csv", 3, "class", "huge"),
        ("prices.csv", 4, "price_rs", "20.50"),
    }
    assert state(five) == before


@pytest.mark.parametrize(
    ("book", "text", "column"),
    [
        ("registrations", "crop_year,holding,area_to_harvest_ha\n2023,H3,3", "area_to_harvest_ha"),
        ("registrations", "crop_year,holding,owner_share_pct\n2023,H3,20", "owner_account"),
        ("registrations", "crop_year,holding,owner_share_pct\n2023,H5,100", "owner_share_pct"),
        ("registrations", "crop_year,holding,owner_account\n2023,H5,0000303", "owner_account"),
        ("rankings", "crop_year,account,enlarged_area,ranking\n2024,0000200,North,9", "account"),
        ("rankings", "crop_year,account,ranking\n2024,0000200,15.1", "ranking"),
        ("fires", "reference,posted_on\nF2023-001,2023-09-03", "posted_on"),
        (
            "factory_returns",
            "crop_year,enlarged_area,miller_account\n2023,North,0000301",
            "miller_account",
        ),
        ("rates", "rate,from_crop_year,value,source\nlate_fees,2020,1,Gazette", "rate"),
        ("rates", "rate,from_crop_year,value,source\nlate_fee,2020,1,", "source"),
        ("rates", "rate,from_crop_year,value,source\nevent_threshold,2020,800,Gazette", "value"),
    ],
)
def test_a_row_that_cannot_be_true_is_refused(five, book, text, column):
    with pytest.raises(BadRows) as refusal:
        enter(five, **{book: text})
    assert [(problem.row, problem.column) for problem in refusal.value.problems] == [(2, column)]


def test_the_same_files_again_change_nothing(five):
    before = state(five)
    assert not load(five, FIVE_HOLDINGS / "books").changes_anything
    assert state(five) == before


def test_a_file_with_some_columns_changes_only_those(five):
    enter(five, harvests="crop_year,holding,cane_t\n2023,H4,180\n")
    row = find_row(five, HARVESTS, (2023, "H4"))
    assert (row.area_harvested, row.cane, row.extraction) == (42_000, 180_000, 1000)


def test_a_preview_counts_the_rows_and_stores_nothing(office):
    before = state(office)
    plan = preview_import(office, read_books([FIVE_HOLDINGS / "books"]))
    assert [len(book.new) for book in plan.books if book.book is HARVESTS] == [56]
    assert state(office) == before


def test_an_import_cancelled_at_its_last_book_stores_nothing(office):
    def cancel(what, done, total):
        if what == "Storing Findings":
            raise Cancelled

    before = state(office)
    with pytest.raises(Cancelled):
        import_books(office, read_books([FIVE_HOLDINGS / "books"]), cancel)
    assert state(office) == before


def test_the_second_clerk_to_save_a_row_sees_what_the_first_changed(five):
    def typed(rupees):
        return Price(crop_year=2023, insured_class=InsuredClass.LARGE, price=rupees * 100)

    seen = find_row(five, PRICES, (2023, "large"))
    save_row(five, PRICES, typed(20_100), seen)
    with pytest.raises(EditConflict, match="20,100") as overtaken:
        save_row(five, PRICES, typed(20_200), seen)
    with pytest.raises(EditConflict):
        withdraw_row(five, PRICES, seen)
    with pytest.raises(Refused, match="row already exists"):
        save_row(five, PRICES, typed(20_300))
    save_row(five, PRICES, typed(20_200), overtaken.value.now)
    assert find_row(five, PRICES, (2023, "large")).price == 2_020_000
