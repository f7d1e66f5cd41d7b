import json
from datetime import date

import pytest
from click.testing import CliRunner

from sifdesk.cli import sifdesk
from tests.office.bank.scene import camt, mt940, reading_of, sheet

FIRST, SECOND = date(2025, 1, 14), date(2025, 1, 15)
LINES = [(FIRST, -120_000, "PA/12/0000301/long", "Cœur"), (SECOND, 5_025, "", "Interest")]


@pytest.mark.parametrize("write", [camt, mt940, sheet])
def test_each_format_gives_the_same_lines_and_balances(tmp_path, write):
    reading = reading_of(tmp_path, write(LINES, 100_000))
    (statement,) = reading.statements
    assert (reading.problems, reading.faults) == ([], [])
    assert (statement.lines, statement.opening, statement.closing) == (LINES, 100_000, -14_975)


@pytest.mark.parametrize(
    "text",
    [
        'Date,Amount\n14/01/2025,"-1,200"\n15/01/2025,50.25',
        'Date,Amount\n14/01/2025,"(1,200.00)"\n15/01/2025,+50.25',
        "Date;Montant\n14/01/2025;1 200,00-\n15/01/2025;50,25",
        'Date,Amount\n14/01/2025,"Rs 1,200.00 DR"\n15/01/2025,50.25 CR',
        "Date,Amount,Dr/Cr\n14/01/2025,1200,DR\n15/01/2025,50.25,CR",
        "Date,Amount,Type\n14/01/2025,1200,Debit\n15/01/2025,50.25,Credit",
        "Date,Withdrawals,Deposits\n14/01/2025,-1200,\n15/01/2025,,50.25",
        "Value date,Debit,Credit\n14/01/2025,1200,0.00\n15/01/2025,-,50.25",
        "Date,Debit,Credit,Balance\n15/01/2025,,50.25,-149.75\n14/01/2025,1200,,-200",
        "Relevé\n\nDate;Libellé;Débit;Crédit;Solde\n;Solde initial;;;1 000,00\n"
        "14/01/2025;x;1 200,00;;-200,00\n15/01/2025;y;;50,25;149,75 DR\n;Total;1 200,00;50,25;\n"
        "15/01/2025;Solde final;;;-149,75",
    ],
)
def test_a_spreadsheet_may_mark_its_debits_in_many_ways(tmp_path, text):
    reading = reading_of(tmp_path, text, "statement.csv")
    assert (reading.problems, reading.faults) == ([], [])
    assert [line[:2] for line in reading.lines] == [(FIRST, -120_000), (SECOND, 5_025)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (camt(LINES, currency="EUR"), "currency is EUR"),
        (camt(LINES, closing=7), "but the closing balance is 0.07"),
        ("Currency: USD\n" + sheet(LINES), "currency is USD"),
        (sheet(LINES).replace("Amount", "Amount (EUR)"), "currency is EUR"),
        (sheet(LINES).replace("50.25", "60.25"), "row 3: The balances do not add up"),
        ("Opening balance,5.00\n" + sheet(LINES), "do not add up"),
        (camt(LINES)[:-30], "cut off"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + camt(LINES), "not a bank statement"),
        ("\n", "file is empty"),
        (camt(LINES).replace("50.25", "50.251"), "Entry 2 has no amount"),
        (mt940(LINES).partition(":62F")[0], "may be cut off"),
        (mt940(LINES).replace(":61:250115", ":61:251315"), ":61: on line 7"),
        ("Date,Debit,Credit\n14/01/2025,1,2", "both money in and money out"),
        ("Date,Description,Amount\n14/01/2025,Fee,", "no amount"),
    ],
)
def test_a_fault_is_named(tmp_path, text, cause):
    reading = reading_of(tmp_path, text)
    assert cause in " ".join(map(str, [*reading.problems, *reading.faults]))


def test_a_row_with_no_date_continues_the_text_or_the_day_above_it(tmp_path):
    rows = "14/01/2025,Transfer,12,,88\n,PA/1/7,,,\n,Interest,,2,90\n15/01/2025,Fee,1,,89\n"
    text = f"Txn Date,Particulars,Withdrawal Amt.,Deposit Amt.,Closing Balance\n{rows}"
    reading = reading_of(tmp_path, text)
    assert (reading.problems, reading.faults) == ([], [])
    assert reading.lines[:2] == [
        (FIRST, -1_200, "", "Transfer PA/1/7"),
        (FIRST, 200, "", "Interest"),
    ]
    (problem,) = reading_of(tmp_path, text.replace("2,90", "2,")).problems
    assert (problem.row, problem.column) == (4, "date")


def test_mt940_knows_a_reversal_and_a_booking_in_the_next_year(tmp_path):
    text = ":20:S\n:25:1\n:60F:C241231MUR0,\n:61:2412310102RC5,NTRFA\n:62F:D250102MUR5,\n"
    assert reading_of(tmp_path, text).lines == [(date(2025, 1, 2), -500, "A", "")]


def test_show_reads_what_import_would_refuse_and_says_so(tmp_path):
    (file := tmp_path / "s.xml").write_text(camt(LINES, currency="EUR"), "utf-8")
    shown = CliRunner().invoke(
        sifdesk, ["--db", str(tmp_path / "no"), "bank", "show", str(file), "--json"]
    )
    result = json.loads(shown.stdout)
    assert (result["lines"], result["money_in"], result["money_out"]) == (2, "50.25", "1200.00")
    assert "EUR" in result["notices"][0] and not (tmp_path / "no").exists()
