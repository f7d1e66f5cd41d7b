import pytest
from pypdf import PdfReader
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrinter
from reportlab.pdfgen.canvas import Canvas

from sifdesk.errors import no_progress
from sifdesk.ui.kit.preview import print_pdf


@pytest.mark.parametrize(
    ("ranges", "copies", "printed"),
    [("2-3", 1, [2, 3]), ("1,4", 1, [1, 4]), ("4-9", 1, [4]), ("2", 2, [2, 2])],
)
def test_only_the_pages_asked_for_are_printed(tmp_path, qapp, ranges, copies, printed):
    canvas = Canvas(str(tmp_path / "four.pdf"))
    for page in range(1, 5):  # each page is told by the grey of its corner
        canvas.setFillGray(page / 5)
        canvas.rect(0, 700, 200, 200, 0, 1)
        canvas.showPage()
    canvas.save()
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printer.setPageRanges(QPageRanges.fromString(ranges))
    printer.setCopyCount(copies)
    print_pdf(tmp_path / "four.pdf", printer, no_progress)
    sheets = [page.images[0].image for page in PdfReader(tmp_path / "printed.pdf").pages]
    assert [round(sheet.getpixel((50, 50))[0] / 51) for sheet in sheets] == printed
    assert sheets[0].getpixel((1500, 1500)) == (255, 255, 255)
