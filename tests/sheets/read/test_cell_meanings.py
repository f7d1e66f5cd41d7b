"""What one cell or one column means, and the questions that only a person can settle."""

from datetime import UTC, date, datetime

import pytest
import xlsxwriter

from sifdesk.language.dates import read_crop_year, read_date
from sifdesk.language.printable import unprintable
from sifdesk.letters.pdf.fonts import printable
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.save import find_row
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.imports.mill_layouts import Layout
from sifdesk.office.imports.run import preview_import
from sifdesk.sheets.read.books import read_books
from sifdesk.sheets.read.mill_layouts import read_in_layout
from sifdesk.sheets.write.marked_copy import write_marked_copy
from tests.helpers import act_as, command, enter, load, staff
from tests.sheets.reading import HEAD, SAVED, read, rows, rows_of

DAY = "mm/dd/yyyy"


def workbook(folder, book, *lines, hidden=(), **options):
    """A cell is a value, or a value and its number format."""
    with xlsxwriter.Workbook(path := folder / f"{book}.xlsx", options) as file:
        sheet = file.add_worksheet()
        for row, cells in enumerate(lines):
            for place, cell in enumerate(cells):
                value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.write(row, place, value, file.add_format({"num_format": shown}))
        for row in hidden:
            sheet.set_row(row, options={"hidden": True})
    return path


def answered(path, **answers):
    return read_books([path], answers={flag.replace("_", "-"): a for flag, a in answers.items()})


@pytest.mark.parametrize(
    "error",
    [
        "#N/A",
        "#n/a",
        "#VALEUR!",
        "#SPILL!",
        "Err:502",
        "Err :522",
        "#NOM ?",
        "#NV",
        "#¡REF!",
        "#N/D",
        "#\u041d/\u0414",
        "#GETTING_DATA",
        "#####",
    ],
)
def test_an_error_in_any_language_never_clears_a_value_or_becomes_a_text(tmp_path, error):
    text = f"reference,fire_date,cane_lost_t,refused_under\n{error},{error},{error},{error}\n"
    problems = read(tmp_path, "fires.csv", text).problems
    problems += read(tmp_path, "insureds.csv", f"account,address\n1,{error}\n").problems
    assert [(p.row, p.value, "error" in p.expected) for p in problems] == [(2, error, True)] * 5


@pytest.mark.parametrize("text", ["#12 Royal Road", "#4", "#B", "12E3", "Erreur"])
def test_a_text_that_only_looks_like_an_error_is_read(tmp_path, text):
    assert rows(read(tmp_path, "insureds.csv", f"account,address\n1,{text}\n")) == [("1", text)]


@pytest.mark.parametrize(
    ("account", "bank_account", "cause"),
    [
        ("1", 6210010012345678, "15 digits"),
        ((10**15, "0" * 18), "", "15 digits"),
        ("2.02401E+11", "", "scientific notation"),
        ("1", "6,21E+15", "scientific notation"),
        ((date(2023, 4, 3), "d-mmm"), "", "turned into a date"),
    ],
)
def test_a_damaged_identifier_is_refused_saying_so(tmp_path, account, bank_account, cause):
    path = workbook(tmp_path, "insureds", ["account", "bank_account"], [account, bank_account])
    (problem,) = read_books([path]).problems
    assert cause in problem.expected


def test_fifteen_digits_are_whole_and_grouped_zeros_find_their_account(five, tmp_path):
    row = [(301, "000\\-0000"), 230_123_456_789_012]
    load(five, workbook(tmp_path, "insureds", ["account", "phone"], row))
    assert find_row(five, BOOKS["insureds"], ["0000301"]).phone == "230123456789012"


def test_hidden_rows_and_other_units_are_questions_that_flags_settle(office, tmp_path):
    head, arpents = HEAD.split(","), (4.74, '0.00" arp"')
    lines = [2024, "H3", arpents, (136_500, '0" kg"'), 10], [2024, "H4", 1, 70, 10], []
    path = workbook(tmp_path, "harvests", head, *lines, hidden=[2, 3])
    refused = command(office, "import", path)
    assert refused.exit_code == 1
    for part in ("Row 3 is hidden", "--hidden-rows skip", '"4.74 arp"', "--number-formats shown"):
        assert part in " ".join(refused.output.split())
    settled = ("--hidden-rows", "skip", "--number-formats", "shown")
    assert command(office, "import", path, *settled).exit_code == 0
    harvest = find_row(office, BOOKS["harvests"], [2024, "H3"])
    assert (harvest.area_harvested, harvest.cane) == (20_007, 136_500)  # 4.74 / 2.36922 ha
    assert find_row(office, BOOKS["harvests"], [2024, "H4"]) is None
    assert rows(answered(path, hidden_rows="read", number_formats="stored")) == [
        (2024, "H3", 47_400, 136_500_000, 1000),
        (2024, "H4", 10_000, 70_000, 1000),
    ]


def test_a_sheet_that_is_no_book_may_hide_its_rows(tmp_path):
    workbook(tmp_path, "notes", ["Ring"], ["the mill"], hidden=[1])
    workbook(tmp_path, "harvests", HEAD.split(","), [2024, "H4", 1, 70, 10])
    assert len(rows(read_books([tmp_path]))) == 1


def test_a_format_in_the_unit_of_its_column_asks_nothing(tmp_path):
    row = [2024, "H3", (2, '0.00" ha"'), (136, '#,##0" tonnes"'), (10.5, '0.0"%"')]
    workbook(tmp_path, "harvests", HEAD.split(","), row)
    price = [2024, "large", (20_000, "[$Rs-420] #,##0")]
    workbook(tmp_path, "prices", ["crop_year", "class", "price_rs"], price)
    assert rows(read_books([tmp_path])) == [
        (2024, "H3", 20_000, 136_000, 1050),
        (2024, "large", 2_000_000),
    ]


@pytest.mark.parametrize("cane", [(0.21, "0%"), (21, '0" bags"')])
def test_a_unit_that_cannot_be_converted_can_only_be_taken_as_stored(tmp_path, cane):
    path = workbook(tmp_path, "harvests", ["crop_year", "holding", "cane_t"], [2024, "H3", cane])
    assert "--number-formats" in read_books([path]).problems[0].expected
    assert "unit" in answered(path, number_formats="shown").problems[0].expected
    assert rows(answered(path, number_formats="stored")) == [(2024, "H3", cane[0] * 1000)]


def test_a_layout_says_which_unit_a_format_should_name(tmp_path):
    sources = {"holding": "Champ", "area_harvested_ha": "Surface", "cane_t": "Poids"}
    units = {"area_harvested_ha": "arpents", "cane_t": "kilograms"}
    layout = Layout("x", "harvests", sources, units, {"crop_year": "2023"})
    row = ["H3", (4.74, '0.00" arp"'), (136_500, '0.0," t"')]
    path = workbook(tmp_path, "mill", list(sources.values()), row)
    assert rows(read_in_layout([path], layout)) == [(2023, "H3", 20_007, 136_500)]
    path = workbook(tmp_path, "mill", list(sources.values()), ["H3", (2, '0" ha"'), 1])
    assert "--number-formats" in read_in_layout([path], layout).problems[0].expected


def test_dates_that_a_spreadsheet_half_converted_are_a_question_for_the_whole_sheet(tmp_path):
    path = workbook(
        tmp_path,
        "fires",
        ["reference", "fire_date", "posted_on"],
        ["F1", (date(2023, 4, 9), DAY), "14/09/2023"],
        ["F2", (date(2023, 10, 8), DAY), (date(2023, 11, 8), DAY)],
    )
    asked = read_books([path]).problems
    assert [(p.row, p.column, "--date-cells" in p.expected) for p in asked] == [
        (2, "fire_date", True),
        (3, "posted_on", True),
    ]
    assert rows(answered(path, date_cells="swapped")) == [
        ("F1", "2023-09-04", "2023-09-14"),
        ("F2", "2023-08-10", "2023-08-11"),
    ]
    assert rows(answered(path, date_cells="stored"))[1] == ("F2", "2023-10-08", "2023-11-08")


def test_a_date_cell_after_the_twelfth_shows_that_none_was_swapped(tmp_path):
    days = [(date(2023, 9, 4), DAY), (date(2023, 9, 20), DAY), "14/09/2023"]
    path = workbook(tmp_path, "fires", ["reference", "fire_date"], *enumerate(days))
    assert [day for _n, day in rows(read_books([path]))] == [f"2023-09-{n:02}" for n in (4, 20, 14)]


@pytest.mark.parametrize(("from_1904", "day"), [(False, "2019-09-14"), (True, "2023-09-15")])
def test_a_bare_date_follows_the_system_of_its_workbook(tmp_path, from_1904, day):
    lines = ["reference", "fire_date"], ["F1", 43_722]
    path = workbook(tmp_path, "fires", *lines, date_1904=from_1904)
    assert rows(read_books([path])) == [("F1", day)]


def test_a_marked_copy_keeps_what_the_formats_meant(tmp_path):
    reading, copy = read_books([SAVED / "sender.xlsx"]), tmp_path / "marked.xlsx"
    write_marked_copy(reading, reading.problems, copy)
    harvests, fires = answered(copy, hidden_rows="skip", number_formats="shown").batches
    assert rows_of(harvests) == [
        (2024, "000-0301", 20_007, 70_000, 1050),
        (2024, "0042", 20_000, 136_500, 950),
    ]
    assert rows_of(fires)[0][:3] == ("F1", "2023-09-14", "2023-09-15")


def test_a_two_digit_year_is_never_later_than_next_year():
    now = datetime.now(UTC).year
    for year in (now - 98, now - 58, now, now + 1):
        assert read_date(f"04/09/{year % 100:02}") == date(year, 9, 4)
    assert read_crop_year("23/24") == 2023


@pytest.mark.parametrize("dash", ["-", " -   ", "–", "—"])
def test_a_dash_is_nil_where_a_figure_is_required_and_nothing_where_it_is_not(tmp_path, dash):
    reading = read(tmp_path, "harvests.csv", f"{HEAD}\n2023,H1,4.2,{dash},10\n")
    assert rows(reading) == [(2023, "H1", 42_000, 0, 1000)]
    assert "row 2" in reading.notices[0]
    assert rows(read(tmp_path, "fires.csv", f"reference,cane_lost_t\nF1,{dash}")) == [("F1", None)]


def test_a_name_that_letters_cannot_print_is_imported_with_a_notice(office):
    plan = enter(office, insureds="account,name,kind\n1,Nguyễn Cœur,planter\n2,Li 李,planter\n")
    (notice,) = plan.notices
    assert all(part in notice for part in ("row 3", "cannot print 李", "[U+674E]"))


def test_the_warning_is_given_for_exactly_what_a_letter_would_replace():
    text, lacking = "".join(map(chr, range(0x2200))), set()
    printable(text, lacking)
    assert set(unprintable(text)) == lacking


def test_an_inspector_cannot_try_guesses_at_a_bank_account_in_a_dry_run(five, tmp_path):
    staff(five)
    guess = read(tmp_path, "insureds.csv", "account,bank_account\n0000301,123456\n")
    with pytest.raises(NotPermitted):
        preview_import(act_as(five, "inspector"), guess)
    fires = read(tmp_path, "fires.csv", "reference,holding\nF2023-001,H3\n")
    assert preview_import(five, fires).books[0].unchanged == 1
    assert preview_import(act_as(five, "auditor"), guess).bank_changes


@pytest.mark.parametrize(
    "label",
    [
        "(d) The planter reported late or did not help",
        "(d) Notice or help not given",
        "(d) Avis ou concours non donné",
    ],
)
def test_a_ground_of_refusal_is_read_by_its_label_in_any_release(tmp_path, label):
    reading = read(tmp_path, "fires.csv", f"reference,refused_under\nF1,{label}\n")
    assert rows(reading) == [("F1", "d")]
