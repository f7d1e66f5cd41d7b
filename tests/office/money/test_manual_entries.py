from decimal import Decimal

import pytest

from sifdesk.errors import Refused
from sifdesk.office.money import statements
from sifdesk.office.money.manual_entries import make_entry, reverse_entry
from tests.office.money.scene import (
    DAY,
    GENERAL,
    approved,
    rs,
)


def test_bulk_sugar_takes_25_million_and_not_a_cent_more(office):
    make_entry(office, "opening", rs(40_000_000), DAY, "Audit", fund=GENERAL)
    make_entry(office, "to_bulk_sugar", rs(20_000_000), DAY, "Minute 1")
    with pytest.raises(Refused, match=r"At most Rs.5,000,000 is"):
        make_entry(office, "to_bulk_sugar", rs("5000000.01"), DAY, "Minute 2")
    make_entry(office, "to_bulk_sugar", rs(5_000_000), DAY, "Minute 2")
    with pytest.raises(Refused, match=r"At most Rs.1,000,000 is"):
        make_entry(
            office, "from_bulk_sugar", rs(2_000_000), DAY, "Actuary", liabilities=rs(24_000_000)
        )


def test_the_reserve_meets_only_the_loss_beyond_35_per_cent(five):
    approved(five, 2023, 2024)
    make_entry(five, "opening", rs(5_000_000), DAY, "Audit", fund="reserve-fund")
    # 847.215 t lost of 2,382.994 t, of which 35% is 834.0479 t.
    most = int(rs(10_445_368) * Decimal("13.1671") / Decimal("847.215"))
    for amount, year in ((most + 1, 2023), (1, 2024)):
        with pytest.raises(Refused, match="At most"):
            make_entry(five, "from_reserve", amount, DAY, "Minute", crop_year=year)
    make_entry(five, "from_reserve", most, DAY, "Minute", crop_year=2023)
    with pytest.raises(Refused, match="does not allow this fund"):
        make_entry(five, "expense", 1, DAY, "Rent", fund="reserve-fund")


def test_a_mistake_is_reversed_once_and_an_assessment_never(five):
    number = make_entry(approved(five), "expense", rs(900), DAY, "Rent", fund=GENERAL)
    reverse_entry(five, number, "Wrong month")
    assert [line.amount for line in statements.statement(five, "bank")] == [-90_000, 90_000]
    for entry, why in ((number, "already been reversed"), (1, "posted automatically")):
        with pytest.raises(Refused, match=why):
            reverse_entry(five, entry, "Again")
