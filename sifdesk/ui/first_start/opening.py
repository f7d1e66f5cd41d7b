"""Opens the office for the window, asking only where it must."""

from collections.abc import Callable
from typing import TypeVar

from sifdesk.errors import Refused
from sifdesk.office.core.default_database import has_joined, is_first_start, joined_server
from sifdesk.office.core.office import Office
from sifdesk.store.keys import Locked

T = TypeVar("T")


def unlocking(work: Callable[[], T], *, is_database: bool = True) -> T:
    """Do work, asking for each passphrase that it needs. Raise Cancelled if the user gives up."""
    while True:
        try:
            return work()
        except Locked as locked:
            from sifdesk.ui.first_start.dialog import Welcome

            Welcome().unlock(locked, is_database=is_database)


def open_office(location: str | None) -> Office:
    """Open the office, asking where it is if need be. Raise Cancelled if the user gives up."""
    if location or not (is_first_start() or has_joined()):
        # Only the default file is made here: a mistyped --db must not look like an empty office.
        return unlocking(lambda: Office(location, create=not location))
    server, why = None, ""
    try:
        if server := joined_server():
            return unlocking(lambda: Office(server), is_database=False)  # an upgrade backs up first
    except Refused as refusal:
        why = str(refusal)
    from sifdesk.ui.first_start.dialog import Welcome

    welcome = Welcome()
    if why:
        welcome.ask_again(server, why)
    return welcome.ask()
