"""What the screens ask about the user and the office, read once so that they need no query."""

from collections.abc import Callable
from typing import NamedTuple

from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import own_language
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.tea.enabled import is_on
from sifdesk.office.users.accounts import names_of_users


class Access(NamedTuple):
    """It decides only what is offered. Each use case checks the right again."""

    entry: int  # the journal's last, when this was read
    login: str | None
    rights: set[Right]
    language: str
    is_laptop: bool = False
    has_tea_desk: bool = False
    name_of: Callable[[str], str] = str


def read_access(office: Office) -> Access:
    access = Access(office.last_entry(), office.login, office.rights(), own_language(office))
    if not access.rights:  # nothing else may be read before somebody signs in
        return access
    with office.reading() as connection:
        on_a_laptop = is_laptop(connection)
    return access._replace(
        is_laptop=on_a_laptop, has_tea_desk=is_on(office), name_of=names_of_users(office)
    )
