"""The demo's records for the Board's decisions and the time limits."""

from sifdesk.office.office import Office


def add_to(office: Office) -> None:
    pass
