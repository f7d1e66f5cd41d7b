"""The demo's records for the register."""

from sifdesk.office.office import Office


def add_to(office: Office) -> None:
    pass
