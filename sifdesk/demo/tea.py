"""The demo's records for the tea desk."""

from sifdesk.office.office import Office


def add_to(office: Office) -> None:
    pass
