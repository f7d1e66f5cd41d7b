"""Turns the journal's new entries into edits that can travel.

It runs at the start of every exchange, so nothing else in the program need know of stations.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from sqlalchemy import Connection

from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.rows import as_json
from sifdesk.store.schema import Scalar, from_stored
from sifdesk.store.tables.stations import (
    OFFICE,
    DeclinedEdit,
    MergeState,
    ThisStation,
    merged,
)
from sifdesk.sync.bundle.row_id import RowId, row_id_of
from sifdesk.sync.bundle.row_state import Author, State, read_state
from sifdesk.sync.bundle.rows import by_name, with_values
from sifdesk.sync.bundle.tables import (
    BOTH_WAYS,
    LAPTOP_WRITES,
    LOCAL,
    TO_LAPTOPS,
    fields_of,
    setting_travels,
)
from sifdesk.sync.changes.journal_reader import RowChange, changes_since, rows_with_keys

EDIT_NAME = 20  # digits of the entry's hash


class States:
    """The states of some rows, read together and written back together."""

    def __init__(self, connection: Connection, places: Iterable[RowId]) -> None:
        self._rows = rows_with_keys(connection, merged, set(places))
        stored = (from_stored(MergeState, by_name(merged, row)) for row in self._rows.values())
        self._stored = {RowId(one.table_name, one.row_key): one for one in stored}
        self._states = {place: read_state(one.state) for place, one in self._stored.items()}

    def stored(self) -> dict[RowId, State]:
        """Return the states of those rows that the database had a state for."""
        return {place: self._states[place] for place in self._stored}

    def __getitem__(self, place: RowId) -> State:
        return self._states.setdefault(place, State())

    def __setitem__(self, place: RowId, state: State) -> None:
        self._states[place] = state

    def save(self, change: Change, due: Iterable[RowId]) -> None:
        """Store the states that changed. Those that are `due` will travel in the next bundle."""
        due, new, before, after = set(due), [], [], []
        for place, state in self._states.items():
            old = self._stored.get(place)
            when = change.entry if place in due else old.due if old else 0
            text, conflicts = state.as_text(), len(state.conflicts)
            if not old and state.seen:
                new.append(
                    MergeState(
                        table_name=place.table_name,
                        row_key=place.row_key,
                        state=text,
                        due=when,
                        conflicts=conflicts,
                    )
                )
            elif old and (old.state, old.due, old.conflicts) != (text, when, conflicts):
                before.append(row := self._rows[place])
                after.append(with_values(merged, row, state=text, due=when, conflicts=conflicts))
        change.add(*new)
        change.replace(merged, before, after)


def new_edits(
    connection: Connection, me: ThisStation
) -> tuple[list[RowChange], list[DeclinedEdit]]:
    """Return the edits that are not yet noted, and on a laptop those that are declined."""
    on_laptop = me.name != OFFICE
    watched = set(tables.metadata.tables) - set(LOCAL) if on_laptop else set(BOTH_WAYS)
    edits, refused = [], {}
    for written in changes_since(connection, me.noted, watched):
        if written.table in LAPTOP_WRITES:
            edits.append(written)
        is_restore = written.entry.action == "restore"  # it keeps the users that the office sent
        if on_laptop and not is_restore and (row := _declined(written, author_of(written, me))):
            refused[row.key] = row
    return edits, list(refused.values())


def note_edits(change: Change, me: ThisStation) -> None:
    """Store the journal's new edits in the rows' states, or as declined edits."""
    edits, refused = new_edits(change.connection, me)
    places = [row_id_of(written.table, written.key) for written in edits]
    states = States(change.connection, places)
    apply_edits(states, edits, me, only=set(places))
    states.save(change, places)
    change.add(*refused)
    if edits or refused:
        mark_edits_noted(change)


def apply_edits(
    states: States, edits: list[RowChange], me: ThisStation, *, only: set[RowId]
) -> None:
    """Apply edits to the states in memory, for the rows in `only`."""
    for written in edits:
        table, row, place = written.table, written.after, row_id_of(written.table, written.key)
        if place not in only:
            continue
        if row is None:
            states[place].withdraw(author_of(written, me))
            continue
        names = [n for n in fields_of(table) if me.name == OFFICE or n in LAPTOP_WRITES[table]]
        states[place].edit(author_of(written, me), {name: row.get(name) for name in names})


def mark_edits_noted(change: Change) -> None:
    """Record that the journal's edits are noted up to this change."""
    change.save(*(replace(me, noted=change.entry) for me in read(change.connection, ThisStation)))


def author_of(written: RowChange, me: ThisStation) -> Author:
    entry = written.entry
    return Author(entry.hash[:EDIT_NAME], entry.who, me.name, entry.at)


def declined_edit(by: Author, place: RowId, values: Mapping[str, Scalar] | None) -> DeclinedEdit:
    """Make the record of a declined edit. `values` is None for a withdrawal."""
    return DeclinedEdit(
        edit=by.edit,
        table_name=place.table_name,
        row_key=place.row_key,
        station=by.station,
        who=by.who,
        at=by.at,
        change=as_json(values),
    )


def _declined(written: RowChange, by: Author) -> DeclinedEdit | None:
    """Return the part of a laptop's change that only the office may make, if there is one."""
    table, before, after = written.table, written.before or {}, written.after
    if table is tables.settings and not setting_travels(str((after or before)["name"])):
        return None
    if table.name not in TO_LAPTOPS and table not in LAPTOP_WRITES and "source_row" not in table.c:
        return declined_edit(by, RowId(table.name, "[]"), {})  # one line, however many rows
    if after is None:
        place = row_id_of(table, written.key)
        return None if table in LAPTOP_WRITES else declined_edit(by, place, None)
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
        return declined_edit(by, row_id_of(table, written.key), changed)
    return None
