"""What the window shows until somebody has signed in."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from sifdesk import language
from sifdesk.language import _
from sifdesk.office.core.columns import Column
from sifdesk.office.core.settings import USERS_OFFERED, own_language, set_setting
from sifdesk.office.core.validation import BadRows
from sifdesk.office.users import passwords
from sifdesk.office.users.accounts import make_first_administrator
from sifdesk.ui.help import answer_f1
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.scrolling import Scroller
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, card, column, label, row
from sifdesk.ui.sign_in import user_forms as forms


class SignIn(QWidget):
    opened = Signal()

    def __init__(self, context: AppContext) -> None:
        super().__init__()
        self._context, self._office = context, context.office
        self._middle = row(STRETCH, STRETCH)
        self._card: QWidget | None = None
        self.setLayout(column(Scroller(column(STRETCH, self._middle, STRETCH))))
        self._windows_language: str | None = None
        if self._office.login is None:  # the window chooses a language only once it knows the user
            self._windows_language = language.current().code
            language.use(own_language(self._office))
        answer_f1(self, lambda: "getting-started.md#sign-in")

    def ask_to_sign_in(self, login: str | None = None) -> None:
        note = (
            _("The window is locked. Sign in again to carry on where you left off.")
            if login
            else ""
        )
        self._show(
            _("Sign in"),
            note,
            (forms.LOGIN, forms.PASSWORD),
            {"login": login},
            lambda login, password: passwords.sign_in(self._office, login, password),
            (_("Lost password…"), self._ask_to_recover),
        )

    def ask_for_administrator(self) -> None:
        def make(
            name: str, login: str, password: str, password_again: str, roles: list[str]
        ) -> str:
            password = forms.confirmed_password(password, password_again)
            return make_first_administrator(self._office, login, name, password, roles)

        self._show(
            _("Create the administrator"),
            _(
                "The administrator adds the other users. Until then, anybody can do anything; "
                "afterwards, approving a year takes a second person."
            ),
            (forms.NAME, forms.LOGIN, forms.PASSWORD, forms.AGAIN, forms.ROLES_COLUMN),
            {"roles": ["clerk", "administrator"]},
            make,
            (_("Not now"), self._decline),
        )

    def _ask_to_recover(self) -> None:
        def recover(login: str, key: str, password: str, password_again: str) -> str:
            password = forms.confirmed_password(password, password_again)
            return passwords.recover(self._office, login, key, password)

        self._show(
            _("Set a new password"),
            _(
                "An administrator can set a new password for you. If the administrator's own "
                "password is lost, use the recovery key."
            ),
            (forms.LOGIN, forms.KEY, forms.NEW_PASSWORD, forms.AGAIN),
            {},
            recover,
            (_("Back"), self.ask_to_sign_in),
        )

    def _decline(self) -> None:
        self._context.run(
            _("Saving"),
            lambda progress: set_setting(self._office, USERS_OFFERED, "yes"),
            lambda done: self._admit(None),
        )

    def _show(
        self,
        title: str,
        note: str,
        columns: Sequence[Column],
        values: Mapping[str, object],
        work: Callable[..., str | None],
        other: tuple[str, Callable[[], object]],
    ) -> None:
        form = self.form = forms.user_form(self._context, columns, values)
        banner = self.banner = Banner()

        def refused(error: BaseException) -> None:
            text = form.mark_problems(error) if isinstance(error, BadRows) else None
            banner.say(self._context.explain(error) if text is None else text, "error")
            if forms.AGAIN not in columns:  # signing in: the next try starts afresh
                form.set({"password": None})
                form.focus_first()

        def submit() -> None:
            if (typed := form.values()) is not None:
                self._context.run(title, lambda progress: work(**typed), self._admit, refused)

        for box in form.findChildren(QLineEdit):
            box.returnPressed.connect(submit)
        buttons = row(button(*other), STRETCH, button(title, submit, "primary"))
        notes = [label(note, "muted")] if note else []
        self._replace(
            card(
                column(label(title, "title"), *notes, form, banner, buttons, margin=24, spacing=12)
            )
        )
        form.focus_first()

    def _replace(self, new: QWidget | None) -> None:
        if self._card:
            self._card.hide()
            self._card.deleteLater()
        self._card = new
        if new:
            new.setFixedWidth(640)
            self._middle.insertWidget(1, new)
            new.show()

    def _admit(self, recovery_key: str | None) -> None:
        self._replace(None)  # and the typed password with it
        if self._windows_language:
            language.use(self._windows_language)
            self._windows_language = None
        self.opened.emit()
        if recovery_key:
            forms.show_recovery_key(self._context, recovery_key)
