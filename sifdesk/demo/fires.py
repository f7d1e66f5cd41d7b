"""The demo's records for fires and exchanges."""

from sifdesk.office.office import Office


def add_to(office: Office) -> None:
    pass
