from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from sifdesk.letters.issue import barcode_of
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.settings import letterhead
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.letter_register import letter_listing
from tests.helpers import act_as, pdf_text, staff
from tests.ui.driving import cells, click, dialog, fill, go, settle, shown_text, type_into


def previewed(window):
    text = pdf_text(dialog(window).file)
    click(window, "Close")
    return text


def test_a_batch_is_issued_resumed_posted_and_copied(five, open_window, save_to):
    assess(five, 2023)
    approve(five, 2023)
    window = open_window(five)
    screen = go(window, "Letters")
    screen.tabs.setCurrentWidget(screen.batches)
    click(window, "New batch")
    fill(window, crop_year="2023", kind="Premium statement", enlarged_area="North")
    click(window, "Start")
    assert letter_listing(five).count() == 0
    save_to("batch.pdf")
    click(window, "Save as PDF")
    click(window, "Close")
    assert cells(screen.batches.table)[0][-2:] == ["5", "0"]

    click(window, "Posting list")
    assert "4 PS/2023/0000301 Marie-Hélène" in previewed(window)
    click(window, "Resume printing")
    fill(window, first="4")
    click(window, "Preview")
    click(window, "Save as PDF")
    rest = previewed(window)
    assert ["0000301" in rest, "0000302" in rest, "0000303" in rest] == [True, True, False]
    assert "COP" not in rest
    assert letter_listing(five).count() == 5
    click(window, "Mark as posted")
    click(window, "Save")
    assert cells(screen.batches.table)[0][-1] == "5"

    window.workspace.find_anything()
    QTest.keyClicks(dialog(window).box, barcode_of("PS/2023/0000302"))
    QTest.keyClick(dialog(window).box, Qt.Key.Key_Return)  # at once, as a scanner does
    settle(window)
    assert screen.issued.table.current.reference == "PS/2023/0000302"
    click(window, "Print a copy")
    assert "COPY" in previewed(window)


def test_the_wording_is_edited_with_a_live_preview_and_a_way_back(office, open_window, qtbot):
    window = open_window(office)
    settings = go(window, "Settings")
    settings.show_place("wording")
    page = settings.pages["wording"]
    type_into(page.kind, "Premium statement")
    assert ["{{ total }}", "Rs 20,448.56"] in cells(page.fields)
    type_into(page.editor, "")
    page.editor.insertPlainText("format = 1\n[title]\nYou owe {{ total }}")
    qtbot.waitUntil(
        lambda: "You owe Rs 20,448.56" in pdf_text(page.shown) if page.shown else False,
        timeout=30_000,
    )
    click(window, "Save")
    page.editor.insertPlainText("\n{{ nothing }}")
    click(window, "Save")
    assert "Line 4: there is no field nothing" in shown_text(window)
    assert "nothing" not in letterhead(office).forms["premium-statement", "en"]
    click(window, "Restore the original")
    click(window, "Restore the original")
    assert letterhead(office).forms == {}


def test_a_form_is_printed_for_a_planter_picked_by_name(five, open_window):
    window = open_window(five)
    screen = go(window, "Letters")
    screen.tabs.setCurrentWidget(screen.forms)
    type_into(screen.forms.form.fields["kind"].widget, "Fire report form")
    type_into(screen.forms.form.fields["account"].widget, "ramdhun")
    click(window, "Preview and print")
    assert "Holding H4" in previewed(window)


def test_a_batch_starts_on_the_last_year_assessed_and_names_who_issued_it(
    five, open_window, save_to
):
    assess(five, 2023)
    approve(five, 2023)
    staff(five)
    window = open_window(act_as(five, "clerk"))
    screen = go(window, "Letters")
    screen.tabs.setCurrentWidget(screen.batches)
    click(window, "New batch")
    fill(window, kind="Premium statement")
    click(window, "Start")
    save_to("batch.pdf")
    click(window, "Save as PDF")
    assert "PS/2023/" in previewed(window)
    assert "The clerk" in cells(screen.batches.table)[0]
