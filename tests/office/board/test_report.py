"""The report and the what-if, against the five holdings' expected results."""

from zipfile import ZipFile

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from sifdesk.errors import Refused
from sifdesk.law.what_if import Scenario
from sifdesk.letters.kinds.board_report import write_report_pdf
from sifdesk.office.assessment.assess import assess
from sifdesk.office.board.report import report_of
from sifdesk.office.board.what_if import what_if
from sifdesk.office.crop_year.approve import approve
from sifdesk.sheets.write.board_report import write_report_workbook
from tests.helpers import enter, pdf_text


@pytest.fixture
def assessed(five):
    assess(five, 2023)
    approve(five, 2023)
    assess(five, 2024)
    return five


def test_the_pdf_gives_each_year_and_class_and_embeds_every_font(assessed, tmp_path):
    write_report_pdf(report_of(assessed, 2024), path := tmp_path / "report.pdf")
    text = pdf_text(path)
    # 33,991 + 1,263,668 + 407,141, and 162,772 + 8,198,386 + 2,084,210.
    assert "2023 Rs 1,704,800 Rs 10,445,368 612.70%" in text
    assert "2024 (draft) Rs 2,238,522 Rs 0 0%" in text
    assert "North Growing unit Rs 74,411 Rs 162,772 218.75%" in text
    assert "General Insurance Account Rs -8,740,418.00" in text  # with a late fee of Rs 150
    assert "Bulk Sugar Insurance Account Rs 0.00" in text  # as the Fire Account has cents
    fonts = [f for page in PdfReader(path).pages for f in page["/Resources"]["/Font"].values()]
    assert {"/FontDescriptor" in font.get_object() for font in fonts} == {True}


def test_the_workbook_holds_numbers_and_charts_and_no_formula(assessed, tmp_path):
    report = report_of(assessed, 2023)
    report = report._replace(detail=[row._replace(enlarged_area="=1+1") for row in report.detail])
    write_report_workbook(report, path := tmp_path / "report.xlsx")
    rows = CalamineWorkbook.from_path(path).get_sheet_by_name("This year").to_python()
    assert rows[5] == ["=1+1", "Growing unit", 42.042, 23.587, 33991, 162772, 4.7887]
    with ZipFile(path) as parts:
        assert b'formatCode="0%"' in parts.read("xl/charts/chart3.xml")
        assert b'fitToPage="1"' in parts.read("xl/worksheets/sheet1.xml")
        assert b"sifdesk format" in parts.read("docProps/custom.xml")
        assert not any(b"<f>" in parts.read(n) for n in parts.namelist() if "worksheets/" in n)
    write_report_pdf(report._replace(office_name="<b>A & B"), pdf := tmp_path / "report.pdf")
    assert "<b>A & B" in pdf_text(pdf)


def growing_unit(compared):
    row = next(row for row in compared.areas if row.insured_class == "growing-unit")
    return row.premium // 100, row.compensation // 100


def test_a_scenario_that_changes_nothing_is_the_real_year_whatever_was_typed_since(assessed):
    enter(assessed, prices="crop_year,class,price_rs\n2023,large,1")
    before = assessed.last_entry()
    compared = what_if(assessed, 2023, Scenario())
    assert (compared.accounts, compared.cost) == ([], compared.real_cost)
    assert assessed.last_entry() == before


def test_another_price_moves_only_its_own_class(assessed):
    compared = what_if(assessed, 2023, Scenario({"miller": 3_800_000}))

    ((account, gain),) = [(row.account, row.gain) for row in compared.accounts]
    assert (account, compared.cost - compared.real_cost) == ("0000100", gain)
    assert abs(gain - (2_084_210 - 407_141) * 100) <= 200  # twice the price, twice the net


def test_a_stricter_test_takes_the_declaration_from_the_area_that_now_fails_it(assessed):
    # The large planter accrued 65.2% of its insurable sugar, and the growing unit 56.1%.
    compared = what_if(assessed, 2023, Scenario(threshold=6_000))
    assert [(row.account, row.gain) for row in compared.accounts] == [("0000200", -819_838_600)]


def test_a_halved_harvest_is_taken_as_declared(assessed):
    # 78% of 26.18 t is 20.420 t, so 20.641 t are short: × 23,000 × 47.29% at ranking 6.2.
    assert growing_unit(what_if(assessed, 2024, Scenario(harvest_scale=5_000))) == (40_420, 224_506)


def test_the_second_schedule_can_be_scaled_or_changed_at_one_ranking(assessed):
    # 41.061 t × 23,000 × 2.14%, and × 1%.
    assert growing_unit(what_if(assessed, 2024, Scenario(premium_scale=5_000)))[0] == 20_210
    one = Scenario(cells={("premium_pct", 62): 100})
    assert growing_unit(what_if(assessed, 2024, one))[0] == 9_444


def test_a_scenario_never_guesses_a_lost_value_percentage(assessed):
    enter(assessed, rankings="crop_year,enlarged_area,ranking\n2024,North,15")
    assess(assessed, 2024)
    with pytest.raises(Refused, match=r"Value percentage for ranking 15\.0"):
        what_if(assessed, 2024, Scenario(harvest_scale=5_000))
