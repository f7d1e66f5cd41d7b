"""Keeps what a restore dropped in sight until a supervisor has been through it."""

from collections.abc import Iterator

from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.maintenance.loss import hold_in_words, summary, waiting_work
from sifdesk.office.today.task import Task

PLACE = ("money", "restore")


def tasks(office: Office) -> Iterator[Task]:
    with office.reading() as connection:
        waiting = waiting_work(connection)
    if not waiting:
        return
    since = min(one.restored_on for one in waiting)
    for text in (hold_in_words(waiting), *summary(waiting)):
        yield Task(_("Restore"), text, PLACE, since, Right.SEE_AMOUNTS)
