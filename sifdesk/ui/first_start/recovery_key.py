"""Shows the recovery key, and prints it without leaving a copy on the disk."""

import platform
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from sifdesk.errors import Refused, no_progress
from sifdesk.files import keep_private
from sifdesk.language import _
from sifdesk.letters.document import Letter
from sifdesk.store.keys import Key
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, card, column, label, row


def recovery_key_advice() -> str:
    return _(
        "If the passphrase is forgotten, only this key opens the records and their backups. Print "
        "it and lock it away, apart from this computer. It can be printed again under "
        "Settings > Encryption."
    )


class RecoveryKeyView(QWidget):
    def __init__(self, key: Key, place: str) -> None:
        super().__init__()
        self._key, self._place, self.banner = key, place.partition("?")[0], Banner()
        shown = label(key.recovery_key, "title", wrap=False)
        shown.setAlignment(Qt.AlignmentFlag.AlignCenter)
        shown.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = row(
            button(_("Print…"), lambda: self._attempt(self._print)),
            button(_("Save as PDF…"), lambda: self._attempt(self._save)),
            STRETCH,
        )
        self.setLayout(column(card(column(shown, margin=16)), buttons, self.banner, spacing=12))

    def _page(self) -> Letter:
        from sifdesk.letters.kinds.recovery_key import recovery_key_page

        return recovery_key_page(self._key, self._place, platform.node())

    def _attempt(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Refused as refusal:
            self.banner.say(str(refusal), "error")

    def _print(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        from sifdesk.ui.kit.printing import print_letters, use_a4

        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        use_a4(printer)
        if QPrintDialog(printer, self).exec():
            print_letters([self._page], printer, no_progress, lambda: None)
            self.banner.say(_("Sent to the printer."))

    def _save(self) -> None:
        from sifdesk.letters.pdf.writer import write_pdf

        name = f"{_('Recovery key')}.pdf"
        if path := file_dialogs.file_to_save(self, _("Save as PDF"), name, "PDF (*.pdf)"):
            write_pdf([self._page()], path)
            keep_private(path)
            text = _("Saved as {file}. Print it, then delete the file.", file=str(path))
            self.banner.say(text, "warning")
