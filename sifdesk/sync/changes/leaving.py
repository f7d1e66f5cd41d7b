"""Finds what is no longer a laptop's, and takes it off the laptop."""

import json
from collections import defaultdict

from sqlalchemy import Connection, Table, select

from sifdesk.store import tables
from sifdesk.store.forgetting import Forgotten, forget
from sifdesk.store.records import read
from sifdesk.store.rows import RowTuple, fetch
from sifdesk.store.schema import Journalled
from sifdesk.store.tables.letters import IssuedLetter, letters
from sifdesk.store.tables.stations import Direction, ErasedKey, SentMark, bundles, merged
from sifdesk.sync.bundle.row_id import RowId, key_of, row_id_of
from sifdesk.sync.bundle.row_state import read_state
from sifdesk.sync.bundle.rows import by_name
from sifdesk.sync.bundle.tables import BOTH_WAYS, TO_LAPTOPS
from sifdesk.sync.changes.apply import Writes
from sifdesk.sync.changes.journal_reader import rows_with_keys
from sifdesk.sync.changes.letters import goes_to_the_office, pictures_of
from sifdesk.sync.changes.scope import Scope

# Rewriting the journal is slow, so other removed rows wait until one of these goes.
_PERSONAL = (tables.insureds.name, merged.name, letters.name)


def records_of_other_areas(connection: Connection, areas: list[str]) -> list[Writes]:
    """Return the writes that remove the harvests, plots and so on of land that has left."""
    scope = Scope(connection, areas)
    return [
        Writes(table, removed=fetch(connection, select(table).where(~scope.everything_in(table))))
        for table in TO_LAPTOPS.values()
        if areas and "holding" in table.c
    ]


def work_of_other_areas(connection: Connection, acknowledged: int) -> list[Writes]:
    """Return the writes that remove the field work and letters of land that the laptop lacks.

    All of a holding's work stays until the office has acknowledged the last of it.
    """
    staying = set(connection.scalars(select(tables.registrations.c.holding).distinct()))
    states = []
    for row in fetch(connection, select(merged)):
        stored = by_name(merged, row)
        holdings = read_state(str(stored["state"])).holdings
        states.append((row, RowId(str(stored["table_name"]), str(stored["row_key"])), holdings))
        if int(stored["due"] or 0) > acknowledged:
            staying |= holdings
    leaving = [
        (row, place) for row, place, holdings in states if holdings and not holdings & staying
    ]
    found = [Writes(merged, removed=[row for row, _place in leaving])]
    for name, table in BOTH_WAYS.items():
        keys = [key_of(place) for _row, place in leaving if place.table_name == name]
        found.append(Writes(table, removed=[*rows_with_keys(connection, table, keys).values()]))
    strangers = letters.c.account != "", letters.c.account.not_in(select(tables.insureds.c.account))
    done_with = [
        letter.key
        for letter in read(connection, IssuedLetter, *strangers)
        if letter.entry <= acknowledged or not goes_to_the_office(letter.reference)
    ]
    return [
        *found,
        Writes(letters, removed=[*rows_with_keys(connection, letters, done_with).values()]),
    ]


def erase_what_left(connection: Connection) -> list[Journalled] | None:
    """Erase from a laptop's past the people, work and passwords that it no longer holds.

    Return the marks and keys that have to be kept, or None if there was nothing to erase.
    """
    gone = Forgotten(_removed_rows(connection), _withdrawn_passwords(connection))
    if not (gone.passwords or any(gone.rows.get(name) for name in _PERSONAL)):
        return None
    journal = tables.journal.c
    sent = select(bundles.c.entry).where(bundles.c.direction == Direction.OUT)
    unrecorded = journal.entry.in_(sent), journal.entry.not_in(select(SentMark.table.c.sent_at))
    marks = fetch(connection, select(journal.entry, journal.hash).where(*unrecorded))
    forget(connection, gone, pictures_of(connection, read(connection, IssuedLetter)))
    keys = {str(name) for table in BOTH_WAYS for (name,) in gone.rows.get(table, ())}
    keys.difference_update(connection.scalars(select(ErasedKey.table.c.name)))
    return [
        *(SentMark(sent_at=entry, hash=first_hash) for entry, first_hash in marks),
        *(ErasedKey(name=name) for name in sorted(keys)),
    ]


def _removed_rows(connection: Connection) -> dict[str, set[RowTuple]]:
    """Return the keys of the rows that have left. A withdrawn row has not, while it has a state."""
    past, replaced = tables.superseded.c, defaultdict(set)
    watched = past.table_name.in_([*TO_LAPTOPS, *BOTH_WAYS, merged.name, letters.name])
    for name, key in fetch(connection, select(past.table_name, past.row_key).where(watched)):
        replaced[name].add(key_of(RowId(name, key)))
    return {
        name: keys - _held(connection, tables.metadata.tables[name], keys)
        for name, keys in replaced.items()
    }


def _held(connection: Connection, table: Table, keys: set[RowTuple]) -> set[RowTuple]:
    if table.name not in BOTH_WAYS:
        return set(rows_with_keys(connection, table, keys))
    with_a_state = rows_with_keys(connection, merged, (row_id_of(table, key) for key in keys))
    return {key_of(RowId(*place)) for place in with_a_state}


def _withdrawn_passwords(connection: Connection) -> set[str]:
    """Return the users who cannot sign in here, but whose hash is still in the past."""
    past, users = tables.superseded.c, tables.users.c
    earlier = connection.scalars(select(past.row).where(past.table_name == tables.users.name))
    had_one = {user["login"] for user in map(json.loads, earlier) if user["password_hash"]}
    return had_one & set(connection.scalars(select(users.login).where(users.password_hash == "")))
