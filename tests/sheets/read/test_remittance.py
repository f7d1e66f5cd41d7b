import openpyxl
import pytest

from sifdesk.errors import Refused
from sifdesk.law.money.accounts import BANK
from sifdesk.office.core.clock import today
from sifdesk.office.money.entry_lists import money_received
from sifdesk.office.money.manual_entries import balance_of
from sifdesk.office.money.remittance_files import post_remittance, preview_remittance, remitted_rows
from sifdesk.office.money.remittances import mismatches
from sifdesk.sheets.read.remittance import read_remittance
from sifdesk.sheets.read.tables import ReadingChoices
from tests.office.money.scene import ANIL, MARIE, rs
from tests.sheets.reading import saved


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_remittance_reads_the_same_however_it_was_saved(tmp_path, encoding):
    text = "Versement\r\n\r\nMontant;Nom;Compte\r\n7 306,08;Hélène;0000301\r\n7 306,08;Total;\r\n"
    (tmp_path / "r.csv").write_text(text, encoding, newline="")
    assert remitted_rows(read_remittance([tmp_path / "r.csv"])) == [
        (4, MARIE, "Hélène", rs("7306.08"))
    ]


def test_a_remittance_with_a_blank_amount_is_refused_by_row_and_column(tmp_path):
    (tmp_path / "r.csv").write_text("account,amount_rs\n301,5\n302,\n")
    with pytest.raises(Refused, match="row 3, column amount_rs"):
        remitted_rows(read_remittance([tmp_path / "r.csv"]))


@pytest.mark.parametrize("last", ["Total,,,12", ",Total,,12", ",,Grand total,12"])
def test_a_row_of_totals_is_never_banked(tmp_path, last):
    text = f"Account Number,name,note,Amount (Rs)\n301,Total Cane Ltd,,5\n302,,,7\n{last}\n"
    (tmp_path / "r.csv").write_text(text)
    assert [row.amount for row in remitted_rows(read_remittance([tmp_path / "r.csv"]))] == [
        500,
        700,
    ]


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("account,name\n301,A\n", "column amount_rs: this column is missing"),
        ("account,name,amount_rs\n,A,5\n", "row 2, column account"),
        ("hello\n", "could not find these column headings"),
    ],
)
def test_a_file_that_is_no_remittance_is_refused_with_the_cause(tmp_path, text, why):
    (tmp_path / "r.csv").write_text(text)
    with pytest.raises(Refused, match=why):
        remitted_rows(read_remittance([tmp_path / "r.csv"]))


TOP = ("Account", "Name", "Amount")


def answered(file, **answers):
    flags = {flag.replace("_", "-"): answer for flag, answer in answers.items()}
    return read_remittance([file], ReadingChoices(answers=flags))


def asked(reading):
    assert len(reading.problems) == len(reading.asked)
    return [one.question.flag for one in reading.asked]


def amounts(reading):
    return [row.amount for row in remitted_rows(reading)]


def workbook(folder, *sheets, hidden=""):
    book = openpyxl.Workbook()
    for number, lines in enumerate(sheets):
        sheet = book.create_sheet(f"Page {number + 1}")
        for line in lines:
            sheet.append(line)
        for letter in hidden:
            sheet.column_dimensions[letter].hidden = True
    book.save(folder / "r.xlsx")
    return folder / "r.xlsx"


@pytest.mark.parametrize(
    "text",
    [
        "Account,Amount,Dr/Cr\n301,100,Cr\n302,70,Cr\n301,20,Dr\nTotal,150,",
        "Account,Amount,Debit\n301,100,\n302,70,-\n301,,20\nTotal,170,20",
        "Account,Amount,Less\n301,100,20\n302,70,0\nTotal,150,",
        "Compte;Montant\n301;100,00\n302;70,00 CR\n301;(20,00)\nTotal;150,00",
    ],
)
def test_debits_can_be_subtracted_however_they_are_written(tmp_path, text):
    file = saved(tmp_path, "r.csv", text)
    assert asked(answered(file)) == ["debits"]
    assert amounts(answered(file, debits="net")) == [80_00, 70_00]


def test_a_debit_alone_is_charged_to_its_account_if_that_is_known(five, tmp_path):
    def reading(account, debit):
        text = f"Account,Amount\n{MARIE},100\n{account},-{debit}"
        return answered(saved(tmp_path, "r.csv", text), debits="net")

    for account, debit, why in (("999", 20, "row 3.*not on record"), (ANIL, 100, "no money")):
        assert preview_remittance(five, reading(account, debit), 2023).problems
        with pytest.raises(Refused, match=why):
            post_remittance(five, reading(account, debit), 2023, today(), "R1")
    number = post_remittance(five, reading(ANIL, 20), 2023, today(), "R1")
    with five.reading() as connection:
        assert balance_of(connection, BANK) == 80_00
    assert money_received(five)[0].amount == 80_00
    assert [(one.account, one.amount) for one in mismatches(five, number)] == [
        (MARIE, 100_00),
        (ANIL, -20_00),
    ]


def test_a_remittance_may_run_over_several_sheets(five, tmp_path):
    first, second = [TOP, (MARIE, "M", 100), ("Total", "", 100)], [TOP, (ANIL, "A", 70)]
    wrong = workbook(tmp_path, first, [*second, ("Grand total", "", 171)])
    assert asked(answered(wrong)) == ["wrong-total"]
    reading = answered(workbook(tmp_path, first, [*second, ("Grand total", "", 170)]))
    assert "[Page 2] (Rs\xa070" in preview_remittance(five, reading, 2023).warnings[0]
    number = post_remittance(five, reading, 2023, today(), "R1")
    assert [one.amount for one in mismatches(five, number)] == [100_00, 70_00]
    unheaded = workbook(tmp_path, first, second[1:])
    assert asked(answered(unheaded)) == ["doubtful-rows"]
    assert amounts(answered(unheaded, doubtful_rows="read")) == [100_00, 70_00]
    twice = workbook(tmp_path, first, [*second, (MARIE, "M", 5)])
    assert asked(answered(twice)) == ["repeated-accounts"]
    assert amounts(answered(twice, repeated_accounts="add")) == [105_00, 70_00]


def test_a_hidden_column_is_pointed_out_or_gives_way_to_the_one_that_is_seen(tmp_path):
    lines = [(*TOP, "Amount"), ("301", "M", 999, 100)]
    reading = answered(workbook(tmp_path, lines, hidden="AC"))
    assert amounts(reading) == [100_00]
    assert [one.split(": ")[0] for one in reading.warnings] == ["r.xlsx [Page 1], column Account"]


@pytest.mark.parametrize(
    "text",
    [
        "<table><col><col hidden><tr><td>Account<td>Amount<tr><td>301<td>5</table>",
        "<table><tr><td>Account<td style='display:none'>Amount<tr><td>301<td hidden>5</table>",
        "<Workbook><Worksheet><Table><Column Index='2' Hidden='1'/><Row><Cell><Data>Account</Data>"
        "</Cell><Cell><Data>Amount</Data></Cell></Row></Table></Worksheet></Workbook>",
    ],
)
def test_a_hidden_column_of_a_page_is_pointed_out(tmp_path, text):
    (warning,) = answered(saved(tmp_path, "r.xls", text)).warnings
    assert "column Amount: This column is hidden" in warning


def test_what_stands_around_the_table_of_a_page_is_no_record(tmp_path):
    table = "<table><tr><td>Account<td>Name<td>Amount<tr><td>301<td>M<td>50{}</table>"
    summary = "<table><tr><td>Factory<td>Sum<tr><td>Total<td>50</table>"
    assert amounts(answered(saved(tmp_path, "r.xls", table.format("") + summary))) == [50_00]
    stated = saved(tmp_path, "r.xls", table.format("") + "<p>Total: Rs 99.00")
    assert asked(answered(stated)) == ["wrong-total"]
    with pytest.raises(Refused, match="50¹"):
        amounts(answered(saved(tmp_path, "r.xls", table.format("<sup>1</sup>"))))


def test_a_format_that_shows_an_amount_as_negative_is_a_question(tmp_path):
    book = openpyxl.load_workbook(file := workbook(tmp_path, [TOP, ("301", "M", 50)]))
    book["Page 1"]["C2"].number_format = "(0.00);0.00"
    book.save(file)
    assert asked(answered(file)) == ["number-formats"]


def test_an_error_in_a_column_that_is_not_used_is_a_question(tmp_path):
    file = saved(tmp_path, "r.csv", "Account,Amount,Check\n301,5,#N/A")
    assert asked(answered(file)) == ["unused-errors"]
    assert amounts(answered(file, unused_errors="ignore")) == [5_00]


def test_padding_and_an_account_saved_as_a_decimal_number_change_nothing(tmp_path):
    file = saved(tmp_path, "r.csv", "A/C,Name,Amount (MUR)\n2660001.0,Marie\0,5\n")
    assert remitted_rows(answered(file)) == [(2, "2660001", "Marie", 5_00)]
