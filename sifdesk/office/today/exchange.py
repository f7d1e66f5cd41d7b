"""What needs doing for exchanges and backups."""

from collections.abc import Iterator

from sqlalchemy import func, select

from sifdesk.language import _, current, ngettext
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.maintenance.backups import OLD_AFTER_DAYS, last_backup, right_to_back_up
from sifdesk.office.today.task import Task
from sifdesk.store import tables
from sifdesk.store.tables.stations import declined, merged, stations


def tasks(office: Office) -> Iterator[Task]:
    with office.reading() as connection:
        laptop, open_ = is_laptop(connection), merged.c.conflicts > 0
        conflicts = connection.scalar(select(func.sum(merged.c.conflicts)).where(open_))
        refused = connection.scalar(select(func.count()).where(declined.c.dismissed == 0))
        begun = connection.scalar(select(tables.journal.c.at).where(tables.journal.c.entry == 1))
        is_empty = connection.scalar(select(tables.insureds.c.account).limit(1)) is None
        unnamed = select(stations.c.name).where(
            stations.c.inspectors.is_(None), stations.c.revoked == 0
        )
        for_anybody = [] if laptop or office.login is None else connection.scalars(unnamed).all()
    for name in for_anybody:
        text = _(
            "Name the inspectors of the laptop {name}. Until then it holds the "
            "supervisors' password hashes too.",
            name=name,
        )
        yield Task(_("Exchange"), text, ("exchange",), right=Right.SET_UP)
    if laptop and is_empty:
        text = _("Import the office's bundle to begin.")
        yield Task(_("Exchange"), text, ("exchange",), right=Right.EXCHANGE)
    if conflicts and not laptop:
        text = ngettext(
            "{count} conflict is waiting for a choice.",
            "{count} conflicts are waiting for a choice.",
            int(conflicts),
        )
        yield Task(_("Exchange"), text, ("exchange", "conflicts"), right=Right.APPROVE)
    if refused:
        text = ngettext(
            "{count} change was not accepted, since only the office may make it.",
            "{count} changes were not accepted, since only the office may make them.",
            refused,
        )
        yield Task(_("Exchange"), text, ("exchange", "declined"), right=Right.EXCHANGE)
    last, today = last_backup(office), clock.today()
    if not office.is_demo and (today - (last or clock.local_day(str(begun)))).days > OLD_AFTER_DAYS:
        text = (
            _(
                "The last good backup was made on {day}. Check the backup folder.",
                day=current().date(last),
            )
            if last
            else _("There is no backup. Check the backup folder.")
        )
        yield Task(_("Backups"), text, ("settings", "backups"), today, right_to_back_up(office))
