from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.office.board import statutory_duties
from sifdesk.office.core import clock
from sifdesk.office.register.transfers import Deed, TransferRequest, transfer_land
from sifdesk.office.today.board import tasks
from sifdesk.store.tables.decisions import (
    Medium,
)
from tests.helpers import roles_that_may, staff

DAY = date(2024, 12, 20)


@pytest.fixture(autouse=True)
def on_that_day(monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: DAY)


def due(office, section):
    return [(task.subject, task.deadline) for task in tasks(office) if section in task.text]


@pytest.mark.parametrize(("day", "late"), [(2, []), (3, [("Crop year 2024", None)])])
def test_a_notary_has_a_calendar_month(five, day, late):
    # From 31 October it ends on 30 November, a Saturday.
    deed = Deed(2024, "0000304", "A notary", date(2024, 10, 31), date(2024, 12, day))
    transfer_land(five, TransferRequest("H4", deed))
    assert due(five, "s41") == late


def test_prices_stay_on_today_until_the_gazette_and_two_newspapers_carry_them(five):
    for medium, title in (
        (Medium.GAZETTE, "GN 9"),
        (Medium.NEWSPAPER, "Daily"),
        (Medium.NEWSPAPER, "DAILY"),
    ):
        statutory_duties.record_price_publication(five, 2024, medium, title, DAY)
    assert ("Crop year 2024", None) in due(five, "s47")
    statutory_duties.record_price_publication(five, 2024, Medium.NEWSPAPER, "Evening", DAY)
    assert due(five, "s47") == [("Crop year 2023", None)]
    with pytest.raises(Refused, match="No price"):
        statutory_duties.record_price_publication(five, 2010, Medium.GAZETTE, "GN 1", DAY)


def test_the_next_review_is_due_five_years_after_the_latest(five):
    assert due(five, "s48") == []
    statutory_duties.record_review(five, "An actuary", date(2020, 3, 4))
    assert due(five, "s48") == [("Board", date(2025, 3, 4))]
    statutory_duties.record_review(five, "An actuary", DAY)
    assert due(five, "s48") == []
    staff(five)
    assert roles_that_may(five, lambda o: statutory_duties.record_review(o, "A", DAY)) == {
        "supervisor"
    }
