"""The report, against the five holdings' expected results."""

from zipfile import ZipFile

from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from sifdesk.letters.kinds.board_report import write_report_pdf
from sifdesk.office.board.report import report_of
from sifdesk.sheets.write.board_report import write_report_workbook
from tests.helpers import pdf_text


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
