from tests.helpers import act_as, csv_rows, staff
from tests.ui.driving import buttons, cells, click, drop, go, settle, type_into


def dropped(window, tmp_path, text):
    file = tmp_path / "harvests.csv"
    file.write_text(text)
    screen = go(window, "Import")
    drop(window, file)
    return screen


def test_the_preview_shows_what_is_new_and_changed_before_it_is_stored(five, open_window, tmp_path):
    window, before = open_window(five), five.last_entry()
    text = "crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n"
    screen = dropped(window, tmp_path, text + "2023,H3,1.5,64,10\n2025,H3,2,130,10\n")
    assert [row[1:5] for row in cells(screen.preview.changed)] == [
        ["2023 H3", "Cane", "63.000 t", "64.000 t"]
    ]
    assert [row[1] for row in cells(screen.preview.new)] == ["2025 H3"]
    assert five.last_entry() == before
    click(window, "Import")
    assert five.last_entry() == before + 1


def test_a_bad_file_lists_every_error_and_cannot_be_stored(five, open_window, tmp_path):
    window = open_window(five)
    screen = dropped(window, tmp_path, "crop_year,holding,cane_t\n2023,H3,n/a\n20x3,H4,5\n")
    assert [row[:3] for row in cells(screen.preview.wrong)] == [
        ["harvests.csv", "2", "cane_t"],
        ["harvests.csv", "3", "crop_year"],
    ]
    assert "Import" not in buttons(window)
    assert window.focusWidget() is screen.preview.wrong


def test_an_inspector_is_offered_nothing_that_needs_the_amounts(five, open_window):
    staff(five)
    screen = go(open_window(act_as(five, "inspector")), "Import")
    assert "Choose files…" in buttons(screen)
    assert not {"Past imports…", "Export every book…"} & set(buttons(screen))


def test_a_number_that_reads_two_ways_is_settled_by_the_clerk(five, open_window, tmp_path):
    window = open_window(five)
    screen = dropped(window, tmp_path, "crop_year;holding;cane_t\n2023;H1;12,481\n")
    assert "Import" not in buttons(window)
    type_into(screen.ways.mark, "1,234 means 1234")
    settle(window)
    assert cells(screen.preview.changed)[0][4] == "12,481.000 t"


def test_every_book_can_be_exported(five, open_window, save_to):
    window, folder = open_window(five), save_to("books")
    go(window, "Import")
    click(window, "Export every book")
    assert len(csv_rows(folder / "harvests.csv")) == 56
