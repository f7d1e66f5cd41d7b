"""A dialog that previews a file of any one table, and imports it."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from sifdesk.language import _
from sifdesk.office.core.columns import Column
from sifdesk.sheets.formats.open_file import SUFFIXES
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog, FormValues
from sifdesk.ui.reading.review import FileKind, FileReview


def choose_spreadsheets(context: AppContext, title: str) -> list[Path]:
    patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
    return file_dialogs.files_to_open(context.window, title, f"{_('Spreadsheets')} ({patterns})")


class ImportDialog(FormDialog):
    """Previews files above a form, and calls `store(reading, **fields)` in the background."""

    def __init__(
        self,
        context: AppContext,
        title: str,
        kind: FileKind,
        paths: Sequence[Path],
        store: Callable[..., object],
        columns: Sequence[Column] = (),
        values: Mapping[str, object] | None = None,
    ) -> None:
        review = FileReview(context, kind)

        def save(typed: FormValues) -> object:
            return store(review.reading, **typed)

        super().__init__(context, title, Form(context, columns, values), save, verb=_("Import"))
        self.review = review
        self.form.setMaximumWidth(560)
        self.body.insertWidget(1, review, 1)
        review.reviewed.connect(self._reviewed)
        self.resize(1120, 640)
        review.take(paths)

    def submit(self) -> None:
        if self.review.reading:
            super().submit()

    def _reviewed(self) -> None:
        self.save_button.setEnabled(self.review.reading is not None)
        if self.review.reading:
            self.save_button.setFocus()
            self.form.focus_first()
