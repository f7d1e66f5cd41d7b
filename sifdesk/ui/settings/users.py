"""The users, and how long an idle window stays open."""

from dataclasses import replace

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.audit.field_changes import role_names
from sifdesk.office.books.definitions import YES_NO
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.settings import IDLE_MINUTES, idle_minutes, set_setting
from sifdesk.office.users.accounts import add_user, change_user, users
from sifdesk.office.users.passwords import new_recovery_key
from sifdesk.store import tables
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, confirm, row
from sifdesk.ui.sign_in import user_forms as forms

_ACTIVE = Column("active", N_("May sign in"), Kind.CHOICE, choices=YES_NO)
_MINUTES = Column(
    "minutes",
    N_("Minutes idle before locking"),
    Kind.NUMBER,
    measure=Measure.COUNT,
    lowest=1,
    highest=480,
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
        self.table = Table(context, _("Users"), headings, empty, wrap=True)
        self.table.opened.connect(self._change)
        self._for_users = [
            button(_("Idle lock…"), self._set_idle),
            button(_("New recovery key…"), self._new_key),
            button(_("History"), self.on_current(self.table, self._history)),
            button(_("Change…"), self.table.open_current),
        ]
        add = button(_("Add a user…"), self._add, "primary")
        self.setLayout(
            column(row(*self._for_users[:2], STRETCH, *self._for_users[2:], add), self.table)
        )

    def refresh(self) -> None:
        everybody = users(self.office)
        self.table.show_rows(everybody)
        for one in self._for_users:
            one.setEnabled(bool(everybody))

    def _add(self) -> None:
        if not self.office.has_users:
            self.context.wants_administrator.emit()
            return

        def add(values: Record) -> None:
            password = forms.confirmed_password(values)
            add_user(self.office, values["login"], values["name"], password, values["roles"])

        columns = (forms.NAME, forms.LOGIN, forms.PASSWORD, forms.AGAIN, forms.ROLES_COLUMN)
        FormDialog(
            self.context, _("Add a user"), forms.user_form(self.context, columns, {}), add
        ).open()

    def _change(self, user: Record) -> None:
        def change(values: Record) -> None:
            active, password = values["active"] == "yes", forms.confirmed_password(values)
            name, roles = values["name"], values["roles"]
            change_user(
                self.office, user["login"], name, roles, active=active, password=password, seen=user
            )

        passwords = [replace(one, optional=True) for one in (forms.NEW_PASSWORD, forms.AGAIN)]
        columns = (forms.LOGIN, forms.NAME, forms.ROLES_COLUMN, _ACTIVE, *passwords)
        values = user | {
            "roles": user["roles"].split("+"),
            "active": "yes" if user["active"] else "no",
        }
        form = forms.user_form(self.context, columns, values, ["login"])
        intro = _("Leave the password empty to keep it.")
        FormDialog(self.context, _("Change a user"), form, change, intro=intro).open()

    def _history(self, user: Record) -> None:
        show_history(self.context, tables.users, [user["login"]])

    def _set_idle(self) -> None:
        FormDialog(
            self.context,
            _("Idle lock"),
            Form(self.context, [_MINUTES], {"minutes": idle_minutes(self.office)}),
            lambda values: set_setting(self.office, IDLE_MINUTES, str(values["minutes"])),
        ).open()

    def _new_key(self) -> None:
        confirm(
            self,
            _("Make a new recovery key? The present one will no longer work."),
            _("Make a new key"),
            lambda: self.context.run(
                _("Recovery key"),
                lambda progress: new_recovery_key(self.office),
                lambda key: forms.show_recovery_key(self.context, key),
            ),
        )
