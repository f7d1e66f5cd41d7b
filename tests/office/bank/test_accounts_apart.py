"""Each of the Board's bank accounts is reconciled by itself."""

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.kinds.reconciliation import bank_reconciliations
from sifdesk.office.bank import settling
from sifdesk.office.bank.importing import withdraw_latest
from sifdesk.office.bank.reconciliation import matches, reconciliation, worksheet
from sifdesk.office.core.clock import today
from sifdesk.office.money.collections import take_receipt
from sifdesk.office.money.manual_entries import BETWEEN_ACCOUNTS, make_entry, reverse_entry
from tests.office.bank.scene import OTHER_IBAN, ago, camt, paid_run, sheet, take, with_accounts
from tests.office.money.scene import GENERAL, MARIE


def in_ledger(office, day=None):
    """Of Main, Second and no account, once each is found to have nothing unexplained."""
    parts = [reconciliation(office, day or today()).of(name) for name in ("Main", "Second", "")]
    assert [part.unexplained for part in parts] == [0, 0, 0]
    return [part.in_ledger for part in parts]


def match_everything(office, fund=""):
    found = worksheet(office).standing
    settling.match_by_hand(office, found.lines, found.items, fund)


def test_a_statement_shows_the_account_of_a_sum_until_its_import_is_taken_back(five, tmp_path):
    (estate, _marie, _anil), lump = paid_run(five)
    total = in_ledger(five)[2]
    paid = sheet([(today(), -estate.amount, estate.reference, "")])
    take(five, tmp_path, paid, "Second")
    assert in_ledger(five) == [0, -estate.amount, total + estate.amount]
    withdraw_latest(five, "Second", "The wrong account")
    assert take(five, tmp_path, paid).matched == 1
    take(five, tmp_path, sheet([(today(), -lump, "PR/1", "")]), "Second")
    assert in_ledger(five) == [-estate.amount, -lump, total + estate.amount + lump]


def test_two_statements_post_a_transfer_and_its_fee(five, tmp_path):
    make_entry(with_accounts(five), "opening", 90_000, ago(30), "Audit", fund=GENERAL)
    take(five, tmp_path, camt([(ago(5), -20_500, "", "Transfer")], 60_000))
    take(five, tmp_path, camt([(ago(3), 20_000, "", "")], 30_000, iban=OTHER_IBAN), "Second")
    found = worksheet(five).standing
    settling.match_by_hand(five, [x for x in found.lines if not x.statement], found.items)
    assert in_ledger(five) == [60_000, 30_000, 0]
    match_everything(five, GENERAL)
    assert in_ledger(five) == [39_500, 50_000, 0]
    assert in_ledger(five, ago(6))[2] == 0 == in_ledger(five, ago(4))[2]
    settling.take_back(five, [matches(five)[0].number], "Not a transfer")
    assert in_ledger(five) == [60_000, 30_000, 0] and worksheet(five).standing.items == []


def test_a_typed_transfer_is_outstanding_in_both_accounts_until_it_is_reversed(five):
    def transfer(to):
        terms = {"board_account": "Main", "to_account": to}
        return make_entry(five, BETWEEN_ACCOUNTS, 7_000, today(), "Minute 3", **terms)

    with_accounts(five)
    with pytest.raises(Refused, match="a different account"):
        transfer("main")
    number = transfer("Second")
    assert in_ledger(five) == [-7_000, 7_000, 0]
    with pytest.raises(Refused, match="different bank accounts"):
        match_everything(five)
    take_receipt(five, MARIE, 300, today())
    summary, main, second = bank_reconciliations(five, today())
    assert [line.cells[0] for line in summary.blocks[3].lines][2] == "Account not known yet"
    assert "Main" in main.title and second == bank_reconciliations(five, today(), "Second")[0]
    assert second.blocks[-1].lines[0].cells[1:] == (
        "Minute 3  Transfer from Main to Second",
        "Rs\xa070.00",
    )
    reverse_entry(five, number, "Not made")
    assert in_ledger(five) == [0, 0, 300] and len(worksheet(five).standing.items) == 1
