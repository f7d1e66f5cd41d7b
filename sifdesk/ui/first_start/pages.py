"""The pages of the first start. They ask; the dialog does the work."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from sifdesk.language import _
from sifdesk.ui.first_start.address import AddressForm
from sifdesk.ui.kit.widgets import STRETCH, Part, button, card, column, label, row

Action = Callable[[], object]


class Choices(QWidget):
    def __init__(self, demo: Action, office: Action, server: Action, laptop: Action) -> None:
        super().__init__()
        offered = (
            (
                demo,
                _("Try the demo"),
                _("An invented island with a drought to assess. Nothing you do there is kept."),
            ),
            (
                office,
                _("Start an office"),
                _("Keep the records on this computer. They can move to a server later."),
            ),
            (
                server,
                _("Join an office's server"),
                _("Work with other clerks. The administrator gives you the address and password."),
            ),
            (
                laptop,
                _("Set up a laptop"),
                _("For an inspector, who works without a network and exchanges files."),
            ),
        )
        grid = QGridLayout()
        grid.setSpacing(12)
        for at, (action, title, note) in enumerate(offered):
            choice = button(title, action, "" if at else "primary")
            choice.setAccessibleDescription(note)
            choice.setAutoDefault(True)  # Enter takes the one that has the focus
            inside = column(choice, label(note, "muted"), STRETCH, margin=16, spacing=10)
            grid.addWidget(card(inside), *divmod(at, 2))
            grid.setColumnStretch(at % 2, 1)
            if not at:
                self.setFocusProxy(choice)
        lead = label(_("Premiums, compensation and letters under the Sugar Insurance Fund Act."))
        self.setLayout(column(label(_("Welcome to sifdesk"), "title"), lead, grid, spacing=12))


class StartPage(QWidget):
    """A page with a form, in which Enter goes on to the next step."""

    def __init__(
        self, title: str, note: str, go_on: tuple[str, Action], back: Action | None, *parts: Part
    ) -> None:
        super().__init__()
        go = self._go = button(*go_on, "primary")
        self.back = button(_("Back"), back) if back else None
        self.buttons = row(*([self.back] if self.back else []), STRETCH, go)
        self.setLayout(column(label(title, "title"), label(note), *parts, self.buttons, spacing=12))
        self.setFocusProxy(go)
        if self.back:
            self.back.setAutoDefault(True)

    def showEvent(self, event: QShowEvent) -> None:
        """Set the default button now, as the one that led here clears it on losing the focus."""
        self._go.setDefault(True)
        super().showEvent(event)


class ServerPage(StartPage):
    def __init__(
        self, join: Callable[[AddressForm, bool], object], back: Action | None, known: str | None
    ) -> None:
        note = _(
            "These are the database's own user and password, not those you sign in with. The "
            "password is kept only in this computer's keyring."
        )
        form = AddressForm(known)
        create = QCheckBox(_("If the database is empty, start a new office in it"))
        go_on = (_("Connect"), lambda: join(form, create.isChecked()))
        super().__init__(_("Join an office's server"), note, go_on, back, form, create)
        self.setFocusProxy(form)


class LaptopPage(StartPage):
    def __init__(self, request: Callable[[str], object], back: Action) -> None:
        note = _(
            "Name this laptop and save its request on a USB stick. The office enrols it and gives "
            "you a bundle, which you import on the Exchange screen."
        )
        name = QLineEdit()
        name.setAccessibleName(_("Name"))
        go_on = (_("Continue"), lambda: request(name.text()))
        field = row(label(_("Name"), wrap=False), name)
        super().__init__(_("Set up a laptop"), note, go_on, back, field)
        self.setFocusProxy(name)
