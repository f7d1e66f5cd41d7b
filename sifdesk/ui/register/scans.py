"""Choosing scans to attach, and opening one that is on record."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from sifdesk.language import _
from sifdesk.office.register.holdings import read_scan
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext


def choose_scans(parent: QWidget) -> Sequence[Path]:
    scans = f"{_('Scans')} (*.pdf *.jpg *.jpeg *.png *.tif *.tiff)"
    return file_dialogs.files_to_open(parent, _("Attach a scan…"), scans)


def open_scan(context: AppContext, digest: str) -> None:
    content, suffix = read_scan(context.office, digest)
    file = context.scratch_folder() / f"scan{suffix}"
    file.write_bytes(content)
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(file))):
        context.tell(_("This computer has no program that opens {file}.", file=str(file)))
