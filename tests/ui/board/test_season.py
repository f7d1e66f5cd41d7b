import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.outlook.saved import save_estimate
from tests.helpers import FIVE_HOLDINGS, enter, pdf_text
from tests.office.outlook.test_estimate import RANKINGS
from tests.ui.driving import cells, click, dialog, fill, settle, shown_text


def open_tab(window, tab, year=2023):
    window.context.go("board", "outlook", year, tab)
    settle(window)
    return window.current.pages["outlook"].pages[tab]


def test_dragging_a_harvest_answers_at_once_and_the_estimate_can_be_saved(five, open_window):
    window = open_window(five)
    page = open_tab(window, "season")
    for harvest in (95, 90, 85):
        page.sliders.areas["North"].slider.setValue(harvest)
    settle(window)
    assert page.banner.text() == "No area would have an event year."

    page.chart.grab()
    at_70 = QPoint(round(page.chart.x_of(page.chart.chart.labels.index("70%"))), 100)
    QTest.mouseClick(page.chart, Qt.MouseButton.LeftButton, pos=at_70)
    settle(window)
    assert page.sliders.areas["North"].box.value() == 70
    assert "could cut compensation by 80.69% (s29)" in page.banner.text()
    assert page.cards.cards[0].figure.text() == "Rs\xa08.8\xa0million"
    assert cells(page.areas)[1][-1] == "Rs 7,058,849.00"
    cost = dict(zip(page.chart.chart.labels, page.chart.chart.series[0].values, strict=True))
    assert (cost["70%"], cost["81%"]) == (882_863_100, 0)
    assert cost["80%"] > 500_000_000

    click(window, "Show working")
    assert cells(dialog(window).table)[0][0] == "0000200"
    click(window, "Close")
    click(window, "Save this estimate…")
    fill(window, note="After the cyclone")
    click(window, "Save")
    assess(five, 2023)
    saved = open_tab(window, "saved")
    assert "estimated at Rs\xa08.8\xa0million. The draft assessment puts it" in saved.summary.text()
    click(window, "Withdraw…")
    fill(window, reason="Too gloomy")
    click(window, "Save")
    assert cells(saved.table)[0][-1] == "Too gloomy"


def test_a_year_that_cannot_be_estimated_says_what_is_missing(five, open_window):
    window = open_window(five)
    assert "unless crop year 2023 is approved" in shown_text(open_tab(window, "season", 2024))
    click(window, "Enter what is missing")
    assert "cannot be assessed without the figures below" in shown_text(window.current)


@pytest.mark.parametrize(
    ("period", "fires"),
    [("The whole crop year", "3 fires burnt 6.7"), ("September to November", "2 fires burnt 0.7")],
)
def test_one_action_writes_the_boards_paper_and_its_workbook(
    five, open_window, save_to, period, fires
):
    save_estimate(five, 2023, {"": 7_000}, "After the cyclone")
    assess(five, 2023)
    window, before, path = open_window(five), five.last_entry(), save_to("paper.pdf")
    window.context.go("board", "decisions", 2023)
    settle(window)
    click(window, "Board's paper…")
    fill(window, period=period)
    click(window, "Write the paper…")
    text = pdf_text(path)
    assert "4 planters registered 308 ha under cane" in text
    assert "general premiums come to Rs 1.7 million" in text
    assert "2023 is declared an event year in North" in text
    assert "was estimated at Rs 8.8 million" in text
    assert "The assessment of crop year 2023 is waiting for approval." in text
    assert fires in text
    book = load_workbook(path.with_suffix(".xlsx"))
    assert [cell.value for cell in book["Planters"][6]] == ["2023", 4, 308]
    assert book["Each fire"].max_row == 5 + int(fires[0])
    assert five.last_entry() == before


def test_an_early_estimate_warns_first_and_can_count_the_land_not_renewed(five, open_window):
    lines = (FIVE_HOLDINGS / "books" / "registrations.csv").read_text("utf-8").splitlines()
    early = next(line for line in lines if line.startswith("2024,H3")).replace("2024", "2025")
    enter(five, registrations=f"{lines[0]}\n{early}", rankings=RANKINGS.format(12))
    window = open_window(five)
    page = open_tab(window, "season", 2025)
    assert page.banner.text().startswith("The register may be incomplete: it has 1 of")
    assert "Large planters" not in [row[1] for row in cells(page.areas)]
    click(window, "Count last year's holdings")
    assert page.banner.text() == "No area would have an event year."
    assert "Large planters" in [row[1] for row in cells(page.areas)]
    click(window, "Save this estimate…")
    assert dialog(window) is None
    assert "counts registered land only" in window.statusBar().currentMessage()


def test_the_paper_is_on_the_present_year_when_the_screen_is_on_the_next(five, open_window):
    window, year = open_window(five), crop_year_of(today())
    window.context.go("board", "decisions", year + 1)
    settle(window)
    click(window, "Board's paper…")
    assert dialog(window).windowTitle() == f"Board's paper on crop year {year}"
