"""Saving a spreadsheet that is not a table on the screen."""

from collections.abc import Callable
from pathlib import Path

from sifdesk.language import _
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit import choosing


def save_sheet(desk: Desk, name: str, write: Callable[[Path], object], kinds: str = "") -> None:
    kinds = kinds or "Excel (*.xlsx);;CSV (*.csv)"
    if path := choosing.file_to_save(desk.window, _("Save the spreadsheet"), name, kinds):
        desk.run(
            _("Saving {file}", file=path.name),
            lambda progress: write(path),
            lambda done: desk.tell(_("Saved as {file}", file=str(path))),
        )
