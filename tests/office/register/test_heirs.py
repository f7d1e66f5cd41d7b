from datetime import date
from fractions import Fraction

import pytest

from sifdesk.errors import Refused
from sifdesk.office.books.succession import Stage, read_share
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.bank_accounts import (
    approve_bank_changes,
    reject_bank_changes,
    waiting_bank_changes,
)
from sifdesk.office.register.divisions import Division, divide_land, preview_division
from sifdesk.office.register.heirs import record_succession, succession_of
from sifdesk.office.register.holdings import harvests_of
from sifdesk.office.register.transfers import Lot
from sifdesk.store.tables.succession import Death, Heir
from tests.helpers import act_as, enter, staff
from tests.register_scene import ANIL, ESTATE, IBAN, MARIE, PREM, deed, held

DEATH = Death(account=MARIE, died_on=date(2025, 1, 5), document="Affidavit 3/2025")
HEIRS = [
    Heir(account=MARIE, name="Luc", share="1/3", bank_account=IBAN),
    Heir(account=MARIE, name="Zoé", share="2/3"),
]


def stage(office):
    return succession_of(office, MARIE).stage


def test_heirs_and_each_change_of_their_bank_account_wait_for_a_second_person(five):
    staff(five)
    record_succession(act_as(five, "supervisor"), DEATH, HEIRS)
    assert stage(five) is Stage.NOT_APPROVED
    with pytest.raises(NotPermitted, match="somebody else"):
        approve_bank_changes(five, waiting_bank_changes(five))
    reject_bank_changes(five, waiting_bank_changes(five))
    assert stage(five) is Stage.NO_HEIRS

    record_succession(act_as(five, "clerk"), DEATH, HEIRS, succession_of(five, MARIE))
    approve_bank_changes(act_as(five, "supervisor"), waiting_bank_changes(five))
    enter(act_as(five, "clerk"), heirs=f"account,name,address\n{MARIE},Luc,Curepipe\n")
    assert stage(five) is Stage.PAYABLE
    enter(five, heirs=f"account,name,bank_account\n{MARIE},Luc,999999\n")
    assert stage(five) is Stage.NOT_APPROVED
    seen = waiting_bank_changes(five)
    enter(five, heirs=f"account,name,bank_account\n{MARIE},Luc,888888\n")
    with pytest.raises(Refused, match="changed in the meantime"):
        approve_bank_changes(act_as(five, "supervisor"), seen)
    reject_bank_changes(five, waiting_bank_changes(five))
    assert stage(five) is Stage.PAYABLE
    assert succession_of(five, MARIE).heirs[0].bank_account == IBAN


def test_a_merger_cannot_release_the_money_of_an_insured_who_has_died(five):
    record_succession(five, DEATH, [])
    with pytest.raises(Refused, match="has died"):
        merge_accounts(five, MARIE, PREM)


def test_several_buyers_share_the_land_and_its_past_and_the_seller_keeps_the_rest(five):
    sale = Division("H2", deed(""), [Lot(PREM, 100_000), Lot(ANIL, 150_000)])
    shown = preview_division(five, sale)
    assert sum("no longer a large planter" in line for line in shown.lines) == 1
    transfers = divide_land(five, sale, shown)
    assert [(t.holding, t.to_account) for t in transfers] == [("H2-2", PREM), ("H2-3", ANIL)]
    parts = [held(five, f"H2-{n}") for n in (1, 2, 3)]
    assert [(p.account, p.area_to_harvest) for p in parts] == [
        (ESTATE, 250_000),
        (PREM, 100_000),
        (ANIL, 150_000),
    ]
    with five.reading() as connection:
        whole, fifth = (
            next(h.cane for h in harvests_of(connection, [name]) if h.crop_year == 2023)
            for name in ("H2", "H2-2")
        )
    assert fifth * 5 == whole


@pytest.mark.parametrize(
    ("lots", "why"),
    [
        ([], "at least one"),
        ([Lot(PREM, 15_000), Lot(ANIL, 5_001)], "more than the"),
        ([Lot(PREM, 5_000), Lot(PREM, 5_000)], "named twice"),
        ([Lot(PREM, 5_000), Lot(MARIE, 5_000)], "Leave out the current owner"),
        ([Lot(PREM, 5_000), Lot("404", 5_000)], "no account 404"),
    ],
)
def test_lots_that_cannot_be_right_are_refused(five, lots, why):
    with pytest.raises(Refused, match=why):
        divide_land(five, Division("H3", deed(""), lots))


def test_a_share_is_read_as_people_and_workbooks_write_it():
    thirds = ["1/3", " 2 / 6 ", "⅓", "0.333333333333333"]
    assert set(map(read_share, thirds)) == {Fraction(1, 3)}
    assert set(map(read_share, ["0,25", "25 %"])) == {Fraction(1, 4)}
    assert read_share("0.3333") == Fraction(3333, 10_000)  # so three of them are refused
