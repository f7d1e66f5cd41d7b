from datetime import date

import pytest
from openpyxl import load_workbook

from sifdesk.errors import Refused
from sifdesk.office.tea import claims
from sifdesk.office.tea.past_years import import_past_years, past_years
from sifdesk.sheets.read.tea_years import read_past_years, write_statistics
from tests.tea.desk import CROP, insured, open_desk

HEAD = "name,year,premium_inr,claims_paid_inr,claims_outstanding_inr\n"


def take(office, tmp_path, text, encoding="utf-8"):
    (tmp_path / "years.csv").write_text(text, encoding)
    return import_past_years(office, read_past_years([tmp_path / "years.csv"]))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEAD + "Hill Garden,2018,240000.50,61000,0\n", "utf-8"),
        (f"crop_kg,{HEAD}455000 kg,Hill\xa0Garden,2018,240000.50,61000,0\n", "cp1252"),
        (HEAD + 'hill garden,2018/19,"₹2,40,000.50","INR 61,000",0\n', "utf-16"),
        (
            "Old years\n\n" + HEAD.replace(",", ";") + "Hill Garden;2018;240000,50;61000;0\n",
            "utf-8-sig",
        ),
    ],
)
def test_earlier_years_read_the_same_however_they_were_saved(office, tmp_path, text, encoding):
    open_desk(office)
    assert take(office, tmp_path, text, encoding) == (1, 0)
    assert take(office, tmp_path, text, encoding) == (0, 0)
    (row,) = past_years(office)
    assert (row.year, row.premium, row.claims_paid) == (2018, 240_000_50, 61_000_00)


@pytest.mark.parametrize(
    ("row", "why"),
    [
        ("Hil Garden,2018,1,0,0", "row 3, column name"),
        ("Hill Garden,2018,1,,0", "row 3, column claims_paid_inr: is empty"),
        ("Hill Garden,2017,2,0,0", "same record"),
        ("Hill Garden,2020,1,0,0", "already counted, under TEA-00001"),
    ],
)
def test_one_bad_row_stores_nothing(office, tmp_path, row, why):
    open_desk(office)
    insured(office, 2020)
    with pytest.raises(Refused, match=why):
        take(office, tmp_path, f"{HEAD}Hill Garden,2017,1,0,0\n{row}\n")
    assert past_years(office) == []


def test_the_statistics_have_a_sheet_a_section_with_srcc_apart(office, tmp_path):
    open_desk(office, name="=1+1")
    number, day = insured(office, 2020, CROP | {"srcc_rate_pct": "0.02"}), date(2020, 6, 1)
    insured(office, 2021)
    claims.register_claim(office, number, day, 8_000_00, "Wet")
    claims.register_claim(office, number, day, 3_000_00, "Riot", war_or_srcc=True)
    claims.pay_claim(office, number, 1, day, 2_000_00)
    write_statistics(office, 2020, tmp_path / "tea.xlsx")
    book = load_workbook(tmp_path / "tea.xlsx")
    assert book.sheetnames == ["Section I", "Section II", "Section III"]
    row, total = book["Section I"].iter_rows(min_row=6)
    assert (row[2].value, row[2].data_type) == ("=1+1", "s")
    figures = [10_000_000, 24_000, 2_000, 4_000, 0, 3_000, 1_000, 0.25]
    assert [cell.value for cell in row[4:]] == [cell.value for cell in total[4:]] == figures
