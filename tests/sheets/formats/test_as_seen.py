"""Each format gives the grid that its sender saw."""

import quopri
import re
import struct
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlrd
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.sheets.formats.grid import Formatted, NoValue, Percent
from sifdesk.sheets.formats.number_formats import as_displayed, as_shown
from sifdesk.sheets.formats.open_file import grids_of
from sifdesk.sheets.read.books import read_books
from sifdesk.sheets.read.cells import day_in
from tests.sheets.reading import HEAD, SAVED, read, repacked, rows, saved

XML_PARTS = [f"xl/{name}.xml" for name in ("workbook", "styles", "sharedStrings")] + [
    f"xl/worksheets/sheet{number}.xml" for number in (1, 2, 3)
]
HARVESTS = [
    HEAD.split(","),
    [
        2024,
        Formatted(Decimal(301), "000-0301"),
        Formatted(Decimal("4.74"), "4.74 arp", "arp"),
        Formatted(Decimal(70), "70 t", "t"),
        Percent(Decimal("10.5")),
    ],
    [2024, "H2", 1, 80, 10],
    [
        2024,
        "0042",
        Formatted(Decimal(2), "2.00 ha", "ha"),
        Formatted(Decimal(136_500), "136.5", "", 3),
        Formatted(Decimal("9.5"), "9.5%", "%"),
    ],
]
HEADINGS = "<tr>" + "".join(f"<th>{title}" for title in HEAD.split(","))


def prefixed(part):
    return re.sub(rb"<(/?)(\w+[\s>/])", rb"<\1x:\2", part).replace(b" xmlns=", b" xmlns:x=", 1)


def strict(part):
    usual, other = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    part = part.replace(usual + b"spreadsheetml/2006/", other + b"spreadsheetml/")
    return part.replace(usual + b"officeDocument/2006/", other + b"officeDocument/")


def dialect(edit, *more):
    return repacked("xlsx", dict.fromkeys([*XML_PARTS, *more], edit), "sender")


def binary_from_1904():
    """SheetJS leaves out the flag of the 1904 system, which is the first bit of record 153."""

    def flagged(part):
        return re.sub(rb"(?s)(\x99\x01.)\0", b"\\1\x01", part, count=1)

    return repacked("xlsb", {"xl/workbook.bin": flagged}, "sender")


def old_with_a_wrong_count_of_texts():
    """Some programs count more shared texts than they write, which only xlrd minds."""
    content = (SAVED / "sender.xls").read_bytes()
    at = re.search(rb"(?s)\xfc\0...\0\0\0.\0\0\0", content).end() - 4
    return content[:at] + bytes([content[at] + 1]) + content[at + 1 :]


def xml_spreadsheet():
    codes = ["000\\-0000", '0.00" arp"', '0" t"', "0.0%", "0000", '0.00" ha"', "0.0,", '0.0"%"']
    styles = "".join(
        f"<Style ss:ID='s{at}'><NumberFormat ss:Format='{code}'/></Style>"
        for at, code in enumerate(codes)
    )

    def row(*cells, more=""):
        text = ""
        for cell in cells:
            value, style = cell if isinstance(cell, tuple) else (cell, None)
            kind = {"#N/A": "Error", "2023-09-14T00:00:00.000": "DateTime"}.get(value)
            kind = kind or ("String" if isinstance(value, str) else "Number")
            text += "<Cell>" if style is None else f'<Cell ss:StyleID="s{style}">'
            text += f'<Data ss:Type="{kind}">{value}</Data></Cell>'
        return f"<Row{more}>{text}</Row>"

    def sheet(name, *lines, more=""):
        return f'<Worksheet ss:Name="{name}"><Table>{"".join(lines)}</Table>{more}</Worksheet>'

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    hidden = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        f"<ExcelWorkbook><Date1904/></ExcelWorkbook><Styles>{styles}</Styles>"
        + sheet(
            "harvests",
            row(*HEAD.split(",")),
            row(2024, (301, 0), (4.74, 1), (70, 2), (0.105, 3)),
            row(2024, "H2", 1, 80, 10, more=' ss:Hidden="1"'),
            row(2024, (42, 4), (2, 5), (136_500, 6), (9.5, 7)),
        )
        + sheet("draft", row(2023), more=hidden)
        + sheet("fires", row("reference"), row("F1", "2023-09-14T00:00:00.000", 43_722, "#N/A"))
        + "</Workbook>"
    ).encode("utf-16")


def single_file_page():
    """As Excel saves one: an index of the sheets, a page for each, and their styles."""
    listed = "".join(
        f'<x:ExcelWorksheet><x:Name>{name}</x:Name><x:WorksheetSource HRef="f/{name}.htm"/>'
        "</x:ExcelWorksheet>"
        for name in ("harvests", "draft", "fires")
    )
    pages = {
        "index.htm": f"<html><!--[if gte mso 9]><xml>{listed}<x:Date1904/></xml><![endif]-->",
        "style.css": '.xl1\n{mso-number-format:"0\\.0\\,";}\n.gone {display:none}',
        "harvests.htm": f"<table>{HEADINGS}<tr><td x:num=2024>2024<td x:num=301>000-0301"
        "<td x:num=4.74>4.74 arp<td x:num=70>70 t<td x:num=0.105>10.5%"
        "<tr class=gone><td x:num=2024>2024<td>H2<td x:num=1>1<td x:num=80>80<td x:num=10>10"
        "<tr><td x:num=2024>2024<td x:num=42>0042<td x:num=2>2.00&nbsp;ha"
        "<td class=xl1 x:num=136500>136.5<td x:num=9.5>9.5%</table>",
        "draft.htm": "<xml><x:Visible>SheetHidden</x:Visible></xml><table><td>2023</table>",
        "fires.htm": "<table><tr><td>reference<tr><td>F1<td x:num=43721>14/09/2023"
        "<td x:num>43722<td x:err=#N/A>#N/A</table>",
        "tabstrip.htm": "<table><td>harvests<td>fires</table>",
    }
    parts = "".join(
        f"--part\nContent-Location: file:///C:/f/{name}\nContent-Type: text/"
        f"{'css' if name.endswith('css') else 'html'}\n"
        f"Content-Transfer-Encoding: quoted-printable\n\n"
        f"{quopri.encodestring(page.encode()).decode()}\n"
        for name, page in pages.items()
    )
    head = 'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="part"\n\n'
    return f"{head}{parts}--part--\n".replace("\n", "\r\n").encode()


SENDERS = {
    "xlsx": (SAVED / "sender.xlsx").read_bytes,
    "xls": (SAVED / "sender.xls").read_bytes,
    "ods": (SAVED / "sender.ods").read_bytes,
    "prefixed": lambda: dialect(prefixed),
    "strict": lambda: dialect(strict, "_rels/.rels", "xl/_rels/workbook.xml.rels"),
    "single quotes": lambda: dialect(lambda part: part.replace(b'"', b"'")),
    "xlsb": binary_from_1904,
    "xml": xml_spreadsheet,
    "mhtml": single_file_page,
}


@pytest.mark.parametrize("kind", SENDERS)
def test_every_format_shows_what_its_sender_saw_whatever_its_name(kind):
    harvests, draft, fires = grids_of(SENDERS[kind](), "sender.xls")
    assert (harvests.place, harvests.hidden_rows) == ("sender.xls [harvests]", {2})
    assert harvests.rows == HARVESTS
    assert [sheet.hidden for sheet in (harvests, draft, fires)] == [False, True, False]
    _reference, day, bare_day, lost = fires.rows[1]
    assert day_in(day) == date(2023, 9, 14)
    assert day_in(bare_day, from_1904=fires.from_1904) == date(2023, 9, 15)
    assert lost == NoValue("#N/A")


def test_an_old_workbook_that_xlrd_refuses_is_read_with_its_formats():
    content = old_with_a_wrong_count_of_texts()
    with pytest.raises(AssertionError):
        xlrd.open_workbook(file_contents=content)
    harvests = grids_of(content, "sender.xls")[0]
    assert (harvests.rows, harvests.hidden_rows) == (HARVESTS, {2})


@pytest.mark.parametrize(
    ("value", "code", "cell"),
    [
        (0.25, "[Blue]0.00\\ %;[Red]\\-0.00\\ %", Percent(Decimal(25))),
        (301, "[$-409]0000000;@", "0000301"),
        (1234, '0000" "0000', Formatted(Decimal(1234), "0000 1234")),
        (12, '"H"000', Formatted(Decimal(12), "H012", "H")),
        (4.5, "000", 4.5),
        (1234.5, '_-* #,##0.00_-;\\-* #,##0.00_-;_-* "-"??_-;_-@_-', 1234.5),
        (1234.0, "#\\ ##0", 1234),
        (1234.5, "0.00E+00", 1234.5),
        (1234.5, "[$€-40C] #,##0.00", Formatted(Decimal("1234.5"), "€ 1234.50", "€")),
        (4.2, "0.00 ha", Formatted(Decimal("4.2"), "4.20 ha", "ha")),
        (4.2, 'General" arp"', Formatted(Decimal("4.2"), "4.2 arp", "arp")),
        (2_500_000, '#,##0.0,,"M"', Formatted(Decimal(2_500_000), "2.5M", "M", 6)),
        (2000, '[>=1000]0,"k";0', Formatted(Decimal(2000), "2k", "k", 3)),
        (999, '[>=1000]0,"k";0', 999),
        (45_173, "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy", date(2023, 9, 4)),
    ],
)
def test_a_number_format_changes_a_number_only_where_it_changes_its_meaning(value, code, cell):
    assert as_displayed(value, code) == cell


@given(st.floats(), st.text('0#?,.;%"\\_*[]<>=$-/ dmyEe+1', max_size=14))
def test_no_format_loses_the_number_that_is_stored(value, code):
    for cell in (as_displayed(value, code), as_shown(value, code)):
        if isinstance(cell, Formatted):
            assert float(cell.value) == pytest.approx(value)
        elif isinstance(cell, Percent):
            assert float(cell.value) == pytest.approx(100 * value)


def test_the_nought_that_a_library_writes_for_a_formula_is_not_its_result(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_row(0, 0, ["=2+3", 0])
    (grid,) = grids_of((tmp_path / "a.xlsx").read_bytes(), "a.xlsx")
    assert grid.rows == [[NoValue("=2+3", uncalculated=True), 0]]


def test_a_formula_never_calculated_is_found_in_every_format():
    def without_result(part):
        return re.sub(rb"(?<=</f>)<v>19200.5</v>", b"", part)

    def without_value(part):
        return re.sub(rb'(\+0.5")[^>]*><text:p>[^<]*</text:p>', rb"\1>", part)

    old = (SAVED / "mill.xls").read_bytes()
    empty = b"\3\0\0\0\0\0\xff\xff"
    for result in (struct.pack("<d", 19200.5), b"\2\0\7\0\0\0\xff\xff"):  # its two formulas
        old = old.replace(result, empty)
    for content in (
        repacked("xlsx", {"xl/worksheets/sheet2.xml": lambda p: prefixed(without_result(p))}),
        repacked("ods", {"content.xml": without_value}),
        old,
    ):
        assert grids_of(content, "mill")[1].rows[4][4].uncalculated
    table = b'<Table><Row><Cell Formula="=1"/></Row></Table>'
    xml = b"<Workbook><Worksheet>" + table + b"</Worksheet></Workbook>"
    assert grids_of(xml, "a.xls")[0].rows == [[NoValue("=1", uncalculated=True)]]


def test_a_hidden_sheet_is_passed_over_and_the_other_takes_the_name_of_its_file(tmp_path):
    book = openpyxl.Workbook()
    for sheet, year in ((book.active, 2024), (book.create_sheet("old"), 2023)):
        sheet.append(["crop_year", "holding"])
        sheet.append([year, "H1"])
    book["old"].sheet_state = "veryHidden"
    book.save(tmp_path / "harvests.xlsx")
    reading = read_books([tmp_path / "harvests.xlsx"])
    assert rows(reading) == [(2024, "H1")]
    assert reading.notices == ["harvests.xlsx [old] is a hidden sheet, so it was skipped."]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_report_printed_as_a_web_page_reads_as_the_clean_book(tmp_path, encoding):
    page = f"""<meta charset="iso-8859-1"><script>x = "<table><td>1"</script>
        <table><tr><td><table><tr><td colspan=5>Usine de Médine</table>
        <table>{HEADINGS}
        <tr><td rowspan=2>2023<td><b>C&oelig;ur</b><span style="display: none">9</span>
        <td>4,2<td>19&nbsp;200,5<td><table><tr><td>10,5 %</table>
        <tr><td>Pré <!-- 2 --><td>1<td>70<td>10</td></tr></table>
        <p>Page 2<table><tr><td>2024<td>007<td>2<td>140<td>9</table></table>"""
    assert rows(read(tmp_path, "harvests.xls", page.encode(encoding))) == [
        (2023, "Cœur", 42_000, 19_200_500, 1050),
        (2023, "Pré", 10_000, 70_000, 1000),
        (2024, "007", 20_000, 140_000, 900),
    ]


def test_tables_with_other_headings_are_other_books(tmp_path):
    page = f"<table>{HEADINGS}<tr><td>2023<td>H1<td>1<td>70<td>10</table><table><tr>"
    page += "<td>crop_year<td>class<td>price_rs<tr><td>2023<td>large<td>20000</table>"
    reading = read(tmp_path, "export.xls", page)
    assert rows(reading) == [(2023, "H1", 10_000, 70_000, 1000), (2023, "large", 2_000_000)]


def test_nothing_that_a_page_links_to_is_opened(tmp_path):
    linked = saved(tmp_path, "rows.htm", f"<table>{HEADINGS}<tr><td>2023<td>H1<td>1<td>70<td>10")
    styles = saved(tmp_path, "style.css", ".a {display: none}")
    links = f'<link rel=stylesheet href="{styles.as_uri()}"><iframe src="{linked.as_uri()}">'
    (grid,) = grids_of(f"<html>{links}</iframe><table><tr class=a><td>x".encode(), "a.xls")
    assert (grid.rows, grid.hidden_rows) == ([["x"]], set())
