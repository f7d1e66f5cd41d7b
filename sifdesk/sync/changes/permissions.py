"""The office takes from a laptop only what an inspector may change, whatever the laptop says."""

from sqlalchemy import Table

from sifdesk.store.schema import Scalar
from sifdesk.store.tables.stations import DeclinedEdit
from sifdesk.sync.bundle.row_id import RowId
from sifdesk.sync.bundle.row_state import EXISTS, Author, State
from sifdesk.sync.bundle.tables import (
    BOTH_WAYS,
    LAPTOP_WRITES,
    fields_of,
    fits,
)
from sifdesk.sync.changes.apply import can_be_stored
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
    return can_be_stored(place, both)
