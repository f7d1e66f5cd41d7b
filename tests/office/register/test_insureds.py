from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.language.numbers import Unreadable
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.register import area_changes, bank_accounts, holdings, insureds, returns
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.arpents import in_arpents, read_area
from sifdesk.office.register.insured_summary import planter
from sifdesk.office.register.land_moves import merge_holdings
from sifdesk.office.register.renewals import not_renewed, register, renewal
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from sifdesk.office.today.register import tasks
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.register import AreaChangeKind
from tests.helpers import act_as, enter, roles_that_may, staff
from tests.register_scene import (
    ANIL,
    ESTATE,
    IBAN,
    IQBAL,
    MARIE,
    PREM,
    SPRING,
    deed,
    edit_insured,
    held,
    insured,
    new_insured,
    on,
    renew,
)

LAND = {"factory_area": "Belle Vue", "area_under_cane": 9000, "area_to_harvest": 9000}


@pytest.mark.parametrize(
    ("typed", "area"),
    [
        ("1.5", 15_000),
        ("1,5 ha", 15_000),
        ("1A", 4221),
        ("2a 36.922p", None),
        ("50 perches", 2110),
        ("2.5 arpents", 10_552),
        ("2A 50P", 10_552),
        ("", None),
        ("-1", None),
        ("3 acres", None),
    ],
)
def test_areas_are_read_in_hectares_or_in_arpents_and_perches(typed, area):
    if area is None:
        with pytest.raises(Unreadable):
            read_area(typed)
    else:
        assert read_area(typed) == area


@given(st.integers(0, 5000), st.integers(0, 99))
def test_arpents_and_perches_are_shown_as_they_were_typed(arpents, perches):
    typed = f"{arpents}A\xa0{perches:02d}P"
    assert in_arpents(read_area(typed)) == typed


@pytest.mark.parametrize(
    ("column", "value"),
    [("identity_number", "A3102901234567"), ("bank_account", IBAN.replace("17", "18"))],
)
def test_a_number_whose_digits_do_not_hold_is_refused_typed_or_imported(five, column, value):
    with pytest.raises(Refused, match=f"column {column}"):
        insureds.save_insured(five, new_insured("X", **{column: value}))
    with pytest.raises(Refused, match=f"row 2, column {column}"):
        enter(five, insureds=f"account,{column}\n{ANIL},{value}\n")


def test_an_older_file_leaves_the_new_columns_as_they_are(five):
    edit_insured(five, PREM, identity_number="c 0701 2345", joint_names="Zoé Seelall")
    enter(five, insureds=f"account,name,kind\n{PREM},P. Seelall,planter\n")
    assert insured(five, PREM).folded.endswith("triolet zoe seelall c07012345")


def test_a_longer_spelling_of_an_account_on_record_gives_a_notice(office):
    enter(office, insureds="account,name,kind\n301,One,planter\n")
    (notice,) = enter(office, insureds="account,name,kind\n0000301,One,planter\n").notices
    assert '"0000301" is added as new, though "301" is on record' in notice


@pytest.mark.parametrize(
    ("new", "accounts"),
    [
        (new_insured("ARGEARD marie helene"), [MARIE]),
        (new_insured("Somebody", phone="+230 5700 0302"), [ANIL]),
        (new_insured("Royal Triolet"), []),
    ],
)
def test_likely_duplicates_go_by_name_or_phone_and_not_by_address(five, new, accounts):
    assert [row.account for row in insureds.likely_duplicates(five, new)] == accounts


def test_a_bank_account_typed_or_imported_waits_for_somebody_else(five):
    staff(five)
    act_as(five, "supervisor")
    edit_insured(five, ANIL, bank_account=IBAN)
    with pytest.raises(NotPermitted, match="somebody else"):
        bank_accounts.approve_bank_changes(five, bank_accounts.waiting_bank_changes(five))
    seen = bank_accounts.waiting_bank_changes(five)
    book = f"account,name,kind,bank_account\n{ANIL},Anil,planter,00123456\n9,New,planter,{IBAN}\n"
    assert "wait for a supervisor" in enter(act_as(five, "clerk"), insureds=book).notices[0]
    assert not enter(five, insureds=book).changes_anything
    assert [insured(five, account).bank_account for account in (ANIL, "9")] == [None, None]
    with pytest.raises(Refused, match="changed meanwhile"):
        bank_accounts.approve_bank_changes(act_as(five, "supervisor"), seen)
    assert "2 changes of bank account or way of payment are waiting" in next(tasks(five)).text
    bank_accounts.approve_bank_changes(five, bank_accounts.waiting_bank_changes(five))
    assert planter(five, ANIL).insured.bank_account == "00123456"
    assert planter(act_as(five, "inspector"), ANIL).insured.bank_account is None


def test_a_way_of_payment_waits_too_and_apart_from_the_bank_account(five):
    def way():
        return insured(five, ANIL).paid_through, insured(five, ANIL).broker

    staff(five)
    enter(act_as(five, "clerk"), insureds=f"account,paid_through\n{ANIL},syndicate\n")
    assert bank_accounts.waiting_bank_changes(five) == []
    edit_insured(act_as(five, "supervisor"), ANIL, bank_account=IBAN)
    for broker, on_record in (("Sucre & Cie", "The Syndicate"), ("Nord", "A broker (Sucre & Cie)")):
        before, book = way(), f"account,paid_through,broker\n{ANIL},broker,{broker}\n"
        enter(act_as(five, "clerk"), insureds=book)
        assert way() == before
        own, other = bank_accounts.waiting_bank_changes(act_as(five, "supervisor"))
        assert (other.on_record, other.wanted) == (on_record, f"A broker ({broker})")
        with pytest.raises(NotPermitted, match="somebody else"):
            bank_accounts.approve_bank_changes(five, [own])
        bank_accounts.approve_bank_changes(five, [other])
        assert way() == ("broker", broker)
    assert insured(five, ANIL).bank_account is None


def test_a_merge_moves_the_open_years_with_the_fire_record_and_leaves_approved_ones(five):
    def amounts(account):
        results = account_results(five, assess(five, 2024).draft)
        return next(row[1:] for row in results if row.account == account)

    assess(five, 2023)
    approve(five, 2023, "Looked into")
    before = amounts(MARIE)
    merge_accounts(five, MARIE, PREM)
    assert (held(five, "H3", 2023).account, held(five, "H3").account) == (MARIE, PREM)
    assert amounts(PREM) == before
    with pytest.raises(Refused, match="merged into 0000304"):
        enter(five, registrations=f"crop_year,holding,account\n2024,H3,{MARIE}\n")
    with pytest.raises(Refused, match="the other's métayer"):
        merge_accounts(five, IQBAL, ESTATE)


def test_those_who_renew_or_give_up_their_land_leave_the_list(five):
    renew(five, ANIL)
    found = renewal(five, ESTATE)
    register(five, found, found.due[:1], SPRING)
    assert {row.account for row in not_renewed(five, 2025)} == {MARIE, IQBAL}
    assert [(task.text, task.deadline) for task in tasks(five)] == [
        ("2 planters have yet to renew for 2025.", date(2025, 6, 2))
    ]
    with pytest.raises(Refused, match="meanwhile"):
        register(five, found, found.due, SPRING)


def test_the_late_fee_is_one_for_the_account_and_starts_after_the_last_working_day(
    five, monkeypatch
):
    on(monkeypatch, date(2025, 7, 1))
    assert renew(five, MARIE, date(2025, 6, 2)).fee() is None
    late = renew(five, ANIL, date(2025, 6, 3))
    assert late.fee().value == 100_00 + 5 * 10_00  # 4.2 ha
    assert (
        register(five, late, [late.new_holding(**LAND)], date(2025, 7, 1)).fee().value
        == 100_00 + 6 * 10_00
    )


def test_a_withdrawn_holdings_number_is_not_given_again(five):
    land = renewal(five, PREM).new_holding(**LAND)
    (first,) = register(five, renewal(five, PREM), [land], SPRING).registered
    holdings.withdraw_registration(five, first)
    (second,) = register(five, renewal(five, PREM), [land], SPRING).registered
    assert (first.holding, second.holding) == ("H7", "H8")  # H6 has old harvests


def test_an_insured_without_land_is_withdrawn_and_can_be_reinstated(five):
    with pytest.raises(Refused, match="H4 is still registered"):
        insureds.withdraw_insured(five, ANIL)
    insureds.withdraw_insured(five, PREM)
    with pytest.raises(Refused, match="has been withdrawn"):
        transfer_land(five, TransferRequest("H4", deed(PREM)))
    insureds.reinstate_insured(five, PREM)
    assert transfer_land(five, TransferRequest("H4", deed(PREM))).to_account == PREM


def test_returns_are_owed_until_they_come(five):
    def owed(year):
        return [row.wanted for row in returns.returns_of(five, year) if not row.has_come]

    transfer_land(five, TransferRequest("H3", deed(PREM), 5000))
    renew(five, ANIL)
    call = returns.call_for_return(five, ANIL, 2025, "Weighbridge slips", date(2025, 5, 1))
    assert owed(2024) == []
    assert owed(2025) == ["Weighbridge slips", "Factory return of North", "Harvest of holding H4"]
    returns.receive_return(five, call, SPRING)
    assert "Weighbridge slips" not in owed(2025)


KEEPERS = {"clerk", "supervisor"}
USE_CASES = [
    (lambda o: insureds.save_insured(o, new_insured("X", InsuredKind.COOPERATIVE)), KEEPERS),
    (lambda o: insureds.withdraw_insured(o, PREM), KEEPERS),
    (lambda o: insureds.reinstate_insured(o, PREM), KEEPERS),
    (lambda o: renew(o, ANIL), KEEPERS),
    (
        lambda o: area_changes.change_area(
            o, held(o, "H4"), 1, 1, AreaChangeKind.SURVEY, SPRING, "Plan"
        ),
        KEEPERS,
    ),
    (
        lambda o: holdings.correct_holding(
            o, replace(held(o, "H4"), variety="R 570"), held(o, "H4")
        ),
        KEEPERS,
    ),
    (lambda o: transfer_land(o, TransferRequest("H4", deed(PREM))), KEEPERS),
    (lambda o: merge_holdings(o, 2024, ["H1", "H2"]), KEEPERS),
    (lambda o: returns.call_for_return(o, ANIL, 2024, "Slips", date(2025, 5, 1)), KEEPERS),
    (lambda o: merge_accounts(o, MARIE, PREM), {"supervisor"}),
    (lambda o: bank_accounts.approve_bank_changes(o, []), {"supervisor"}),
    (lambda o: bank_accounts.reject_bank_changes(o, []), {"supervisor"}),
    (bank_accounts.waiting_bank_changes, KEEPERS | {"accountant", "auditor", "administrator"}),
]


@pytest.mark.parametrize(("use_case", "roles"), USE_CASES)
def test_each_use_case_is_for_its_roles(five, use_case, roles):
    enter(five, registrations="crop_year,holding,factory_area\n2024,H2,Belle Vue\n")
    staff(five)
    assert roles_that_may(five, use_case) == roles
