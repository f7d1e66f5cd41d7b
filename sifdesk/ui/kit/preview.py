"""Shows letters before they are printed or saved."""

import re
import shutil
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QWidget

from sifdesk.errors import Progress, Refused
from sifdesk.files import replacing
from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.letters.document import Letter
from sifdesk.letters.issue import LetterRun
from sifdesk.letters.year_batch import write_run
from sifdesk.office.core.columns import text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead, set_letterhead
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, label, row

_ADDRESS = text_column("office_address", N_("Address and phone"))


def show_letters(context: AppContext, title: str, make: Callable[[], Iterable[Letter]]) -> None:
    """Composes letters off the window's thread, and opens them for printing."""
    show_run(context, title, lambda progress: LetterRun(context.office, make()))


def show_run(context: AppContext, title: str, make: Callable[[Progress], LetterRun]) -> None:
    """Open a batch of letters. Looking does not issue them; printing or saving does."""
    file = context.scratch_folder() / (re.sub(r"[^\w-]+", "-", title)[:80] + ".pdf")

    def prepare(progress: Progress) -> tuple[LetterRun, list[str]]:
        run = make(progress)
        if not run.letters:
            raise Refused(_("There is no letter of this kind to print."))
        return run, write_run(run, file, progress)

    again = partial(show_run, context, title, make)
    context.run(title, prepare, lambda made: Preview(context, title, file, *made, again).show())


class Preview(Dialog):
    def __init__(
        self,
        context: AppContext,
        title: str,
        file: Path,
        run: LetterRun,
        warnings: Sequence[str],
        make_again: Callable[[], None],
    ) -> None:
        super().__init__(context.window, title)
        self._context, self.file, self._run, self._make_again = context, file, run, make_again
        self.document = QPdfDocument(self)
        self.document.load(str(file))
        view = pdf_view(self, self.document, title)
        self.banner = Banner()
        self.banner.say("\n".join(warnings[:3]), "warning")
        self.print_button = button(_("Print…"), self._print, "primary")
        self.print_button.setDefault(True)
        self.save_button = button(_("Save as PDF…"), self._save)
        pages = ngettext("{count} page", "{count} pages", self.document.pageCount())
        tools = row(
            label(pages, "muted", wrap=False),
            STRETCH,
            self.print_button,
            self.save_button,
            button(_("Close"), self.close),
        )
        notices = [self._address_notice()] if run.lacks_address else []
        self.print_button.setEnabled(not run.lacks_address)
        self.setLayout(column(tools, *notices, self.banner, view, margin=10))
        self.resize(860, 690)
        (view if run.lacks_address else self.print_button).setFocus()

    def _address_notice(self) -> QHBoxLayout:
        """Say that the letters cannot be printed, with a way to add the address or who can."""
        notice, may = Banner(), self._context.may(Right.SET_UP)
        text = _("This cannot be printed, because the letterhead has no address.")
        who = _("Ask the administrator to add it, under Settings > Letterhead.")
        notice.say(text if may else f"{text} {who}", "error")
        line = row(notice, *([button(_("Add the address…"), self._add_address)] if may else []))
        line.setStretchFactor(notice, 1)
        return line

    def _add_address(self) -> None:
        office = self._context.office

        def save(office_address: str) -> None:
            seen = letterhead(office)
            set_letterhead(office, seen._replace(office_address=office_address), seen)

        intro = _("It is printed at the head of every letter.")
        dialog = ask(self._context, _("Letterhead"), [_ADDRESS], save, intro=intro)
        dialog.saved.connect(self._open_again)

    def _open_again(self) -> None:
        self._make_again()
        self.close()

    def _print(self) -> None:
        from sifdesk.ui.kit.printing import print_letters, use_a4

        context, run = self._context, self._run
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        use_a4(printer)
        printer.setDocName(self.windowTitle())
        if self.document.pageCount() > len(run.letters):
            printer.setDuplex(QPrinter.DuplexMode.DuplexLongSide)
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, self.document.pageCount())
        # CUPS picks "2,4" out of what it is sent, so reversing that would print the wrong pages.
        for reverse in dialog.findChildren(QCheckBox, "reverse"):
            reverse.hide()
        if dialog.exec():
            letters = [partial(run.read, one) for one in run.letters]
            context.run(
                _("Printing {name}", name=self.windowTitle()),
                lambda progress: print_letters(letters, printer, progress, run.issue),
                lambda pages: context.tell(_("Sent to the printer.")),
            )

    def _save(self) -> None:
        context, file, run = self._context, self.file, self._run
        if path := file_dialogs.file_to_save(self, _("Save as PDF"), file.name, "PDF (*.pdf)"):

            def save(progress: Progress) -> None:
                run.issue()  # first, so that nothing leaves the office unrecorded
                with replacing(path) as scratch:
                    shutil.copyfile(file, scratch)

            saved = _("Saved as {file}", file=str(path))
            context.run(_("Saving"), save, lambda done: context.tell(saved))


def pdf_view(parent: QWidget, document: QPdfDocument, name: str) -> QPdfView:
    view = QPdfView(parent)
    view.setDocument(document)
    view.setPageMode(QPdfView.PageMode.MultiPage)
    view.setZoomMode(QPdfView.ZoomMode.FitToWidth)
    view.setAccessibleName(name)
    return view
