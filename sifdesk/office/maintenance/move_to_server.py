"""Moving an office from its file to a server."""

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.office.audit.verify import Verdict, seal_of
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.store.copying import copy_database
from sifdesk.store.database import MOVED_TO
from sifdesk.store.dialects import site_of
from sifdesk.store.dialects.addresses import read_address
from sifdesk.store.dialects.site import Site
from sifdesk.store.journal import head
from sifdesk.store.replay import differences
from sifdesk.store.tables.core import About


def move_office(office: Office, server: str, progress: Progress = no_progress) -> Verdict:
    """Copy the office to an empty database on a server, and keep the copy if it verifies.

    The old database can then only be read, since two live copies would repeat references.
    """
    read_address(server)
    with site_of(server) as site, office.changing(Right.SET_UP, "move", site.place) as change:
        source = change.connection
        if is_laptop(source):
            raise Refused(_("Only the office can do this."))
        _refuse_unless_empty(site)  # it may be the one whose lock we hold
        with site.writing() as target:
            _refuse_unless_empty(site)
            site.prepare_new(target)
            copy_database(source, target, progress)
            entries = head(source)
            seal = seal_of(source, entries)
            if list(differences(target, progress)) or seal_of(target, entries) != seal:
                raise Refused(
                    _(
                        "The records differ from their journal, so nothing was moved. Run Verify "
                        "to see the differences."
                    )
                )
            target.commit()
        if lock := office.database.site.lock():  # so that its backups stay encrypted
            site.set_lock(lock)
        change.save(About(name=MOVED_TO, value=site.place))
    return Verdict(entries, seal, [])


def _refuse_unless_empty(site: Site) -> None:
    if site.exists():
        raise Refused(
            _(
                "{place} is not empty. An office can be moved only into a new, empty database.",
                place=site.place,
            )
        )
