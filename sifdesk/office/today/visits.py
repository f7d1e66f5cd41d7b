"""What needs doing for routine visits, and on a laptop."""

from collections.abc import Iterator

from sqlalchemy import Connection, func, select

from sifdesk.language import _, current, ngettext
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.fires.lists import count_by_stage
from sifdesk.office.fires.stages import Stage
from sifdesk.office.today.task import Task
from sifdesk.office.visits.coverage import not_sent, not_sent_text
from sifdesk.office.visits.due import visits_due
from sifdesk.office.visits.findings import all_proposals
from sifdesk.office.visits.out_of_reach import out_of_reach
from sifdesk.store import tables
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json, fetch
from sifdesk.store.tables.field_work import INSPECTOR_WRITES, visits
from sifdesk.store.tables.letters import letters
from sifdesk.store.tables.stations import (
    LETTERS_TO_THE_OFFICE,
    OFFICE,
    BundleLog,
    Direction,
    Station,
    ThisStation,
    bundles,
    merged,
)

_LIST = ("visits", "tab", "visits")
_TIME_FOR_A_REPLY = 7  # days


def tasks(office: Office) -> Iterator[Task]:
    """Yield the visits that an inspector has to make, and what waits for a supervisor."""
    subject, day = _("Visits"), clock.today()
    unfinished = select(visits.c.inspector).where(
        visits.c.finished_on.is_(None), visits.c.withdrawn_on.is_(None)
    )
    with office.reading() as connection:
        due, laptop, unsent = visits_due(connection), is_laptop(connection), not_sent(connection)
        begun = sum(office.login in (None, who) for who in connection.scalars(unfinished))
        on_a_laptop = list(_unsent_work(connection)) if laptop else []
    if own := [one for one in due if office.login in (None, one.inspector)]:
        text = ngettext(
            "{count} routine visit is due.", "{count} routine visits are due.", len(own)
        )
        yield Task(subject, text, _LIST, own[0].due_on, Right.INSPECT)
    if begun:
        text = ngettext(
            "{count} visit was begun and is not finished.",
            "{count} visits were begun and are not finished.",
            begun,
        )
        yield Task(subject, text, _LIST, right=Right.INSPECT)
    if laptop:
        yield from on_a_laptop
        if reported := count_by_stage(office)[Stage.REPORTED]:
            text = ngettext(
                "{count} reported fire has not been inspected.",
                "{count} reported fires have not been inspected.",
                reported,
            )
            yield Task(_("Fires"), text, _LIST, right=Right.INSPECT, is_pressing=True)
        return
    if late := [
        one for one in due if one.due_on < day and office.login not in (None, one.inspector)
    ]:
        text = ngettext(
            "{count} inspector's visit is overdue.",
            "{count} inspectors' visits are overdue.",
            len(late),
        )
        yield Task(subject, text, ("visits", "round", late[0].round), right=Right.APPROVE)
    if unsent:
        yield Task(subject, not_sent_text(unsent), ("exchange",), right=Right.APPROVE)
    for text in out_of_reach(office):
        yield Task(_("Exchange"), text, ("exchange",), right=Right.APPROVE)
    if waiting := sum(one.is_waiting for one in all_proposals(office)):
        text = ngettext(
            "{count} proposal from an inspector is waiting for a decision.",
            "{count} proposals from inspectors are waiting for a decision.",
            waiting,
        )
        yield Task(subject, text, ("visits", "tab", "proposals"), right=Right.APPROVE)


def _unsent_work(connection: Connection) -> Iterator[Task]:
    """Yield a laptop's records that are in no bundle, or in one that seems not to have arrived."""
    me, office = get(connection, ThisStation), get(connection, Station, OFFICE)
    if not me or not office:
        return
    out = bundles.c.direction == Direction.OUT
    sent = read(connection, BundleLog, out, order_by=[bundles.c.entry])
    noted = select(*merged.c["table_name", "row_key"])
    last = sent[-1].entry if sent else 0
    unsent = set(fetch(connection, noted.where(merged.c.due > last)))
    for reference in connection.scalars(select(letters.c.reference).where(letters.c.batch > last)):
        if reference.startswith(LETTERS_TO_THE_OFFICE):
            unsent.add((letters.name, reference))
    for table in (tables.fires, *INSPECTOR_WRITES):
        keys = fetch(connection, select(*table.primary_key).where(table.c.entry > me.noted))
        unsent |= {(table.name, as_json(list(key))) for key in keys}
    waiting = select(func.count()).where(merged.c.due > office.acknowledged)
    if unsent:
        text = ngettext(
            "{count} record has not been sent to the office. Export a bundle.",
            "{count} records have not been sent to the office. Export a bundle.",
            len(unsent),
        )
        yield Task(_("Exchange"), text, ("exchange",), right=Right.EXCHANGE)
    elif sent and connection.scalar(waiting):
        day = clock.local_day(sent[-1].at)
        if (clock.today() - day).days > _TIME_FOR_A_REPLY:
            text = _(
                "The office has not confirmed the bundle of {day}. Import its reply, or export "
                "another.",
                day=current().date(day),
            )
            yield Task(_("Exchange"), text, ("exchange",), right=Right.EXCHANGE)
