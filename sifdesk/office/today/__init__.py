"""Lists what needs doing, the most urgent first."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta

from sifdesk.office.core import clock
from sifdesk.office.core.cache import for_showing
from sifdesk.office.core.office import Office
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.today import (
    accounts,
    after_restore,
    board,
    crop_years,
    encryption,
    exchange,
    fires,
    imports,
    money,
    register,
    season,
    tea,
    visits,
)
from sifdesk.office.today.task import Task

_SOON = timedelta(days=30)
_SOURCES = (
    after_restore.tasks,
    register.tasks,
    fires.tasks,
    visits.tasks,
    exchange.tasks,
    board.tasks,
    money.tasks,
    accounts.tasks,
    tea.tasks,
    imports.tasks,
    encryption.tasks,
)


@for_showing()
def tasks(office: Office, *, with_crop_years: bool = True) -> list[Task]:
    """Return the tasks that the signed-in user can do.

    Crop years can be left out because they take the longest: the books of one that has no draft are
    read to find what is missing.
    """
    rights = office.rights()
    sources: Sequence[Callable[[Office], Iterator[Task]]]
    sources = (crop_years.tasks, season.tasks, *_SOURCES) if with_crop_years else _SOURCES
    with office.reading() as connection:
        if is_laptop(connection):  # it has part of the books, so cannot judge the office's work
            sources = (fires.tasks, visits.tasks, exchange.tasks, encryption.tasks)
    found = [task for source in sources for task in source(office) if task.right in rights]
    if any(task.place == after_restore.PLACE for task in found):  # it may have been paid already
        found = [task for task in found if task.place[:2] != ("money", "paying")]
    return sorted(found, key=_urgency)


def _urgency(task: Task) -> date:
    """Return a task's place. Work that waits now comes before a last day over a month away."""
    return task.deadline or clock.today() + (timedelta() if task.is_pressing else _SOON)
