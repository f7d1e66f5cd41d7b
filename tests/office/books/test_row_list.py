from datetime import date

from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.row_list import RowList
from sifdesk.store.records import read
from sifdesk.store.tables.books import Fire, Registration
from sifdesk.store.tables.choices import Ground


def test_records_made_in_bulk_are_those_that_are_read_one_by_one(five):
    with five.reading() as connection:
        for book in BOOKS.values():
            in_bulk = RowList.read_all(connection, book.record)
            one_by_one = read(connection, book.record)
            assert list(map(vars, in_bulk)) == list(map(vars, one_by_one))
        first = RowList.read_all(connection, Registration)[0]
    assert type(first.registered_on) is date


def test_a_journal_row_is_read_by_name_and_a_column_added_since_is_empty():
    names = ["reference", "refused_under", "holding", "posted_on", "fire_date", "area_burnt"]
    row = ("F1", "c", "H1", "2024-09-04", "2024-09-01", 5_000)
    (fire,) = RowList.from_journal(Fire, names, [row])
    assert fire == Fire(
        reference="F1",
        holding="H1",
        fire_date=date(2024, 9, 1),
        posted_on=date(2024, 9, 4),
        area_burnt=5_000,
        refused_under=Ground.MILLABLE_IN_AREA,
    )
    assert fire.refused_under is Ground.MILLABLE_IN_AREA
