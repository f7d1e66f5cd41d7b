"""Renews a laptop's automatic backups, so that they keep nothing that has left the laptop."""

from sifdesk.errors import Refused
from sifdesk.files import advice_on_disk
from sifdesk.office.core.office import Office
from sifdesk.office.maintenance.backups import DAILY, list_backups
from sifdesk.store import backup


def replace_automatic_backups(office: Office) -> None:
    """Write and check a new backup, and only then delete the daily ones and those of upgrades.

    One that was made by hand or before a restore stays, since it may hold the only copy of work.
    """
    if old := [one for one in list_backups(office) if one.kind in (DAILY, "upgrade")]:
        backup.keep(office.database.site, DAILY)
        try:
            for one in old:
                one.path.unlink()
        except OSError as error:
            raise Refused(advice_on_disk(error)) from error
