"""The demo's records for fires."""

from sifdesk.office.office import Office


def add_to(office: Office) -> None:
    pass
