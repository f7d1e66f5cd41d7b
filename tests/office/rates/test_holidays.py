"""The holidays book decides a last day, and neither a library nor a new rate disturbs a year."""

from dataclasses import replace
from datetime import date

import pytest

from sifdesk.law.messages import message
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.deadlines import last_day_to_declare
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.crop_year.status import year_status
from sifdesk.office.rates import holidays, in_force
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.sheets.write.books import export_books
from tests.helpers import act_as, enter, load, run_sql, staff
from tests.register_scene import MARIE, amounts

GANESH = date(2023, 9, 20)  # a Wednesday
PAID = 21 * 390_00


@pytest.fixture
def five(five):
    """Marie's fire has Ganesh Chaturthi as its tenth day, and she posted notice the day after."""
    enter(five, fires="reference,fire_date,posted_on\nF2023-001,2023-09-10,2023-09-21\n")
    return five


def enter_holiday(office, day, observed):
    enter(office, holidays=f"date,name,observed\n{day},A holiday,{observed}\n")


def update_the_library(monkeypatch):
    monkeypatch.setattr(holidays, "_from_library", lambda year: {date(year, 5, 31): "New"})


def test_proposed_holidays_count_with_an_empty_book_and_assessing_enters_them(five):
    assert run_sql(five, "select * from holidays") == []
    assert amounts(five, 2023)[MARIE].fire_compensation == PAID
    assert run_sql(five, "select observed from holidays where day = '2023-09-20'") == [("yes",)]
    assert verify(five).faults == []


def test_the_board_takes_a_holiday_away_and_adds_one(five):
    enter_holiday(five, GANESH, "no")
    assert amounts(five, 2023)[MARIE].fire_compensation == 0
    enter_holiday(five, GANESH, "yes")
    assert year_status(five, 2023).changed
    assert amounts(five, 2023)[MARIE].fire_compensation == PAID
    assert last_day_to_declare(five, 2023) == date(2025, 2, 28)  # a Friday
    enter_holiday(five, "2025-02-28", "yes")
    assert last_day_to_declare(five, 2023) == date(2025, 3, 3)


def test_a_newer_library_changes_no_draft_and_no_approved_year(five, monkeypatch):
    assess(five, 2023)
    approve(five, 2023, "Seen")
    draft = assess(five, 2024).draft
    update_the_library(monkeypatch)
    assert [year_status(five, year).changed for year in (2023, 2024)] == [False, False]
    assert assess(five, 2024).draft == draft
    assert approve(five, 2024, "Seen").draft.approved


def test_only_a_holiday_that_moves_one_of_its_last_days_changes_an_approved_year(five):
    assess(five, 2023)
    approve(five, 2023, "Seen")
    enter_holiday(five, "2023-07-12", "yes")
    assert not year_status(five, 2023).changed
    enter_holiday(five, GANESH, "no")
    assert year_status(five, 2023).changed
    assess(five, 2023)
    assert approve(five, 2023, "Seen").draft.version == 2
    assert amounts(five, 2023)[MARIE].fire_compensation == 0


def test_a_rate_that_a_later_release_ships_changes_nothing_until_the_board_sets_it(
    five, monkeypatch
):
    assess(five, 2023)
    approve(five, 2023, "Seen")
    assess(five, 2024)
    new = replace(shipped_rates()["late_fee"], name="new_fee", label=message("Fee"))
    monkeypatch.setattr(in_force, "_shipped_in", in_force._shipped_in.__wrapped__)
    monkeypatch.setitem(shipped_rates(), "new_fee", new)
    assert [year_status(five, year).changed for year in (2023, 2024)] == [False, False]
    assert approve(five, 2024, "Seen").draft.approved
    enter(five, rates="rate,from_crop_year,value,source\nnew_fee,2024,5,GN 1\n")
    assert [year_status(five, year).changed for year in (2023, 2024)] == [False, True]


def test_a_clerk_may_import_an_export_again_but_not_change_its_holidays(five, tmp_path):
    assess(five, 2023)
    staff(five)
    export_books(act_as(five, "clerk"), tmp_path / "out")
    assert not load(five, tmp_path / "out").changes_anything
    (tmp_path / "out" / "holidays.csv").write_text(f"date,name,observed\n{GANESH},Ganesh,no\n")
    entry = five.last_entry()
    with pytest.raises(NotPermitted, match="can change the holidays"):
        load(five, tmp_path / "out")
    assert five.last_entry() == entry
