"""Marie registers her 2 ha late for 2025: Rs 100, and Rs 10 a hectare."""

from dataclasses import replace
from datetime import date

import pytest

from sifdesk.office.assessment.assess import assess
from sifdesk.office.books.definitions import REGISTRATIONS
from sifdesk.office.books.save import save_row
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.money.ledger import fund_positions
from sifdesk.office.money.measures import fund_changes_on_approval
from sifdesk.office.register.holdings import correct_holding, withdraw_registration
from sifdesk.office.register.renewals import register, renewal
from tests.office.money.scene import GENERAL, approved, balances, under
from tests.register_scene import ANIL, MARIE, SPRING, held, on, renew

LATE = date(2025, 6, 10)


@pytest.fixture(autouse=True)
def _in_june(monkeypatch):
    on(monkeypatch, LATE)


def add_land(office, account, year, square_metres):
    found = renewal(office, account, year)
    area = {"area_under_cane": square_metres, "area_to_harvest": square_metres}
    land = found.new_holding(factory_area="Belle Vue", **area)
    return register(office, found, [land], LATE).registered[-1]


def test_the_fee_is_charged_on_registering_so_that_paying_it_leaves_nothing(five):
    renew(five, ANIL, SPRING)
    renew(five, MARIE, LATE)
    assert balances(five) == {MARIE: 120_00}
    take_receipt(five, MARIE, 120_00, LATE)
    assert balances(five) == under(five, "late_fee", 2025) == {}


def test_more_late_land_adds_only_its_surcharge_and_a_correction_takes_the_fee_back(five):
    renew(five, MARIE, LATE)
    more = add_land(five, MARIE, 2025, 5_000)
    assert balances(five) == {MARIE: 130_00}
    withdraw_registration(five, more)
    assert balances(five) == {MARIE: 120_00}
    seen = held(five, "H3", 2025)
    correct_holding(five, replace(seen, registered_on=SPRING), seen)
    assert balances(five) == {}


@pytest.mark.parametrize(("day", "fee"), [(LATE, {MARIE: 110_00}), (date(2024, 4, 1), {})])
def test_approval_leaves_the_assessed_fee_charged_once(five, day, fee):
    land = add_land(approved(five), MARIE, 2024, 5_000)
    save_row(five, REGISTRATIONS, replace(land, registered_on=day), land, "As on the form")
    year = assess(five, 2024)
    with five.reading() as connection:
        foreseen = fund_positions(connection)[GENERAL]
        foreseen += fund_changes_on_approval(connection, year)[GENERAL]
    approve(five, 2024, "Seen")
    assert under(five, "late_fee", 2024) == fee
    with five.reading() as connection:
        assert fund_positions(connection)[GENERAL] == foreseen


def test_land_registered_after_approval_is_charged_only_what_the_year_did_not(five):
    add_land(approved(five), ANIL, 2023, 10_000)  # 4.2 ha were late already: 6 are now charged
    assert under(five, "late_fee") == {ANIL: 160_00}
