"""encrypt and passphrase."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from sifdesk.cli.common import Session, progress_bar, say, warn
from sifdesk.cli.passphrases import passphrase_from
from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.store import keys

if TYPE_CHECKING:
    from sifdesk.office.core.office import Office

NEW_PASSPHRASE_VARIABLE = "SIFDESK_NEW_PASSPHRASE"


@click.command()
@click.option("--new-key", is_flag=True, help="Replace the key, and so the recovery key.")
@click.pass_obj
def encrypt(session: Session, new_key: bool) -> None:
    """Encrypt the database and its backups, and print the recovery key."""
    from sifdesk.office.maintenance import encryption

    with _opened(session) as (office, passphrase), progress_bar() as progress:
        work = encryption.replace_key if new_key else encryption.encrypt
        done, database = work(office, passphrase, progress), office.database
    place = database.place.partition("?")[0]
    if database.file:
        say(_("{place} is encrypted.", place=place))
    else:
        say(_("The backups of {place} are encrypted from now on.", place=place))
    say(_("Recovery key: {key}", key=done.key.recovery_key))
    say(_("Print it and lock it away. If you lose it and the passphrase, the records are lost."))
    if done.left:
        again = _(
            "Some backups were left as they were. Run encrypt again once the problem is fixed."
        )
        raise Refused("\n".join([*done.left, again]))


@click.command("passphrase")
@click.pass_obj
def passphrase_command(session: Session) -> None:
    """Change the passphrase, given the current one or the recovery key."""
    from sifdesk.office.maintenance.encryption import change_passphrase

    with _opened(session) as (office, passphrase):
        new = passphrase_from(NEW_PASSPHRASE_VARIABLE, _("New passphrase"), twice=True)
        with progress_bar() as progress:
            left = change_passphrase(office, passphrase, new, progress)
    say(_("The passphrase is changed. Backups kept elsewhere still open with the old one."))
    for why in left:
        warn(why)


@contextmanager
def _opened(session: Session) -> Iterator[tuple["Office", str]]:
    """Open the office and get its passphrase, asking only once."""
    from sifdesk.office.core.validation import BadRows

    typed: list[str] = []

    def passphrase(*, is_new: bool = False) -> str:
        if not typed:
            typed.append(passphrase_from(keys.PASSPHRASE_VARIABLE, _("Passphrase"), twice=is_new))
        return typed[0]

    with keys.asking(lambda locked: passphrase()), session.office() as office:
        try:
            yield office, passphrase(is_new=not office.database.site.key_id())
        except BadRows as refusal:
            why = refusal.problems[0].expected
            raise Refused(_("The passphrase was not accepted.") + f" {why}") from refusal


COMMANDS = (encrypt, passphrase_command)
