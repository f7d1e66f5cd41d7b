"""Turns the journal's new entries into edits that can travel.

It runs at the start of every exchange, so nothing else in the program need know of stations.
"""

from collections.abc import Iterable

from sqlalchemy import Connection

from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, Row, as_json
from sifdesk.store.tables.stations import OFFICE, declined, merged, this_station
from sifdesk.sync.bundle.row_id import RowId, row_id_of
from sifdesk.sync.bundle.row_state import Author, State, read_state
from sifdesk.sync.bundle.tables import (
    BOTH_WAYS,
    LAPTOP_WRITES,
    LOCAL,
    TO_LAPTOPS,
    fields_of,
    setting_travels,
)
from sifdesk.sync.changes.journal_reader import Written, rows_with_keys, written_since

EDIT_NAME = 20  # digits of the entry's hash


class States:
    """The states of some rows, read together and written back together."""

    def __init__(self, connection: Connection, places: Iterable[RowId]) -> None:
        self._stored = rows_with_keys(connection, merged, set(places))
        self._states = {place: read_state(row[2]) for place, row in self._stored.items()}

    def __getitem__(self, place: RowId) -> State:
        return self._states.setdefault(place, State())

    def __setitem__(self, place: RowId, state: State) -> None:
        self._states[place] = state

    def save(self, change: Change, due: Iterable[RowId]) -> None:
        """Those that are `due` will travel in the next bundle."""
        due, new, before, after = set(due), [], [], []
        for place, state in self._states.items():
            old = self._stored.get(place)
            when = change.entry if place in due else old[3] if old else 0
            row = (*place, state.as_text(), when, len(state.conflicts))
            if not old and state.seen:
                new.append(row)
            elif old and old[:-1] != row:
                before.append(old)
                after.append(row)
        change.insert(merged, new)
        change.replace(merged, before, after)


def new_edits(connection: Connection, me: Record) -> tuple[list[Written], list[Row]]:
    """What is not yet noted: the edits to merge, and on a laptop those to report as declined."""
    on_laptop = me["name"] != OFFICE
    watched = set(tables.metadata.tables) - set(LOCAL) if on_laptop else set(BOTH_WAYS)
    edits, refused = [], {}
    for written in written_since(connection, me["noted"], watched):
        if written.table in LAPTOP_WRITES:
            edits.append(written)
        if on_laptop and (row := _declined(written, author_of(written, me))):
            refused[row[:3]] = row
    return edits, list(refused.values())


def note_edits(change: Change, me: Record) -> None:
    edits, refused = new_edits(change.connection, me)
    places = [row_id_of(written.table, written.key) for written in edits]
    states = States(change.connection, places)
    note_in(states, edits, me, only=set(places))
    states.save(change, places)
    change.insert(declined, refused)
    if edits or refused:
        noted_up_to(change, me)


def note_in(states: States, edits: list[Written], me: Record, *, only: set[RowId]) -> None:
    for written in edits:
        table, row, place = written.table, written.after, row_id_of(written.table, written.key)
        if place not in only:
            continue
        if row is None:
            states[place].withdraw(author_of(written, me))
            continue
        names = [n for n in fields_of(table) if me["name"] == OFFICE or n in LAPTOP_WRITES[table]]
        states[place].edit(author_of(written, me), {name: row.get(name) for name in names})


def noted_up_to(change: Change, me: Record) -> None:
    change.put(this_station, public_key=me["public_key"], noted=change.entry)


def author_of(written: Written, me: Record) -> Author:
    entry = written.entry
    return Author(entry["hash"][:EDIT_NAME], entry["who"], me["name"], entry["at"])


def declined_row(by: Author, place: RowId, values: Record | None) -> Row:
    return (by.edit, *place, by.station, by.who, by.at, as_json(values), 0)


def _declined(written: Written, by: Author) -> Row | None:
    table, before, after = written.table, written.before or {}, written.after
    if table is tables.settings and not setting_travels(written.key[0]):
        return None
    if table.name not in TO_LAPTOPS and table not in LAPTOP_WRITES and "source_row" not in table.c:
        return declined_row(by, (table.name, "[]"), {})  # one line, however many rows
    if after is None:
        place = row_id_of(table, written.key)
        return None if table in LAPTOP_WRITES else declined_row(by, place, None)
    changed = {
        name: "…" if name == "password_hash" else after.get(name)
        for name in fields_of(table)
        if after.get(name) != before.get(name) and name not in LAPTOP_WRITES.get(table, ())
    }
    changed.pop("folded", None)
    # Counting a user's wrong passwords, or choosing a language, is the laptop's own business.
    if table is tables.users:
        changed.pop("language", None)
    if changed or not (table is tables.users or table in LAPTOP_WRITES):
        return declined_row(by, row_id_of(table, written.key), changed)
    return None
