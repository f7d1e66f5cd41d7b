from sifdesk.office.books.definitions import REGISTRATIONS
from sifdesk.office.core.paging import ByKey, book_listing


def test_a_list_by_key_reads_only_the_page_that_is_looked_at_and_only_once():
    asked = []

    def read(keys):
        asked.append(keys[0])
        return [{"n": key} for key in keys]

    rows = ByKey(range(450), read)
    assert (len(rows), asked) == (450, [])
    assert (rows[201], rows[399], asked) == ({"n": 201}, {"n": 399}, [200])
    assert rows[398:402] == [{"n": n} for n in (398, 399, 400, 401)]
    assert list(rows) == [{"n": n} for n in range(450)]
    assert asked == [200, 400, 0]


def test_a_listing_counts_the_rows_that_it_gives_searched_or_not(five):
    whole = book_listing(five, REGISTRATIONS, 2023)
    searched = whole.searched("0000301")
    assert 0 < searched.count() == len(searched.page(0, None)) < whole.count()
    assert whole.count() == len(whole.page(0, None))
