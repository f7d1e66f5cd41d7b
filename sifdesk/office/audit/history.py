"""The history of one record: who, when, where, before and after."""

import json
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Table, select

from sifdesk.office.audit.field_changes import field_changes
from sifdesk.office.audit.journal import ENTRY_COLUMNS, station_namer
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import Record, as_json, find, records

# What an inspector may see. Every other table holds amounts, bank details or users.
_OF_THE_LAND = {
    *(tables.areas, tables.insureds, tables.registrations, tables.harvests, tables.fires),
    *tables.field_work.SENT_TO_LAPTOPS,
}


def history(office: Office, table: Table, key: Sequence[Any]) -> list[Record]:
    """A row for each field that changed, latest first."""
    office.require(Right.SEE_REGISTER if table in _OF_THE_LAND else Right.SEE_AMOUNTS)
    hide = () if office.may(Right.SEE_AMOUNTS) else ("bank_account",)
    past = tables.superseded.c
    query = select(past.last_entry, past.row).where(
        past.table_name == table.name, past.row_key == as_json(list(key))
    )
    with office.reading() as connection:
        ended = {row.last_entry: json.loads(row.row) for row in connection.execute(query)}
        states = [*ended.values(), find(connection, table, *key)]
        begun = {state["entry"]: state for state in states if state}
        wanted = select(*ENTRY_COLUMNS).where(tables.journal.c.entry.in_({*ended, *begun}))
        entries = records(connection, wanted.order_by(tables.journal.c.entry.desc()))
    station, rows = station_namer(office), []
    for entry in entries:
        before, after = ended.get(entry["entry"]), begun.get(entry["entry"])
        origin = (
            f"{after['source_file']}: {after['source_row']}"
            if after and after.get("source_file")
            else ""
        )
        entry |= {"station": station(entry["station"]), "origin": origin}
        changes = field_changes(table.name, key, before, after, hide)
        rows += [entry | change._asdict() for change in changes]
    return rows
