from dataclasses import replace
from datetime import date

import pytest

from sifdesk.office.register import area_changes, bank_accounts, holdings, insureds, returns
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.land_moves import merge_holdings
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.register import AreaChangeKind
from tests.helpers import enter, roles_that_may, staff
from tests.register_scene import (
    ANIL,
    MARIE,
    PREM,
    SPRING,
    deed,
    held,
    new_insured,
    renew,
)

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
