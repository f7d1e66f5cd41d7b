import tempfile
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.save import find_row
from sifdesk.office.imports.mill_layouts import (
    AREA_REPEATS,
    AREAS_ADD_UP,
    Layout,
    all_layouts,
    save_layout,
)
from sifdesk.sheets.formats.open_file import grids_of
from sifdesk.sheets.read.guess_layout import heading_row, likely_book, suggest_layout
from sifdesk.sheets.read.mill_layouts import read_in_layout, titles_at
from tests.helpers import command, roles_that_may, staff
from tests.sheets.reading import WEIGHBRIDGE, rows, saved

MILL = Layout(
    "Usine du Nord",
    "harvests",
    {
        "holding": "Champ",
        "area_harvested_ha": "Surface (arp)",
        "cane_t": "Poids net (kg)",
        "extraction_pct": "Extr. %",
    },
    {"area_harvested_ha": "arpents", "cane_t": "kilograms"},
    {"crop_year": "2025"},
    AREA_REPEATS,
)
TITLES = "Champ;Surface (arp);Poids net (kg);Extr. %\n"


def read(folder, *texts, layout=MILL):
    return read_in_layout([saved(folder, f"{at}.csv", t) for at, t in enumerate(texts)], layout)


def test_the_net_weight_and_the_units_are_suggested():
    (grid,) = grids_of(WEIGHBRIDGE.encode(), "pont.csv")
    titles = titles_at(grid, heading_row(grid))
    guess = suggest_layout(titles, likely_book(titles))
    assert (guess.book, guess.sources, guess.units) == ("harvests", MILL.sources, MILL.units)


def test_loads_add_up_by_holding_with_extraction_weighted_by_cane(tmp_path):
    # (6 t × 10% + 18 t × 11%) / 24 t = 10.75%; 4.5 arpents / 2.36922 = 1.89936 ha
    assert rows(read(tmp_path, WEIGHBRIDGE)) == [
        (2025, "H3", 10_000, 24_000, 1075),
        (2025, "H4", 18_994, 5_000, 950),
    ]


def test_files_with_no_load_at_all_are_refused(tmp_path):
    reading = read(tmp_path, TITLES, TITLES, layout=replace(MILL, add_up=AREAS_ADD_UP))
    assert list(map(str, reading.problems)) == ["None of the files has any rows."]


@given(
    st.lists(
        st.tuples(st.integers(1, 3), st.integers(1, 40_000), st.integers(800, 1300)), min_size=1
    )
)
def test_no_kilogram_is_lost_however_the_loads_are_spread_over_files(loads):
    lines = [f"H{h};0,01;{kg};{e // 100},{e % 100:02}\n" for h, kg, e in loads]
    files = (TITLES + "".join(lines[::2]), TITLES + "".join(lines[1::2]))
    with tempfile.TemporaryDirectory() as folder:
        found = rows(read(Path(folder), *files, layout=replace(MILL, add_up=AREAS_ADD_UP)))
    assert sorted(row[1] for row in found) == sorted({f"H{load[0]}" for load in loads})
    for _year, holding, area, cane, extraction in found:
        own = [load for load in loads if f"H{load[0]}" == holding]
        assert cane == sum(kg for _h, kg, _e in own)
        assert abs(extraction - Fraction(sum(kg * e for _h, kg, e in own), cane)) <= Fraction(1, 2)
        assert area == round(len(own) * 100 / Fraction("2.36922"))


@pytest.mark.parametrize(
    ("lines", "column"),
    [
        ("H1;1;5000;10\nH1;2;5000;10", "area_harvested_ha"),
        ("007;1;5000;10\n7;1;5000;10", "holding"),
        ("H1;1;5000;10\nH2;4 ha;5000;10", "area_harvested_ha"),
        ("H1;1;5000;10\nH2;1;5 t;10", "cane_t"),
        ("H1;1;5000;10\nH1;1;;10", "cane_t"),
    ],
)
def test_a_doubtful_line_is_refused_by_row_and_column(tmp_path, lines, column):
    assert [problem[1:3] for problem in read(tmp_path, TITLES + lines).problems] == [(3, column)]


def test_units_in_cells_or_under_headings_and_subtotals_change_nothing(tmp_path):
    lines = ";(arp);kg;%\n007;4A 50P;12,480 kg;10\n007 Total;4,5;12480;10\n"
    assert rows(read(tmp_path, TITLES + lines)) == [(2025, "007", 18_994, 12_480, 1000)]


def test_a_line_that_is_there_twice_gets_a_notice(tmp_path):
    reading = read(tmp_path, *[TITLES + "H1;1;5000;10\n"] * 2)
    assert any("1 line repeats another" in notice for notice in reading.notices)


def test_a_file_without_headings_is_matched_by_letters(tmp_path):
    layout = Layout("x", "harvests", {"holding": "A", "cane_t": "B"}, {}, MILL.values, headed=False)
    found = rows(read(tmp_path, "H1\t70,5\nH2\t3,25\n", layout=layout))
    assert found == [(2025, "H1", 70_500), (2025, "H2", 3_250)]


def test_a_saved_layout_serves_the_command_line(five, tmp_path):
    save_layout(five, MILL)
    file = saved(tmp_path, "pont.csv", WEIGHBRIDGE)
    done = command(five, "import", file, "--layout", "usine du nord", "--value", "crop_year=2026")
    assert "Crop year is 2026 for every row" in done.output
    assert find_row(five, HARVESTS, [2026, "H3"]).cane == 24_000
    unknown = command(five, "import", file, "--layout", "Sud")
    assert (unknown.exit_code, "Usine du Nord" in unknown.output) == (1, True)
    other = command(five, "import", saved(tmp_path, "x.csv", "a,b\n"), "--layout", MILL.name)
    assert (other.exit_code, "Poids net (kg)" in other.output) == (1, True)


def test_a_new_layout_never_overwrites_another(office):
    save_layout(office, MILL)
    with pytest.raises(Refused, match="Another layout"):
        save_layout(office, replace(MILL, name="USINE DU NORD", values={}))
    assert all_layouts(office) == [MILL]


def test_those_who_keep_the_register_keep_the_layouts(office):
    staff(office)
    assert roles_that_may(office, lambda o: save_layout(o, MILL)) == {"clerk", "supervisor"}
