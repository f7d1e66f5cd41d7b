from threading import Event

from sifdesk.demo import open_demo
from sifdesk.law.working import Source
from sifdesk.office.assessment.assess import assess
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.save import find_row
from sifdesk.office.core.settings import Letterhead, choose_language, set_letterhead
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.crop_year.status import Step
from sifdesk.office.imports.run import import_books
from sifdesk.sheets.read.books import read_books
from sifdesk.ui.kit.book_rows import open_source
from tests.helpers import FIVE_HOLDINGS, act_as, csv_rows, enter, pdf_text, staff
from tests.sync.field import FIRE, correct, hand_in, join
from tests.ui.driving import (
    buttons,
    cells,
    choose,
    click,
    dialog,
    drop,
    fill,
    go,
    open_row,
    settle,
    shown_text,
    type_into,
)


def states(screen):
    return [screen.buttons[step].text().split("\n")[1] for step in Step]


def assert_results(window, save_to, year):
    folder = save_to(f"results-{year}")
    click(window, "Save the results")
    for expected in (FIVE_HOLDINGS / "expected" / str(year)).iterdir():
        assert csv_rows(folder / expected.name) == csv_rows(expected)


def test_the_five_holdings_go_from_import_to_the_pdf_by_clicks(office, open_window, save_to):
    set_letterhead(office, Letterhead("The Fund", "1 Royal Road"))
    window = open_window(office)
    open_row(window, window.current.table, "Import the Board's books")
    drop(window, FIVE_HOLDINGS / "books")
    assert "96 new rows" in shown_text(window)
    click(window, "Import")
    click(window, "Go to the crop year")
    screen = window.current
    assert screen.years.currentText() == "2023"
    assert states(screen) == ["Done", "Done", "Done", "Next", "To do", "To do", "To do"]

    click(window, "Assess")
    assert_results(window, save_to, 2023)
    click(window, "6. Approval")
    click(window, "Approve…")
    click(window, "Approve")
    click(window, "7. Letters")
    screen.pages[Step.LETTERS].preview_buttons["compensation-notice"].click()
    settle(window)
    pdf = save_to("notices.pdf")
    click(window, "Save as PDF")
    click(window, "Close")
    text = pdf_text(pdf)
    assert "is Rs 76,764 (seventy-six thousand" in text
    assert "12 November 2024" in text
    assert "DRAFT" not in text
    assert states(screen)[-1] == "Next"
    folder = save_to("statements")
    screen.pages[Step.LETTERS].save_buttons["premium-statement"].click()
    settle(window)
    assert "Rs 20,448.56" in pdf_text(folder / "2023-premium-statement-0000302.pdf")
    assert states(screen) == ["Done"] * 7

    type_into(screen.years, "2024")
    settle(window)
    click(window, "Assess")
    assert_results(window, save_to, 2024)


def test_each_missing_figure_is_named_and_opens_the_form_that_supplies_it(five, open_window):
    window = open_window(five)
    screen = go(window, "Crop year")
    type_into(screen.years, "2024")
    settle(window)
    page = screen.pages[Step.PRICES]
    assert page.isVisible()
    assert len(cells(page.missing)) == 3
    for unit in ("Growing unit of North", "Miller 0000100", "Plantation of 0000200"):
        open_row(window, page.missing, unit)
        fill(window, ranking="9,5")
        click(window, "Save")
    assert not page.missing.isVisible()
    assert {unit.ranking for unit in assess(five, 2024).units} == {95}


def test_a_wrong_price_is_explained_beside_its_field_and_what_was_typed_stays(five, open_window):
    window = open_window(five)
    screen = go(window, "Crop year")
    click(window, "2. Prices")
    table = screen.pages[Step.PRICES].books.panels["prices"].table
    open_row(window, table, "Miller")
    fill(window, price="19000.50")
    click(window, "Save")
    form = dialog(window).form
    assert "whole rupees" in form.faults["price"].text()
    assert form.fields["price"].widget.text() == "19000.50"
    fill(window, price="Rs 19,500")
    click(window, "Save")
    assert ["Miller", "Rs 19,500"] in cells(table)


def test_a_finding_is_typed_by_the_planters_name(five, open_window):
    window = open_window(five)
    screen = go(window, "Crop year")
    click(window, "3. Event test")
    books = screen.pages[Step.EVENT_TEST].books
    books.setCurrentWidget(books.panels["findings"])
    click(window, "Add")
    fill(window, account="helene", enlarged_area="North", forfeited="Yes")
    click(window, "Save")
    assert assess(five, 2023).units[0].compensation == (162_772 - 43_004) * 100


def test_the_demos_slip_is_found_mended_and_uncovers_an_undeclared_drought(open_window):
    with open_demo(None) as office:
        window = open_window(office)
        open_row(window, window.current.table, "must be looked into")
        screen = window.current
        click(window, "6. Approval")
        assert not buttons(window)["Approve…"].isEnabled()
        click(window, "5. Checks")
        checks = screen.pages[Step.CHECKS].table
        open_row(window, checks, "of cane from")
        typed = dialog(window).form.fields["cane"].widget.text()
        whole, part = typed.split(".")
        fill(window, cane=f"{whole[:-1]}.{whole[-1]}{part[:2]}", reason_for_edit="See the ticket")
        click(window, "Save")
        assert "Assess it again" in shown_text(window)
        click(window, "Assess again")
        open_row(window, checks, "no event year is declared")
        click(window, "Drought")
        fill(window, declared_on="20/02/2025")
        click(window, "Save")
        click(window, "Assess again")
        choose(window, checks, "still waiting for a supervisor")
        click(window, "Accept with a reason")
        fill(window, reason="Too slight to count")
        click(window, "Accept")
        assert "No check is open" in shown_text(window)


def test_a_check_accepted_with_a_reason_lets_the_year_be_approved(five, open_window):
    enter(five, harvests="crop_year,holding,cane_t\n2018,H4,21\n")
    assess(five, 2023)
    window = open_window(five)
    checks = go(window, "Crop year").pages[Step.CHECKS].table
    choose(window, checks, "H4")
    click(window, "Accept with a reason")
    click(window, "Accept")
    assert dialog(window).form.faults["reason"].isVisible()
    fill(window, reason="Borers took the crop")
    click(window, "Accept")
    assert cells(checks)[0][0] == "Accepted"
    assert approve(five, 2023).checks[0].reason == "Borers took the crop"


def test_two_clerks_who_save_the_same_row_lose_neither_edit(five, open_window):
    window = open_window(five)
    screen = go(window, "Crop year")
    click(window, "1. Returns")
    table = screen.pages[Step.RETURNS].books.panels["harvests"].table
    open_row(window, table, "H3")
    fill(window, cane="64", reason_for_edit="See the ticket")
    enter(five, harvests="crop_year,holding,extraction_pct\n2023,H3,10.2\n")
    click(window, "Save")
    assert "Extraction: 10.20%" in shown_text(dialog(window))
    click(window, "Save")
    assert ["H3", "Marie-Hélène D'Argeard", "1.5000 ha", "64.000 t", "10.20%"] in cells(table)


def test_long_work_shows_progress_and_stores_nothing_when_cancelled(office, open_window, qtbot):
    window, before = open_window(office), office.last_entry()
    storing, carry_on = Event(), Event()

    def work(progress):
        def held(what, done, total):
            if what == "Storing Harvests":
                storing.set()
                carry_on.wait(30)
            progress(what, done, total)

        import_books(office, read_books([FIVE_HOLDINGS / "books"]), held)

    window.context.run("Importing", work)
    qtbot.waitUntil(lambda: storing.is_set() and window.jobs.bar.value() > 0, timeout=30_000)
    window.jobs.cancel.click()
    carry_on.set()
    settle(window)
    assert window.jobs.currentMessage() == "Cancelled."
    assert office.last_entry() == before


def test_in_french_a_form_shows_and_reads_a_decimal_comma(five, open_window):
    choose_language(five, "fr")
    window = open_window(five)
    open_source(window.context, Source("harvests", (2023, "H3")))
    assert dialog(window).form.fields["cane"].widget.text() == "63,000"
    fill(window, cane="64,500", reason_for_edit="Voir le ticket")
    click(window, "Enregistrer")
    assert find_row(five, HARVESTS, (2023, "H3")).cane == 64_500


def test_a_year_with_an_unconfirmed_fire_is_approved_only_with_a_reason(five, open_window):
    with join(five, "north") as laptop:
        correct(laptop, cane_lost_t="25")
        hand_in(laptop, five)
    window = open_window(five)
    screen = go(window, "Crop year")
    for text in ("4.", "Assess", "6."):
        click(window, text)
    assert not buttons(screen)["Approve…"].isEnabled()
    for text in ("5.", "Accept with a reason"):
        click(window, text)
    assert FIRE in shown_text(dialog(window))
    fill(window, reason="The Board saw the field")
    for text in ("Accept", "6.", "Approve…", "Approve"):
        click(window, text)
    assert screen.status.approved
    assert "The Board saw the field" in [one.reason for one in screen.status.year.checks]


def test_a_supervisor_is_told_beforehand_that_their_own_draft_needs_another(five, open_window):
    staff(five)
    window = open_window(act_as(five, "supervisor"))
    screen = go(window, "Crop year")
    for text in ("4.", "Assess", "6."):
        click(window, text)
    assert "so you cannot approve it. Ask another supervisor" in shown_text(screen)
    assert not buttons(screen)["Approve…"].isEnabled()


def test_an_unconfirmed_fire_is_a_check_that_opens_the_fire(five, open_window):
    with join(five, "north") as laptop:
        correct(laptop, cane_lost_t="25")
        hand_in(laptop, five)
    assess(five, 2023)
    window = open_window(five)
    screen = go(window, "Crop year")
    assert screen.status.next_step == Step.CHECKS
    open_row(window, screen.pages[Step.CHECKS].table, "no supervisor has confirmed")
    assert window.current.page.case.reference == FIRE
