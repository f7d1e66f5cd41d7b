"""Journal entries, write-offs, opening balances and the registers."""

from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.office.accounts import heads, registers
from sifdesk.office.accounts.journal_entries import JournalLine, make_journal_entry
from sifdesk.office.accounts.periods import Period
from sifdesk.office.accounts.statements import Statement, accounts_for
from sifdesk.office.accounts.write_offs import write_off
from sifdesk.office.assessment.approver_notes import approver_notes
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.imports.original_files import past_imports
from sifdesk.office.imports.undo import undo_import
from sifdesk.office.money import collections, measures
from sifdesk.office.money.manual_entries import make_entry, reverse_entry
from sifdesk.office.second_approval import approve_request
from sifdesk.office.today import tasks
from sifdesk.store.tables.accounts import Investment, Side, Treaty
from sifdesk.store.tables.money import MeasureKind
from tests.helpers import act_as, enter, staff
from tests.office.accounts.checking import assert_statements_hold, figures
from tests.office.money.scene import (
    ANIL,
    DAY,
    FIRE,
    GENERAL,
    MARIE,
    approved,
    balances,
    debit,
    pay,
    rs,
    sent,
    sql,
    under,
)

RESERVE, REINSURANCE = "reserve-fund", "reinsurance-fund"
OPENING = "account,head,crop_year,owed_to_board_rs,as_at\n"


def now(office, statement, *fund):
    found = figures(accounts_for(office, Period.year_to(today())), statement, *fund)
    return {label: amounts[0] for label, amounts in found.items()}


def test_an_entry_under_a_named_head_waits_for_a_second_person(five):
    staff(five)
    fees = heads.add_head(act_as(five, "accountant"), "Audit fees", Side.EXPENSE)
    with pytest.raises(Refused, match="already a head"):
        heads.add_head(five, "audit  FEES", Side.INCOME)
    lines = [
        JournalLine(fees, GENERAL, rs(80)),
        JournalLine(fees, FIRE, rs(20)),
        JournalLine("other-creditors", GENERAL, -rs(80)),
        JournalLine("bank", FIRE, -rs(20)),
    ]
    waiting = make_journal_entry(five, lines, today(), "Audit", "JV 1")
    with pytest.raises(Refused, match="somebody else"):
        approve_request(five, waiting.request)
    assert sql(five, "select * from postings") == []
    approve_request(act_as(five, "supervisor"), waiting.request)
    assert now(five, Statement.INCOME)["Audit fees"] == 100
    assert now(five, Statement.POSITION, GENERAL)["Accrued expenses and other creditors"] == 80
    assert now(five, Statement.CASH)["Audit fees"] == -20
    assert reverse_entry(act_as(five, "accountant"), 1, "Twice").request == 2


@pytest.mark.parametrize(
    ("lines", "why"),
    [
        ([("expense", GENERAL, 500), ("bank", GENERAL, -400)], "differ by Rs.1"),
        ([("expense", GENERAL, 5), ("income", RESERVE, -5)], "balance by itself"),
        ([("expense", RESERVE, 5), ("bank", RESERVE, -5)], "only reinsurance premiums"),
        ([("compensation", GENERAL, 5), ("bank", GENERAL, -5)], "Line 1 needs"),
        ([("bank", GENERAL, 5), ("investments", GENERAL, -5)], "holds only"),
        ([], "at least two lines"),
    ],
)
def test_an_entry_that_cannot_be_right_is_refused(five, lines, why):
    with pytest.raises(Refused, match=why):
        make_journal_entry(five, [JournalLine(*line) for line in lines], today(), "Why", "JV")


def test_a_write_off_is_not_posted_if_the_debt_was_paid_while_it_waited(five):
    staff(approved(five))
    fee = write_off(act_as(five, "accountant"), [ANIL], today(), "Minute 3", head="late_fee")
    fire = write_off(five, [ANIL], today(), "Minute 3", head="fire_premium")
    collections.take_receipt(five, ANIL, rs(1), today(), head="late_fee")
    approve_request(act_as(five, "supervisor"), fire.request)
    with pytest.raises(Refused, match="now owes less"):
        approve_request(five, fee.request)
    assert ANIL not in under(five, "fire_premium")
    assert now(five, Statement.INCOME, FIRE)["Debts written off"] * 100 == rs("470.56")


def test_a_premium_that_falls_after_it_was_written_off_leaves_nothing_to_refund(five):
    write_off(approved(five), [ANIL], today(), "Minute 3", head="general_premium")
    terms = {"percent": 5000, "most_area": 10**7}
    measures.record_measure(five, MeasureKind.REDUCTION, 2023, "GN 5", DAY, **terms)
    assert ANIL not in under(five, "general_premium")
    assert now(five, Statement.INCOME)["Debts written off"] == 9_914  # half of 19,828
    reverse_entry(five, 2, "He can pay")
    assert under(five, "general_premium")[ANIL] == rs(9_914)


def test_opening_balances_are_posted_once_corrected_by_the_difference_and_undone(five):
    rows = f"{ANIL},fire_premium,2021,120.50,2023-06-30\n{MARIE},compensation,2021,-900,2023-06-30"
    for _again in range(2):
        enter(five, opening_balances=OPENING + rows)
    assert balances(five) == {ANIL: rs("120.50"), MARIE: -rs(900)}
    assert (debit(five, FIRE), debit(five, GENERAL)) == (-rs("120.50"), rs(900))
    enter(five, opening_balances=OPENING + rows.replace("120.50", "100"))
    assert balances(five)[ANIL] == rs(100)
    undo_import(five, max(one.number for one in past_imports(five)))
    assert balances(five)[ANIL] == rs("120.50")
    accounts = accounts_for(five, Period.year_to(date(2023, 6, 30)))
    assert figures(accounts, Statement.INCOME)["Surplus or (deficit)"] == (0, 0)
    assert sent(five, pay(five, year=2021)) == {MARIE: rs(900)}
    for row, why in (("404,late_fee,2021,1,2023-06-30", "404"), (f"{ANIL},tips,2021,1,", "tips")):
        with pytest.raises(Refused, match=why):
            enter(five, opening_balances=OPENING + row)


def test_an_investment_and_a_treaty_stay_with_their_funds(five):
    make_entry(five, "opening", rs(1_000), DAY, "Bank", fund=REINSURANCE)
    particulars = {"name": "Deposit", "placed_with": "A bank", "authority": "Minute 2"}
    deposit = Investment(
        number=0,
        ledger_account="investments",
        fund=REINSURANCE,
        amount=rs(600),
        already_posted=False,
        made_on=DAY,
        matures_on=today(),
        recommendation="IC 1",
        **particulars,
    )
    registers.register_investment(five, deposit)
    assert any("Deposit has matured" in task.text for task in tasks(five, with_crop_years=False))
    registers.receive_from_investment(five, 1, today(), "Advice", rs(200), rs(30))
    with pytest.raises(Refused, match=r"holds only Rs.400"):
        registers.receive_from_investment(five, 1, today(), "Advice", rs(401))
    terms = {"starts_on": DAY, "ends_on": today(), "cover": rs(9_000), "premium": rs(100)}
    registers.save_treaty(five, Treaty(number=0, name="XL", reinsurer="Re", authority="M", **terms))
    registers.pay_treaty_premium(five, 1, REINSURANCE, rs(100), today(), "Invoice")
    with pytest.raises(Refused, match="is unpaid"):
        registers.pay_treaty_premium(five, 1, REINSURANCE, 1, today(), "Again")
    registers.recover_under_treaty(five, 1, rs(45), today(), "Advice")
    position = now(five, Statement.POSITION, REINSURANCE)
    assert (position["Investments"], position["Cash at bank"]) == (400, 575)
    assert [one[1:] for one in registers.investments(five, DAY)[0]] == [(rs(600), 0)]
    assert [one[1:] for one in registers.treaties(five)] == [(rs(100), rs(45))]
    assert_statements_hold(five, Period.year_to(today()))


def test_opening_balances_of_a_year_that_is_assessed_here_are_warned_of(five):
    def imported(head, year):
        return enter(five, opening_balances=f"{OPENING}{ANIL},{head},{year},50,2024-06-30").notices

    warning = "Crop year 2023 has both an assessment and opening balances"
    assess(five, 2023)
    assert imported("late_fee", 2021) == []
    assert warning not in " ".join(approver_notes(five, 2023))
    assert imported("late_fee", 2023) == []
    assert warning in " ".join(approver_notes(five, 2023))
    approve(five, 2023)
    assert warning in imported("fire_premium", 2023)[0]
