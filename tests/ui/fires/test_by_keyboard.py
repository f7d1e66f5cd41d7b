import pytest

from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.inspections import start_inspection
from sifdesk.office.fires.photos import add_photos, photos_of
from sifdesk.office.fires.reports import assign
from tests.helpers import act_as, staff
from tests.office.fires.fieldwork import camera_photo, inspect, reported
from tests.ui.driving import buttons, cells, click, dialog, fill, settle
from tests.ui.keys import ENTER, ESC, SPACE, TAB, focused, press


def is_in_view(widget):
    return widget.visibleRegion().boundingRect() == widget.rect()


def test_an_inspector_and_a_supervisor_settle_a_fire_without_the_mouse(five, open_window):
    staff(five)
    assign(five, [reference := reported(act_as(five, "clerk"))], "inspector")
    window = open_window(act_as(five, "inspector"))
    window.go("visits", "tab", "visits")
    press(window, ENTER, "0.5", TAB, SPACE)  # the suggestion
    assert focused(window).accessibleName() == "Cane lost"
    press(window, TAB, TAB, TAB, "Acc", TAB, TAB, TAB, TAB, TAB)
    assert focused(window).text() == "Finish"
    press(window, SPACE, ESC, ESC)
    assert focused(window) is window.current.list.table
    suggested = case_of(five, reference).latest.cane_lost
    assert suggested > 0
    window.close()

    window = open_window(act_as(five, "supervisor"))
    window.go("fires", reference)
    assert cells(window.current.page.steps)[0][2] == "The inspector"
    press(window, SPACE, ENTER, "Asked by phone", ENTER)  # the grounds were left unanswered
    assert case_of(five, reference).fire.cane_lost == suggested


def test_a_fire_that_is_only_reported_offers_its_next_step_and_no_working(five, open_window):
    window = open_window(five)
    window.go("fires", reported(five))
    assert focused(window).text() == "Assign…"
    off = {text for text, one in buttons(window.current).items() if not one.isEnabled()}
    assert off == {"Show working", "Open the inspection"}


@pytest.mark.parametrize("size", [(1366, 690), (960, 480)])
def test_finish_and_a_reports_warning_stay_in_view(five, open_window, size):
    window = open_window(five)
    window.resize(*size)
    window.go("fires", "inspection", start_inspection(five, reported(five)))
    assert is_in_view(focused(window))
    assert is_in_view(buttons(window)["Finish"])
    assert window.current.page.tabs.height() > window.height() - 240
    window.go("fires")
    click(window, "Record a fire")
    fill(window, holding="H4", area_burnt="9", fire_date="2/9/2024", posted_on="20/9/2024")
    settle(window)
    assert "Late" in dialog(window).advice.text()
    assert is_in_view(dialog(window).advice)


def test_a_finished_inspections_long_remarks_show_whole(five, open_window):
    window = open_window(five)
    window.go("fires", "inspection", inspect(five, reported(five), remarks="Tall canes. " * 60))
    settle(window)
    remarks = window.current.page.fields["remarks"].widget
    assert (remarks.isEnabled(), remarks.verticalScrollBar().maximum()) == (False, 0)
    assert remarks.height() > 8 * remarks.fontMetrics().lineSpacing()


def test_a_photo_is_removed_only_after_asking(five, open_window, tmp_path):
    key = start_inspection(five, reported(five))
    add_photos(five, key, [camera_photo(tmp_path / "a.jpg", (64, 48))])
    window = open_window(five)
    window.go("fires", "inspection", key)
    page = window.current.page
    page.tabs.setCurrentWidget(page.photos)
    settle(window)
    page.photos.list.setCurrentRow(0)
    for answer, left in (("Cancel", 1), ("Remove", 0)):
        click(window, "Remove")
        click(window, answer)
        assert len(photos_of(five, key)) == left
