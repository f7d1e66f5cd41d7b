"""The fields of the forms about users and passwords."""

from collections.abc import Callable, Collection, Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import Column, text_column
from sifdesk.office.core.rights import ROLES
from sifdesk.office.core.validation import refuse_field
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import Field, PasswordField
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row

LOGIN = text_column("login", N_("User name"))
NAME = text_column("name", N_("Full name"))
PASSWORD = text_column("password", N_("Password"))
NEW_PASSWORD = text_column("password", N_("New password"))
OLD_PASSWORD = text_column("old_password", N_("Current password"))
AGAIN = text_column("password_again", N_("Repeat the password"))
KEY = text_column("key", N_("Recovery key"))
ROLES_COLUMN = text_column("roles", N_("Roles"))


class _RolesField:
    def __init__(self) -> None:
        self.boxes = {role: QCheckBox(_(name)) for role, name in ROLES.items()}
        self.widget = QWidget()
        grid = QGridLayout(self.widget)
        grid.setContentsMargins(0, 4, 0, 0)
        for place, box in enumerate(self.boxes.values()):
            grid.addWidget(box, *divmod(place, 3))
        self.widget.setFocusProxy(next(iter(self.boxes.values())))

    def get(self) -> list[str]:
        return [role for role, box in self.boxes.items() if box.isChecked()]

    def set(self, value: object) -> None:
        for role, box in self.boxes.items():
            box.setChecked(isinstance(value, list) and role in value)

    def on_change(self, action: Callable[[], object]) -> None:
        for box in self.boxes.values():
            box.toggled.connect(lambda: action())


def user_form(
    context: AppContext,
    columns: Sequence[Column],
    values: Mapping[str, object],
    locked: Collection[str] = (),
) -> Form:
    own: dict[str, Field] = {c.name: PasswordField(c) for c in columns if "password" in c.name}
    if ROLES_COLUMN in columns:
        own["roles"] = _RolesField()
    return Form(context, columns, values, locked, own)


def confirmed_password(password: str, password_again: str) -> str:
    """Return a new password, or refuse if it was not typed the same twice."""
    if password != password_again:
        refuse_field("password_again", _("The two passwords do not match."))
    return password


def show_recovery_key(context: AppContext, key: str) -> None:
    dialog = Dialog(context.window, _("Recovery key"))
    shown = label(key, "title", wrap=False)
    shown.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    note = _(
        "Write this key down and lock it away. It is the only way back in if every "
        "administrator's password is lost. It will not be shown again, and any earlier key no "
        "longer works."
    )
    done = button(_("I have written it down"), dialog.accept, "primary")
    parts = (label(_("Recovery key"), "heading"), shown, label(note), row(STRETCH, done))
    dialog.setLayout(column(*parts, margin=20, spacing=14))
    dialog.setMinimumWidth(520)
    dialog.open()
