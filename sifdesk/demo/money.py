"""The demo's records for money and time limits."""

from sifdesk.office.office import Office


def add_to(office: Office) -> None:
    pass
