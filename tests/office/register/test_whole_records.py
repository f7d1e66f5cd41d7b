"""The register's use cases carry every field of a record, including any that is added later."""

from dataclasses import replace
from datetime import date

import pytest

from sifdesk.office.books.definitions import INSUREDS, REGISTRATIONS
from sifdesk.office.core.columns import Kind
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.area_changes import change_area
from sifdesk.office.register.holdings import correct_holding
from sifdesk.office.register.land_moves import merge_holdings
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from sifdesk.store.tables.choices import Category, PaidThrough
from sifdesk.store.tables.register import AreaChangeKind
from tests.register_scene import (
    ANIL,
    ESTATE,
    IBAN,
    MARIE,
    PREM,
    SPRING,
    deed,
    edit_insured,
    held,
    insured,
    renew,
)


def sample(column):
    if column.kind is Kind.CHOICE:
        return list(column.choices)[-1]
    by_kind = {Kind.DATE: date(2024, 1, 5), Kind.YEAR: 2020, Kind.NAME: MARIE}
    return column.highest if column.kind is Kind.NUMBER else by_kind.get(column.kind, "Sample")


def samples(book, *without):
    return {c.field: sample(c) for c in book.columns if c.optional and c.field not in without}


PARTICULARS = samples(REGISTRATIONS, "owner_account", "owner_share")


def correct(office, holding, **particulars):
    seen = held(office, holding)
    correct_holding(office, replace(seen, **particulars), seen)


def renewed(office):
    return renew(office, ESTATE).registered[0]


def sold(office):
    transfer_land(office, TransferRequest("H1", deed(PREM)))
    return held(office, "H1")


def split_before_renewal(office):
    transfer_land(office, TransferRequest("H1", deed(PREM, 2025), 5000))
    return held(office, "H1-2", 2025)


def merged(office):
    return held(office, merge_holdings(office, 2024, ["H1", "H2"]))


def surveyed(office):
    change_area(office, held(office, "H1"), 9000, 9000, AreaChangeKind.SURVEY, SPRING, "Plan")
    return held(office, "H1")


@pytest.mark.parametrize("use_case", [renewed, sold, split_before_renewal, merged, surveyed])
def test_a_holding_keeps_every_particular(five, use_case):
    for holding in ("H1", "H2"):
        correct(five, holding, factory_area="Belle Vue", **PARTICULARS)
    after = use_case(five)
    assert {name: getattr(after, name) for name in PARTICULARS} == PARTICULARS != {}


def test_merged_land_has_the_larger_parts_locality_and_no_particular_that_differs(five):
    same = {"factory_area": "Belle Vue", "category": Category.VIRGIN, "area_to_harvest": 0}
    correct(five, "H1", area_under_cane=1000, locality="Piton", variety="R 570", **same)
    correct(five, "H2", area_under_cane=2000, locality="Vale", variety="R 579", **same)
    land = merged(five)
    assert (land.locality, land.variety, land.category) == ("Vale", None, Category.VIRGIN)
    assert land.area_under_cane == 3000


def test_a_merged_account_fills_in_what_the_other_lacks_but_never_where_money_goes(five):
    payee = {"bank_account": IBAN, "paid_through": PaidThrough.BROKER, "broker": "Nord"}
    payee["bank"] = "Banque du Nord"
    particulars = samples(INSUREDS, "withdrawn_on", *payee) | {"identity_number": "C07012345"}
    particulars["phone"] = "5111 2222"
    edit_insured(five, ANIL, **particulars, **payee)
    edit_insured(five, PREM, **dict.fromkeys(particulars) | {"phone": "5999 0000"})
    merge_accounts(five, ANIL, PREM)
    kept = insured(five, PREM)
    assert {name: getattr(kept, name) for name in particulars} == particulars | {
        "phone": "5999 0000"
    }
    assert {name: getattr(kept, name) for name in payee} == dict.fromkeys(payee)
