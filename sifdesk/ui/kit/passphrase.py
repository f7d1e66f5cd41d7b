"""Forms that ask for a passphrase."""

from collections.abc import Callable, Sequence

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import Column, text_column
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.maintenance.encryption import SHORTEST_PASSPHRASE
from sifdesk.store.keys import Locked
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import PasswordField
from sifdesk.ui.kit.form import Form, FormDialog

PASSPHRASE = text_column("passphrase", N_("Passphrase"))
NEW_PASSPHRASE = text_column("new_passphrase", N_("New passphrase"))
AGAIN = text_column("again", N_("Repeat the passphrase"))


def passphrase_advice() -> str:
    return _(
        "Use at least {count} characters. Five unrelated words are easy to remember and hard to "
        "guess.",
        count=SHORTEST_PASSPHRASE,
    )


def repeated(passphrase: str, again: str) -> str:
    """Return a new passphrase, or refuse if it was not typed the same twice."""
    if passphrase != again:
        refuse_field("again", _("The two passphrases do not match."))
    return passphrase


def ask_secretly(
    context: AppContext,
    title: str,
    columns: Sequence[Column],
    save: Callable[..., object],
    intro: str,
    verb: str,
) -> FormDialog:
    """Open a form as `ask` does, which hides what is typed."""
    form = Form(context, columns, own_fields={one.field: PasswordField(one) for one in columns})
    dialog = FormDialog(context, title, form, lambda typed: save(**typed), intro=intro, verb=verb)
    dialog.open()
    return dialog


def ask_to_unlock(context: AppContext, locked: Locked) -> FormDialog:
    def unlock(passphrase: str) -> None:
        try:
            locked.unlock(passphrase)
        except Refused:
            refuse_field("passphrase", _("That is not the passphrase or the recovery key."))

    title = _("Enter the passphrase")
    return ask_secretly(context, title, [PASSPHRASE], unlock, str(locked), _("Unlock"))
