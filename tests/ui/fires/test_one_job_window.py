from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.inspections import start_inspection
from sifdesk.office.fires.outlines import set_outline
from sifdesk.ui.money.payment_runs import PayingPage
from tests.helpers import act_as, staff
from tests.office.fires.fieldwork import confirm, inspect, reported
from tests.office.fires.plotted import walk, with_plots
from tests.ui.driving import LEFT, cells, choose, click, dialog, fill, go, settle, shown_text


def turn_to(window, tab):
    window.current.page.tabs.setCurrentWidget(tab)
    settle(window)


def test_the_outline_tab_does_not_give_a_holding_its_neighbours_burnt_land(five, open_window):
    key = start_inspection(five, reported(with_plots(five)))
    set_outline(five, key, walk(0.5, 1.5))
    window = open_window(five)
    window.go("fires", "inspection", key)
    page = window.current.page
    turn_to(window, page.outline)
    click(window, "Use this holding's part")
    assert abs(page.forms[0].read()[0]["area_burnt"] - 5792) <= 2  # half of a 1.1585 ha strip


def test_an_inspector_adds_the_neighbour_takes_a_signature_and_goes_next_door(five, open_window):
    key = start_inspection(five, reference := reported(with_plots(five)))
    set_outline(five, key, walk(0.5, 1.5))
    window = open_window(five)
    window.go("fires", "inspection", key)
    page = window.current.page
    turn_to(window, page.holdings)
    assert cells(page.holdings.table)[1][::3] == ["H5", "Has not reported"]
    click(window, "Add the neighbours")
    click(window, "Use this area")
    click(window, "Use this figure")
    turn_to(window, page.signatures)
    click(window, "Sign on screen")
    fill(window, agrees="Disputes the findings", remarks="More was burnt")
    pad = dialog(window).pad
    QTest.mousePress(pad, LEFT, pos=QPoint(40, 40))
    QTest.mouseMove(pad, QPoint(300, 120))
    QTest.mouseRelease(pad, LEFT, pos=QPoint(300, 120))
    click(window, "Save")
    assert cells(page.signatures.table)[0][2:] == ["Disputes the findings", "More was burnt"]
    assert abs(case_of(five, reference).signatures[0].area_burnt - 5792) <= 2
    click(window, "Next holding")
    assert (window.current.page.land.holding, window.current.page.key) == ("H5", key)


def test_a_call_is_recorded_and_taken_back(five, open_window):
    window = open_window(five)
    window.go("fires", reported(five))
    click(window, "Call or visit")
    fill(window, remarks="Asks when we come")
    click(window, "Save")
    choose(window, window.current.page.steps, "Asks when we come")
    click(window, "Remove")
    assert cells(window.current.page.steps) == []


def test_an_accountant_prepares_the_payment_from_the_fire_and_finds_it_in_the_report(
    five, open_window
):
    inspect(five, reference := reported(five))
    confirm(five, reference)
    staff(five)
    window = open_window(act_as(five, "accountant"))
    screen = go(window, "Fires")
    screen.list.table.rows.search("rempart")
    assert [row[0] for row in cells(screen.list.table)] == ["F2023-001"]
    click(window, "Report of fires")
    assert "4 fires burnt 7.2000 ha and 369.000 t of cane" in shown_text(screen)
    assert cells(screen.page.groups)[-1][-2:] == ["Rs 19,890.00", "Rs 5,610.00"]
    window.go("fires", reference)
    click(window, "Pay")
    click(window, "Prepare")
    assert "Rs 15,000.00" in cells(window.current.findChild(PayingPage).runs)[0]


def test_a_run_for_fires_is_offered_for_the_year_of_the_fire_just_decided(five, open_window):
    inspect(five, reference := reported(five))
    confirm(five, reference)
    window = open_window(five)
    window.go("fires", reference)
    assert "Cause Accident" in shown_text(window.current)
    window.go("money", "paying")
    click(window, "Prepare a run")
    fill(window, purpose="Fire compensation")
    click(window, "Prepare")
    assert cells(window.current.findChild(PayingPage).runs)[0][1:3] == ["Fire compensation", "2024"]
