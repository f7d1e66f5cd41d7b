import pytest

from sifdesk.errors import Refused
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.register.account_mergers import merge_accounts
from tests.helpers import enter
from tests.register_scene import (
    ESTATE,
    IQBAL,
    MARIE,
    PREM,
    held,
)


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
