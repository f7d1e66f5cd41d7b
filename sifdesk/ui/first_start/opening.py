"""Opens the office for the window, asking only where it must."""

from sifdesk.errors import Refused
from sifdesk.office.core.default_database import has_joined, is_first_start, joined_server
from sifdesk.office.core.office import Office


def open_office(location: str | None) -> Office:
    """Open the office, asking where it is if need be. Raise Cancelled if the user gives up."""
    if location or not (is_first_start() or has_joined()):
        # Only the default file is made here: a mistyped --db must not look like an empty office.
        return Office(location, create=not location)
    server, why = None, ""
    try:
        if server := joined_server():
            return Office(server)
    except Refused as refusal:
        why = str(refusal)
    from sifdesk.ui.first_start.dialog import Welcome

    welcome = Welcome()
    if why:
        welcome.ask_again(server, why)
    return welcome.ask()
