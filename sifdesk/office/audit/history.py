"""Reads the history of one record: who changed what, when and where."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Table, select

from sifdesk.office.audit.field_changes import FieldChange, field_changes
from sifdesk.office.audit.journal import ENTRY_COLUMNS, EntrySummary, station_namer
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.records import read, read_as
from sifdesk.store.rows import as_json, with_key
from sifdesk.store.tables.core import Superseded

# What an inspector may see. Every other table holds amounts, bank details or users.
_OF_THE_LAND = {
    *(tables.areas, tables.insureds, tables.registrations, tables.harvests, tables.fires),
    *tables.field_work.SENT_TO_LAPTOPS,
}


class HistoryLine(NamedTuple):
    """One field of a record, as one journal entry changed it."""

    entry: EntrySummary
    station: str
    change: FieldChange
    origin: str  # the file and row that it came from, if any


def history(office: Office, table: Table, key: Sequence[object]) -> list[HistoryLine]:
    """Return a line for each field of a record that has ever changed, latest first."""
    office.require(Right.SEE_REGISTER if table in _OF_THE_LAND else Right.SEE_AMOUNTS)
    hide = () if office.may(Right.SEE_AMOUNTS) else ("bank_account",)
    past = Superseded.table.c
    of_record = (past.table_name == table.name, past.row_key == as_json(list(key)))
    with office.reading() as connection:
        replaced = read(connection, Superseded, *of_record)
        ended = {old.last_entry: json.loads(old.row) for old in replaced}
        begun = {old.first_entry: ended[old.last_entry] for old in replaced}
        for now in connection.execute(select(table).where(*with_key(table, key)).limit(1)):
            begun[now.entry] = now._asdict()
        wanted = select(*ENTRY_COLUMNS).where(tables.journal.c.entry.in_({*ended, *begun}))
        entries = read_as(connection, EntrySummary, wanted.order_by(tables.journal.c.entry.desc()))
    station, lines = station_namer(office), []
    for entry in entries:
        before, after = ended.get(entry.entry), begun.get(entry.entry)
        is_imported = after and after.get("source_file")
        origin = "{source_file}: {source_row}".format_map(after) if after and is_imported else ""
        lines += [
            HistoryLine(entry, station(entry.station), change, origin)
            for change in field_changes(table.name, key, before, after, hide)
        ]
    return lines
