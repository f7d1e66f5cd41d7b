"""The users, and how long an idle window stays open."""

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.audit.field_changes import role_names
from sifdesk.office.core.columns import choice_column, number_column, optional
from sifdesk.office.core.settings import IDLE_MINUTES, idle_minutes, set_setting
from sifdesk.office.crop_year.two_people import bar_own_checks, own_checks_are_barred
from sifdesk.office.users.accounts import UserSummary, add_user, change_user, users
from sifdesk.office.users.passwords import new_recovery_key
from sifdesk.store import tables
from sifdesk.store.tables.choices import YES_NO, YesNo
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import FormDialog
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, confirm, row
from sifdesk.ui.sign_in import user_forms as forms

_ACTIVE = choice_column("active", N_("May sign in"), YES_NO)
_BARRED = choice_column("barred", N_("Stop people accepting checks on their own entries"), YES_NO)
_MINUTES = number_column(
    "minutes", N_("Minutes without activity before locking"), Measure.COUNT, 1, 480
)


class UsersPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("login", _("User name")),
            Heading("name", _("Full name")),
            Heading("roles", _("Roles"), role_names, stretch=True),
            Heading("active", _("May sign in"), lambda active: _("Yes") if active else _("No")),
        ]
        empty = _("There are no users, so anybody can do anything. Add the administrator first.")
        self.table = Table(context, _("Users"), headings, empty, of=UserSummary, wrap=True)
        self.table.opened.connect(self._change)
        self._for_users = [
            button(_("Automatic lock…"), self._set_idle),
            button(_("Checks on own entries…"), self._set_own_checks),
            button(_("New recovery key…"), self._new_key),
            button(_("History"), self.on_current(self.table, self._history)),
            button(_("Change…"), self.table.open_current),
        ]
        add = button(_("Add a user…"), self._add, "primary")
        self.setLayout(
            column(row(*self._for_users[:3], STRETCH, *self._for_users[3:], add), self.table)
        )

    def refresh(self) -> None:
        self.context.load(self, lambda: users(self.office), self._show)

    def _show(self, everybody: list[UserSummary]) -> None:
        self.table.show_rows(everybody)
        for one in self._for_users:
            one.setEnabled(bool(everybody))

    def _add(self) -> None:
        if not self.office.has_users:
            self.context.wants_administrator.emit()
            return

        def add(
            name: str, login: str, password: str, password_again: str, roles: list[str]
        ) -> None:
            password = forms.confirmed_password(password, password_again)
            add_user(self.office, login, name, password, roles)

        columns = (forms.NAME, forms.LOGIN, forms.PASSWORD, forms.AGAIN, forms.ROLES_COLUMN)
        FormDialog(
            self.context,
            _("Add a user"),
            forms.user_form(self.context, columns, {}),
            lambda typed: add(**typed),
        ).open()

    def _change(self, user: UserSummary) -> None:
        def change(
            login: str,
            name: str,
            roles: list[str],
            active: YesNo,
            password: str,
            password_again: str,
        ) -> None:
            password, may_sign_in = (
                forms.confirmed_password(password, password_again),
                active == YesNo.YES,
            )
            change_user(
                self.office, login, name, roles, active=may_sign_in, password=password, seen=user
            )

        passwords = map(optional, (forms.NEW_PASSWORD, forms.AGAIN))
        columns = (forms.LOGIN, forms.NAME, forms.ROLES_COLUMN, _ACTIVE, *passwords)
        active = YesNo.YES if user.active else YesNo.NO
        values = {"login": user.login, "name": user.name, "roles": user.role_list, "active": active}
        form = forms.user_form(self.context, columns, values, ["login"])
        intro = _("Leave the password empty to keep the current one.")
        FormDialog(
            self.context, _("Change a user"), form, lambda typed: change(**typed), intro=intro
        ).open()

    def _history(self, user: UserSummary) -> None:
        show_history(self.context, tables.users, [user.login])

    def _set_idle(self) -> None:
        ask(
            self.context,
            _("Automatic lock"),
            [_MINUTES],
            lambda minutes: set_setting(self.office, IDLE_MINUTES, str(minutes)),
            {"minutes": idle_minutes(self.office)},
        )

    def _set_own_checks(self) -> None:
        with self.office.reading() as connection:
            barred = own_checks_are_barred(connection)
        ask(
            self.context,
            _("Checks on one's own entries"),
            [_BARRED],
            lambda barred: bar_own_checks(self.office, barred=barred == YesNo.YES),
            {"barred": YesNo.YES if barred else YesNo.NO},
            intro=_(
                "With Yes, a check on a figure that a supervisor typed or imported must be settled "
                "by somebody else. Choose No only if the office has no second supervisor."
            ),
        )

    def _new_key(self) -> None:
        confirm(
            self,
            _("Make a new recovery key? The current one will no longer work."),
            _("Make a new key"),
            lambda: self.context.run(
                _("Recovery key"),
                lambda progress: new_recovery_key(self.office),
                lambda key: forms.show_recovery_key(self.context, key),
            ),
        )
