"""Tells an inspector what a correction has outdated, while the planter is still there."""

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.fires.cases import read_case
from sifdesk.office.fires.signatures import findings_of, signed_other_findings
from sifdesk.store.records import get, get_as_of, read
from sifdesk.store.tables.core import JournalEntry
from sifdesk.store.tables.field_work import Inspection
from sifdesk.store.tables.letters import IssuedLetter, letters


def outdated_by(office: Office, inspection: Inspection) -> list[str]:
    """Say whether the last signature and the last notice are of other findings than these."""
    with office.reading() as connection:
        signed = read_case(connection, inspection.reference).signatures_on(inspection)
        notified = _as_last_notified(connection, inspection)
    found = [
        _("The findings were changed after {name} signed them.", name=one.name)
        for one in signed[-1:]
        if signed_other_findings(one, inspection)
    ]
    if notified and findings_of(notified) != findings_of(inspection):
        found.append(_("The notice that you printed has the old findings. Print it again."))
    return found


def _as_last_notified(connection: Connection, inspection: Inspection) -> Inspection | None:
    """Return the inspection as it stood when its last notice was issued, if that was here."""
    of_it = letters.c.matter == f"FP/{inspection.inspection}"
    for last in read(connection, IssuedLetter, of_it, order_by=[letters.c.batch])[-1:]:
        entry = get(connection, JournalEntry, last.batch)
        if entry and entry.action != "bundle-import":
            return get_as_of(connection, Inspection, inspection.key, last.batch)
    return None
