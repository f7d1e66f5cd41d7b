"""The Board's own wording of each letter, with a preview that follows the typing."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtPdf import QPdfDocument
from PySide6.QtWidgets import QPlainTextEdit

from sifdesk.errors import Refused
from sifdesk.language import LANGUAGES, _, current
from sifdesk.letters.custom_wording import (
    restore_wording,
    sample_letter,
    save_wording,
    wording_in_use,
)
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.letters.templates import kinds, name_of_kind, original_text, sample_fields
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.preview import pdf_view
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, combo_box, confirm, row


class _FieldSample(NamedTuple):
    field: str  # as it is typed in a form, with its braces
    sample: str


class WordingPage(Screen):
    """An editor for one form at a time, beside the fields it may use and a preview."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._editing: tuple[str, str] | None = None
        self._stored = ""
        self._unsaved: dict[tuple[str, str], str] = {}  # kept while another form is looked at
        self.kind, self.language = combo_box(_("Letter")), combo_box(_("Language"))
        for box in (self.kind, self.language):
            box.activated.connect(lambda: self._open())
        self.editor = QPlainTextEdit(tabChangesFocus=True)
        self.editor.setAccessibleName(_("Wording"))
        self._pause = QTimer(self, singleShot=True, interval=400)
        self._pause.timeout.connect(self.preview)
        self.editor.textChanged.connect(self._pause.start)
        headings = [Heading("field", _("Field")), Heading("sample", _("For example"), stretch=True)]
        self.fields = Table(context, _("Fields"), headings, of=_FieldSample)
        self.fields.opened.connect(lambda chosen: self.editor.insertPlainText(chosen.field))
        self.banner, self.document = Banner(), QPdfDocument(self)
        self.shown: Path | None = None
        tools = row(
            self.kind,
            self.language,
            STRETCH,
            button(_("Restore the original…"), self._restore),
            button(_("Save"), self._save, "primary"),
        )
        left = column(self.editor, self.fields)
        left.setStretch(0, 3)
        left.setStretch(1, 1)
        view = pdf_view(self, self.document, _("Preview"))
        view.setParent(None)  # until the layout takes it, so that Tab reaches it last
        panes = row(left, view)
        panes.setStretch(0, 1)
        panes.setStretch(1, 1)
        self.setLayout(column(tools, self.banner, panes))

    def refresh(self) -> None:
        if not self.kind.count():
            for name, kind in sorted(
                (name_of_kind(kind, current().code), kind) for kind in kinds()
            ):
                self.kind.addItem(name, kind)
            for code, name in LANGUAGES.items():
                self.language.addItem(name, code)
        self._open()

    def _show_changed(self, stored: str) -> None:
        if stored != self._stored:
            if self._is_as_stored():
                self.editor.setPlainText(stored)
            elif self.editor.toPlainText() != stored:
                self.context.tell(
                    _("The wording in use has changed. Saving yours would replace it.")
                )
            self._stored = stored

    def preview(self) -> None:
        """Show the wording as typed on a sample letter, or say what is wrong with it."""
        self._pause.stop()
        form, text = self._editing or self._form(), self.editor.toPlainText()
        file = self.context.scratch_folder() / "sample.pdf"

        def render() -> str:
            try:
                write_pdf([sample_letter(self.office, *form, text)], file)
            except Refused as fault:
                return str(fault)
            return ""

        def show(fault: str) -> None:
            self.banner.say(fault, "error")
            if not fault:
                self.shown = file
                self.document.load(str(file))

        self.context.load(self, render, show)

    def _form(self) -> tuple[str, str]:
        return self.kind.currentData(), self.language.currentData()

    def _is_as_stored(self) -> bool:
        return self.editor.toPlainText() == self._stored

    def _open(self) -> None:
        form = self._form()
        stored = partial(wording_in_use, self.office, *form)
        self.context.load(self, stored, partial(self._show, form), "stored")

    def _show(self, form: tuple[str, str], stored: str) -> None:
        if form == self._editing:
            self._show_changed(stored)
            return
        if self._editing and not self._is_as_stored():
            self._unsaved[self._editing] = self.editor.toPlainText()
        self._editing, self._stored = form, stored
        self.editor.setPlainText(self._unsaved.pop(form, self._stored))
        fields = sample_fields(*form).items()
        self.fields.show_rows(
            [_FieldSample(f"{{{{ {name} }}}}", str(value)) for name, value in fields]
        )
        self.preview()

    def _save(self) -> None:
        form, text = self._editing or self._form(), self.editor.toPlainText()
        self.context.run(
            _("Saving"),
            lambda progress: save_wording(self.office, *form, text),
            lambda done: self.context.tell(_("Saved.")),
            lambda error: self.banner.say(
                _(
                    "This wording was not saved, so the previous one stays in use. {why}",
                    why=self.context.explain(error),
                ),
                "error",
            ),
        )

    def _restore(self) -> None:
        form = self._form()
        confirm(
            self,
            _("Go back to the wording that comes with sifdesk? The journal keeps the Board's own."),
            _("Restore the original"),
            lambda: self.context.run(
                _("Saving"),
                lambda progress: restore_wording(self.office, *form),
                lambda done: self.editor.setPlainText(original_text(*form)),
            ),
        )
