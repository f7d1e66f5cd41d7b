"""An absurd value is queried as it is typed, and is stored only on the user's word."""

from dataclasses import replace
from datetime import date

import pytest

from sifdesk.law.working import Source
from sifdesk.office.books.definitions import BOOKS, REGISTRATIONS
from sifdesk.office.books.save import find_row, save_row
from sifdesk.office.core.unusual import Unusual, asking
from sifdesk.office.money.collections import take_receipt
from sifdesk.ui.kit.book_rows import open_source
from tests.ui.driving import ENTER, Keyboard, click, dialog, fill, settle


def test_a_huge_holding_is_stored_only_once_it_is_confirmed(five, open_window):
    window, key = open_window(five), (2024, "H3")
    open_source(window.context, Source("registrations", key))
    settle(window)
    fill(window, area_under_cane="1250")
    click(window, "Save")
    assert "1,250.0000\xa0ha under cane, but holding H3 has had 2.0000" in dialog(window).text()
    Keyboard(window).press(ENTER)
    assert "You typed" in dialog(window).form.faults["area_under_cane"].text()
    assert find_row(five, REGISTRATIONS, key).area_under_cane == 20_000
    click(window, "Save")
    click(window, "Yes, it is right")
    assert dialog(window) is None
    assert find_row(five, REGISTRATIONS, key).area_under_cane == 12_500_000


def test_any_form_queries_a_date_in_another_century(five, open_window):
    window = open_window(five)
    open_source(window.context, Source("registrations", (2024, "H3")))
    settle(window)
    fill(window, registered_on="31/05/1926")
    click(window, "Save")
    assert "May\xa01926 is" in dialog(window).text()
    click(window, "Correct it")
    fill(window, registered_on="30/05/2024")
    click(window, "Save")
    assert find_row(five, REGISTRATIONS, (2024, "H3")).registered_on == date(2024, 5, 30)


@pytest.mark.parametrize(
    ("book", "key", "field", "absurd", "ordinary"),
    [
        ("harvests", (2024, "H3"), "cane", 1_360_000, 150_000),
        ("harvests", (2024, "H3"), "area_harvested", 200_000, 19_000),
        ("harvests", (2024, "H3"), "extraction", 100, 1_100),
        ("fires", ("F2023-001",), "area_burnt", 50_000, 4_000),
        ("fires", ("F2023-001",), "cane_lost", 210_000, 30_000),
        ("prices", (2024, "large"), "price", 200_000, 2_100_000),
        ("factory_returns", (2024, "North"), "sugar_to_miller", 5_000, 500_000),
    ],
)
def test_a_typed_row_is_queried_by_its_field(five, book, key, field, absurd, ordinary):
    seen = find_row(five, BOOKS[book], key)
    with asking():
        with pytest.raises(Unusual) as queried:
            save_row(five, BOOKS[book], replace(seen, **{field: absurd}), seen)
        assert queried.value.problems[0].column == field
        save_row(five, BOOKS[book], replace(seen, **{field: ordinary}), seen, "Read again")


def test_a_payment_far_above_the_debt_is_queried(five):
    with asking(), pytest.raises(Unusual, match="this insured owes"):
        take_receipt(five, "0000301", 5_000_000, date(2024, 9, 2))


def test_an_absurd_price_is_set_beside_the_price_of_its_own_class(five):
    seen = find_row(five, BOOKS["prices"], (2023, "growing-unit"))
    with asking(), pytest.raises(Unusual, match=r"last price on record is Rs.21,000\."):
        save_row(five, BOOKS["prices"], replace(seen, price=210_000_00), seen)
