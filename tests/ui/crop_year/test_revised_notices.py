from tests.office.crop_year.test_revisions import correct, due
from tests.office.money.scene import approved
from tests.ui.driving import buttons, click, dialog, go, open_row, shown_text


def test_today_leads_to_the_revised_notices_of_two_corrections(five, open_window):
    correct(approved(five), "H3", "2023-07-03")
    correct(five, "H5", "2023-07-03")
    window = open_window(five)
    open_row(window, go(window, "Today").table, "2 revised notices are due")
    assert "To 2 accounts whose amounts have changed" in shown_text(window)
    click(window, "Revised notices")
    assert len(due(five)) == 2  # looking at them issues nothing
    assert any(text.startswith("Print") for text in buttons(dialog(window)))
