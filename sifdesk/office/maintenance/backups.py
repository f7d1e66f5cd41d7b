"""Makes backups, on request and each day, and deletes old ones."""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, suppress
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.files import clear_leftovers, keep_private, replacing
from sifdesk.language import _, current, ngettext
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.store import backup
from sifdesk.store.backup import BackupSummary
from sifdesk.store.tables.core import Setting

DAILY = "daily"
OLD_AFTER_DAYS = 3
# The newest daily backup is kept for each of so many days, weeks, months and years.
_KEPT: tuple[tuple[int, Callable[[date], object]], ...] = (
    (7, lambda day: day),
    (5, lambda day: day.isocalendar()[:2]),
    (12, lambda day: (day.year, day.month)),
    (100, lambda day: day.year),
)


class BackupFile(NamedTuple):
    """A backup in the folder of backups."""

    at: datetime
    kind: str
    path: Path


def right_to_back_up(office: Office) -> Right:
    """Return the right that backing up needs. On a laptop an inspector has it."""
    with office.database.reading() as connection:
        return right_to_back_up_on(laptop=is_laptop(connection))


def right_to_back_up_on(*, laptop: bool) -> Right:
    return Right.EXCHANGE if laptop else Right.SET_UP


def writing_to(office: Office, out: Path) -> AbstractContextManager[Path]:
    """Give a scratch file that replaces `out` on success. Refuse the database's own file."""
    if file := office.database.file:
        own = (f"{file.resolve()}{ending}" for ending in ("", "-wal", "-shm", "-key"))
        if str(out.resolve()) in own:
            raise Refused(_("{file} is the database itself. Choose another name.", file=str(out)))
    return replacing(out)


def back_up(office: Office, out: Path | None = None) -> tuple[Path, BackupSummary]:
    """Write and check a backup, to `out` or else into the folder of backups."""
    office.require(right_to_back_up(office))
    if out is None:
        out = backup.keep(office.database.site, "manual")
        return out, backup.check_backup(out)
    writing_to(office, out)
    return out, backup.write_backup(office.database.site, out)


def back_up_if_due(office: Office) -> Path | None:
    """Make the day's backup, whoever is signed in. If that fails, Today warns in due course."""
    today = clock.today()
    if office.is_demo or any(
        k.kind == DAILY and k.at.date() == today for k in list_backups(office)
    ):
        return None
    if not (office.database.file or backup.chosen_folder(office.database.site)):
        return None  # a server's records are not to be left on every clerk's computer
    try:
        made = backup.keep(office.database.site, DAILY)
    except Refused:
        return None
    # Those dated later were made under another clock, and must not crowd out today's.
    for old in thinned_out(
        k for k in list_backups(office) if k.kind == DAILY and k.at.date() <= today
    ):
        with suppress(OSError):
            old.path.unlink()
    for folder in (made.parent, office.database.site.beside("backups").parent):
        clear_leftovers(folder)
    for kept in list_backups(office):
        keep_private(kept.path)  # earlier releases let anybody read them
    return made


def thinned_out(daily: Iterable[BackupFile]) -> list[BackupFile]:
    """Return the daily backups that are no longer needed."""
    oldest_first, wanted = sorted(daily), set()
    for count, period in _KEPT:
        newest = {period(one.at.date()): one for one in oldest_first}
        wanted.update(list(newest.values())[-count:])
    return [one for one in oldest_first if one not in wanted]


def backup_folder(office: Office) -> Path:
    return backup.backup_location(office.database.site)[0]


def set_backup_folder(office: Office, folder: Path) -> None:
    """Choose the folder of backups, after making one there to prove that it can be done."""
    right = right_to_back_up(office)
    office.require(right)
    backup.keep(office.database.site, "manual", folder)
    with office.changing(right, "settings", "backups") as change:
        change.save(Setting(name=backup.FOLDER, value=str(folder.resolve())))


def list_backups(office: Office) -> list[BackupFile]:
    """Return the backups that are in the folder now, newest first."""
    (folder, ending), found = backup.backup_location(office.database.site), []
    with suppress(OSError):
        for path in folder.glob(f"*{ending}"):
            kind, _dash, stamp = path.name.removesuffix(ending).partition("-")
            with suppress(ValueError, OverflowError):
                found.append(
                    BackupFile(datetime.strptime(stamp, backup.STAMP).astimezone(), kind, path)
                )
    return sorted(found, reverse=True)


def last_backup(office: Office) -> date | None:
    days = (one.at.date() for one in list_backups(office))
    return max((day for day in days if day <= clock.today()), default=None)


def describe_backup(holds: BackupSummary) -> str:
    """Describe what a backup holds."""
    return _(
        "It holds the records up to {day}, with {insureds}, {fires} and {files}.",
        day=current().date(clock.local_day(holds.last_change)),
        insureds=ngettext("{count} insured", "{count} insureds", holds.insureds),
        fires=ngettext("{count} fire", "{count} fires", holds.fires),
        files=ngettext("{count} attached file", "{count} attached files", holds.attachments),
    )
