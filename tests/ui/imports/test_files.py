from datetime import date, datetime
from typing import NamedTuple

import openpyxl
from PySide6.QtWidgets import QApplication

from sifdesk.law.quantities import Measure
from sifdesk.law.working import Source
from sifdesk.office.books.definitions import BOOKS, HARVESTS
from sifdesk.office.books.save import find_row
from sifdesk.office.imports.mill_layouts import all_layouts
from sifdesk.ui.kit.models import Heading, day, figure
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.working import RowsDialog
from tests.helpers import FIVE_HOLDINGS, csv_rows, enter
from tests.sheets.reading import WEIGHBRIDGE, saved
from tests.ui.driving import cells, click, dialog, drop, go, settle, shown_text, type_into


def test_a_mills_file_is_matched_previewed_remembered_and_imported(
    five, open_window, tmp_path, qtbot
):
    window = open_window(five)
    screen = go(window, "Import")
    drop(window, saved(tmp_path, "pont.csv", WEIGHBRIDGE))
    click(window, "Match columns")
    matching = dialog(window)
    type_into(matching.matches["crop_year"].value, "2025")
    type_into(matching.add_up, "Add up the loads (each row repeats the area)")
    wanted = ["3", "2025", "H3", "1.0000 ha", "24.000 t", "10.75%"]
    qtbot.waitUntil(lambda: cells(matching.ours)[:1] == [wanted], timeout=60_000)
    click(window, "Save and use")
    assert "Give the layout a name" in shown_text(matching)
    type_into(matching.name, "Usine du Nord")
    click(window, "Save and use")
    assert "Crop year is 2025 for every row" in screen.banner.text()
    click(window, "Import")
    assert find_row(five, HARVESTS, [2025, "H3"]).extraction == 1075
    drop(window, tmp_path / "pont.csv")
    type_into(screen.ways.sender_layout, "Usine du Nord")
    settle(window)
    assert "already on record" in screen.banner.text()
    click(window, "Match columns")
    assert dialog(window).current_layout() == all_layouts(five)[0]
    click(window, "Delete this layout")
    click(window, "Delete the layout")
    assert all_layouts(five) == []


def test_pasted_rows_are_imported_the_chosen_way_and_undone(five, open_window):
    window = open_window(five)
    screen = go(window, "Import")
    QApplication.clipboard().setText("Référence\tfire_date\r\nF2023-001\t09/03/2023\r\n")
    click(window, "Paste rows")
    assert "day first" in screen.banner.text()
    type_into(screen.ways.order, "04/09 is 9 April")
    settle(window)
    click(window, "Import")
    assert find_row(five, BOOKS["fires"], ["F2023-001"]).fire_date == date(2023, 9, 3)
    click(window, "Past imports")
    click(window, "Undo this import")
    click(window, "Undo the import")
    assert cells(dialog(window).table)[0][3:] == ["Pasted rows.tsv", "0", "1", "Yes"]
    assert find_row(five, BOOKS["fires"], ["F2023-001"]).fire_date == date(2023, 9, 4)


def test_the_encoding_is_chosen_and_errors_are_saved_marked(five, open_window, tmp_path, save_to):
    window = open_window(five)
    screen = go(window, "Import")
    drop(window, saved(tmp_path, "insureds.csv", "account,name,kind\n1,Muñoz,x\n".encode("cp850")))
    type_into(screen.ways.encoding, "DOS 850")
    settle(window)
    copy = save_to("marked.xlsx")
    click(window, "Save a marked copy")
    fault, *row = list(openpyxl.load_workbook(copy).active.values)[1]
    assert (row, fault.startswith("kind: ")) == (["1", "Muñoz", "x"], True)


def test_templates_and_the_files_of_a_past_import_can_be_saved(five, open_window, save_to):
    window, folder = open_window(five), save_to("out")
    go(window, "Import")
    click(window, "Blank templates")
    assert len(list(folder.glob("*.xlsx"))) == len(BOOKS)
    click(window, "Past imports")
    click(window, "Save its files")
    (kept,) = folder.glob("import-*/fires.csv")
    assert kept.read_bytes() == (FIVE_HOLDINGS / "books" / "fires.csv").read_bytes()


def test_a_row_of_the_working_opens_in_its_original_file(five, open_window):
    enter(five, harvests="From the mill\ncrop_year;holding;cane_t;Note\n2023;H3;64,5;reweighed\n")
    window, row = open_window(five), find_row(five, HARVESTS, [2023, "H3"])
    RowsDialog(window, window.context, Source("harvests", (2023, "H3")), [row]).show()
    click(window, "Show in the original file")
    table = dialog(window).table
    assert cells(table)[table.currentIndex().row()] == ["3", "2023", "H3", "64,5", "reweighed"]


def test_a_table_exports_with_zeros_accents_and_numbers_and_no_formula(five, open_window, save_to):
    window = open_window(five)
    headings = [
        Heading("account", "Account"),
        Heading("name", "=Name"),
        figure("owed", "Owed", Measure.RUPEES),
        day("on", "On"),
        Heading("result", "Result", right=True),
    ]

    class Debt(NamedTuple):
        name: str
        account: str = "0000301"
        owed: int = -123_450
        on: date = date(2023, 9, 4)
        result: str = "1,805.240\xa0t"

    table = Table(window.context, "Cœur [2023/24]", headings, of=Debt)
    table.show_rows([Debt("=Médine"), Debt("<r>a</r>")])
    for name in ("table.csv", "table.xlsx"):
        path = save_to(name)
        table.export()
        settle(window)
    written = csv_rows(path.with_suffix(".csv"))[0]
    assert list(written.values())[:4] == ["0000301", "'=Médine", "-1234.50", "2023-09-04"]
    assert "'=Name" in written
    sheet = openpyxl.load_workbook(path).active
    day_of = datetime.fromisoformat("2023-09-04")
    assert [cell.value for cell in sheet[2]] == ["0000301", "=Médine", -1234.5, day_of, 1805.24]
    assert [cell.data_type for cell in (sheet["B1"], *sheet[2])] == list("sssndn")
    assert (sheet["B3"].value, sheet["E2"].number_format) == ("<r>a</r>", '""#,##0.000"\xa0t"')
