"""One line of Today."""

from datetime import date
from typing import NamedTuple

from sifdesk.office.core.rights import Right


class Task(NamedTuple):
    """Something that needs doing."""

    subject: str
    text: str
    place: tuple[str | int, ...]  # the screen that does the work, and where on it
    deadline: date | None = None
    right: Right = Right.ASSESS  # it is shown to those who can do it
    is_pressing: bool = False  # it has no last day, but cannot wait
