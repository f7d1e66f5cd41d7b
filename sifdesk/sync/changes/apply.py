"""Writing what a bundle brought into the tables."""

from collections import defaultdict
from dataclasses import dataclass, field

from sqlalchemy import Connection, Table, select

from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, Row, fetch
from sifdesk.sync.bundle.contents import Copies
from sifdesk.sync.bundle.row_id import RowId, key_of
from sifdesk.sync.bundle.row_state import STANDS, State
from sifdesk.sync.bundle.tables import BOTH_WAYS, columns_of, fields_of, setting_travels
from sifdesk.sync.changes.journal_reader import rows_with_keys
from sifdesk.sync.changes.local_edits import States

Authors = tuple[str, str]  # who, and at which station
_AT_A_TIME = 10_000
_WHEN_NEW = {"failures": 0}


@dataclass
class Writes:
    table: Table
    new: list[Row] = field(default_factory=list)
    before: list[Row] = field(default_factory=list)
    after: list[Row] = field(default_factory=list)
    removed: list[Row] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._names = self.table.c.keys()[:-1]

    def put(self, old: Row | None, values: Record) -> None:
        """Columns that do not travel keep what they hold."""
        if old is None:
            self.new.append(tuple(map({**_WHEN_NEW, **values}.get, self._names)))
            return
        held = dict(zip(self._names, old, strict=False))
        if any(held.get(name, value) != value for name, value in values.items()):
            self.before.append(old)
            changed = {**held, "source_file": None, "source_row": None, **values}
            self.after.append(tuple(changed[name] for name in self._names))

    def store(self, change: Change) -> None:
        for start in range(0, len(self.new), _AT_A_TIME):
            change.insert(self.table, self.new[start : start + _AT_A_TIME])
        change.replace(self.table, self.before, self.after)
        change.remove(self.table, self.removed)


def writes_for_copies(
    connection: Connection, table: Table, copies: Copies, *, whole: bool
) -> Writes:
    """`whole` says that the copies are all that the laptop should hold."""
    width, writes = len(table.primary_key), Writes(table)
    keys = {row[:width] for row in copies.rows}
    if whole:
        held = {row[:width]: row for row in fetch(connection, select(table))}
    else:
        held = rows_with_keys(connection, table, [*keys, *copies.removed])
    for row in copies.rows:
        writes.put(held.get(row[:width]), dict(zip(copies.columns, row, strict=True)))
    writes.removed = [row for key, row in held.items() if key not in keys]
    if table is tables.settings:
        writes.removed = [row for row in writes.removed if setting_travels(row[0])]
    return writes


def named_nowhere(connection: Connection, insureds: list[Row]) -> list[Row]:
    """A row that was entered on the laptop may still name an insured that the office dropped."""
    if not insureds:
        return []
    links = (link for table in tables.metadata.sorted_tables for link in table.foreign_keys)
    columns = [link.parent for link in links if link.references(tables.insureds)]
    named = {name for column in columns for name in connection.scalars(select(column).distinct())}
    return [row for row in insureds if row[0] not in named]


def writes_for_states(
    connection: Connection, states: States, places: list[RowId]
) -> list[tuple[Authors, Writes]]:
    """What makes the tables show these states, by who made the edits."""
    found: list[tuple[Authors, Writes]] = []
    for name, table in BOTH_WAYS.items():
        keys = {key_of(place): states[place] for place in places if place[0] == name}
        held, columns = rows_with_keys(connection, table, keys), table.c.keys()
        by_authors: dict[Authors, Writes] = defaultdict(lambda: Writes(table))  # noqa: B023
        for key, state in keys.items():
            old = held.get(key)
            if state.stands:
                values = row_in_force(table, key, state)
                was = dict(zip(columns, old or (), strict=False))
                changed = [n for n in fields_of(table) if values[n] != was.get(n)]
                if changed or not old:
                    by_authors[_authors(state, changed)].put(old, values)
            elif old:
                by_authors[_authors(state, [STANDS])].removed.append(old)
        found += by_authors.items()
    return found


def row_in_force(table: Table, key: Row, state: State) -> Record:
    return dict(zip(columns_of(table), (*key, *map(state.value, fields_of(table))), strict=True))


def _authors(state: State, changed: list[str]) -> Authors:
    authors = {edit.by for name in changed if (edit := state.in_force(name))}
    return (
        ", ".join(sorted({author.who for author in authors})),
        ", ".join(sorted({author.station for author in authors})),
    )
