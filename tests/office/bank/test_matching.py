from dataclasses import replace

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.document import Table
from sifdesk.letters.kinds.reconciliation import bank_reconciliations
from sifdesk.office.bank import settling
from sifdesk.office.bank.matching import Action, Why, propose
from sifdesk.office.bank.reconciliation import matches, reconciliation, worksheet
from sifdesk.office.core.clock import today
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.office.money.run_recall import recall_run
from tests.helpers import copy_of
from tests.office.bank.scene import ago, camt, mt940, paid_run, sheet, take, with_accounts
from tests.office.money.scene import ANIL, GENERAL, MARIE, balances, debit, sql


def out(payout, reference=None):
    return today(), -payout.amount, reference or payout.reference, payout.name


def back(payout):
    return today(), payout.amount, payout.reference, "Account closed"


def state(office):
    return sql(office, "select state from payment_runs")[0][0]


def proposed(office):
    return [(one.action, one.why) for one in worksheet(office).proposals]


@pytest.mark.parametrize("write", [camt, mt940, sheet])
def test_a_statement_confirms_a_run_and_a_returned_payment_is_owed_again(five, tmp_path, write):
    direct, lump = paid_run(five)
    owed, marie = balances(five).get(MARIE, 0), direct[1]
    lines = [*map(out, direct), (today(), -lump, "PR/1", "Syndicate"), back(marie)]
    assert take(five, tmp_path, write(lines)) == (5, 0, 5, 0)
    assert (state(five), balances(five)[MARIE]) == ("confirmed", owed - marie.amount)
    found = reconciliation(five, today())
    assert (found.lines, found.items, found.at_bank) == ([], [], debit(five, "bank"))


def test_one_line_stands_for_a_whole_run_and_can_be_taken_back(five, tmp_path):
    direct, lump = paid_run(five)
    text = camt([(today(), -lump - sum(x.amount for x in direct), "", "BULK PR 1")])
    assert take(five, tmp_path, text).matched == 1 and state(five) == "confirmed"
    settling.take_back(five, [matches(five)[0].number], "Not this run")
    assert take(five, tmp_path, text).matched == 0 and state(five) == "approved"
    assert proposed(five) == [(Action.MATCH, Why.TAKEN_BACK)]


def test_a_runs_totals_match_with_no_reference_unless_there_is_a_doubt(five, tmp_path):
    direct, lump = paid_run(five)
    file = (today(), -sum(x.amount for x in direct), "FT2291", "Bulk payment")
    transfer = (today(), -lump, "", "Transfer")
    for lines, matched in (
        ([file, file, (ago(8), *transfer[1:])], 0),
        ([file, out(direct[0])], 1),
        ([file, transfer], 2),
    ):
        with copy_of(five) as office:
            assert take(office, tmp_path, camt(sorted(lines))).matched == matched
            assert (state(office) == "confirmed") == (matched == 2)


def test_a_run_that_was_taken_back_leaves_nothing_outstanding(five):
    paid_run(five)
    recall_run(five, 1, "The bank refused the file")
    assert reconciliation(five, today()).items == []


def test_a_doubt_is_proposed_and_never_matched(five, tmp_path):
    (estate, marie, anil), lump = paid_run(five)
    lines = [
        (ago(30), -lump, "PR/1", ""),
        *(out(estate), out(estate), back(estate)),
        out(marie, "PA/1/0000391"),
        (today(), 1 - anil.amount, anil.reference, ""),
    ]
    assert take(five, tmp_path, camt(lines)).matched == 0
    assert proposed(five) == [
        (Action.MATCH, Why.DATE),
        *[(Action.MATCH, Why.TWICE)] * 2,
        (Action.RETURN, Why.TWICE),
        (Action.MATCH, Why.AMOUNT),
        (Action.NONE, Why.OTHER_AMOUNT),
    ]
    with pytest.raises(Refused, match="same item"):
        settling.accept_proposals(five, worksheet(five).proposals)
    line, (first, second, *_rest) = (
        worksheet(five).standing.lines[1],
        worksheet(five).standing.items,
    )
    twins = [first, second._replace(amount=first.amount)]
    (slip,) = propose([replace(line, reference=second.reference)], twins, [])
    assert slip.why is Why.PAYEE


def test_taking_back_reverses_a_charge_and_a_return(five, tmp_path):
    (_estate, marie, _anil), _lump = paid_run(five)
    before = balances(five), debit(five, GENERAL), debit(five, "bank")
    take(
        five,
        tmp_path,
        camt([back(marie), (today(), -5_750, "", "Service fee"), (today(), 900, "", "Interest")]),
    )
    assert proposed(five) == [(Action.CHARGE, Why.WORDS), (Action.INTEREST, Why.WORDS)]
    seen = worksheet(five).proposals
    assert settling.accept_proposals(five, seen) == 2
    assert debit(five, GENERAL) == before[1] + 4_850
    with pytest.raises(Refused, match="meantime"):
        settling.accept_proposals(five, seen)
    settling.take_back(five, [one.number for one in matches(five)], "A mistake")
    assert (balances(five), debit(five, GENERAL), debit(five, "bank")) == before
    found = reconciliation(five, today())
    assert (len(found.lines), len(found.items), found.unexplained) == (3, 4, 0)


def test_a_return_that_was_typed_in_is_matched_and_not_posted_again(five, tmp_path):
    (_estate, marie, _anil), _lump = paid_run(five)
    return_payment(five, 1, MARIE, today(), "Closed")
    before = balances(five)
    assert take(five, tmp_path, camt([out(marie), back(marie)])).matched == 2
    assert balances(five) == before


def test_a_large_line_is_not_posted_as_a_charge(five, tmp_path):
    take(with_accounts(five), tmp_path, camt([(today(), -900_000_000, "", "Fee")]))
    with pytest.raises(Refused, match="one person may post"):
        settling.accept_proposals(five, worksheet(five).proposals)


def test_the_reconciliation_can_be_had_as_at_an_earlier_day(five, tmp_path):
    with_accounts(five)
    for account, amount, days in ((MARIE, 70_000, 20), (MARIE, 30_000, 5), (ANIL, 20_000, 5)):
        take_receipt(five, account, amount, ago(days), "Cash")
    take(
        five, tmp_path, camt([(ago(6), -1_000, "", "Fee"), (ago(3), 49_500, "", "Deposit")], 70_000)
    )
    opening, _fee, deposit = worksheet(five).proposals
    assert opening.why is Why.BEFORE
    settling.accept_proposals(five, [opening])
    receipts = worksheet(five).standing.items
    with pytest.raises(Refused, match="must be equal"):
        settling.match_by_hand(five, [deposit.line], receipts)
    settling.match_by_hand(five, [deposit.line], receipts, GENERAL)
    assert worksheet(five).standing.items == [] and debit(five, "bank") == 119_500
    (letter,) = bank_reconciliations(five, ago(4), "Main")
    summary = next(x for x in letter.blocks if isinstance(x, Table))
    figures = [line.cells[1][3:] for line in summary.lines]
    assert figures == ["690.00", "500.00", "0.00", "0.00", "10.00", "0.00", "1,200.00"]


def test_a_payment_that_comes_back_less_a_fee_is_owed_again_in_full(five, tmp_path):
    (_estate, marie, _anil), _lump = paid_run(five)
    owed, fund = balances(five).get(MARIE, 0), debit(five, GENERAL)
    take(five, tmp_path, camt([out(marie), (today(), marie.amount - 2_500, marie.reference, "")]))
    assert proposed(five) == [(Action.RETURN, Why.LESS_FEE)]
    settling.accept_proposals(five, worksheet(five).proposals)
    assert (balances(five)[MARIE], debit(five, GENERAL)) == (owed - marie.amount, fund + 2_500)
    assert reconciliation(five, today()).unexplained == 0
