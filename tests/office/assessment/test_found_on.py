"""Gaps and weeds stay with the land. Those on H4 cut its Rs 120,412 for 2023 to Rs 76,764."""

import pytest

from sifdesk.office.crop_year.status import year_status
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from tests.helpers import enter
from tests.register_scene import ANIL, IQBAL, MARIE, PREM, amounts, deed, outcome


def compensation(office, *accounts):
    found = amounts(office, 2023)
    return [found[account].compensation // 100 for account in accounts]


@pytest.mark.parametrize("by_import", [False, True])
def test_a_sale_takes_the_sellers_finding_with_it(five, by_import):
    if by_import:
        enter(five, registrations=f"crop_year,holding,account\n2023,H4,{PREM}\n")
    else:
        transfer_land(five, TransferRequest("H4", deed(PREM, 2023)))
    assert compensation(five, PREM) == [76_764]
    assert "finding" not in [check[0] for check in outcome(five, 2023)[1]]


def test_both_parts_of_a_split_keep_it(five):
    enter(five, fires="reference,holding\nF2023-002,H5\n")
    transfer_land(five, TransferRequest("H4", deed(PREM, 2023), 22_500))
    assert compensation(five, ANIL, PREM) == [38_382, 38_382]


def test_correcting_the_figure_after_the_sale_corrects_it_for_the_buyer(five):
    transfer_land(five, TransferRequest("H4", deed(PREM, 2023)))
    amounts(five, 2023)
    enter(five, findings=f"crop_year,account,enlarged_area,weeds_pct\n2023,{ANIL},North,0\n")
    assert year_status(five, 2023).changed
    # (37.838 – 23.587 – 1.638) t × Rs 21,000 × 58.45% × 4.2 ÷ 7.2
    assert compensation(five, PREM) == [90_311]


@pytest.mark.parametrize("how", ["bought", "merged"])
def test_clean_land_that_joins_the_account_later_stays_clean(five, how):
    if how == "bought":
        transfer_land(five, TransferRequest("H3", deed(ANIL, 2023)))
    else:
        merge_accounts(five, ANIL, MARIE)
    # Z = 10% × 4.2 ÷ 6.2 = 6.77% and Y = 3.39%, so 37.867 t. The area harvested is 5.7 of 7.2 ha.
    assert compensation(five, ANIL if how == "bought" else MARIE, IQBAL) == [122_846, 34_403]


def test_a_finding_on_one_holding_is_imported_and_follows_its_sale(five):
    enter(
        five,
        findings=f"crop_year,account,enlarged_area,gaps_pct,weeds_pct\n2023,{ANIL},North,,\n",
        holding_findings="crop_year,holding,gaps_pct,weeds_pct\n2023,H4,10,5\n",
    )
    assert compensation(five, ANIL) == [76_764]
    transfer_land(five, TransferRequest("H4", deed(PREM, 2023)))
    assert compensation(five, PREM) == [76_764]
