"""Records a fault of the program's own, for the user to send."""

import traceback
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from sifdesk import __version__
from sifdesk.files import data_folder


def log_fault(error: BaseException) -> Path:
    """Only where it happened is written: an exception's text may quote somebody's record."""
    log = data_folder() / "faults.log"
    lines = [f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} sifdesk {__version__} {type(error).__name__}"]
    lines += [
        f"  {'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno} {frame.name}"
        for frame in traceback.extract_tb(error.__traceback__)
    ]
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n")
    return log
