"""The office takes from a laptop only what an inspector may change, whatever the laptop says."""

from sqlalchemy import Table

from sifdesk.store.schema import Scalar
from sifdesk.store.tables.stations import DeclinedEdit
from sifdesk.sync.bundle.row_id import RowId, key_of, row_id_of
from sifdesk.sync.bundle.row_state import EXISTS, Author, State
from sifdesk.sync.bundle.tables import (
    BOTH_WAYS,
    LAPTOP_WRITES,
    all_fit,
    columns_of,
    fields_of,
    fits,
)
from sifdesk.sync.changes.apply import row_in_force
from sifdesk.sync.changes.local_edits import declined_edit


def declined_edits_in(place: RowId, mine: State, theirs: State, laptop: str) -> list[DeclinedEdit]:
    """Put the laptop's name on its new edits of a row, and return those that are declined."""
    news: dict[Author, dict[str, Scalar]] = {}
    for name, edits in theirs.fields.items():
        for at, edit in enumerate(edits):
            if edit.by.edit not in mine.seen:
                edits[at] = edit._replace(by=edit.by._replace(station=laptop))
                news.setdefault(edits[at].by, {})[name] = edit.value
    table = BOTH_WAYS.get(place.table_name)
    if table is not None and _is_allowed(table, place, mine, theirs):
        return []
    return [
        declined_edit(by, place, {name: value for name, value in values.items() if name != EXISTS})
        for by, values in (news or {Author("", "", laptop, ""): {}}).items()
    ]


def _is_allowed(table: Table, place: RowId, mine: State, theirs: State) -> bool:
    key, columns = key_of(place), columns_of(table)
    if not all_fit(table, table.primary_key.columns.keys(), key) or row_id_of(table, key) != place:
        return False
    both = mine.merged_with(theirs)
    for name, edits in both.fields.items():
        if edits == mine.fields.get(name, []):
            continue
        if name == EXISTS:
            allowed = bool(edits) and all(edit.value in (0, 1) for edit in edits)
        else:
            allowed = name in fields_of(table) and name in LAPTOP_WRITES[table]
            allowed = allowed and all(fits(table, name, edit.value) for edit in edits)
        if not allowed:
            return False
    return all_fit(table, columns, list(row_in_force(table, key, both).values()))
