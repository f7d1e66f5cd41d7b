"""However a book was saved, it reads the same or is refused with the cause."""

import zipfile
from datetime import date

import openpyxl
import pytest
import xlsxwriter

from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.save import find_row
from sifdesk.office.core.validation import BadRows
from sifdesk.sheets.read.books import read_books
from tests.helpers import enter, load

HEAD = "crop_year,holding,area_harvested_ha,cane_t,extraction_pct"
SEMI = HEAD.replace(",", ";")
HARVEST = [(2023, "H1", 42_000, 19_200_500, 1050)]
FINDINGS = ["crop_year", "account", "enlarged_area", "gaps_pct"]


@pytest.fixture
def read(tmp_path):
    def read(name, content, mark=None):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_books([path], mark)

    return read


def rows(reading):
    assert list(map(str, reading.problems)) == []
    (batch,) = reading.batches
    columns = [batch.cells[column] for column in batch.book.columns if column in batch.cells]
    return list(zip(*columns, strict=True))


def workbook(folder, book, *lines):
    """A cell is a value, or a value and its number format."""
    path = folder / "saved.xlsx"
    with xlsxwriter.Workbook(path) as file:
        sheet = file.add_worksheet(book)
        for row, cells in enumerate(lines):
            for place, cell in enumerate(cells):
                value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.write(row, place, value, file.add_format({"num_format": shown}))
    return read_books([path])


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}\n2023,H1,4.2,19200.5,10.5\n",
        f"{HEAD}\r2023,H1,4.2000,19200.500,10.50\r",
        f"{SEMI}\r\n2023;H1;4,2;19200,5;10,5\r\n",
        f"{SEMI}\n2023;H1;4,2;19 200,5;10,5 %\n",
        f"{SEMI}\n2023;H1;4,2;19\u202f200,5;10,5\n",
        f"{SEMI}\n2023;H1;4,2;19.200,5;10,5\n",
        f"sep=;\n{SEMI}\n2023;H1;4.2;19200.5;10.5\n",
        f"{HEAD}\n2023,H1,4.2,19200.5,10.5\n".replace(",", "\t"),
        f'{HEAD}\n2023,H1,4.2,"19,200.5",10.5%\n',
        f"Harvest returns\n\n{HEAD}\n\n2023,H1,4.2,19200.5,10.5\n,,,,\nTotal,,4.2,19200.5,\n",
        "Cane_T,Holding,Crop Year,Extraction pct,area harvested (ha)\n19200.5,H1,2023/24,10.5,4.2",
        f"{HEAD}\n,,(ha),t,%\n2023,H1,4.2 ha,19200.5 t,10.5\n",
        f"{HEAD}\n2023,H1\0,4.2,19200.5,10.5\n",
    ],
)
def test_separators_marks_titles_totals_and_headings_change_nothing(read, text):
    assert rows(read("harvests.csv", text)) == HARVEST


def test_a_row_of_other_units_is_refused(read):
    reading = read("harvests.csv", f"{HEAD}\n,,arpents,kg,%\n2023,H1,4.2,19200.5,10.5\n")
    assert {problem.row for problem in reading.problems} == {2}


def test_a_book_with_any_name_is_known_by_its_columns(read):
    assert rows(read("export (3).csv", f"{HEAD}\n2023,H1,4.2,19200.5,10.5\n")) == HARVEST


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_any_usual_encoding_keeps_accents_and_zeros(read, encoding):
    text = "account,name,kind\n0000301,Médine Cœur,Métayer\n"
    found = rows(read("insureds.csv", text.encode(encoding)))
    assert found == [("0000301", "Médine Cœur", "metayer")]


@pytest.mark.parametrize("price", ['"Rs 20,000"', "Rs. 20000", "20 000", '"20,000.00"', "20000/-"])
def test_a_price_may_carry_its_currency(read, price):
    found = rows(read("prices.csv", f"crop_year,class,price_rs\n2023,large,{price}\n"))
    assert found == [(2023, "large", 2_000_000)]


def test_a_number_that_reads_two_ways_is_refused_until_the_mark_is_chosen(read):
    text = 'crop_year,holding,cane_t\n2023,H1,"1,234"\n'
    (problem,) = read("harvests.csv", text).problems
    assert all(part in str(problem) for part in ("row 2", "1234", "1.234", "--decimal-mark"))
    assert rows(read("harvests.csv", text, ".")) == [(2023, "H1", 1_234_000)]
    assert rows(read("harvests.csv", text, ",")) == [(2023, "H1", 1_234)]


def test_the_rest_of_a_column_settles_a_number_that_reads_two_ways(read):
    text = "crop_year;holding;cane_t\n2023;H1;1.234\n2023;H2;12,5\n"
    assert rows(read("harvests.csv", text)) == [(2023, "H1", 1_234_000), (2023, "H2", 12_500)]


@pytest.mark.parametrize("day", ["04/09/2023", "4-Sep-23", "4 septembre 2023", "2023-09-04"])
def test_the_day_comes_first(read, day):
    assert rows(read("fires.csv", f"reference,fire_date\nF1,{day}\n")) == [("F1", "2023-09-04")]


def test_one_month_first_date_turns_the_whole_column_with_a_notice(read):
    reading = read("fires.csv", "reference,fire_date\nF1,09/04/2023\nF2,09/14/2023\n")
    assert rows(reading) == [("F1", "2023-09-04"), ("F2", "2023-09-14")]
    assert "month first" in reading.notices[0]


@pytest.mark.parametrize(("other", "notices"), [("05/09/2023", 1), ("14/09/2023", 0)])
def test_a_notice_says_when_nothing_in_a_column_proves_its_order(read, other, notices):
    reading = read("fires.csv", f"reference,fire_date\nF1,04/09/2023\nF2,{other}\n")
    assert rows(reading)[0] == ("F1", "2023-09-04")
    assert ["day first" in notice for notice in reading.notices] == [True] * notices


def test_dates_are_never_turned_row_by_row(read):
    reading = read("fires.csv", "reference,fire_date\nF1,14/09/2023\nF2,09/14/2023\n")
    assert [(problem.row, problem.column) for problem in reading.problems] == [(3, "fire_date")]


@pytest.mark.parametrize("cell", ["", "n/a", "?", "NaN", "inf", "#DIV/0!", "-5", "1.23456", "1e99"])
def test_what_is_not_a_figure_is_refused_by_row_and_column(read, cell):
    (problem,) = read("harvests.csv", f"{HEAD}\n2023,H1,4.2,{cell},10.5\n").problems
    assert problem[:4] == ("harvests.csv", 2, "cane_t", cell)


@pytest.mark.parametrize("shown", ["0000000", "0000000;@", "0000000_)"])
def test_a_workbook_is_read_as_it_is_displayed(tmp_path, shown):
    row = [2023, (301, shown), "North", (0.1, "0%")]
    assert rows(workbook(tmp_path, "findings", FINDINGS, row)) == [(2023, "0000301", "North", 1000)]


def test_binary_noise_in_a_workbook_is_dropped(tmp_path):
    row = [2023, "H1", 4.199999999999999, 19200.5, (0.105, "0.0%")]
    assert rows(workbook(tmp_path, "harvests", HEAD.split(","), row)) == HARVEST


def test_a_date_cell_is_its_date_whatever_its_format(tmp_path):
    row = ["F1", (date(2023, 9, 4), "mm/dd/yyyy")]
    found = rows(workbook(tmp_path, "fires", ["reference", "fire_date"], row))
    assert found == [("F1", "2023-09-04")]


@pytest.mark.parametrize("cell", ["#DIV/0!", "=5+5"])
def test_an_error_or_an_uncalculated_formula_is_never_an_empty_cell(tmp_path, cell):
    file = openpyxl.Workbook()
    file.active.append(FINDINGS)
    file.active.append([2023, "A", "North", cell])
    file.save(tmp_path / "findings.xlsx")
    (problem,) = read_books([tmp_path / "findings.xlsx"]).problems
    assert problem[1:4] == (2, "gaps_pct", cell)


def test_an_error_is_never_a_name(read):
    (problem,) = read("harvests.csv", f"{HEAD}\n2023,#REF!,4.2,300,10.5\n").problems
    assert problem[1:4] == (2, "holding", "#REF!")


def test_a_calculated_formula_is_its_result_even_when_that_is_empty(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "saved.xlsx") as file:
        sheet = file.add_worksheet()
        sheet.write_row(0, 0, [*FINDINGS, "weeds_pct"])
        sheet.write_row(1, 0, [2023, "A", "North"])
        sheet.write_formula(1, 3, "=5+5", None, 10)
        sheet.write_formula(1, 4, '=""', None, "empty")
    with (
        zipfile.ZipFile(tmp_path / "saved.xlsx") as saved,
        zipfile.ZipFile(tmp_path / "findings.xlsx", "w") as as_excel_saves,
    ):
        for part in saved.namelist():
            as_excel_saves.writestr(part, saved.read(part).replace(b">empty<", b"><"))
    assert rows(read_books([tmp_path / "findings.xlsx"])) == [(2023, "A", "North", 1000, None)]


def test_an_open_document_sheet_is_read_as_it_is_displayed(tmp_path):
    def cell(shown, kind="string", value=None, more=""):
        more += f' office:value="{value}"' if value else ""
        opening = f'<table:table-cell office:value-type="{kind}"{more}>'
        return f"{opening}<text:p>{shown}</text:p></table:table-cell>"

    twice = cell("10%", "percentage", 0.1, ' table:number-columns-repeated="2"')
    lines = [
        "".join(map(cell, [*FINDINGS, "weeds_pct"])),
        cell(2023, "float", 2023) + cell("0000301", "float", 301) + cell("North") + twice,
    ]
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    empty = '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
    body = empty.join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    with zipfile.ZipFile(tmp_path / "findings.ods", "w") as file:
        file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        file.writestr("META-INF/manifest.xml", "<manifest/>")
        file.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    assert rows(read_books([tmp_path / "findings.ods"])) == [(2023, "0000301", "North", 1000, 1000)]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("harvests.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        ("harvests.xlsx", b"PK\x03\x04 cut off", "damaged"),
        ("harvests.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(128)), "not a CSV file"),
        ("harvests.csv", "", "could not find the column headings"),
        ("harvests.csv", f'{HEAD}\n2023,"H1,4.2,1,10\n', "never closed"),
        ("harvests.csv", f"{HEAD}\n2023,H1,4,2,19200,10\n", "more cells than there are headings"),
        ("harvests.csv", f"{HEAD},cane_t\n", "appears twice"),
        ("fires.csv", "reference,cane_lots_t\n", "did you mean cane_lost_t?"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(read, name, content, cause):
    (problem,) = read(name, content).problems
    assert problem.file == name
    assert cause in problem.expected


@pytest.mark.parametrize("account", ["301", "301.0"])
def test_an_account_that_lost_its_zeros_is_never_a_second_planter(five, account):
    plan = enter(five, insureds=f"account,name,kind\n{account},Marie,planter\n")
    assert '"0000301"' in plan.notices[0]
    assert find_row(five, BOOKS["insureds"], ["0000301"]).name == "Marie"
    assert find_row(five, BOOKS["insureds"], [account]) is None


def test_a_holding_that_lost_its_zeros_in_some_rows_keeps_one_history(office):
    enter(office, harvests=f"{HEAD}\n2021,007,1,70,10\n")
    enter(office, harvests=f"{HEAD}\n2022,7,1,70,10\n2023,007,1,70,10\n")
    assert find_row(office, BOOKS["harvests"], [2022, "007"])


def test_two_spellings_of_a_new_area_are_one_area(office):
    enter(office, areas="factory_area,from_crop_year,enlarged_area\nA,2015,North\nB,2015,north\n")
    assert find_row(office, BOOKS["areas"], ["B", 2015]).enlarged_area == "North"


def test_one_key_twice_is_refused_naming_both_rows_unless_they_agree(office):
    with pytest.raises(BadRows, match=r"row 3, column cane_t.*71\.000.*70\.000.*row 2"):
        enter(office, harvests=f"{HEAD}\n2023,H1,1,70,10\n2023,H1,1,71,10\n")
    plan = enter(office, harvests=f"{HEAD}\n2023,H1,1,70,10\n2023,H1,1,70.0,10\n")
    assert len(plan.books[0].new) == 1


def test_a_folder_is_read_without_its_lock_files_and_notes(office, tmp_path):
    folder = tmp_path / "books"
    folder.mkdir()
    (folder / "harvests.csv").write_text(f"{HEAD}\n2023,H1,1,70,10\n")
    (folder / "~$harvests.xlsx").write_bytes(b"lock")
    (folder / "notes.txt").write_text("Ring the mill")
    plan = load(office, folder)
    assert [len(book.new) for book in plan.books] == [1]
    assert plan.notices == ["notes.txt is not a book, so it was skipped."]
