from PySide6.QtWidgets import QTabWidget

from sifdesk.office.assessment.assess import assess
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.crop_year.status import Step
from tests.helpers import enter
from tests.ui.driving import cells, choose, click, dialog, go, open_row


def draft_page(window):
    screen = go(window, "Crop year")
    window.go("crop-year", 2023, Step.DRAFT)
    click(window, "4. Draft")
    return screen.pages[Step.DRAFT]


def test_the_working_of_an_amount_leads_to_its_section_and_its_imported_row(five, open_window):
    assess(five, 2023)
    approve(five, 2023)
    enter(five, harvests="crop_year,holding,area_harvested_ha\n2023,H4,4\n")
    window = open_window(five)
    open_row(window, draft_page(window).accounts, "0000302", column=5)
    working = dialog(window)
    assert working.tabs.tabText(working.tabs.currentIndex()) == "Compensation: Rs\xa076,764"
    share = ["Rs 206,420 × 4.2000 ha ÷ 7.2000 ha", "Rs 120,412", "s28(7)"]
    assert share in [row[1:] for row in cells(working.steps)]
    choose(window, working.steps, "Share of the compensation")
    assert ["Area harvested", "4.2000 ha", "", "harvests.csv, row 51"] in cells(working.inputs)
    open_row(window, working.inputs, "in the unit")
    rows = cells(dialog(window).table)
    assert [(row[1], row[2], row[-1]) for row in rows] == [
        ("H3", "1.5000 ha", "50"),
        ("H4", "4.2000 ha", "51"),
        ("H5", "1.5000 ha", "52"),
    ]


def test_a_units_amounts_show_their_working_too(five, open_window):
    assess(five, 2023)
    window = open_window(five)
    page = draft_page(window)
    page.findChild(QTabWidget).setCurrentIndex(1)
    open_row(window, page.units, "Growing unit")
    assert cells(dialog(window).steps)[-1][2] == "Rs 33,991"
