"""The work behind each choice of the first start."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.office.core.default_database import own_file, remember_server
from sifdesk.office.core.office import Office, exists
from sifdesk.office.core.settings import USERS_OFFERED, choose_language, set_setting
from sifdesk.office.maintenance.encryption import encrypt
from sifdesk.office.maintenance.restore import restore_lost
from sifdesk.store.key_file import key_file_of
from sifdesk.sync.enrolment import request_to_join


def demo() -> Office:
    from sifdesk.demo import open_demo

    return _in_chosen_language(open_demo(None))


def new_office(passphrase: str) -> Office:
    """Make an office, and encrypt it before it holds anything."""
    with _new_database(passphrase) as office:
        return office


@contextmanager
def _new_database(passphrase: str) -> Iterator[Office]:
    is_new, office = not own_file().exists(), Office(None, create=True)
    try:
        encrypt(office, passphrase)
        yield _in_chosen_language(office)
    except Refused:
        office.close()
        if is_new:  # or the next start would take it for an office
            own_file().unlink()
            key_file_of(own_file()).unlink(missing_ok=True)
        raise


def restored(backup: Path) -> Office:
    restore_lost(None, backup)
    return _in_chosen_language(Office(None))


def joined(server: str, *, create: bool = False) -> Office:
    if not (create or exists(server)):
        raise Refused(
            _("That database is empty. Move the office into it first, or start a new office in it.")
        )
    office = Office(server, create=create)
    remember_server(server)  # with no keyring, the next start asks for the password
    return office


def new_laptop(name: str, request: Path, passphrase: str) -> Office:
    with _new_database(passphrase) as office:
        # Before the request: afterwards a setting is a change that only the office may make.
        set_setting(office, USERS_OFFERED, "yes")  # its users come from the office
        request_to_join(office, name, request)
        return office


def _in_chosen_language(office: Office) -> Office:
    if current().code != "en" and not office.has_users:
        choose_language(office, current().code)
    return office
