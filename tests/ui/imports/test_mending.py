"""Questions, corrections and rows set aside, in the window."""

import json

import pytest

from sifdesk.errors import Refused
from sifdesk.office.assessment.hand_edits import hand_edits
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.edits import Edit
from sifdesk.office.books.save import find_row
from sifdesk.office.imports.corrections import (
    all_edits,
    edits_to_repeat,
    rows_set_aside,
    settle_rows,
)
from sifdesk.office.imports.original_files import kept_file
from sifdesk.office.imports.run import import_books, preview_import
from sifdesk.office.imports.undo import undo_import
from sifdesk.sheets.read.tables import ReadingChoices, read_any_books
from sifdesk.store.tables.imports import EditKind
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.money.remittance import RemittanceImport
from tests.helpers import act_as, command, enter, staff
from tests.sheets.reading import HEAD, read, saved
from tests.ui.driving import (
    buttons,
    cells,
    click,
    dialog,
    drop,
    fill,
    go,
    open_row,
    settle,
    shown_text,
    type_into,
)

RETURN = """Année;Parcelle;Surface récoltée;Canne;Extraction
2025;H3;2;13O;10
2025;H4;4,2;;10
2025;H5;1,5;102;10
"""
ASIDE = Edit(EditKind.SET_ASIDE, "h.csv", 2, "2025  ·  H3  ·  2  ·  x  ·  10", "Asked the mill")
WITH_A_BAD_ROW = f"{HEAD}\n2025,H3,2,x,10\n2025,H5,1.5,102,10\n"


def answer(window, **typed):
    for name, text in typed.items():
        field = dialog(window).form.fields[name.removeprefix("cell_")]
        type_into(field.widget, text)


def test_one_row_is_corrected_and_another_waits_on_today(five, open_window, tmp_path):
    window, before = open_window(five), five.last_entry()
    screen = go(window, "Import")
    drop(window, saved(tmp_path, "mill.csv", RETURN))
    assert [row[1:3] for row in cells(screen.preview.wrong)] == [["2", "Canne"], ["3", "Canne"]]
    open_row(window, screen.preview.wrong, "2", 1)
    answer(window, cell_3="130", reason="A letter O for a nought")
    click(window, "Correct")
    click(window, "Set aside")
    answer(window, reason="The mill will weigh it again")
    click(window, "Set aside")
    assert "1 row is set aside" in screen.banner.text()
    click(window, "Import")
    assert five.last_entry() == before + 1
    assert find_row(five, HARVESTS, [2025, "H3"]).cane == 130_000
    assert find_row(five, HARVESTS, [2025, "H4"]) is None
    assert kept_file(five, before + 1, "mill.csv").content == RETURN.encode()
    with five.reading() as connection:
        in_brief = [edit.why for edit in hand_edits(connection, 2025, before + 1)]
    assert in_brief == ["A letter O for a nought", "The mill will weigh it again"]

    open_row(window, go(window, "Today").table, "1 row of mill.csv was set aside", 1)
    settle(window)
    click(window, "Open the file to correct it")
    click(window, "Correct this row")
    answer(window, cell_3="280", reason="Weighed again")
    click(window, "Correct")
    click(window, "Import")
    assert (find_row(five, HARVESTS, [2025, "H4"]).cane, rows_set_aside(five)) == (280_000, [])


def test_a_change_can_be_taken_back_and_a_row_left_out_can_be_read(five, open_window, tmp_path):
    window = open_window(five)
    screen = go(window, "Import")
    drop(window, saved(tmp_path, "h.csv", f"{HEAD}\n2025,H3,2,130,10\nTotal,,2,130,\n"))
    screen.preview.setCurrentWidget(screen.preview.left_out)
    click(window, "Read as data")
    answer(window, reason="To see")
    click(window, "Read as data")
    assert "Import" not in buttons(screen)
    screen.preview.setCurrentWidget(screen.preview.edits)
    click(window, "Take back")
    assert "Import" in buttons(screen)


def test_a_remittance_is_matched_questioned_and_mended(five, open_window, tmp_path, monkeypatch):
    text = "Code,Retenue,Sens\n301,100,C\n302,20,D\n303,5O,C\nTotal,170,\n"
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *_: [saved(tmp_path, "r.csv", text)])
    staff(five)
    window = open_window(act_as(five, "accountant"))
    RemittanceImport(window.context, "Premiums", 2023, lambda: None).start()
    settle(window)
    review = dialog(window).review
    click(window, "Match columns")
    type_into(dialog(window).matches["account"].source, "Code")
    type_into(dialog(window).name, "Syndicate")
    click(window, "Save and use")
    type_into(review.questions.boxes["debits"], "Leave those rows out")
    settle(window)
    assert [row[1:3] for row in cells(review.preview.wrong)] == [["4", "Retenue"]]
    click(window, "Set aside")
    answer(window, reason="Illegible")
    click(window, "Set aside")
    assert "r.csv holds Rs 100 in 1 row." in shown_text(dialog(window))
    fill(window, reference="MSS 41")
    click(window, "Import")
    assert [edit.kind for edit in all_edits(five)] == [EditKind.ANSWERED, EditKind.SET_ASIDE]
    open_row(window, go(window, "Today").table, "1 row of r.csv", 1)
    settle(window)
    click(window, "Mark as dealt with")
    fill(window, note="Received at the counter")
    click(window, "Save")
    assert rows_set_aside(five) == []


def test_a_row_stops_waiting_when_its_import_is_undone(five, tmp_path):
    file = saved(tmp_path, "h.csv", f"{HEAD}\n2025,H3,2,x,10\n")
    import_books(five, read_any_books([file], ReadingChoices(edits=[ASIDE])))
    assert [edit.row for edit in rows_set_aside(five)] == [2]
    undo_import(five, five.last_entry())
    assert rows_set_aside(five) == []


def test_a_row_that_was_dealt_with_does_not_wait_again(five, tmp_path):
    file = saved(tmp_path, "h.csv", WITH_A_BAD_ROW)
    import_books(five, read_any_books([file], ReadingChoices(edits=[ASIDE])))
    number = five.last_entry()
    settle_rows(five, rows_set_aside(five), "Typed by hand")
    import_books(five, read_any_books([file], ReadingChoices(edits=edits_to_repeat(five, number))))
    assert rows_set_aside(five) == []


def test_an_edit_lapses_when_its_row_changes_and_needs_a_reason(five, tmp_path):
    file = saved(tmp_path, "h.csv", WITH_A_BAD_ROW)
    with pytest.raises(Refused, match="must be filled in"):
        import_books(
            five, read_any_books([file], ReadingChoices(edits=[ASIDE._replace(reason="")]))
        )
    assert find_row(five, HARVESTS, [2025, "H5"]) is None
    file.write_text(WITH_A_BAD_ROW.replace(",x,", ",130,"))
    reading = read_any_books([file], ReadingChoices(edits=[ASIDE]))
    assert (list(reading.batches[0].rows), "not applied" in reading.warnings[0]) == ([2, 3], True)


def test_the_totals_stand_beside_last_years_from_the_same_source(five, tmp_path):
    import_books(
        five, read(tmp_path, "north 25.csv", f"{HEAD}\n2025,H3,2,100,10\n2025,H4,4,300,10")
    )
    import_books(five, read(tmp_path, "south 25.csv", f"{HEAD}\n2025,H5,1,70,10"))
    for name, last_year in (
        ("north 26.csv", [2, 60_000, 400_000]),
        ("new.csv", [1, 20_000, 100_000]),
    ):
        totals = preview_import(five, read(tmp_path, name, f"{HEAD}\n2026,H3,2,130,10")).totals
        assert [one.now for one in totals] == [1, 20_000, 130_000]
        assert [one.last_year for one in totals] == last_year
    assert totals[-1].change_text == "+30%"


def test_the_preview_says_how_many_values_would_be_cleared(five, tmp_path):
    enter(five, insureds="account,address\n0000301,Royal Road\n0000302,Temple Road\n")
    reading = read(tmp_path, "insureds.csv", "account,address\n0000301,\n0000302,\n")
    assert "clears 2 stored values" in preview_import(five, reading).warnings[0]


def test_the_remittance_command_reads_asks_and_posts_once(five, tmp_path):
    file = saved(tmp_path, "r.csv", "Compte;Montant\n0000301;7 306,08\nTotal;7 306,09\n")
    asked = command(five, "remittance", file, "--dry-run")
    assert (asked.exit_code, "--wrong-total ignore" in asked.output) == (1, True)
    settled, before = ("remittance", file, "--wrong-total", "ignore"), five.last_entry()
    result = json.loads(command(five, *settled, "--dry-run", "--json").stdout)
    assert (result["total_rs"], result["rows"], five.last_entry()) == ("7306.08", 1, before)
    posts = [command(five, *settled, "--year", "2023", "--reference", "M1") for _twice in "12"]
    assert [post.exit_code for post in posts] == [0, 1]
