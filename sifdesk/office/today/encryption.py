"""Offers to encrypt an office, or to finish doing so."""

from collections.abc import Iterator

from sifdesk.language import _, ngettext
from sifdesk.office.core.office import Office
from sifdesk.office.maintenance.backups import right_to_back_up
from sifdesk.office.maintenance.encryption import protection
from sifdesk.office.today.task import Task
from sifdesk.store.backup import chosen_folder


def tasks(office: Office) -> Iterator[Task]:
    if not office.is_demo and (text := _what_is_lacking(office)):
        yield Task(
            _("Encryption"), text, ("settings", "encryption"), None, right_to_back_up(office)
        )


def _what_is_lacking(office: Office) -> str:
    found = protection(office)
    if found.key_id and not found.has_passphrase:
        return _("The key file was lost. Choose a new passphrase.")
    if found.backups_left:
        return ngettext(
            "{count} backup is not yet encrypted with the current key.",
            "{count} backups are not yet encrypted with the current key.",
            found.backups_left,
        )
    if found.key_id:
        return ""
    if office.database.file:
        return _("Anybody who copies this computer's files can read the records. Encrypt them.")
    if chosen_folder(office.database.site):
        return _("Anybody who copies the server's backups can read them. Encrypt them.")
    return ""
