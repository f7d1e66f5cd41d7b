"""What needs doing for the Board's decisions and the time limits."""

from collections.abc import Iterator

from sifdesk.office.office import Office
from sifdesk.office.today.task import Task


def tasks(office: Office) -> Iterator[Task]:
    yield from ()
