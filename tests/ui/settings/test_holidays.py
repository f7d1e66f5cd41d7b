from datetime import date

from sifdesk.office.assessment.deadlines import limits_of
from tests.ui.driving import cells, click, fill, go, open_row, settle, type_into


def test_the_board_moves_a_holiday_by_a_day(five, open_window):
    window = open_window(five)
    settings = go(window, "Settings")
    page = settings.pages["holidays"]
    settings.tabs.setCurrentWidget(page)
    type_into(page.years, "2023")
    settle(window)
    open_row(window, page.table, "Ganesh")
    fill(window, observed="No")
    click(window, "Save")
    click(window, "Add a holiday")
    fill(window, day="19/09/2023", name="Ganesh Chaturthi")
    click(window, "Save")
    rows = [row for row in cells(page.table) if "Ganesh" in row[1]]
    assert [(row[0][:2], row[2]) for row in rows] == [("19", "Yes"), ("20", "No")]
    assert limits_of(five, 2023).for_fire_notice(date(2023, 9, 9)) == date(2023, 9, 20)
