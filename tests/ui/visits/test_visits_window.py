from sifdesk.office.fires.cases import case_of
from tests.office.fires.fieldwork import reported
from tests.ui.driving import cells, choose, click, dialog, fill, go, shown_text
from tests.ui.fires.test_fires_window import turn_to


def test_a_measured_area_reaches_the_register_when_accepted(five, open_window):
    window = open_window(five)
    screen = go(window, "Visits")
    click(window, "Routine visit")
    fill(window, holding="H3", crop_year="2024")
    click(window, "Start")
    turn_to(window, screen.page.tabs, "Outline")
    click(window, "Type corners")
    corners = "-20.000, 57.500\n-20.000, 57.501\n-20.001, 57.501\n-20.001, 57.500"
    dialog(window).form.set({"corners": corners})
    click(window, "Save")
    assert "encloses 1.1585 ha. Declared under cane: 2.0000 ha" in shown_text(screen)
    click(window, "Use this area")
    click(window, "Finish")
    click(window, "Back")
    turn_to(window, screen.tabs, "Proposals")
    choose(window, screen.proposals.table, "Measured area: 1.1585 ha")
    click(window, "Accept")
    click(window, "Accept")
    assert cells(screen.proposals.table)[0][5] == "Accepted"
    land = case_of(five, reported(five, holding="H3")).land
    assert land.registration.area_under_cane == 11_585
