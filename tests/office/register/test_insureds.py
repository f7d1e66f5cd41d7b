import pytest

from sifdesk.errors import Refused
from sifdesk.office.register import insureds
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from tests.helpers import enter
from tests.register_scene import (
    ANIL,
    IBAN,
    MARIE,
    PREM,
    deed,
    edit_insured,
    insured,
    new_insured,
)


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


def test_an_insured_without_land_is_withdrawn_and_can_be_reinstated(five):
    with pytest.raises(Refused, match="H4 is still registered"):
        insureds.withdraw_insured(five, ANIL)
    insureds.withdraw_insured(five, PREM)
    with pytest.raises(Refused, match="has been withdrawn"):
        transfer_land(five, TransferRequest("H4", deed(PREM)))
    insureds.reinstate_insured(five, PREM)
    assert transfer_land(five, TransferRequest("H4", deed(PREM))).to_account == PREM
