"""Records a fault of the program's own, for the user to send."""

import traceback
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox

from sifdesk import __version__
from sifdesk.errors import Cancelled, Refused
from sifdesk.files import advice_on_disk, data_folder
from sifdesk.language import _

LARGEST_LOG = 1_000_000  # bytes; the one before it is kept too
_MOST_CAUSES, _MOST_FRAMES = 5, 60


def log_folder() -> Path:
    """Return the log's folder. It is not the database's, so nobody sends records by mistake."""
    return data_folder() / "logs"


def explain(error: BaseException) -> str:
    if isinstance(error, Refused):
        return str(error)
    if isinstance(error, Cancelled):
        return _("Cancelled.")
    if isinstance(error, OSError):
        return advice_on_disk(error)
    return _(
        "Something went wrong in sifdesk itself. What you typed is still there. The details, "
        "without personal data, are in {log}.",
        log=str(log_fault(error)),
    )


def log_fault(error: BaseException) -> Path:
    """Log where a fault happened, but not its text, which may quote somebody's record."""
    log = log_folder() / "faults.log"
    lines = [f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} sifdesk {__version__}"]
    cause: BaseException | None = error
    for _depth in range(_MOST_CAUSES):
        if cause is not None:
            lines.append(type(cause).__name__)
            lines += [
                f"  {'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno} {frame.name}"
                for frame in traceback.extract_tb(cause.__traceback__, -_MOST_FRAMES)
            ]
            cause = cause.__cause__ or cause.__context__
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        if log.exists() and log.stat().st_size > LARGEST_LOG:
            log.replace(log.with_name("faults-earlier.log"))
        with log.open("a", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n")
    return log


def open_log_folder() -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(log_folder())))


def offer_log(box: QMessageBox) -> None:
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Ok))
    opens = box.addButton(_("Open the log's folder"), QMessageBox.ButtonRole.ActionRole)
    opens.clicked.connect(lambda: open_log_folder())
