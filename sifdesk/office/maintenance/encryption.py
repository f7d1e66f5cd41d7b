"""Encrypts an office and its backups, and looks after the passphrase and the recovery key."""

from contextlib import suppress
from typing import NamedTuple

from sifdesk.errors import Cancelled, Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.maintenance.backups import list_backups, right_to_back_up
from sifdesk.store import cipher, encrypting, keys
from sifdesk.store.dialects import site_of
from sifdesk.store.dialects.site import Site
from sifdesk.store.keys import Key, Locked

SHORTEST_PASSPHRASE = 12


class Protection(NamedTuple):
    """How far an office is encrypted. On a server, that is only its backups."""

    key_id: str | None  # None if it is not encrypted
    has_passphrase: bool  # a key file can have been lost
    backups_left: int  # which are plain, or under an earlier key
    is_laptop: bool


class Encrypted(NamedTuple):
    """The outcome of encrypting."""

    key: Key
    left: list[str]  # why some backups were left as they were


def protection(office: Office) -> Protection:
    site = office.database.site
    key_id, backups = site.key_id(), list_backups(office)
    with office.database.reading() as connection:
        laptop = is_laptop(connection)
    left = sum(cipher.key_id_of(one.path) != key_id for one in backups) if key_id else 0
    return Protection(key_id, site.lock() is not None, left, laptop)


def check_passphrase(passphrase: str, field: str = "passphrase") -> None:
    if len(passphrase.strip()) < SHORTEST_PASSPHRASE:
        refuse_field(field, _("Use at least {count} characters.", count=SHORTEST_PASSPHRASE))


def encrypt(office: Office, passphrase: str, progress: Progress = no_progress) -> Encrypted:
    """Encrypt the database and its backups. If the database is so already, finish the backups."""
    office.require(right_to_back_up(office))
    site = office.database.site
    if site.key_id():
        key = _proven_key(site, passphrase)
    else:
        check_passphrase(passphrase)
        key = _new_key(site, passphrase, progress)
    return Encrypted(key, encrypting.take_in_backups(site, key, passphrase, _unstoppable(progress)))


def replace_key(office: Office, passphrase: str, progress: Progress = no_progress) -> Encrypted:
    """Encrypt everything again under a new key, so that the old recovery key no longer opens it."""
    office.require(right_to_back_up(office))
    site = office.database.site
    old = _proven_key(site, passphrase)
    if Key.read(passphrase) == old:
        refuse_field("passphrase", _("Give the passphrase here, not the recovery key."))
    key = _new_key(site, passphrase, progress)
    if keys.is_in_keyring(old.id):
        keys.keep_in_keyring(key)
        keys.remove_from_keyring(old.id)
    return Encrypted(key, encrypting.take_in_backups(site, key, passphrase, _unstoppable(progress)))


def change_passphrase(
    office: Office, passphrase: str, new_passphrase: str, progress: Progress = no_progress
) -> list[str]:
    """Change the passphrase, given the present one or the recovery key.

    Return why any backup keeps the old one.
    """
    office.require(right_to_back_up(office))
    return _set_passphrase(office.database.site, passphrase, new_passphrase, progress)


def reset_passphrase(location: str, recovery_key: str, new_passphrase: str) -> None:
    """Replace a forgotten passphrase. Nobody can sign in yet, so the recovery key is the right."""
    with site_of(location) as site:
        _set_passphrase(site, recovery_key, new_passphrase, no_progress)


def recovery_key(office: Office, passphrase: str) -> Key:
    """Return the key, to be printed again."""
    office.require(right_to_back_up(office))
    return _proven_key(office.database.site, passphrase)


def keep_on_this_computer(office: Office) -> None:
    """Put the key in the system's keyring, so that this user of this computer is not asked."""
    office.require(right_to_back_up(office))
    if protection(office).is_laptop:
        raise Refused(_("A laptop always asks for its passphrase."))
    key = office.database.site.key()
    if not (key and keys.keep_in_keyring(key)):
        raise Refused(
            _(
                "This computer's keyring did not take the key, so sifdesk will ask for the "
                "passphrase."
            )
        )


def forget_on_this_computer(office: Office) -> None:
    if key_id := office.database.site.key_id():
        keys.remove_from_keyring(key_id)


def _new_key(site: Site, passphrase: str, progress: Progress) -> Key:
    progress(_("Encrypting"), 0, 0)
    key = Key.new()
    encrypting.change_key(site, key, key.locked_by(passphrase))
    return key


def _set_passphrase(site: Site, typed: str, new_passphrase: str, progress: Progress) -> list[str]:
    key = _proven_key(site, typed)
    check_passphrase(new_passphrase, "new_passphrase")
    site.set_lock(key.locked_by(new_passphrase))
    try:
        return encrypting.take_in_backups(site, key, typed, _unstoppable(progress))
    except Refused as refusal:  # the database is damaged, but the passphrase has changed
        return [str(refusal)]


def _proven_key(site: Site, typed: str) -> Key:
    """Return the key only to somebody who knows a way in, though the database may be open."""
    if not (key_id := site.key_id()):
        raise Refused(_("{place} is not encrypted.", place=site.place.partition("?")[0]))
    locked = Locked(site.place, key_id, site.lock())
    try:
        return locked.unlock(typed)
    except Refused:
        refuse_field("passphrase", _("That is not the passphrase or the recovery key."))


def _unstoppable(progress: Progress) -> Progress:
    """Ignore Cancel once the key has changed, since the user must be shown the outcome."""

    def report(what: str, done: int, total: int) -> None:
        with suppress(Cancelled):
            progress(what, done, total)

    return report
