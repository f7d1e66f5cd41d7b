import pytest

from sifdesk.office.crop_year.status import Step
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.inspections import inspection_of, start_inspection
from sifdesk.office.fires.reports import assign
from sifdesk.ui.kit import file_dialogs
from tests.helpers import act_as, pdf_text, staff
from tests.office.fires.fieldwork import camera_photo, inspect, reported
from tests.sync.field import FIRE, correct, hand_in, join
from tests.ui.driving import (
    buttons,
    cells,
    click,
    dialog,
    fill,
    go,
    open_row,
    settle,
    shown_text,
    type_into,
)


def enter_findings(page, **values):
    for name, text in values.items():
        type_into(page.fields[name].widget, text)


def turn_to(window, tabs, title):
    tabs.setCurrentIndex([tabs.tabText(at) for at in range(tabs.count())].index(title))
    settle(window)


def test_a_fire_goes_from_report_to_decision(five, open_window, tmp_path, monkeypatch):
    window = open_window(five)
    screen = go(window, "Fires")
    click(window, "Record a fire")
    fill(window, holding="H4", area_burnt="0.5", fire_date="2/9/2024", posted_on="13/9/2024")
    settle(window)
    assert "Late: the last day to post the notice was 12 September 2024" in shown_text(
        dialog(window)
    )
    fill(window, posted_on="12/9/2024", fire_time="2 pm")
    settle(window)
    assert "In time" in shown_text(dialog(window))
    click(window, "Save")
    reference = screen.page.case.reference
    click(window, "Assign")
    fill(window, inspector="North inspector")
    click(window, "Assign")
    assert f"Fire {reference}: Assigned" in shown_text(screen)

    click(window, "Inspect")
    click(window, "Finish")
    assert "Fill this in to finish the inspection." in shown_text(screen)
    enter_findings(screen.page, area_burnt="0.5", cane_lost="30", cause="Accident")
    turn_to(window, screen.page.tabs, "Photos")
    photo = camera_photo(tmp_path / "east side.jpg", (64, 48))
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [photo])
    click(window, "Add photos")
    assert "06/09/2024 10:15" in screen.page.photos.list.item(0).text()
    click(window, "Finish")
    click(window, "Print the notice")
    notice = pdf_text(dialog(window).file)
    assert "Rs 11,700" in notice
    assert "has not yet confirmed this notice" in notice
    click(window, "Close")
    click(window, "Print the report")
    assert "east side" in pdf_text(dialog(window).file)
    click(window, "Close")
    assert case_of(five, reference).fire.cane_lost is None

    for way_on in ("Back", "Decide"):
        click(window, "History")
        assert "History" in dialog(window).windowTitle()
        dialog(window).close()
        click(window, way_on)
    assert "Miller: Rs 3,300" in shown_text(dialog(window))
    assert "left 5 questions on the grounds of refusal unanswered" in shown_text(dialog(window))
    click(window, "Confirm")
    assert "explain why you are deciding" in shown_text(dialog(window))
    fill(window, despite="The inspector answered them by phone")
    click(window, "Confirm")
    assert f"Fire {reference}: Decided" in shown_text(screen)
    assert cells(screen.page.amounts)[0] == ["Cultivator", "Anil and Devi Ramdhun", "Rs 11,700.00"]
    click(window, "Show working")
    assert "30.000 t of cane lost × Rs 390 a tonne" in cells(dialog(window).steps)[-1]


def test_a_fire_across_two_holdings_is_typed_once(five, open_window):
    window = open_window(five)
    screen = go(window, "Fires")
    click(window, "Record a fire")
    fill(window, holding="H4", area_burnt="1", fire_date="2/9/2024", posted_on="4/9/2024")
    fill(window, place="By the river", letter_number="RR 123")
    click(window, "Save and add another holding")
    first = screen.page.case.reference
    fill(window, holding="H5", area_burnt="0A 0P")
    click(window, "Save")
    assert "Enter a larger area." in shown_text(dialog(window))
    fill(window, area_burnt="3A 79.08P")  # 1.6 ha × 2.36922
    settle(window)
    assert "come to 1.6000 ha, but it has 1.5000 ha" in shown_text(dialog(window))
    click(window, "Save")
    second = screen.page.case
    assert (second.report.place, second.others) == ("By the river", [first])
    assert (second.is_notified, second.report.letter_number) == (False, None)
    assert "In time" not in shown_text(screen)


@pytest.mark.parametrize("how", ["pausing", "closing the window"])
def test_what_is_typed_is_saved_without_being_asked(five, open_window, qtbot, how):
    key = start_inspection(five, reported(five))
    window = open_window(five)
    window.go("fires", "inspection", key)
    enter_findings(window.current.page, remarks="Smoke <b>seen</b>", cane_lost="lots")
    if how == "pausing":
        qtbot.waitUntil(lambda: "Some fields need attention" in shown_text(window))
    else:
        window.close()
    assert inspection_of(five, key).remarks == "Smoke <b>seen</b>"


def test_leaving_with_a_field_that_cannot_be_saved_asks_first(five, open_window):
    window = open_window(five)
    window.go("fires", "inspection", start_inspection(five, reported(five)))
    enter_findings(window.current.page, cane_lost="lots")
    click(window, "Back")
    assert "not saved" in dialog(window).text()
    click(window, "Cancel")
    enter_findings(window.current.page, area_burnt="0.5", cane_lost="36.667")
    click(window, "Back")
    assert window.current.page.case.inspections[0].cane_lost == 36_667


def test_an_imported_fire_opens_with_its_amounts(five, open_window):
    window = open_window(five)
    screen = go(window, "Fires")
    open_row(window, screen.list.table, "F2023-001")
    assert [row[2] for row in cells(screen.page.amounts)] == ["Rs 8,190.00", "Rs 2,310.00"]
    (notice,) = [a for a in screen.page.letters.actions() if a.text() == "Notice of the decision"]
    notice.trigger()
    settle(window)
    assert "Rs 8 190" in pdf_text(dialog(window).file)


def test_a_laptops_correction_shows_before_approval_until_it_is_confirmed(five, open_window):
    with join(five, "north") as laptop:
        correct(laptop, cane_lost_t="25")
        hand_in(laptop, five)
    window = open_window(five)
    window.go("crop-year", 2023, Step.APPROVAL)
    settle(window)
    assert "1 fire counts at an inspector's figures" in shown_text(window.current)
    assert f"no supervisor has confirmed ({FIRE})" in shown_text(window.current)
    screen = go(window, "Fires")
    open_row(window, screen.list.table, "A supervisor's confirmation")
    assert "Cane lost: 25.000 t (was 21.000 t)" in shown_text(screen)
    click(window, "Decide")
    fill(window, reason="Weighed again", despite="I saw the weighbridge ticket")
    click(window, "Confirm")
    assert f"Fire {FIRE}: Decided" in shown_text(screen)
    assert "no supervisor" not in shown_text(go(window, "Crop year"))


def test_an_inspector_sees_their_own_round_and_cannot_decide(five, open_window):
    staff(five)
    act_as(five, "supervisor")
    mine, other = reported(five), reported(five, holding="H3")
    assign(five, [mine], "inspector")
    inspect(five, other)
    window = open_window(act_as(five, "inspector"))
    window.go("visits", "tab", "visits")
    settle(window)
    screen = window.current
    assert [stop.key for stop in screen.day.table.rows.everything()] == [mine]
    open_row(window, screen.day.table, "H4")
    screen = window.current
    assert "2015" not in shown_text(screen)
    assert "2016: 62.000 t/ha" in shown_text(screen)
    click(window, "Back")
    assert not {"Decide…", "Assign…"} & set(buttons(window))
