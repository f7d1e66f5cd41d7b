"""Past a limit a file is refused at once, and no file gives a traceback."""

import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sifdesk.office.imports.mill_layouts import AREAS_ADD_UP, Layout
from sifdesk.sheets.formats.open_file import grids_of
from sifdesk.sheets.read.books import read_books
from sifdesk.sheets.read.mill_layouts import read_in_layout
from sifdesk.sheets.write.marked_copy import write_marked_copy
from tests.helpers import ROOT
from tests.sheets.reading import HEAD, SAVED, read, repacked, rows, saved

SHEET, STRINGS = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (500_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from pathlib import Path
from sifdesk.sheets.read.books import read_books
print(*read_books([Path(sys.argv[1])]).problems, sep="\\n")
"""


def before(mark, more):
    return lambda content: content.replace(mark.encode(), (more + mark).encode(), 1)


def excel_rows(rows):
    return repacked("xlsx", {SHEET: before("</sheetData>", rows)})


def open_row(down, across, text="x"):
    row = (
        f'<table:table-row table:number-rows-repeated="{down}"><table:table-cell '
        f'table:number-columns-repeated="{across}" office:value-type="string">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
    )
    return repacked("ods", {"content.xml": before("<table:table-row", row)})


def xml_sheet(rows):
    return f"<Workbook><Worksheet><Table>{rows}</Table></Worksheet></Workbook>".encode()


def binary_cell_in_column(place):
    cell = b"\x05\x10" + struct.pack("<IId", place, 0, 1)
    return repacked("xlsb", {"xl/worksheets/sheet1.bin": lambda part: part + cell}, "sender")


def declaring_four_gigabytes():
    content = bytearray(repacked("xlsx", {}))
    at = content.index(b"PK\x01\x02") + 24
    content[at : at + 4] = (4_000_000_000).to_bytes(4, "little")
    return bytes(content)


def one_text_in_many_cells():
    edits = {
        STRINGS: before("</t>", "x" * 1_000_000),
        SHEET: before("</sheetData>", '<row><c t="s"><v>0</v></c></row>' * 4000),
    }
    return repacked("xlsx", edits)


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_files_past_each_limit_are_refused_within_500_megabytes_and_20_seconds(tmp_path):
    far = '<row r="{1}"><c r="{0}{1}"><v>1</v></c></row>'.format
    parts = dict.fromkeys(map(str, range(2001)), bytes)
    cases = {
        "rows.csv": (b"1\n" * 1_500_001, "1,500,000 rows"),
        "columns.csv": (b"1," * 1001, "1,000 columns"),
        "cells.csv": (b"1," * 999 + b"\n1" * 17_000, "17,000,000 cells"),
        "line.csv": (b"," * 30_000_000, "characters in a line"),
        "corner.xlsx": (excel_rows(far("XFD", 1_048_576)), "1,000 columns"),
        "cells.xlsx": (excel_rows(far("ZZ", 1_048_576)), "6,000,000 cells"),
        "rows.xlsx": (excel_rows('<row r="999999999"/>'), "1,500,000 rows"),
        "deep.xlsx": (excel_rows("<a>" * 100_000), "64 levels of nesting"),
        "unpacked.xlsx": (declaring_four_gigabytes(), "500 megabytes once unpacked"),
        "texts.xlsx": (one_text_in_many_cells(), "100,000,000 characters"),
        "parts.xlsx": (repacked("xlsx", parts), "2,000 sheets"),
        "entity.xlsx": (
            repacked("xlsx", {SHEET: before("<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]>')}),
            "damaged",
        ),
        "rows.ods": (open_row(10**9, 1), "1,500,000 rows"),
        "cells.ods": (open_row(10**6, 900), "6,000,000 cells"),
        "spaces.ods": (open_row(9, 9, '<text:s text:c="999999999"/>'), "characters of text"),
        "repeated rows.ods": (open_row(10**6, 1), "in repeated rows"),
        "repeated cells.ods": (open_row(5000, 999), "in repeated rows"),
        "repeated spaces.ods": (open_row(1, 1, '<text:s text:c="90000000"/>'), "in repeated rows"),
        "long.csv": (b"a\n" * 9 + b"x" * 1_000_001 + b"\n1", "characters in a line, in row 10"),
        "columns.html": (b"<table><tr><td colspan=999999999><td>1", "1,000 columns"),
        "cells.html": (b"<table><tr><td colspan=999><td>1" + b"<tr><td>1" * 6_000, "6,000,000"),
        "deep.html": (b"<table><tr><td>" * 100, "64 levels of nesting"),
        "tag.html": (b"<table><tr><td " + b"x" * 2_000_000, "characters in one tag"),
        "rows.xml": (xml_sheet('<Row Index="9999999"><Cell><Data>1</Data></Cell></Row>'), "rows"),
        "deep.xml": (xml_sheet("<a>" * 100), "64 levels of nesting"),
        "entity.xml": (b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml_sheet(""), "damaged"),
        "parts.mht": (b"MIME-Version: 1.0" + b"\nContent-Type: text/html" * 2001, "2,000 sheets"),
        "columns.xlsb": (binary_cell_in_column(16_000), "1,000 columns"),
        "size.csv": (b"", "120 megabytes"),
    }
    for name, (content, _limit) in cases.items():
        saved(tmp_path, name, content)
    with (tmp_path / "size.csv").open("wb") as file:
        file.truncate(120_000_001)
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, tmp_path], capture_output=True, text=True, cwd=ROOT
    )
    said = dict(line.split(": ", 1) for line in done.stdout.splitlines())
    assert (done.returncode, said.keys()) == (0, cases.keys()), done.stderr
    assert {name: said[name] for name, case in cases.items() if case[1] not in said[name]} == {}


def test_a_text_file_with_too_many_different_values_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("sifdesk.sheets.formats.limits.MOST_DIFFERENT", 20)
    assert len(rows(read(tmp_path, "h.csv", HEAD + "\n2023,H1,1,70,10" * 30))) == 30
    text = HEAD + "".join(f"\n2023,H{n},1,70,10" for n in range(30))
    assert "20 different values" in read(tmp_path, "h.csv", text).problems[0].expected


def test_empty_cells_out_to_the_edge_of_a_sheet_are_within_the_limits(tmp_path):
    edge = excel_rows('<row r="9000"><c r="XFD9000" s="0"/></row>')
    assert len(read(tmp_path, "edge.xlsx", edge).batches) == 3
    text = f"{HEAD}{',' * 16_000}\n2023,H1,1,70,10{',' * 16_000}\n"
    assert rows(read(tmp_path, "harvests.csv", text)) == [(2023, "H1", 10_000, 70_000, 1000)]


def test_a_stray_cell_far_below_the_rest_is_placed_and_ordinary_repeats_are_read(tmp_path):
    cells = "".join(f"<Cell><Data>{title}</Data></Cell>" for title in HEAD.split(","))
    far = xml_sheet(f'<Row>{cells}</Row><Row Index="400000"><Cell><Data>2023</Data></Cell></Row>')
    assert {problem.row for problem in read(tmp_path, "far.xls", far).problems} == {400_000}
    assert grids_of(open_row(500, 3), "repeats.ods")[0].rows[499][:3] == ["x"] * 3


def assert_read_or_refused(name, content):
    sources = {"holding": "holding", "area_harvested_ha": "area_harvested_ha", "cane_t": "cane_t"}
    units = {"area_harvested_ha": "arpents", "cane_t": "kilograms"}
    layout = Layout("x", "harvests", sources, units, {"crop_year": "2023"}, AREAS_ADD_UP)
    with tempfile.TemporaryDirectory() as folder:
        file = saved(Path(folder), name, content)
        for reading in (read_books([file]), read_in_layout([file], layout)):
            assert reading.batches or reading.problems
            assert all(problem.expected for problem in reading.problems)
            assert all(len(c) == len(b.rows) for b in reading.batches for c in b.cells.values())
            write_marked_copy(reading, reading.problems, Path(folder) / "marked.xlsx")
        assert {path.name for path in Path(folder).iterdir()} == {name, "marked.xlsx"}


def damaged(content, edits):
    content = bytearray(content)
    for at, new in edits:
        start = at * len(content) // 10_000
        content[start : start + len(new)] = new
    return bytes(content)


EDITS = st.lists(st.tuples(st.integers(0, 9_999), st.binary(min_size=1, max_size=4)), max_size=6)
PIECES = st.sampled_from(
    [*',;\t"\n\r .-%0179eé²٣', "2023", "H1", "Total", "1e99", "kg", "\0", HEAD]
)


@given(st.lists(PIECES | st.text(max_size=3), max_size=60), st.sampled_from(["utf-8", "utf-16"]))
def test_any_text_under_our_headings_is_read_or_refused(pieces, encoding):
    assert_read_or_refused("harvests.csv", f"{HEAD}\n{''.join(pieces)}".encode(encoding))


@given(st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe"]), st.binary())
def test_any_bytes_are_read_or_refused(start, rest):
    assert_read_or_refused("harvests.csv", start + rest)


@settings(max_examples=30)
@given(EDITS)
def test_a_damaged_old_workbook_is_read_or_refused(edits):
    assert_read_or_refused("mill.xls", damaged((SAVED / "mill.xls").read_bytes(), edits))


@settings(max_examples=30)
@given(
    st.sampled_from([("xlsx", "xl/worksheets/sheet2.xml"), ("ods", "content.xml")]),
    st.integers(0, 400),
    st.sampled_from(["", "0", "-1", "7", "4294967296", "A0", "ZZ9", "NaN", "1e999", "e", "s"]),
)
def test_a_workbook_with_any_value_in_any_place_is_read_or_refused(where, place, value):
    def edit(content):
        pieces = content.split(b'"')
        pieces[-2 - 2 * (place % (len(pieces) // 2))] = value.encode()
        return b'"'.join(pieces)

    assert_read_or_refused(f"mill.{where[0]}", repacked(where[0], {where[1]: edit}))


@settings(max_examples=30)
@given(EDITS)
def test_a_damaged_binary_workbook_is_read_or_refused(edits):
    sheet = {"xl/worksheets/sheet1.bin": lambda part: damaged(part, edits)}
    assert_read_or_refused("sender.xlsb", repacked("xlsb", sheet, "sender"))
