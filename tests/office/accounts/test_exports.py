"""The general ledger's journal, Beancount, the auditor's pack, and claims in the export."""

import subprocess
import sys
from hashlib import sha256
from zipfile import ZipFile

from sifdesk.office.accounts import codes
from sifdesk.office.accounts.journal_entries import JournalLine, make_journal_entry
from sifdesk.office.accounts.periods import Period
from sifdesk.office.audit.verify import verify
from sifdesk.office.board.claims import lodge_claim
from sifdesk.office.core.clock import today
from sifdesk.office.money.manual_entries import BETWEEN_ACCOUNTS, make_entry
from sifdesk.store.tables.decisions import ClaimKind
from tests.helpers import command, csv_rows, enter
from tests.office.bank.scene import with_accounts
from tests.office.money.scene import ANIL, DAY, GENERAL, approved, pay, rs


def bean_check(path):
    arguments = [sys.executable, "-m", "beancount.scripts.check", "--no-cache", str(path)]
    return subprocess.run(arguments, capture_output=True, check=False).returncode


def test_bean_check_accepts_the_ledger_and_notices_a_cent_out_of_place(five, tmp_path):
    enter(
        five,
        insureds="account,name,kind\né 1/a,Odd,planter",
        opening_balances="account,head,crop_year,owed_to_board_rs,as_at\n"
        "é 1/a,late_fee,2020,5,1/7/2021",
    )
    lines = [JournalLine("expense", GENERAL, 1234), JournalLine("bank", GENERAL, -1234)]
    make_journal_entry(five, lines, DAY, 'A "quoted" \\ {text}\n; and more \\', "JV")
    pay(approved(five))
    file = tmp_path / "ledger.beancount"
    assert command(five, "ledger", "--out", file).exit_code == 0
    assert bean_check(file) == 0
    file.write_text(file.read_text("utf-8").replace("12.34 MUR", "12.35 MUR"), "utf-8")
    assert bean_check(file) == 1


def test_a_bank_account_with_a_code_of_its_own_goes_out_under_it(five):
    terms = {"board_account": "Main", "to_account": "Second"}
    make_entry(with_accounts(five), BETWEEN_ACCOUNTS, 700, DAY, "Minute", **terms)
    codes.set_codes(five, {"bank": "0100", "bank/Second": "0102"})
    lines = codes.coded_journal(five, Period.year_to(DAY))
    assert [(line.code, line.amount) for line in lines] == [("0100", -700), ("0102", 700)]


def test_the_journal_goes_out_under_the_boards_codes_once_each_has_one(five, tmp_path):
    make_entry(five, "opening", rs(9), DAY.replace(day=1), "Before", fund=GENERAL)
    make_entry(five, "expense", rs(5), DAY, "=V1", fund=GENERAL)
    arguments = ("ledger", "--codes", "--from", DAY, "--out", tmp_path / "gl.csv")
    codes.set_codes(five, {"bank": "0100"})
    refused = command(five, *arguments)
    assert "General Insurance Account: Administrative expenses" in refused.stderr
    codes.set_codes(five, {f"{GENERAL}/expense": "6100"})
    command(five, *arguments)
    found = [
        (row["code"], row["debit_rs"], row["credit_rs"], row["authority"])
        for row in csv_rows(tmp_path / "gl.csv")
    ]
    assert found == [("0100", "0.00", "5.00", "'=V1"), ("6100", "5.00", "0.00", "'=V1")]


def test_the_auditors_pack_is_whole_and_its_seals_verify(five, tmp_path):
    command(approved(five), "accounts", "--to", today(), "--out", tmp_path, "--pack")
    with ZipFile(tmp_path / "auditors-pack.zip") as pack:
        sums = dict(line.split()[::-1] for line in pack.read("SHA256SUMS").decode().splitlines())
        assert sums == {name: sha256(pack.read(name)).hexdigest() for name in pack.namelist()[:-1]}
        (line,) = (x for x in pack.read("seals.txt").decode().splitlines() if "version 1" in x)
    assert set(sums) == {
        *("statements.pdf", "statements.xlsx", "ledger.csv", "ledger.beancount", "seals.txt"),
        *("insureds-balances.csv", "reconciliation.pdf", "briefs/crop-year-2023-version-1.pdf"),
    }
    assert verify(five, line.split()[0]).faults == []


def test_the_export_lists_claims_and_appeals_and_can_still_be_imported(five, tmp_path):
    header = "account,head,crop_year,owed_to_board_rs,as_at\n"
    enter(five, opening_balances=f"{header}{ANIL},compensation,2021,-9.50,2023-06-30")
    lodge_claim(approved(five), 2023, ANIL, next(iter(ClaimKind)), DAY, "Drought")
    command(five, "export", "--out", tmp_path / "out")
    (claim,) = csv_rows(tmp_path / "out" / "claims.csv")
    assert (claim["account"], claim["grounds"], claim["outcome"]) == (ANIL, "Drought", "")
    assert csv_rows(tmp_path / "out" / "appeals.csv") == []
    assert csv_rows(tmp_path / "out" / "opening_balances.csv")[0]["owed_to_board_rs"] == "-9.50"
    assert "Nothing changed." in command(five, "import", tmp_path / "out").stdout
