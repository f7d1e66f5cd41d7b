"""Backups: by hand, each day, thinned out, and restored."""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, suppress
from datetime import date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import NamedTuple
from uuid import uuid4

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.files import clear_leftovers, replacing
from sifdesk.language import _, current
from sifdesk.office import clock
from sifdesk.office.connections import default_location
from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.office.stations import is_laptop
from sifdesk.store import backup, tables
from sifdesk.store.backup import Holds
from sifdesk.store.database import MOVED_TO, Database
from sifdesk.store.dialects import site_of
from sifdesk.store.rows import find
from sifdesk.store.tables.stations import stations

DAILY = "daily"
OLD_AFTER_DAYS = 3
# The newest daily backup is kept for each of so many days, weeks, months and years.
_KEPT: tuple[tuple[int, Callable[[date], object]], ...] = (
    (7, lambda day: day),
    (5, lambda day: day.isocalendar()[:2]),
    (12, lambda day: (day.year, day.month)),
    (100, lambda day: day.year),
)


class Kept(NamedTuple):
    at: datetime
    kind: str
    path: Path


class Restored(NamedTuple):
    holds: Holds
    replaced: Path | None  # where the records that it replaced are kept


def right_to_back_up(office: Office) -> Right:
    """An inspector looks after the laptop."""
    with office.database.reading() as connection:
        return Right.EXCHANGE if is_laptop(connection) else Right.SET_UP


def writing_to(office: Office, out: Path) -> AbstractContextManager[Path]:
    if file := office.database.file:
        own = (f"{file.resolve()}{ending}" for ending in ("", "-wal", "-shm"))
        if str(out.resolve()) in own:
            raise Refused(_("{file} is the database itself. Choose another name.", file=str(out)))
    return replacing(out)


def back_up(office: Office, out: Path | None = None) -> tuple[Path, Holds]:
    """Without `out`, into the folder of backups."""
    office.require(right_to_back_up(office))
    if out is None:
        out = backup.keep(office.database.site, "manual")
        return out, backup.check_backup(out)
    writing_to(office, out)
    return out, backup.write_backup(office.database.site, out)


def back_up_if_due(office: Office) -> Path | None:
    """The day's backup, whoever is signed in. If it cannot be made, Today warns in due course."""
    today = clock.today()
    if office.is_demo or any(k.kind == DAILY and k.at.date() == today for k in kept(office)):
        return None
    if not (office.database.file or backup.chosen_folder(office.database.site)):
        return None  # a server's records are not to be left on every clerk's computer
    try:
        made = backup.keep(office.database.site, DAILY)
    except Refused:
        return None
    # Those dated later were made under another clock, and must not crowd out today's.
    for old in thinned_out(k for k in kept(office) if k.kind == DAILY and k.at.date() <= today):
        with suppress(OSError):
            old.path.unlink()
    for folder in (made.parent, office.database.site.beside("backups").parent):
        clear_leftovers(folder)
    return made


def thinned_out(daily: Iterable[Kept]) -> list[Kept]:
    oldest_first, wanted = sorted(daily), set()
    for count, period in _KEPT:
        newest = {period(one.at.date()): one for one in oldest_first}
        wanted.update(list(newest.values())[-count:])
    return [one for one in oldest_first if one not in wanted]


def backup_folder(office: Office) -> Path:
    return backup.shelf(office.database.site)[0]


def set_backup_folder(office: Office, folder: Path) -> None:
    """A backup is made there first, which proves that it can be."""
    right = right_to_back_up(office)
    office.require(right)
    backup.keep(office.database.site, "manual", folder)
    with office.changing(right, "settings", "backups") as change:
        change.put(tables.settings, name=backup.FOLDER, value=str(folder.resolve()))


def kept(office: Office) -> list[Kept]:
    """Those that are in the folder now, newest first."""
    (folder, ending), found = backup.shelf(office.database.site), []
    with suppress(OSError):
        for path in folder.glob(f"*{ending}"):
            kind, _dash, stamp = path.name.removesuffix(ending).partition("-")
            with suppress(ValueError, OverflowError):
                found.append(Kept(datetime.strptime(stamp, backup.STAMP).astimezone(), kind, path))
    return sorted(found, reverse=True)


def last_backup(office: Office) -> date | None:
    days = (one.at.date() for one in kept(office))
    return max((day for day in days if day <= clock.today()), default=None)


def restore(office: Office, path: Path) -> Restored:
    """Puts the backup in the place of an open database."""
    office.require(right_to_back_up(office))
    with office.reading() as connection:
        revoked = list(
            connection.scalars(select(stations.c.public_key).where(stations.c.revoked == 1))
        )
    database, holds = office.database, backup.check_backup(path)
    if database.file and not backup.is_sound(database.file):  # it opens, but cannot be copied
        office.close()
        replaced = _swap(database.file, path, office.who, revoked)
    else:
        with _workshop(database.file) as folder:
            replaced = _overwrite(database, _prepared(path, Path(folder), office.who, revoked))
    with database.reading() as connection:
        database.notice_restore(connection)
    return Restored(holds, replaced)


def can_be_opened(location: str | None) -> bool:
    with site_of(location or default_location()) as site:
        return backup.is_sound(site.file) if site.file else site.exists()


def restore_lost(location: str | None, path: Path) -> Restored:
    """Where the database is missing, empty or damaged, so that nobody can sign in to it."""
    holds = backup.check_backup(path)
    with site_of(location or default_location()) as site:
        if file := site.file:
            if file.is_dir() or can_be_opened(location):
                raise _in_use(site.place)
            return Restored(holds, _swap(file, path, "", []))
        with _workshop(None) as folder, site.writing() as target:
            if site.exists():
                raise _in_use(site.place)
            site.prepare_new(target)
            backup.fill(target, _prepared(path, Path(folder), "", []))
            target.commit()
    return Restored(holds, None)


def _overwrite(database: Database, copy: Path) -> Path:
    if database.file:
        replaced = backup.keep_somewhere(database.site, "restore")
        backup.overwrite(database.file, copy)
        return replaced
    with database.site.writing() as target:  # first, so that no clerk's work falls between
        replaced = backup.keep_somewhere(database.site, "restore")
        backup.fill(target, copy)
        database.commit(target)
    return replaced


def _swap(file: Path, path: Path, who: str, revoked: list[str]) -> Path | None:
    with replacing(file) as scratch, _workshop(file) as folder:
        _prepared(path, Path(folder), who, revoked).rename(scratch)
        existed, aside = file.exists(), backup.set_aside(file)  # a stray log would spoil the copy
    return aside if existed else None


def _in_use(place: str) -> Refused:
    return Refused(_("{file} is in use as something else. Choose another name.", file=place))


def _workshop(file: Path | None) -> TemporaryDirectory[str]:
    folder = file.parent if file else Path(gettempdir())
    try:
        return TemporaryDirectory(prefix=".restore-", dir=folder)
    except OSError as error:
        raise _unwritable(folder, error) from error


def _prepared(path: Path, folder: Path, who: str, revoked: list[str]) -> Path:
    """Brought up to date, and given a new life, so that no printed reference is used twice."""
    copy = folder / path.name
    try:
        backup.unpack(path, copy)
    except OSError as error:
        raise _unwritable(folder.parent, error) from error
    database = Database(str(copy), who=who, is_copy=True)
    try:
        with database.changing(who, "restore", path.name) as change:
            database.station = uuid4().hex
            if moved := find(change.connection, tables.about, MOVED_TO):
                change.remove(tables.about, [tuple(moved.values())])
            change.put(tables.about, name="station", value=database.station)
            lost = select(stations.c.name).where(stations.c.public_key.in_(revoked))
            for name in change.connection.scalars(lost).all():
                change.put(stations, name=name, revoked=1)  # going back must not readmit a laptop
    finally:
        database.close()
    return copy


def _unwritable(folder: Path, error: OSError) -> Refused:
    cause = error.strerror or str(error)
    return Refused(_("Nothing was restored: {folder}: {cause}.", folder=str(folder), cause=cause))


def holds_text(holds: Holds) -> str:
    return _(
        "It holds the records up to {day}. Insureds: {insureds}; fires: {fires}; photos and other "
        "files: {files}.",
        day=current().date(clock.local_day(holds.last_change)),
        insureds=holds.insureds,
        fires=holds.fires,
        files=holds.attachments,
    )
