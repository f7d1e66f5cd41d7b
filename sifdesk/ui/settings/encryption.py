"""Settings, Encryption: encrypting, the passphrase and the recovery key."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from sifdesk.language import _, ngettext
from sifdesk.office.core.columns import Column
from sifdesk.office.maintenance import encryption
from sifdesk.office.maintenance.encryption import Encrypted, Protection
from sifdesk.store import keys
from sifdesk.ui.first_start.recovery_key import RecoveryKeyView, recovery_key_advice
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.passphrase import (
    AGAIN,
    NEW_PASSPHRASE,
    PASSPHRASE,
    ask_secretly,
    passphrase_advice,
    repeated,
)
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, label, row


class EncryptionPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.headline, self.note, self.banner = label("", "heading"), label(""), Banner()
        self._encrypt = button(_("Encrypt…"), self._ask_to_encrypt, "primary")
        self._finish = button(_("Encrypt the backups…"), self._ask_to_finish, "primary")
        self._once_encrypted: list[QWidget] = [
            button(_("Change the passphrase…"), self._ask_to_change),
            button(_("Print the recovery key…"), self._ask_to_print),
            button(_("Replace the recovery key…"), self._ask_to_replace),
        ]
        self.keep = QCheckBox(_("Do not ask for the passphrase on this computer"))
        self.keep.clicked.connect(self._keep_key)
        self._keep_note = label(
            _(
                "The key is then kept in this computer's keyring, and whoever signs in to the "
                "computer as you can use it."
            ),
            "muted",
        )
        buttons = (self._encrypt, self._finish, *self._once_encrypted)
        parts = (self.headline, self.note, row(*buttons, STRETCH), self.keep, self._keep_note)
        self.setLayout(column(*parts, self.banner, STRETCH, spacing=12))
        for part in (*buttons, self.keep, self._keep_note):
            part.hide()

    def refresh(self) -> None:
        def read() -> tuple[Protection, bool]:
            found = encryption.protection(self.office)
            return found, bool(found.key_id and keys.is_in_keyring(found.key_id))

        self.context.load(self, read, lambda loaded: self._show(*loaded))

    def _show(self, found: Protection, is_kept: bool) -> None:
        is_encrypted = found.key_id is not None
        headline, note = _described(found, is_file=self.office.database.file is not None)
        self.headline.setText(headline)
        self.note.setText(note)
        self._encrypt.setVisible(not is_encrypted)
        self._finish.setVisible(bool(found.backups_left))
        for part in self._once_encrypted:
            part.setVisible(is_encrypted)
        for part in (self.keep, self._keep_note):
            part.setVisible(is_encrypted and not found.is_laptop)
        self.keep.setChecked(is_kept)

    def _ask(
        self, title: str, columns: Sequence[Column], work: Callable[..., Encrypted], intro: str
    ) -> None:
        self.banner.say("")
        dialog = ask_secretly(self.context, title, columns, work, intro, _("Continue"))
        dialog.saved.connect(self._show_key)

    def _ask_to_encrypt(self) -> None:
        def work(passphrase: str, again: str) -> Encrypted:
            return encryption.encrypt(self.office, repeated(passphrase, again))

        intro = _("Choose a passphrase for this database.") + f" {passphrase_advice()}"
        self._ask(_("Encrypt"), [PASSPHRASE, AGAIN], work, intro)

    def _ask_to_finish(self) -> None:
        work = partial(encryption.encrypt, self.office)
        self._ask(_("Encrypt the backups"), [PASSPHRASE], work, "")

    def _ask_to_print(self) -> None:
        def work(passphrase: str) -> Encrypted:
            return Encrypted(encryption.recovery_key(self.office, passphrase), [])

        self._ask(_("Print the recovery key"), [PASSPHRASE], work, "")

    def _ask_to_replace(self) -> None:
        intro = _(
            "Do this if the printed page is lost, or if somebody who has left could have kept it. "
            "Everything is encrypted again. Backups kept elsewhere still open with the old key."
        )
        work = partial(encryption.replace_key, self.office)
        self._ask(_("Replace the recovery key"), [PASSPHRASE], work, intro)

    def _ask_to_change(self) -> None:
        def work(passphrase: str, new_passphrase: str, again: str) -> list[str]:
            new = repeated(new_passphrase, again)
            return encryption.change_passphrase(self.office, passphrase, new)

        def changed(left: list[str]) -> None:
            text = _(
                "The passphrase is changed. Backups kept elsewhere still open with the old one."
            )
            self.banner.say("\n".join([text, *left]), "warning" if left else "good")
            self.refresh()

        intro = _(
            "First enter the current passphrase, or the recovery key if you have forgotten it."
        )
        title, columns = _("Change the passphrase"), [PASSPHRASE, NEW_PASSPHRASE, AGAIN]
        intro = f"{intro} {passphrase_advice()}"
        ask_secretly(self.context, title, columns, work, intro, _("Save")).saved.connect(changed)

    def _show_key(self, done: Encrypted) -> None:
        self.context.changed.emit()  # the journal has not moved, but Today has one task less
        if done.left:
            text = _("Some backups were left as they were.")
            self.banner.say("\n".join([text, *done.left]), "warning")
        title = _("The database's recovery key")
        dialog = Dialog(self.context.window, title)
        view = RecoveryKeyView(done.key, self.office.database.place)
        close = row(STRETCH, button(_("I have put it somewhere safe"), dialog.accept, "primary"))
        parts = (label(title, "heading"), label(recovery_key_advice()), view, close)
        dialog.setLayout(column(*parts, margin=20, spacing=14))
        dialog.open()

    def _keep_key(self, wanted: bool) -> None:
        def failed(error: BaseException) -> None:
            self.banner.say(self.context.explain(error), "error")
            self.refresh()

        work = encryption.keep_on_this_computer if wanted else encryption.forget_on_this_computer
        self.banner.say("")
        self.context.run(
            _("Encryption"), lambda progress: work(self.office), lambda done: self.refresh(), failed
        )


def _described(found: Protection, *, is_file: bool) -> tuple[str, str]:
    """Return the page's headline, and what it means."""
    if not found.key_id:
        return (
            _("The records and their backups are not encrypted")
            if is_file
            else _("The server's backups are not encrypted"),
            _(
                "Anybody who gets a copy can read the names, addresses, photos and bank accounts. "
                "Once it is encrypted, a copy is useless without the passphrase or the recovery "
                "key."
            ),
        )
    if not found.has_passphrase:
        return _("The key file was lost. Choose a new passphrase."), ""
    if found.backups_left:
        return _("Encryption is not finished"), ngettext(
            "{count} backup is not yet encrypted with the current key.",
            "{count} backups are not yet encrypted with the current key.",
            found.backups_left,
        )
    if not is_file:
        return _("The server's backups are encrypted"), _(
            "The daily backup is made only by a computer that does not need to ask for the "
            "passphrase. Tick the box below on at least one."
        )
    return _("The records and their backups are encrypted"), _(
        "A copy is useless without the passphrase or the recovery key. Either of them opens a "
        "backup on any computer."
    )
