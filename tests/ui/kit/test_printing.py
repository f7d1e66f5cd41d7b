import re
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader
from PySide6.QtCore import QSize
from PySide6.QtGui import QPageRanges, QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from sifdesk.errors import Cancelled, Refused, no_progress
from sifdesk.letters.document import Letter, PageBreak, Paragraph
from sifdesk.letters.pdf.sheets import sides_to_print
from sifdesk.letters.year_batch import write_run, year_run
from sifdesk.office.letter_register import letter_listing
from sifdesk.ui.kit.printing import print_letters
from sifdesk.ui.letters.year import preview_letters
from tests.helpers import act_as, staff
from tests.office.money.scene import ANIL, approved
from tests.ui.driving import buttons, click, dialog, fill, settle, shown_text

BLANK = Letter("test", "", "en", "Office", "", "", "X/1", [], "Title", [], "")


def letter(*numbers):
    """A letter with a page for each number, which is written on it."""
    blocks = [block for n in numbers for block in (PageBreak(), Paragraph(f"Side{n}"))]
    return lambda: replace(BLANK, blocks=blocks[1:])


@pytest.fixture
def printer(tmp_path, qapp):
    made = QPrinter(QPrinter.PrinterMode.HighResolution)
    made.setOutputFileName(str(tmp_path / "printed.pdf"))
    return made


def sides(printer):
    texts = (page.extract_text() for page in PdfReader(printer.outputFileName()).pages)
    return [int(found[1]) if (found := re.search(r"Side(\d)", text)) else None for text in texts]


@pytest.mark.parametrize(
    ("ranges", "copies", "printed"),
    [("2-3", 1, [2, 3]), ("1,4", 1, [1, 4]), ("4-9", 1, [4]), ("2", 2, [2, 2])],
)
def test_only_the_pages_asked_for_are_printed(printer, ranges, copies, printed):
    printer.setPageRanges(QPageRanges.fromString(ranges))
    printer.setCopyCount(copies)
    print_letters([letter(1, 2), letter(3, 4)], printer, no_progress, lambda: None)
    assert sides(printer) == printed


def test_on_both_sides_each_letter_starts_a_new_sheet(printer):
    printer.duplex = lambda: QPrinter.DuplexMode.DuplexLongSide  # a file has no sides to set
    print_letters([letter(1, 2, 3), letter(4, 5), letter(6)], printer, no_progress, lambda: None)
    assert sides(printer) == [1, 2, 3, None, 4, 5, 6]


@given(st.lists(st.integers(1, 4), max_size=6), st.sets(st.integers(1, 24)), st.integers(1, 2))
def test_no_sheet_carries_two_letters(lengths, wanted, copies):
    found = sides_to_print(lengths, wanted.__contains__, copies, both_sides=True)
    assert all(a.letter == b.letter for a, b in zip(found[::2], found[1::2], strict=False))
    pages = sum(side.page is not None for side in found)
    assert pages == copies * sum(page <= sum(lengths) for page in wanted)


def test_a_letter_is_printed_as_text_on_a4_and_looks_like_its_pdf(five, printer, tmp_path):
    def ink(file):
        document = QPdfDocument()
        document.load(str(file))
        page = document.render(0, QSize(60, 85))
        return [page.pixelColor(x, y).alpha() for x in range(60) for y in range(85)]

    run = year_run(approved(five), 2023, ["premium-statement"], ANIL)
    write_run(run, tmp_path / "saved.pdf")
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
    print_letters([partial(run.read, run.letters[0])], printer, no_progress, run.issue)
    first, _back = PdfReader(printer.outputFileName()).pages
    assert (first.mediabox.width, first.mediabox.height) == pytest.approx((595, 842), abs=1)
    assert not first.images
    assert "Premium statement for crop year 2023" in " ".join(first.extract_text().split())
    saved, printed = ink(tmp_path / "saved.pdf"), ink(printer.outputFileName())
    assert sum(abs(a - b) for a, b in zip(saved, printed, strict=True)) < sum(saved) / 4


def cancel_at(stage, count):
    def progress(what, done, total):
        if (what, done) == (stage, count):
            raise Cancelled

    return progress


def test_cancel_while_preparing_sends_and_issues_nothing(printer, tmp_path):
    issued = []
    with pytest.raises(Cancelled):
        letters, progress = [letter(1), letter(2)], cancel_at("Preparing the pages", 1)
        print_letters(letters, printer, progress, lambda: issued.append(1))
    assert not issued
    assert not (tmp_path / "printed.pdf").exists()


def test_cancel_while_printing_says_how_much_was_sent(printer):
    with pytest.raises(Refused, match="stopped after page 2 of 3"):
        print_letters([letter(1, 2, 3)], printer, cancel_at("Printing", 2), lambda: None)
    assert sides(printer) == [1, 2]


def test_a_page_that_the_printer_refuses_is_reported(printer):
    printer.newPage = lambda: False
    with pytest.raises(Refused, match="failed at page 1 of 2"):
        print_letters([letter(1, 2)], printer, no_progress, lambda: None)


def test_a_job_that_the_printer_does_not_finish_is_reported(printer, monkeypatch):
    end = QPainter.end
    monkeypatch.setattr(QPainter, "end", lambda painter: end(painter) and False)
    with pytest.raises(Refused, match="failed at page 2 of 2"):
        print_letters([letter(1, 2)], printer, no_progress, lambda: None)


def test_without_an_address_printing_waits_until_one_is_added(
    five, open_window, monkeypatch, tmp_path
):
    window = open_window(approved(five))
    preview_letters(window.context, 2023, "premium-statement", ANIL)
    settle(window)
    assert "the letterhead has no address" in shown_text(dialog(window))
    assert not dialog(window).print_button.isEnabled()
    click(window, "Add the address")
    fill(window, office_address="1 Royal Road")
    click(window, "Save")
    assert "no address" not in shown_text(dialog(window))
    file = tmp_path / "printed.pdf"
    monkeypatch.setattr(
        QPrintDialog, "exec", lambda asked: asked.printer().setOutputFileName(str(file)) or 1
    )
    click(window, "Print")
    assert "1 Royal Road" in " ".join(PdfReader(file).pages[0].extract_text().split())
    assert letter_listing(five).count() == 1


def test_a_clerk_is_told_who_can_add_the_address(five, open_window):
    staff(approved(five))
    act_as(five, "clerk")
    window = open_window(five)
    preview_letters(window.context, 2023, "premium-statement", ANIL)
    settle(window)
    assert "Ask the administrator" in shown_text(dialog(window))
    assert "Add the address…" not in buttons(dialog(window))
