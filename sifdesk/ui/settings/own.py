"""Each user's own settings: language and password."""

from PySide6.QtCore import Qt

from sifdesk.language import LANGUAGES, _, current
from sifdesk.office.core.settings import choose_language
from sifdesk.office.users.passwords import change_password
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import FormDialog
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row
from sifdesk.ui.sign_in import user_forms as forms


class OwnPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.language = combo_box(_("Language of the window"))
        for code, name in LANGUAGES.items():
            self.language.addItem(name, code)
        self.language.setCurrentIndex(self.language.findData(current().code))
        self.language.activated.connect(lambda: self._choose(self.language.currentData()))
        caption = label(_("Language of the window"), wrap=False)
        password = [row(button(_("Change my password…"), self._password), STRETCH)]
        note = label(_("Letters are always in their reader's language."), "muted")
        own = password if self.office.login else []
        self.setLayout(column(row(caption, self.language, STRETCH), note, *own, STRETCH))

    def _choose(self, code: str) -> None:
        context = self.context

        def come_back(done: None) -> None:
            """The window is built again in the new language, and would start on Today."""
            once = Qt.ConnectionType.SingleShotConnection
            context.changed.connect(lambda: context.go("settings", "own"), once)

        if code != current().code:
            context.run(
                _("Saving"), lambda progress: choose_language(context.office, code), come_back
            )

    def _password(self) -> None:
        def change(old_password: str, password: str, password_again: str) -> None:
            change_password(
                self.office, old_password, forms.confirmed_password(password, password_again)
            )

        form = forms.user_form(
            self.context, (forms.OLD_PASSWORD, forms.NEW_PASSWORD, forms.AGAIN), {}
        )
        FormDialog(
            self.context, _("Change my password"), form, lambda typed: change(**typed)
        ).open()
