"""Section 41(2)(b): a newcomer who buys an estate by several deeds takes its ranking."""

import pytest

from sifdesk.office.assessment.assess import assess
from sifdesk.office.books.definitions import RANKINGS
from sifdesk.office.books.save import find_row
from sifdesk.office.register.transfers import TransferRequest, preview_transfer, transfer_land
from tests.register_scene import MARIE, PREM, deed


def sell(office, holdings, buyer, year):
    for holding in holdings:
        transfer_land(office, TransferRequest(holding, deed(buyer, year)))


@pytest.mark.parametrize("holdings", [("H1", "H2"), ("H2", "H1")])
def test_the_estates_two_holdings_bring_its_ranking(approved, holdings):
    sell(approved, holdings, PREM, 2024)
    # 12.0 × (1.1 – 0.1 × 8,198,386 ÷ 1,263,668) = 5.41
    assert [unit.ranking for unit in assess(approved, 2024).units if unit.account == PREM] == [54]


def test_so_they_do_before_their_renewal(five):
    assess(five, 2023)
    sell(five, ["H1"], PREM, 2025)
    lines = preview_transfer(five, TransferRequest("H2", deed(PREM, 2025))).lines
    assert "The previous owner's ranking is not known yet. The assessment will ask for it." in lines


def test_a_buyer_who_had_other_land_is_left_to_the_board(approved):
    sell(approved, ["H1", "H2"], MARIE, 2024)
    assert find_row(approved, RANKINGS, [2024, MARIE, ""]) is None
