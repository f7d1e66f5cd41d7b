"""What needs doing for fires."""

from collections.abc import Iterator
from datetime import timedelta

from sqlalchemy import Connection, select

from sifdesk.language import _, ngettext
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.fires.cases import read_case
from sifdesk.office.fires.columns import WITHOUT_LETTER
from sifdesk.office.fires.lists import count_by_stage, open_fires
from sifdesk.office.fires.stages import Stage
from sifdesk.office.money.fire_postings import unposted_fires
from sifdesk.office.today.task import Task
from sifdesk.store import tables
from sifdesk.store.tables.field_work import fire_reports

_RECENT = timedelta(days=60)  # no older fire can still be notified in time


def tasks(office: Office) -> Iterator[Task]:
    """Yield the fires that are waiting for an inspector, a clerk or a supervisor."""
    fires, subject = open_fires(office, Stage.ASSIGNED, Stage.INSPECTED), _("Fires")
    assigned = [fire.status for fire in fires if fire.status.stage is Stage.ASSIGNED]
    if own := sum(office.login in (None, status.inspector) for status in assigned):
        text = ngettext(
            "{count} fire is waiting for inspection.",
            "{count} fires are waiting for inspection.",
            own,
        )
        yield Task(
            subject, text, ("visits", "tab", "visits"), None, Right.INSPECT, is_pressing=True
        )
    with office.reading() as connection:
        if is_laptop(connection):
            return
        letters, unposted = list(_letters_awaited(connection)), unposted_fires(connection)
    yield from letters
    for year, count in sorted(unposted.items()):
        text = ngettext(
            "{count} decided fire of crop year {year} can be paid now.",
            "{count} decided fires of crop year {year} can be paid now.",
            count,
            year=year,
        )
        yield Task(subject, text, ("fires", "stage", Stage.DECIDED), right=Right.KEEP_LEDGER)
    if corrected := sum(fire.is_unconfirmed for fire in fires):
        text = ngettext(
            "An inspector's correction to {count} fire is waiting for confirmation.",
            "Inspectors' corrections to {count} fires are waiting for confirmation.",
            corrected,
        )
        yield Task(subject, text, ("fires", "stage", Stage.INSPECTED), right=Right.APPROVE)
    counts = count_by_stage(office)
    if reported := counts[Stage.REPORTED]:
        text = ngettext(
            "{count} fire is waiting to be assigned to an inspector.",
            "{count} fires are waiting to be assigned to an inspector.",
            reported,
        )
        yield Task(subject, text, ("fires", "stage", Stage.REPORTED), right=Right.KEEP_REGISTER)
    if inspected := counts[Stage.INSPECTED] - corrected:
        text = ngettext(
            "{count} inspected fire is waiting for a decision.",
            "{count} inspected fires are waiting for a decision.",
            inspected,
        )
        yield Task(subject, text, ("fires", "stage", Stage.INSPECTED), right=Right.APPROVE)


def _letters_awaited(connection: Connection) -> Iterator[Task]:
    """Yield each fire that has no registered letter yet, while there is still time to post one."""
    fires, reports = tables.fires.c, fire_reports.c
    query = select(fires.reference).where(
        fires.reference == reports.reference,
        reports.notified.in_(WITHOUT_LETTER),
        fires.fire_date >= today() - _RECENT,
    )
    for reference in connection.scalars(query.order_by(fires.fire_date)).all():
        case = read_case(connection, reference)
        planter, limits = case.land.cultivator, case.land.limits
        last_day = limits.for_fire_notice(case.fire.fire_date) if limits else None
        if planter and last_day and last_day >= today() and not case.is_decided:
            text = _(
                "Remind {name} to report fire {reference} by registered letter.",
                name=planter.name,
                reference=reference,
            )
            yield Task(_("Fires"), text, ("fires", reference), last_day, Right.KEEP_REGISTER)
