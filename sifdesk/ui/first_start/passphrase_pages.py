"""The pages that ask for a passphrase before there is a window."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from sifdesk.language import _
from sifdesk.store.keys import Locked
from sifdesk.ui.first_start.pages import Action, StartPage
from sifdesk.ui.kit.passphrase import passphrase_advice
from sifdesk.ui.kit.widgets import button, label


class _Boxes(QWidget):
    """Boxes under their captions, which hide what is typed."""

    def __init__(self, *captions: str) -> None:
        super().__init__()
        form = QFormLayout(self, labelAlignment=Qt.AlignmentFlag.AlignLeft)
        form.setContentsMargins(0, 0, 0, 0)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.boxes = [QLineEdit(echoMode=QLineEdit.EchoMode.Password) for _caption in captions]
        for caption, box in zip(captions, self.boxes, strict=True):
            box.setAccessibleName(caption)
            form.addRow(label(caption, wrap=False), box)
        self.setFocusProxy(self.boxes[0])

    def typed(self) -> list[str]:
        return [box.text() for box in self.boxes]


class NewPassphrasePage(StartPage):
    """It gives `chosen` the passphrase, its repetition, and whether to keep the key."""

    def __init__(
        self, chosen: Callable[[str, str, bool], object], back: Action, *, is_laptop: bool
    ) -> None:
        note = _(
            "The records and their backups will be encrypted, so that a copy of them is useless "
            "without this passphrase."
        )
        form = _Boxes(_("Passphrase"), _("Repeat the passphrase"))
        keep = QCheckBox(_("Do not ask for it on this computer"))
        first, second = form.boxes
        go_on = (
            _("Save the request…") if is_laptop else _("Continue"),
            lambda: chosen(first.text(), second.text(), keep.isChecked()),
        )
        advice = label(passphrase_advice(), "muted")
        super().__init__(_("Choose a passphrase"), note, go_on, back, form, advice, keep)
        keep.setVisible(not is_laptop)
        self.setFocusProxy(form)


class UnlockPage(StartPage):
    def __init__(
        self,
        locked: Locked,
        unlock: Callable[[str], object],
        back: Action | None,
        forgotten: Action | None,
    ) -> None:
        form = _Boxes(_("Passphrase") if locked.lock else _("Recovery key"))
        go_on = (_("Unlock"), lambda: unlock(*form.typed()))
        super().__init__(_("Enter the passphrase"), str(locked), go_on, back, form)
        if forgotten:
            self.buttons.insertWidget(0, button(_("I have forgotten it"), forgotten))
        self.setFocusProxy(form)


class ForgottenPage(StartPage):
    """It gives `reset` the recovery key, the new passphrase and its repetition."""

    def __init__(
        self, locked: Locked, reset: Callable[[str, str, str], object], back: Action | None
    ) -> None:
        note = _("Type the recovery key from the page that was printed for this database.")
        form = _Boxes(_("Recovery key"), _("New passphrase"), _("Repeat the passphrase"))
        form.boxes[0].setEchoMode(QLineEdit.EchoMode.Normal)
        super().__init__(
            _("Choose a new passphrase"),
            note if locked.lock else f"{locked} {note}",
            (_("Continue"), lambda: reset(*form.typed())),
            back,
            form,
            label(passphrase_advice(), "muted"),
        )
        self.setFocusProxy(form)
