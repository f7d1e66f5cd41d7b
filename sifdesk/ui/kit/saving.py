"""Saving a spreadsheet that is not a table on the screen."""

from collections.abc import Callable
from pathlib import Path

from sifdesk.language import _
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext


def save_sheet(
    context: AppContext, name: str, write: Callable[[Path], object], kinds: str = ""
) -> None:
    kinds = kinds or "Excel (*.xlsx);;CSV (*.csv)"
    if path := file_dialogs.file_to_save(context.window, _("Save the spreadsheet"), name, kinds):
        context.run(
            _("Saving {file}", file=path.name),
            lambda progress: write(path),
            lambda done: context.tell(_("Saved as {file}", file=str(path))),
        )
