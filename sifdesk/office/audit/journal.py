"""Lists the whole journal, for the auditor."""

import json
import re
import zlib
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

from sqlalchemy import or_, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.office.audit.field_changes import FieldChange, field_changes, plain_name
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import Listing, containing
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import station_name, station_title
from sifdesk.store import tables
from sifdesk.store.records import Condition

_FIRST_LOCAL_DAY = date(1970, 1, 3)  # Windows has no local time before 1970
_journal = tables.journal.c
ENTRY_COLUMNS = _journal["entry", "at", "who", "station", "action", "subject", "tables"]


class EntrySummary(NamedTuple):
    """A journal entry without its changes."""

    entry: int
    at: str
    who: str
    station: str
    action: str
    subject: str
    tables: str


class RecordChange(NamedTuple):
    """One thing that a journal entry did to one record."""

    table: str
    record: str  # its key
    change: FieldChange


def journal_listing(
    office: Office, first: date | None = None, last: date | None = None
) -> Listing[EntrySummary]:
    """List the entries made between two local days, latest first."""
    office.require(Right.AUDIT)
    query = select(*ENTRY_COLUMNS)
    if first:
        query = query.where(_journal.at >= _start_of(first))
    if last:
        query = query.where(_journal.at < _start_of(last + timedelta(days=1)))
    stored = containing(*_journal["who", "action", "subject", "tables"])
    with office.reading() as connection:
        actions = connection.scalars(select(_journal.action).distinct()).all()

    def matches(word: str) -> Condition:
        """Match a word, also by the names that the screen gives to actions and books."""
        books = (name for name in tables.metadata.tables if word in fold(plain_name(name)))
        return or_(
            stored(word),
            _journal.action.in_([name for name in actions if word in fold(plain_name(name))]),
            *(_journal.tables.contains(name, autoescape=True) for name in books),
        )

    return Listing(office, query, [_journal.entry.desc()], matches, of=EntrySummary)


def changes_in(office: Office, entry: int) -> Iterator[RecordChange]:
    """Yield each field that an entry edited, and each record that it added or removed."""
    office.require(Right.AUDIT)
    with office.reading() as connection:
        packed = connection.scalar(select(_journal.changes).where(_journal.entry == entry))
    try:
        lines = zlib.decompress(packed or b"").splitlines()
    except zlib.error as error:
        raise Refused(
            _("Journal entry {entry} is damaged. Open Audit and run Verify.", entry=entry)
        ) from error
    for change in map(json.loads, lines):
        table, names = change["table"], change["columns"]
        keys = len(tables.metadata.tables[table].primary_key)
        before, after = change.get("before"), change.get("after")
        for place, row in enumerate(after or before):
            old = dict(zip(names, before[place], strict=True)) if before else None
            new = dict(zip(names, row, strict=True)) if after else None
            record = " ".join(str(part) for part in row[:keys] if part)
            fields = list(field_changes(table, row[:keys], old, new))
            if old and new:
                yield from (RecordChange(table, record, field) for field in fields)
            elif new:
                values = "; ".join(f"{field.field}: {field.after}" for field in fields)
                yield RecordChange(table, record, FieldChange(_("(added)"), "", values))
            else:
                values = "; ".join(f"{field.field}: {field.before}" for field in fields)
                yield RecordChange(table, record, FieldChange(_("(withdrawn)"), values, ""))


def station_namer(office: Office) -> Callable[[str], str]:
    """Return a function that names the station at which an entry was made.

    An entry that came in a bundle names its laptop. The rest carry this database's identity.
    """
    with office.reading() as connection:
        own = station_name(connection)

    def name(station: str) -> str:
        return station_title(own if re.fullmatch("[0-9a-f]{32}", station) else station)

    return name


def _start_of(day: date) -> str:
    day = max(day, _FIRST_LOCAL_DAY)
    return datetime.combine(day, time()).astimezone(UTC).isoformat(timespec="seconds")
