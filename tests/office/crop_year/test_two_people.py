from dataclasses import replace
from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.language import current
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.live_checks import live_checks
from sifdesk.office.books.definitions import FINDINGS, HARVESTS, PRICES
from sifdesk.office.books.save import find_row, save_row, withdraw_row
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.core.validation import BadRows
from sifdesk.office.crop_year import approve as approving
from sifdesk.office.crop_year.approve import accept_checks, approve
from sifdesk.office.crop_year.status import year_status
from sifdesk.office.crop_year.two_people import (
    bar_own_checks,
    changes_to_confirm,
    confirm_changes,
    own_checks_are_barred,
)
from sifdesk.office.imports.undo import undo_import
from sifdesk.office.users.accounts import add_user
from tests.formats.test_release_845cf5d import unpacked
from tests.helpers import PASSWORD, act_as, enter, staff
from tests.office.fires.fieldwork import confirm
from tests.sync.field import FIRE, correct, hand_in, join

PRICE = "crop_year,class,price_rs\n2023,large,{}\n"
NEW_FINDING = "crop_year,account,enlarged_area,gaps_pct\n2023,0000301,North,5\n"
DECLARATION = "crop_year,enlarged_area,class,causes,declared_on,court_order,court_order_on\n"
CHANGES = {
    "prices": PRICE.format(25_000),
    "rankings": "crop_year,account,enlarged_area,ranking\n2023,0000200,,13.0\n",
    "declarations": DECLARATION + "2023,North,large,drought,2024-02-12,SCR 1,2024-03-01\n",
    "findings": "crop_year,account,enlarged_area,gaps_pct\n2023,0000302,North,0\n",
    "fires": "reference,posted_on\nF2023-002,2023-10-03\n",
    "rates": "rate,from_crop_year,value,source\nlate_fee,2020,500,Minute 3\n",
}


@pytest.fixture
def staffed(five):
    staff(five)
    add_user(five, "second", "The second supervisor", PASSWORD, ["supervisor"])
    return five


def waiting(office, year=2023):
    """The texts of the checks that block every approver."""
    with office.reading() as connection:
        found = [one.check for one in live_checks(connection, year)]
    texts = (current().say(check.message) for check in found if check.weight != "note")
    return [" ".join(text.split()) for text in texts]


def confirm_all(office, login, year=2023):
    entries = {one.act.entry for one in changes_to_confirm(act_as(office, login), year)}
    confirm_changes(office, year, entries)


def approved_by(office, login, reason=None):
    assess(act_as(office, "clerk"), 2023)
    return approve(act_as(office, login), 2023, reason)


@pytest.mark.parametrize("book", CHANGES)
def test_a_change_waits_for_somebody_else(staffed, book):
    enter(act_as(staffed, "supervisor"), **{book: CHANGES[book]})
    (text,) = waiting(staffed)
    assert "The supervisor" in text
    assert f"by importing {book}.csv" in text
    with pytest.raises(NotPermitted, match="somebody else"):
        confirm_all(staffed, "supervisor")
    confirm_all(staffed, "second")
    assert waiting(staffed) == []


def test_without_users_nothing_waits(five):
    enter(five, prices=PRICE.format(25_000))
    assert waiting(five) == []


def test_a_supervisor_cannot_change_a_price_and_approve_it(staffed):
    seen = find_row(staffed, PRICES, (2023, "large"))
    save_row(act_as(staffed, "supervisor"), PRICES, replace(seen, price=2_100_000), seen)
    with pytest.raises(Refused, match=r"from Rs.20,000 to Rs.21,000"):
        approved_by(staffed, "supervisor")
    with pytest.raises(NotPermitted, match="your own entries"):
        approved_by(staffed, "supervisor", "It is right")
    confirm_all(staffed, "clerk")
    assert approve(act_as(staffed, "supervisor"), 2023).draft.approved


def test_a_clerks_change_needs_a_supervisor(staffed):
    add_user(staffed, "other", "The other clerk", PASSWORD, ["clerk"])
    enter(act_as(staffed, "clerk"), prices=PRICE.format(21_000))
    for login in ("other", "auditor"):
        with pytest.raises(NotPermitted):
            confirm_all(staffed, login)
    (check,) = approved_by(staffed, "supervisor", "Minute 12").checks
    assert (check.check.kind, check.reason) == ("second-person", "Minute 12")


def test_a_first_entry_stops_only_its_author_approving(staffed):
    enter(act_as(staffed, "supervisor"), findings=NEW_FINDING)
    with pytest.raises(Refused, match="cannot approve the year until a second person"):
        approved_by(staffed, "supervisor")
    assert len(year_status(staffed, 2023).year.open_checks) == 1
    assert approved_by(staffed, "second").checks == []


def test_a_clerks_first_entry_needs_nobody_but_a_court_order_does(staffed):
    enter(act_as(staffed, "clerk"), findings=NEW_FINDING)
    assert changes_to_confirm(staffed, 2023) == []
    order = "2024,North,large,drought,2025-02-12,SCR 1,2025-03-01\n"
    enter(staffed, declarations=DECLARATION + order)
    (text,) = waiting(staffed, 2024)
    assert "Court order SCR 1" in text


def test_a_whole_import_is_one_check_and_one_act_for_all_its_years(staffed):
    prices = PRICE.format(21_000) + "2024,large,30000\n"
    enter(act_as(staffed, "clerk"), prices=prices, findings=CHANGES["findings"])
    (text,) = waiting(staffed)
    assert "and 1 more row" in text
    assert len(changes_to_confirm(staffed, 2023)) == 3
    confirm_all(staffed, "supervisor")
    assert waiting(staffed, 2023) == waiting(staffed, 2024) == []


def test_an_undo_and_a_withdrawal_are_changes_too(staffed):
    enter(act_as(staffed, "clerk"), prices=PRICE.format(21_000))
    number = staffed.last_entry()
    confirm_all(staffed, "supervisor")
    undo_import(act_as(staffed, "clerk"), number)
    withdraw_row(staffed, FINDINGS, find_row(staffed, FINDINGS, (2023, "0000302", "North")))
    undone, withdrawn = waiting(staffed)
    assert "from Rs 21,000 to Rs 20,000" in undone
    assert f"by undoing import {number}" in undone
    assert "withdrawn: Gaps 10%, Weeds 5%" in withdrawn


def test_a_change_is_measured_from_the_figure_that_was_last_agreed(staffed):
    withdraw_row(act_as(staffed, "clerk"), PRICES, find_row(staffed, PRICES, (2023, "large")))
    for price in (25_000, 25_001):
        enter(staffed, prices=PRICE.format(price))
    (text,) = waiting(staffed)
    assert "from Rs 20,000 to Rs 25,001" in text
    enter(staffed, prices=PRICE.format(20_000))
    assert waiting(staffed) == []


def test_entering_a_row_again_after_a_confirmed_withdrawal_is_a_change(staffed):
    withdraw_row(act_as(staffed, "clerk"), PRICES, find_row(staffed, PRICES, (2023, "large")))
    confirm_all(staffed, "supervisor")
    enter(act_as(staffed, "clerk"), prices=PRICE.format(25_000))
    assert len(waiting(staffed)) == 1


def test_a_confirmation_covers_only_what_was_there_to_see(staffed):
    enter(act_as(staffed, "clerk"), prices=PRICE.format(25_000), findings=CHANGES["findings"])
    enter(staffed, prices=PRICE.format(20_000))
    confirm_all(staffed, "supervisor")
    enter(act_as(staffed, "clerk"), prices=PRICE.format(25_000))
    assert len(waiting(staffed)) == 1


def test_another_persons_edit_of_the_row_does_not_hide_the_first(staffed):
    enter(act_as(staffed, "supervisor"), findings=CHANGES["findings"])
    enter(
        act_as(staffed, "clerk"),
        findings="crop_year,account,enlarged_area,weeds_pct\n2023,0000302,North,6\n",
    )
    may = [
        (one.names, one.may_confirm)
        for one in changes_to_confirm(act_as(staffed, "supervisor"), 2023)
    ]
    assert may == [("The supervisor", False), ("The clerk", True)]


def test_a_lifted_refusal_waits_in_the_years_of_the_discount_until_the_fire_is_decided(staffed):
    enter(act_as(staffed, "supervisor"), fires=f"reference,refused_under\n{FIRE},a\n")
    confirm_all(staffed, "second")
    enter(act_as(staffed, "clerk"), fires=f"reference,refused_under\n{FIRE},\n")
    assert [year for year in range(2022, 2027) if waiting(staffed, year)] == [2023, 2024, 2025]
    confirm_all(staffed, "supervisor", 2024)
    assert waiting(staffed) == []


def test_a_laptops_edit_is_one_check_and_deciding_the_fire_settles_it(staffed):
    with join(staffed, "north") as laptop:
        correct(act_as(laptop, "inspector"), cane_lost_t="25")
        hand_in(laptop, staffed)
    assert len(waiting(staffed)) == 1
    confirm(act_as(staffed, "supervisor"), FIRE, reason="Weighed again")
    assert changes_to_confirm(staffed, 2023) == []


def test_a_correction_asks_only_about_what_changed_since_the_approval(staffed):
    enter(act_as(staffed, "supervisor"), findings=NEW_FINDING)
    approved_by(staffed, "second")
    enter(act_as(staffed, "clerk"), prices=PRICE.format(21_000))
    (line,) = changes_to_confirm(staffed, 2023)
    assert line.change.book is PRICES


def test_nobody_accepts_a_check_on_their_own_harvest_unless_the_office_allows_it(staffed):
    enter(act_as(staffed, "supervisor"), harvests="crop_year,holding,cane_t\n2018,H4,21\n")
    enter(act_as(staffed, "clerk"), harvests="crop_year,holding,extraction_pct\n2018,H4,10.1\n")
    marks = [one.mark for one in assess(staffed, 2023).open_checks]
    with pytest.raises(NotPermitted, match="your own entries"):
        accept_checks(act_as(staffed, "supervisor"), 2023, marks, "Flooded")
    bar_own_checks(act_as(staffed, "administrator"), barred=False)
    assert approve(act_as(staffed, "supervisor"), 2023, "Flooded").draft.approved


@pytest.mark.file_only
def test_the_setting_is_on_for_a_new_office_and_off_for_one_of_the_first_release(office, tmp_path):
    with office.reading() as connection:
        assert own_checks_are_barred(connection)
    with (
        Office(str(unpacked(tmp_path, "office.sifdesk"))) as old,
        old.database.reading() as connection,
    ):
        assert not own_checks_are_barred(connection)


def test_a_return_is_not_edited_or_withdrawn_without_a_reason(five):
    seen, before = find_row(five, HARVESTS, (2023, "H3")), five.last_entry()
    with pytest.raises(BadRows, match="Say why"):
        save_row(five, HARVESTS, replace(seen, cane=64_000), seen, " ")
    with pytest.raises(BadRows, match="Say why"):
        withdraw_row(five, HARVESTS, seen)
    assert five.last_entry() == before


def test_a_crop_year_is_not_approved_before_1_june(five, monkeypatch):
    assess(five, 2023)
    monkeypatch.setattr(approving, "today", lambda: date(2023, 5, 31))
    with pytest.raises(Refused, match=r"does not begin until 1.June.2023"):
        approve(five, 2023, "Any reason")
    monkeypatch.setattr(approving, "today", lambda: date(2023, 6, 1))
    assert approve(five, 2023).draft.approved


@pytest.mark.parametrize(
    ("book", "rupees"),
    [
        ("prices", (1_579_585 + 10_247_983) // 5),  # the estate's amounts at Rs 25,000, not 20,000
        ("declarations", 8_198_386),
        ("fires", 8 * 500),  # Rs 390 a tonne to the planter, and Rs 110 to the miller
    ],
)
def test_a_waiting_change_has_the_rupees_that_rest_on_it(staffed, book, rupees):
    enter(act_as(staffed, "supervisor"), **{book: CHANGES[book]})
    checks = assess(act_as(staffed, "clerk"), 2023).open_checks
    assert [one.check.stake for one in checks if one.check.kind == "second-person"] == [
        rupees * 100
    ]
