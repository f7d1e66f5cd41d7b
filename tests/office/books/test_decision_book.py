"""Decisions leave and arrive as a book, and follow the land and the account.

In 2023 account 0000301 (holding H3, 2 ha) is due Rs 43,004, and 0000302 (H4) Rs 76,764.
"""

from datetime import date

import pytest

from sifdesk.law.decisions import DecisionKind
from sifdesk.law.working import Source
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.source_rows import Origins
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.board.claims import decide_claim, lodge_claim
from sifdesk.office.board.decisions import decide, end_decision
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import BadRows
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.land_moves import merge_holdings
from sifdesk.office.register.transfers import Deed, TransferRequest, transfer_land
from sifdesk.sheets.write.books import export_books
from sifdesk.store.tables.decisions import (
    ClaimKind,
    ClaimOutcome,
)
from tests.helpers import csv_rows, enter, load, roles_that_may, staff
from tests.office.money.scene import sql

DAY = date(2024, 5, 20)
MARIE, ANIL, NEWCOMER, ESTATE = "0000301", "0000302", "0000304", "0000200"
NORTH = {"enlarged_area": "North"}
HEAD = "number,crop_year,kind,reason,decided_on,approver,account,enlarged_area,cut_pct,area_ha\n"
CUT = f"1,2023,neglect,Weeds,2024-05-20,Chair,{MARIE},North,25,\n"


def take(office, kind, **particulars):
    return decide(office, kind, 2023, reason="Minute 7", decided_on=DAY, **particulars)


def due(office):
    results = account_results(office, assess(office, 2023).draft)
    return {result.account: result.compensation for result in results}


def idle(office):
    checks = [stored.check for stored in assess(office, 2023).open_checks]
    return [check for check in checks if check.kind == "decision"]


def sell(office, holding, part=None):
    transfer_land(
        office, TransferRequest(holding, Deed(2023, NEWCOMER, "N", DAY, DAY), part, None, "kept")
    )


def test_exported_decisions_give_a_new_office_the_same_books_and_amounts(five, tmp_path):
    take(five, DecisionKind.NEGLECT, holding="H3", figure=2_550)
    take(five, DecisionKind.NEGLECT_AMOUNT, **NORTH, account=ANIL, figure=5_000_000)
    take(five, DecisionKind.DESTROYED_EXTENT, holding="H1", figure=12_345)
    take(five, DecisionKind.DESTROYED_RATE, **NORTH, figure=900_050)
    take(five, DecisionKind.RANKING, account=ESTATE, figure=91)
    take(five, DecisionKind.IMPROVED_YIELD, **NORTH, figure=2)
    take(five, DecisionKind.UNRELIABLE_YEAR, **NORTH, figure=2019)
    take(five, DecisionKind.ASSESSED_YIELD, **NORTH, account=ESTATE, figure=9_125)
    end_decision(five, take(five, DecisionKind.FORFEITURE, account=MARIE), DAY, "In error")
    export_books(five, tmp_path / "out")
    rows = csv_rows(tmp_path / "out" / "decisions.csv")
    columns = (
        "cut_pct amount_rs area_ha amount_rs ranking years_used unreliable_year sugar_t_per_ha"
    )
    figures = [row[name] for row, name in zip(rows, columns.split(), strict=False)]
    assert figures == ["25.50", "50000.00", "1.2345", "9000.50", "9.1", "2", "2019", "9.125"]
    assert not load(five, tmp_path / "out").changes_anything
    with Office(str(tmp_path / "new.sifdesk"), create=True) as new:
        load(new, tmp_path / "out")
        export_books(new, tmp_path / "again")
        assert csv_rows(tmp_path / "again" / "decisions.csv") == rows
        assert due(new) == due(five)
        assert due(new)[ANIL] == 5_000_000


def test_an_imported_decision_counts_names_its_row_and_can_be_ended(five):
    enter(five, decisions=HEAD + CUT)
    assert due(five)[MARIE] == 3_225_300
    origins = Origins(five, assess(five, 2023).draft)
    said = origins.describe(Source("decisions", (1,)))
    assert said == "decision 1 of the Board, decisions.csv, row 2"
    enter(five, decisions="number,ended_on,ended_by,end_reason\n1,2024-06-01,Chair,Appeal\n")
    assert due(five)[MARIE] == 4_300_400


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (CUT.replace(",25,", ",30,"), "number"),  # an edit
        (CUT.replace("1,", "2,", 1), "reason"),  # it would cut twice
        (f"2,2023,neglect,R,2024-05-20,C,{ANIL},North,,\n", "cut_pct"),
        (f"2,2023,neglect,R,2024-05-20,C,{ANIL},North,10,1\n", "area_ha"),
        ("2,2023,forfeiture,R,2024-05-20,C,,,,\n", "account"),
    ],
)
def test_an_imported_decision_that_cannot_stand_is_refused_by_row_and_column(five, row, column):
    enter(five, decisions=HEAD + CUT)
    with pytest.raises(BadRows) as refusal:
        enter(five, decisions=HEAD + row)
    assert [(p.row, p.column) for p in refusal.value.problems] == [(2, column)]


def test_only_a_supervisor_imports_decisions(five):
    staff(five)
    assert roles_that_may(five, lambda o: enter(o, decisions=HEAD + CUT)) == {"supervisor"}


def test_a_forfeiture_and_a_cut_follow_a_merged_account(five):
    take(five, DecisionKind.FORFEITURE, account=MARIE)
    take(five, DecisionKind.NEGLECT, holding="H3", figure=2_500)
    merge_accounts(five, MARIE, NEWCOMER)
    assert (due(five)[NEWCOMER], idle(five)) == (0, [])
    with pytest.raises(BadRows, match="was merged into"):
        take(five, DecisionKind.WITHHELD_RETURN, account=MARIE)
    end_decision(five, 1, DAY, "In error")
    assert due(five)[NEWCOMER] == 3_225_300


@pytest.mark.parametrize(
    ("kind", "particulars"),
    [
        (DecisionKind.NEGLECT, {"account": MARIE, "figure": 2_500}),
        (DecisionKind.NEGLECT_AMOUNT, {"account": ANIL, "figure": 100}),
        (DecisionKind.CONTROLLING_INTEREST, {"account": ANIL, "other_account": MARIE}),
    ],
)
def test_a_merger_that_would_change_what_a_decision_means_is_refused(five, kind, particulars):
    take(five, kind, **NORTH, **particulars)
    with pytest.raises(BadRows, match="Decision 1 of the Board could not apply"):
        merge_accounts(five, MARIE, ANIL)


def test_neglect_binds_both_parts_of_a_split_holding_and_only_once(five):
    take(five, DecisionKind.NEGLECT, holding="H3", figure=5_000)
    sell(five, "H3", 10_000)
    # Half of 43,004 is sold, and each part is halved.
    assert (due(five)[MARIE], due(five)[NEWCOMER], idle(five)) == (1_075_100, 1_075_100, [])
    part = sql(five, "select holding from registrations where account = ?", NEWCOMER)[0][0]
    with pytest.raises(BadRows, match="already settles"):
        take(five, DecisionKind.NEGLECT, holding=part, figure=5_000)


def test_neglect_follows_a_holding_that_is_sold_whole(five):
    take(five, DecisionKind.NEGLECT, holding="H3", figure=5_000)
    sell(five, "H3")
    assert due(five)[NEWCOMER] == 2_150_200


def test_a_destroyed_extent_is_shared_by_area_between_the_parts(five):
    take(five, DecisionKind.DESTROYED_EXTENT, holding="H3", figure=4_000)
    take(five, DecisionKind.DESTROYED_RATE, **NORTH, figure=900_000)
    whole = due(five)[MARIE]
    sell(five, "H3", 5_000)
    after = due(five)
    assert abs(after[MARIE] + after[NEWCOMER] - whole) <= 100
    assert abs(after[MARIE] - 3 * after[NEWCOMER]) <= 600  # each share is in whole rupees


def test_neglect_does_not_spread_to_merged_land_and_a_check_opens_the_decision(five):
    take(five, DecisionKind.NEGLECT, holding="H4", figure=5_000)
    enter(
        five,
        registrations="crop_year,holding,account,factory_area,registered_on\n"
        f"2023,H3,{ANIL},Belle Vue,2023-06-20\n2024,H3,{ANIL},Belle Vue,2024-04-15\n",
    )
    merge_holdings(five, 2023, ["H3", "H4"])
    assert [check.source for check in idle(five)] == [Source("decisions", (1,))]


def test_a_merger_does_not_bar_a_claim_as_unregistered(five):
    number = lodge_claim(five, 2023, MARIE, ClaimKind.REASSESSMENT, DAY, "Too little")
    merge_accounts(five, MARIE, NEWCOMER)
    with pytest.raises(BadRows, match="meets every condition"):
        decide_claim(five, number, ClaimOutcome.BARRED, DAY, "Not registered")
