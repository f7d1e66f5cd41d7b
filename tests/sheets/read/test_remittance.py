import pytest

from sifdesk.errors import Refused
from sifdesk.office.money.remittance_files import remitted_rows
from sifdesk.sheets.read.remittance import read_remittance
from tests.office.money.scene import MARIE, rs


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
