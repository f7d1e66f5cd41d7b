"""Formats, French, merged cells, several oddities at once, and files that read two ways."""

import csv
import io
import tempfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.incoming import BAD
from sifdesk.office.books.save import find_row
from sifdesk.sheets.read.books import read_books
from tests.helpers import command, load
from tests.sheets.reading import HEAD, SAVED, read, rows, rows_of, saved


@pytest.mark.parametrize("kind", ["xls", "xlsx", "ods"])
def test_a_french_workbook_that_libreoffice_saved_reads_the_same_in_each_format(kind):
    reading = read_books([SAVED / f"mill.{kind}"])
    assert {batch.book.name: rows_of(batch) for batch in reading.batches} == {
        "insureds": [("0000301", "Médine Cœur", "metayer")],
        "harvests": [(2023, "H1", 42_000, 19_200_500, 1050), (2023, "H2", 15_000, 63_000, 1000)],
        "fires": [("F1", "2023-09-04", None), ("F2", "2023-08-04", BAD)],
    }
    assert [problem[1:3] for problem in reading.problems] == [(3, "cane_lost_t")]


def test_a_heading_merged_over_two_columns_names_both(tmp_path):
    text = "Crop year,Holding,Area,\n,,under cane,to harvest\n2023,H1,4.2,4\n"
    assert rows(read(tmp_path, "registrations.csv", text)) == [(2023, "H1", 42_000, 40_000)]


def test_a_merged_heading_in_another_unit_is_not_read_as_ours(tmp_path):
    text = "crop_year,holding,Weight in kg,\n,,cane,extraction\n2023,H1,6000,10\n"
    assert read(tmp_path, "harvests.csv", text).problems


def test_a_merged_figure_is_never_counted_twice(tmp_path):
    book = openpyxl.Workbook()
    for line in (HEAD.split(","), [2023, "H1", 1, 70, 10], [2023, "H2", 1, None, 10]):
        book.active.append(line)
    book.active.merge_cells("D2:D3")
    book.save(tmp_path / "harvests.xlsx")
    assert [p[1:3] for p in read_books([tmp_path / "harvests.xlsx"]).problems] == [(3, "cane_t")]


@given(
    lines=st.lists(st.tuples(st.integers(1, 10**6), st.integers(1, 10**7)), min_size=1, max_size=5),
    name=st.sampled_from(["harvests.csv", " RÉCOLTES 2023.CSV", "Re\u0301coltes (2).txt", "x.tsv"]),
    french=st.booleans(),
    separator=st.sampled_from(",;\t|"),
    marks=st.sampled_from([",.", " ,", ".,", "\xa0,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    dress=st.sampled_from([str, str.upper, lambda text: f" {text} "]),
    order=st.permutations(range(5)),
    framed=st.booleans(),
)
def test_any_oddities_together_read_as_the_clean_file(
    lines, name, french, separator, marks, encoding, ending, dress, order, framed
):
    def number(value, places):
        text = f"{value // 10**places:,}.{value % 10**places:0{places}}"
        return text.translate(str.maketrans(",.", marks))

    titles = [
        "Année de récolte",
        "Parcelle",
        "Superficie récoltée (ha)",
        "Cannes (t)",
        "Extraction",
    ]
    table = [list(map(dress, titles if french else HEAD.split(",")))]
    for at, (area, cane) in enumerate(lines):
        cells = ["2023/24", f"H{at}", number(area, 4), number(cane, 2), number(1050, 2) + " %"]
        table += [list(map(dress, cells)), *[[""] * 5] * framed]
    table = [[row[at] for at in order] for row in table]
    if framed:
        table = [["Relevé, usine; 2023"], [], *table, ["Total", "", "", "", ""]]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending).writerows(table)
    with tempfile.TemporaryDirectory() as folder:
        found = rows(read(Path(folder), name, text.getvalue().encode(encoding)))
    assert found == [(2023, f"H{at}", a, c * 10, 1050) for at, (a, c) in enumerate(lines)]


def test_the_order_of_dates_can_be_chosen_unless_the_column_proves_it(five, tmp_path):
    file = saved(tmp_path, "fires.csv", "reference,fire_date\nF2023-001,09/03/2023\n")
    assert "--date-order" in command(five, "import", file, "--dry-run").output
    assert command(five, "import", file, "--date-order", "month-first").exit_code == 0
    assert find_row(five, BOOKS["fires"], ["F2023-001"]).fire_date == date(2023, 9, 3)
    proven = "reference,fire_date\nF1,04/09/2023\nF2,14/09/2023\n"
    assert rows(read(tmp_path, "fires.csv", proven, month_first=True))[0] == ("F1", "2023-09-04")


def test_a_column_of_dates_with_no_proof_follows_another_that_has_the_month_first(tmp_path):
    reading = read(tmp_path, "fires.csv", "reference,fire_date,posted_on\nF1,09/04/2023,09/14/2023")
    assert rows(reading) == [("F1", "2023-09-04", "2023-09-14")]
    assert ["month first" in notice for notice in reading.notices] == [True, True]


def test_the_encoding_can_be_chosen_and_never_spoils_a_unicode_file(office, tmp_path):
    saved(tmp_path, "insureds.csv", "account,name,kind\n1,Muñoz,planter\n".encode("cp850"))
    saved(tmp_path, "insureds 2.csv", "account,name,kind\n2,Médine,planter\n")
    assert "--encoding" in command(office, "import", tmp_path, "--dry-run").output
    assert command(office, "import", tmp_path, "--encoding", "cp850").exit_code == 0
    assert [find_row(office, BOOKS["insureds"], [n]).name for n in "12"] == ["Muñoz", "Médine"]


def test_a_web_page_without_a_table_says_what_to_do(tmp_path):
    (problem,) = read(tmp_path, "harvests.xls", "<html><frameset><frame src=sheet1.htm>").problems
    assert "save it as .xlsx" in problem.expected


def test_errors_are_marked_in_a_copy_that_imports_once_it_is_mended(office, tmp_path):
    text = f"Returns\n{HEAD}\n2023,007,1,=1+1,10\n2023,H2,1,70,10\n2023,H3,1,5,70,10\n"
    file, copy = saved(tmp_path, "harvests.csv", text), tmp_path / "marked.xlsx"
    assert command(office, "import", file, "--errors", copy).exit_code == 1
    book = openpyxl.load_workbook(copy)
    sheet = book["harvests"]
    marked = [cell for row in sheet.rows for cell in row if cell.fill.fill_type]
    assert [(cell.coordinate, cell.value, cell.data_type) for cell in marked] == [
        ("E3", "=1+1", "s")
    ]
    assert "expected a number" in sheet["A3"].value
    sheet["E3"] = 75
    book.save(copy)
    assert [problem.row for problem in read_books([copy]).problems] == [5]
    sheet.delete_rows(5)
    book.save(copy)
    load(office, copy)
    assert find_row(office, BOOKS["harvests"], [2023, "007"]).cane == 75_000


def test_each_template_explains_its_columns_and_imports_once_filled_in(office, tmp_path):
    folder = tmp_path / "blank"
    assert command(office, "templates", "--out", folder).exit_code == 0
    for name, book in BOOKS.items():
        sheet, guide = openpyxl.load_workbook(folder / f"{name}-template.xlsx")
        explained = list(guide.values)[3:]
        assert [line[0] for line in explained] == [column.name for column in book.columns]
        assert list(next(sheet.values)) == [column.name for column in book.columns]
        assert all(all(line) for line in explained)
    filled = openpyxl.load_workbook(folder / "insureds-template.xlsx")
    filled["insureds"].append(["0000301", "Marie", "planter"])
    filled.save(folder / "insureds-template.xlsx")
    plan = load(office, folder)
    assert [(book.book.name, len(book.new)) for book in plan.books if book.new] == [("insureds", 1)]
