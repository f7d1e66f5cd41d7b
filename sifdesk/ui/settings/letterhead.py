"""The office's name, address and signatory."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QLineEdit

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.letters.custom_wording import read_logo
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.settings import Letterhead, letterhead, set_letterhead, set_logo
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row

_COLUMNS = (
    Column("office_name", N_("Name of the office"), Kind.TEXT, optional=True),
    Column("office_address", N_("Address and phone"), Kind.TEXT, optional=True),
    Column("signatory", N_("Signatory"), Kind.TEXT, optional=True),
)


class LetterheadPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._seen = Letterhead("", "", "")
        self.form = Form(context, _COLUMNS, self._seen._asdict())
        for box in self.form.findChildren(QLineEdit):
            box.returnPressed.connect(self._save)
        self.form.setMaximumWidth(720)
        self.save_button = button(_("Save"), self._save, "primary")
        note = label(_("These are printed on every letter."), "muted")
        self.logo = label("", "muted", wrap=False)
        self.logo.setAccessibleName(_("Logo"))
        choose = button(_("Choose a logo…"), self._choose_logo)
        self._no_logo = button(_("No logo"), lambda: self._set_logo(None))
        logo = row(self.logo, choose, self._no_logo, STRETCH)
        self.setLayout(
            column(note, self.form, row(self.save_button, STRETCH), logo, STRETCH, spacing=12)
        )

    def refresh(self) -> None:
        self.context.load(self, lambda: letterhead(self.office), self._show)

    def _show(self, now: Letterhead) -> None:
        typed, _faults = self.form.read()
        untouched = (f for f, text in typed.items() if (text or "") == getattr(self._seen, f))
        self.form.set({field: getattr(now, field) for field in untouched})
        self._seen, picture = now, QPixmap()
        self._no_logo.setEnabled(bool(now.logo))
        if picture.loadFromData(now.logo):
            self.logo.setPixmap(
                picture.scaledToHeight(64, Qt.TransformationMode.SmoothTransformation)
            )
        else:
            self.logo.setText(_("The letters have no logo."))

    def _choose_logo(self) -> None:
        if files := file_dialogs.files_to_open(self, _("Logo"), "PNG, JPEG (*.png *.jpg *.jpeg)"):
            self._set_logo(files[0])

    def _set_logo(self, file: Path | None) -> None:
        self.context.run(
            _("Saving"), lambda progress: set_logo(self.office, read_logo(file) if file else None)
        )

    def _save(self) -> None:
        if values := self.form.values():
            name, address, signatory = (text or "" for text in values.values())
            head = Letterhead(name, address, signatory)
            self.context.run(
                _("Saving"),
                lambda progress: set_letterhead(self.office, head, self._seen),
                lambda done: self.context.tell(_("Saved.")),
            )
