"""Titles, page heads, footers and totals are left out, and a record never is."""

import tempfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sifdesk.office.imports.mill_layouts import AREA_REPEATS, Layout
from sifdesk.office.imports.run import preview_import
from sifdesk.office.money.remittance_files import remitted_rows
from sifdesk.sheets.read.remittance import read_remittance
from sifdesk.sheets.read.tables import ReadingChoices, read_any_books
from tests.sheets.reading import HEAD, read, rows, saved

TOP = "account,name,amount_rs"
A, B, C = "0301,Marie,100.10", "0302,Anil,200.20", "0303,Ismael,50"
TICKETS = "Ticket,Field,Area,Net t,Extr"
SOURCES = {
    "holding": "Field",
    "area_harvested_ha": "Area",
    "cane_t": "Net t",
    "extraction_pct": "Extr",
}
MILL = Layout("Mill", "harvests", SOURCES, {}, {"crop_year": "2025"}, AREA_REPEATS)
H1, H2, H3 = "2023,H1,4,200,10", "2023,H2,2,100,10", "2024,H1,4,250,11"


def remittance(folder, *lines, **answers):
    file = saved(folder, "r.csv", "\n".join(lines))
    return read_remittance([file], ReadingChoices(answers=flags(answers)))


def flags(answers):
    return {flag.replace("_", "-"): answer for flag, answer in answers.items()}


def cents(reading):
    return [row.amount for row in remitted_rows(reading)]


def questions(reading):
    assert len(reading.problems) == sum(bool(one.refusal) for one in reading.asked)
    return [one.question.flag for one in reading.asked if one.refusal]


def loads(folder, *lines, **answers):
    file = saved(folder, "w.csv", "\n".join(lines))
    return read_any_books([file], ReadingChoices(MILL, answers=flags(answers)))


@pytest.mark.parametrize(
    "lines",
    [
        [A, B, "Belle Vue Total,,300.30", C, "Mon Loisir Total,,50", "Grand Total,,350.30"],
        [A, B, "Carried forward,,300.30", TOP, "Brought forward,,300.30", C, "Total,,350.30"],
        [A, B, ",À reporter,300.30", "Page 2 sur 2", TOP.upper(), ",Report,300.30", C],
        [A, B, ",Sous-total Médine,300.30", C, ",TOTAL GÉNÉRAL :,350.30"],
        [A, B, ",,300.30", C, ",,50", ",,350.30"],
        [A, B, "Belle Vue,,300.30", C, "Mon Loisir,,50"],
        ["Belle Vue", A, B, "", "Mon Loisir", C, "-----,-----,-----", "Net à payer,,350.30"],
        ["Total,,350.30", A, B, C],
        [",,350.30", A, B, C],
        ["North total,,300.30", A, B, "South total,,50", C],
        [A, B, "c/f,,300.30", "b/f,,300.30", C, "Page total,,50", "Total,3 planters,350.30"],
        [
            A,
            B,
            C,
            "",
            "Printed on 12/01/2025, by R. Gopaul",
            "Number of rows,,3",
            "Average,,116.77",
        ],
        [A, B, C, "Total: Rs 350.30"],
        [A, B, C, "Total,,350.30", "Please quote our reference in any reply", ",The Treasurer"],
        [A, B, f"{TOP},Page 2", C],
        ["Crop 2023", A, B, "Factory 1,,300.30", C, "3 records"],
        [A, B, "Total 2023,,300.30", C, "Total 2024,,50"],
        ["Belle Vue,,300.30", A, B, "Médine,,50", C],
        [A, B, ",To be carried forward,300.30", ",Report à nouveau,300.30", C, ",T O T A L,350.30"],
        [A, B, C, "3,,350.30"],
    ],
)
def test_what_is_no_record_is_left_out_and_listed(tmp_path, lines):
    reading = remittance(tmp_path, TOP, *lines)
    assert cents(reading) == [100_10, 200_20, 50_00]
    others = [at for at, line in enumerate(lines, 2) if line and line not in (A, B, C)]
    assert [one.row for one in reading.left_out] == others


@pytest.mark.parametrize(
    ("lines", "amounts"),
    [
        ([A, "0302,Anil,100.10"], [100_10, 100_10]),
        ([A, B, "0303,Ismael,300.30"], [100_10, 200_20, 300_30]),
        ([A, B, "0303,,300.30", "Total,,600.60"], [100_10, 200_20, 300_30]),
        ([A, B, "0303,Total Ltée,300.30"], [100_10, 200_20, 300_30]),
        ([A, "0303,Total,7", "0304,Page 3 Farms,1", "0305,Report,2"], [100_10, 7_00, 1_00, 2_00]),
        ([A, B, "ABC,Ismael,50"], [100_10, 200_20, 50_00]),
    ],
)
def test_a_record_that_resembles_a_total_is_read(tmp_path, lines, amounts):
    assert cents(remittance(tmp_path, TOP, *lines)) == amounts


@pytest.mark.parametrize(
    "line", [",Anil,100.10", ",Total Ltée,100.10", "0302,,", "0302,Anil,", ",Anil,", ",,7"]
)
def test_half_a_record_is_refused_and_never_dropped(tmp_path, line):
    reading = remittance(tmp_path, TOP, A, line, C)
    assert ({problem.row for problem in reading.problems}, reading.left_out) == ({3}, [])


@pytest.mark.parametrize(
    "lines",
    [
        [TOP, A, B, C, "Total,,350.31"],
        [TOP, A, B, C, ",,350.31"],
        [TOP, A, B, C, "Total,,250.20"],  # its formula misses the first row
        [TOP, A, B, "Subtotal,,300.30", C, "Subtotal,,50", "Grand total,,50"],
        [TOP, A, B, "Belle Vue Total,,400", C],
        [TOP, "Brought forward,,900", A, B, C],
        [TOP, A, B, C, "Total,,#REF!"],
        [TOP, A, B, C, "Net payable,,350.40"],
        ["Total remitted: Rs 999.00", TOP, A, B, C],
    ],
)
def test_a_total_that_differs_from_the_rows_is_a_question(tmp_path, lines):
    assert questions(remittance(tmp_path, *lines)) == ["wrong-total"]
    assert sum(cents(remittance(tmp_path, *lines, wrong_total="ignore"))) == 350_30


@pytest.mark.parametrize(
    "line", [",Belle Vue,300.30", "9999,Grand total,300.30", "X,Y,300.30", "Gesamt,,300.40"]
)
def test_a_row_that_could_be_either_is_a_question(tmp_path, line):
    assert questions(remittance(tmp_path, TOP, A, B, line)) == ["doubtful-rows"]
    assert cents(remittance(tmp_path, TOP, A, B, line, doubtful_rows="skip")) == [100_10, 200_20]


@pytest.mark.parametrize(
    ("title", "credit", "debit"),
    [
        ("Dr/Cr", "CR", "DR"),
        ("Sens", "C", "D"),
        ("Type", "Crédit", "Débit"),
        ("Debit (Rs)", "0.00", "150"),
        ("DebitAmount", "", "150"),
        ("Type", "", "D"),
        ("Nature", "Versement", "Remboursement"),
    ],
)
def test_a_debit_is_never_taken_for_a_credit(tmp_path, title, credit, debit):
    lines = (f"{TOP},{title}", f"{A},{credit}", f"{B},{debit}")
    (problem,) = remittance(tmp_path, *lines).problems
    assert (problem.row, problem.column, "--debits" in problem.expected) == (3, title, True)
    assert cents(remittance(tmp_path, *lines, debits="skip")) == [100_10]
    assert cents(remittance(tmp_path, *lines[:2])) == [100_10]


@pytest.mark.parametrize(
    ("name", "summary", "asked"),
    [
        ("Summary", [("Factory", "Amount"), ("Belle Vue", 30)], []),
        ("Récap", [("account", "amount_rs"), ("Belle Vue", 30)], []),
        ("Sheet2", [("Factory", "Amount"), ("Belle Vue", 30), ("Total", 30)], []),
        ("Summary", [("Total remitted", 35)], ["wrong-total"]),
        ("Sheet2", [("account", "amount_rs"), ("0300", 30)], ["doubtful-rows"]),
    ],
)
def test_a_summary_sheet_is_left_out_and_compared(tmp_path, name, summary, asked):
    book = openpyxl.Workbook()
    for sheet, lines in (
        (book.active, [("account", "amount_rs"), ("0301", 10), ("0302", 20)]),
        (book.create_sheet(name, 0), summary),
    ):
        for line in lines:
            sheet.append(line)
    book.save(tmp_path / "r.xlsx")
    assert questions(read_remittance([tmp_path / "r.xlsx"])) == asked
    answers = {"wrong-total": "ignore", "doubtful-rows": "skip"}
    assert cents(read_remittance([tmp_path / "r.xlsx"], ReadingChoices(answers=answers))) == [
        1000,
        2000,
    ]


@pytest.mark.parametrize(
    "lines",
    [
        [H1, H2, "2023 Total,,6,300,", H3, "2024 Total,,4,250,", "Grand Total,,10,550,"],
        [H1, H2, "2023,Total,6,300,10", H3, "2024,Total,4,250,11"],
        [H1, H2, "2023,,6,300,10", H3, "2024,,4,250,"],
        [H1, H2, H3, ",,10,550,10.45", "", "Printed on 12/01/2025 by R. Gopaul"],
        ["Récolte 2023", H1, H2, HEAD, H3, "Imprimé le 12/01/2025,,,,Page 2"],
    ],
)
def test_a_book_reads_the_same_with_its_totals(tmp_path, lines):
    clean = rows(read(tmp_path, "h.csv", "\n".join([HEAD, H1, H2, H3])))
    assert rows(read(tmp_path, "h.csv", "\n".join([HEAD, *lines]))) == clean


@pytest.mark.parametrize(("total", "asked"), [(10, []), (30, []), (20, ["wrong-total"])])
def test_a_filtered_sheets_total_may_be_with_or_without_its_hidden_rows(tmp_path, total, asked):
    book = openpyxl.Workbook()
    for line in (("account", "amount_rs"), ("0301", 10), ("0302", 20), ("Total", total)):
        book.active.append(line)
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "r.xlsx")
    for answer, numbers in (("read", [2, 3]), ("skip", [2])):
        choices = ReadingChoices(answers={"hidden-rows": answer})
        reading = read_remittance([tmp_path / "r.xlsx"], choices)
        assert (questions(reading), reading.batches[0].rows) == (asked, numbers)


def test_a_books_total_is_a_question_unless_subtotals_vouch_for_every_row(tmp_path):
    wrong = "Grand Total,,6,999,"
    assert questions(read(tmp_path, "h.csv", f"{HEAD}\n{H1}\n{H2}\n{wrong}")) == ["wrong-total"]
    vouched = read(tmp_path, "h.csv", f"{HEAD}\n{H1}\n{H2}\n2023 Total,,6,300,\n{wrong}")
    assert (len(rows(vouched)), "difference of 699.000" in vouched.warnings[0]) == (2, True)


def test_an_opening_balance_marked_as_a_credit_is_not_read_as_a_debt(tmp_path):
    head = "account,head,crop_year,owed_to_board_rs,as_at,Dr/Cr\n"
    lines = [
        f"0301,general_premium,2022,{one}"
        for one in ("5,2023-01-31,Dr", "-5,2023-01-31,Cr", "5,2023-01-31,Cr")
    ]
    reading = read(tmp_path, "opening_balances.csv", head + "\n".join(lines))
    assert [(problem.row, problem.column) for problem in reading.problems] == [(4, "Dr/Cr")]


def test_an_insured_called_total_is_imported_and_a_count_is_not(tmp_path):
    text = "account,name,kind\n1,Total Ltée,planter\n2,Total,planter\nTotal,2,\n"
    assert [row[1] for row in rows(read(tmp_path, "insureds.csv", text))] == ["Total Ltée", "Total"]
    for half in (",Total Ltée,planter", "3,Total,"):
        assert [p.row for p in read(tmp_path, "insureds.csv", text + half).problems] == [5]


@pytest.mark.parametrize(
    "lines",
    [
        ["1,H3,2,70,10", "Carried forward,H3,2,70,10", TICKETS, "2,H3,2,66,10"],
        ["1,H3,2,70,10", "2,H3,2,66,10", ",H3,,136,"],
        ["1,H3,2,70,10", "2,H3,2,66,10", "H3 total,H3,2,136,10", ",,,136,"],
        ["1,H3,2,34,10", "2,H3,2,34,10", "3,H3,2,68,10"],
        ["1,H3,2,68,10", "1,H3,2,68,10"],
    ],
)
def test_every_load_is_counted_once(tmp_path, lines):
    assert rows(loads(tmp_path, TICKETS, *lines)) == [(2025, "H3", 20_000, 136_000, 1000)]


@pytest.mark.parametrize("ticket", ["", "Übertrag"])
def test_a_load_without_a_ticket_that_equals_a_sum_is_a_question(tmp_path, ticket):
    lines = (TICKETS, "1,H3,2,70,10", "2,H3,2,66,10", f"{ticket},H3,2,136,10")
    assert questions(loads(tmp_path, *lines)) == ["doubtful-rows"]
    assert rows(loads(tmp_path, *lines, doubtful_rows="read"))[0][3] == 272_000


def test_a_remark_that_has_the_word_total_does_not_drop_a_load(tmp_path):
    lines = (f"{TICKETS},Remark", "1,H3,2,70,10,", "2,H3,2,66,10,total burnt", "3,H3,2,4,10,")
    assert rows(loads(tmp_path, *lines))[0][3] == 140_000


def test_equal_lines_that_are_not_added_up_get_a_warning(five, tmp_path):
    plan = preview_import(five, read(tmp_path, "h.csv", f"{HEAD}\n{H1}\n{H1}"))
    assert "h.csv, row 3: This row is the same as row 2" in plan.warnings[0]


NAMES = st.sampled_from(["Marie", "Anil", "Total Ltée", "Page & Fils", ""])
GROUPS = st.lists(
    st.lists(st.tuples(NAMES, st.integers(1, 4)), min_size=1, max_size=4), min_size=1, max_size=4
)
LABELS = st.sampled_from(
    ["Total,,{}", ",Sous-total,{}", ",,{}", "Belle Vue Total,,{}", "Nord,,{}", ""]
)


@settings(max_examples=150)
@given(GROUPS, LABELS, st.booleans(), st.sampled_from([None, 0, 1]))
def test_no_rupee_is_lost_or_doubled_and_a_wrong_total_is_caught(groups, label, paged, error):
    """The amounts are small, so that rows often equal one another or a sum by chance."""
    lines, amounts = [TOP], []
    for group in groups:
        for name, amount in group:
            amounts.append(amount * 100)
            lines.append(f"{300 + len(amounts)},{name},{amount}")
        lines.append(label.format(sum(amount for _name, amount in group)))
        if paged:
            so_far = sum(amounts) // 100
            lines += [f"Carried forward,,{so_far}", "Page 2", TOP, f"Brought forward,,{so_far}"]
    if error is not None:
        lines.append(f"Grand total,,{sum(amounts) // 100 + error}")
    with tempfile.TemporaryDirectory() as folder:
        assert questions(remittance(Path(folder), *lines)) == (["wrong-total"] if error else [])
        assert cents(remittance(Path(folder), *lines, wrong_total="ignore")) == amounts
