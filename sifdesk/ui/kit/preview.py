"""Previewing and printing a PDF."""

import re
import shutil
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from PySide6.QtCore import QMarginsF, QRect, QSize, Qt
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QCheckBox, QWidget

from sifdesk.errors import Cancelled, Progress, Refused
from sifdesk.files import replacing
from sifdesk.language import _, current
from sifdesk.letters.document import Letter
from sifdesk.letters.issue import LetterRun
from sifdesk.letters.year_batch import write_run
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, label, row

_A4_AT_300_DPI = QSize(2480, 3508)


def show_letters(context: AppContext, title: str, make: Callable[[], Iterable[Letter]]) -> None:
    """Composes letters off the window's thread, and opens them for printing."""
    show_run(context, title, lambda progress: LetterRun(context.office, make()))


def show_run(context: AppContext, title: str, make: Callable[[Progress], LetterRun]) -> None:
    """Open a batch of letters. Looking does not issue them; printing or saving does."""
    file = context.scratch_folder() / (re.sub(r"[^\w-]+", "-", title)[:80] + ".pdf")

    def prepare(progress: Progress) -> tuple[LetterRun, list[str]]:
        run = make(progress)
        if not run.letters:
            raise Refused(_("No such letter is due."))
        return run, write_run(run, file, progress)

    context.run(
        title, prepare, lambda made: Preview(context, title, file, made[1], made[0].issue).show()
    )


class Preview(Dialog):
    def __init__(
        self,
        context: AppContext,
        title: str,
        file: Path,
        warnings: Sequence[str],
        issue: Callable[[], None],
    ) -> None:
        super().__init__(context.window, title)
        self._context, self.file, self._record = context, file, issue
        self.document = QPdfDocument(self)
        self.document.load(str(file))
        view = pdf_view(self, self.document, title)
        self.banner = Banner()
        self.banner.say("\n".join(warnings[:3]), "warning")
        self.print_button = button(_("Print…"), self._print, "primary")
        self.print_button.setDefault(True)
        self.save_button = button(_("Save as PDF…"), self._save)
        pages = _("Pages: {count}", count=current().number(self.document.pageCount()))
        tools = row(
            label(pages, "muted", wrap=False),
            STRETCH,
            self.print_button,
            self.save_button,
            button(_("Close"), self.close),
        )
        self.setLayout(column(tools, self.banner, view, margin=10))
        self.resize(860, 690)
        self.print_button.setFocus()

    def _print(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        _use_a4(printer)
        printer.setDocName(self.windowTitle())
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, self.document.pageCount())
        # CUPS picks "2,4" out of what it is sent, so reversing that would print the wrong pages.
        for reverse in dialog.findChildren(QCheckBox, "reverse"):
            reverse.hide()
        if dialog.exec():
            file = self.file
            self._issue(
                _("Printing {name}", name=self.windowTitle()),
                lambda progress: print_pdf(file, printer, progress),
                _("Sent to the printer."),
            )

    def _save(self) -> None:
        file = self.file
        if path := file_dialogs.file_to_save(self, _("Save as PDF"), file.name, "PDF (*.pdf)"):

            def copy(progress: Progress) -> None:
                with replacing(path) as scratch:
                    shutil.copyfile(file, scratch)

            self._issue(_("Saving"), copy, _("Saved as {file}", file=str(path)))

    def _issue(self, title: str, work: Callable[[Progress], None], outcome: str) -> None:
        context, record = self._context, self._record

        def issue(progress: Progress) -> None:
            record()  # first, so that nothing leaves the office unrecorded
            work(progress)

        context.run(title, issue, lambda done: context.tell(outcome))


def pdf_view(parent: QWidget, document: QPdfDocument, name: str) -> QPdfView:
    view = QPdfView(parent)
    view.setDocument(document)
    view.setPageMode(QPdfView.PageMode.MultiPage)
    view.setZoomMode(QPdfView.ZoomMode.FitToWidth)
    view.setAccessibleName(name)
    return view


def _use_a4(printer: QPrinter) -> None:
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    printer.setPageOrientation(QPageLayout.Orientation.Portrait)
    printer.setFullPage(True)
    printer.setPageMargins(QMarginsF())


def print_pdf(file: Path, printer: QPrinter, progress: Progress) -> None:
    """Print on A4 at full size, so that the address meets the envelope's window."""
    document = QPdfDocument()
    document.load(str(file))
    _use_a4(printer)
    pages = pages_to_print(printer, document.pageCount())
    painter = QPainter()
    if not painter.begin(printer):
        raise Refused(_("The printer did not answer. Check that it is on, and try again."))
    try:
        sheet = printer.pageLayout().fullRectPixels(printer.resolution())
        for done, page in enumerate(pages):
            progress(_("Printing"), done, len(pages))
            if done:
                printer.newPage()
            painter.drawImage(QRect(sheet), _on_white(document.render(page, _A4_AT_300_DPI)))
    except Cancelled:
        printer.abort()
        raise
    finally:
        painter.end()
        document.close()


def pages_to_print(printer: QPrinter, count: int) -> list[int]:
    """Return the pages, from 0, repeated if the printer's driver cannot make copies itself."""
    ranges = printer.pageRanges()
    pages = [page for page in range(count) if ranges.isEmpty() or ranges.contains(page + 1)]
    return pages if printer.supportsMultipleCopies() else pages * printer.copyCount()


def _on_white(page: QImage) -> QImage:
    """Put a rendered page on white, since not every driver takes a transparent picture."""
    sheet = QImage(page.size(), QImage.Format.Format_RGB32)
    sheet.fill(Qt.GlobalColor.white)
    with QPainter(sheet) as painter:
        painter.drawImage(0, 0, page)
    return sheet
