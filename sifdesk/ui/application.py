"""Starts the window."""

import os
import stat
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from sifdesk.errors import Cancelled, Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.maintenance import backups
from sifdesk.store.backup import SUFFIX, check_backup
from sifdesk.ui.first_start.opening import unlocking
from sifdesk.ui.kit import file_dialogs, theme
from sifdesk.ui.kit.widgets import message_box
from sifdesk.ui.safeguards import Safeguards
from sifdesk.ui.shell import Window

_AFTER_STARTING = 1_000  # milliseconds


def run(
    open_office: Callable[[], Office], location: str | None = None, bundle: Path | None = None
) -> None:
    """Run the window. A database that cannot be opened can be restored at `location`."""
    application = QApplication(sys.argv[:1])
    if bundle and location:
        from sifdesk.ui.single_instance import hand_over

        if hand_over(location, bundle):
            return
    application.setApplicationName("sifdesk")
    theme.apply(application)
    application.styleHints().colorSchemeChanged.connect(lambda: theme.apply(application))
    sys.setswitchinterval(0.001)  # the window needs the interpreter back quickly from long work
    window = start(open_office, location)
    if bundle:
        show_bundle(window, bundle)
    if location and not window.context.office.is_demo:
        QTimer.singleShot(_AFTER_STARTING, window, lambda: take_bundles(window, location))
    with window.context.office:
        application.exec()


def take_bundles(window: Window, location: str) -> None:
    from sifdesk.ui.single_instance import SingleInstanceServer

    letterbox = SingleInstanceServer(window, location, lambda bundle: show_bundle(window, bundle))
    letterbox.open()
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    application.applicationStateChanged.connect(letterbox.open)  # another window may have closed


def show_bundle(window: Window, bundle: Path) -> None:
    window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
    window.raise_()
    window.activateWindow()
    window.go_when_admitted("exchange", "bundle", bundle)


def start(open_office: Callable[[], Office], location: str | None = None) -> Window:
    while True:
        try:
            with ExitStack() as on_failure:
                window = Window(on_failure.enter_context(open_office()), offer_users=True)
                on_failure.pop_all()
        except Refused as refusal:
            if _somebody_reads_errors() or not _recovered(str(refusal), location):
                raise
        else:
            Safeguards(window)
            window.show()
            return window


def _somebody_reads_errors() -> bool:
    """Tell whether there is a terminal, so that an error needs no message box."""
    if sys.stderr is None:
        return False
    with suppress(OSError):
        if sys.stderr.isatty() or stat.S_ISFIFO(os.fstat(sys.stderr.fileno()).st_mode):
            return True
    return QApplication.platformName() in ("offscreen", "minimal")


def _recovered(why: str, location: str | None) -> bool:
    """Say why there is no window, and return whether it is worth trying again."""
    from sifdesk.office.maintenance import restore  # it loads every table, which slows the start

    box = message_box(None, why, QMessageBox.Icon.Critical)
    chosen: list[str] = []
    choices = {"again": _("Try again")}
    with suppress(Refused):
        if location and not restore.can_be_opened(location):
            choices["restore"] = _("Restore from a file…")
    for choice, text in choices.items():
        button = box.addButton(text, QMessageBox.ButtonRole.ActionRole)
        button.clicked.connect(lambda _checked=False, choice=choice: chosen.append(choice))
    box.addButton(QMessageBox.StandardButton.Close)
    box.exec()  # there is no window yet whose work could go on behind it
    if chosen == ["restore"]:
        try:
            with suppress(Cancelled):
                _restore(location)
        except Refused as refusal:
            return _recovered(str(refusal), location)
    return bool(chosen)


def _restore(location: str | None) -> None:
    from sifdesk.office.maintenance import restore

    if files := file_dialogs.files_to_open(None, _("Restore"), f"{_('Backups')} (*{SUFFIX} *)"):
        holds = backups.describe_backup(
            unlocking(lambda: check_backup(files[0]), is_database=False)
        )
        question = _(
            "Restore the backup {file}? The damaged database will be kept under another name.",
            file=files[0].name,
        )
        held = _(
            "Nobody knows what was paid since then, so an office's payments will be held until a "
            "supervisor has checked the bank's statement."
        )
        box = message_box(None, f"{question}\n{holds}\n{held}", QMessageBox.Icon.Question)
        box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.Cancel)
        if box.exec() == QMessageBox.StandardButton.Yes:
            unlocking(lambda: restore.restore_lost(location, files[0]), is_database=False)
