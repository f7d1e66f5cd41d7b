"""Writes what a bundle brought into the tables."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from sqlalchemy import Connection, Table, select

from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import RowTuple, fetch
from sifdesk.store.schema import Scalar
from sifdesk.sync.bundle.contents import Copies
from sifdesk.sync.bundle.row_id import RowId, key_of, row_id_of
from sifdesk.sync.bundle.row_state import EXISTS, State
from sifdesk.sync.bundle.rows import by_name, key_reader, written_columns
from sifdesk.sync.bundle.tables import BOTH_WAYS, all_fit, columns_of, fields_of, setting_travels
from sifdesk.sync.changes.journal_reader import rows_with_keys
from sifdesk.sync.changes.local_edits import States

Authors = tuple[str, str]  # who, and at which station
_AT_A_TIME = 10_000
_WHEN_NEW: dict[str, Scalar] = {"failures": 0}


@dataclass
class Writes:
    """The rows to add, replace and remove in one table."""

    table: Table
    new: list[RowTuple] = field(default_factory=list)
    before: list[RowTuple] = field(default_factory=list)
    after: list[RowTuple] = field(default_factory=list)
    removed: list[RowTuple] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._names = written_columns(self.table)

    def set_row(self, old: RowTuple | None, values: Mapping[str, Scalar]) -> None:
        """Add a row, or change `old` if it differs. Columns that do not travel are kept."""
        if old is None:
            self.new.append(tuple(map({**_WHEN_NEW, **values}.get, self._names)))
            return
        stored = by_name(self.table, old)
        if any(stored.get(name, value) != value for name, value in values.items()):
            self.before.append(old)
            changed = {**stored, "source_file": None, "source_row": None, **values}
            self.after.append(tuple(changed[name] for name in self._names))

    def store(self, change: Change) -> None:
        for start in range(0, len(self.new), _AT_A_TIME):
            change.insert(self.table, self.new[start : start + _AT_A_TIME])
        change.replace(self.table, self.before, self.after)
        change.remove(self.table, self.removed)


def writes_for_copies(
    connection: Connection, table: Table, copies: Copies, *, whole: bool
) -> Writes:
    """Return the writes that bring a laptop's table into line with the office's copies.

    `whole` says that the copies are all that the laptop should hold.
    """
    key_of_row, writes = key_reader(table), Writes(table)
    keys = {key_of_row(row) for row in copies.rows}
    if whole:
        stored = {key_of_row(row): row for row in fetch(connection, select(table))}
    else:
        stored = rows_with_keys(connection, table, [*keys, *copies.removed])
    for row in copies.rows:
        writes.set_row(stored.get(key_of_row(row)), dict(zip(copies.columns, row, strict=True)))
    writes.removed = [row for key, row in stored.items() if key not in keys]
    if table is tables.settings:
        writes.removed = [
            row for row in writes.removed if setting_travels(str(by_name(table, row)["name"]))
        ]
    return writes


def unreferenced_insureds(connection: Connection, insureds: list[RowTuple]) -> list[RowTuple]:
    """Return those of the insureds that no other row refers to.

    A row that was entered on the laptop may still name an insured that the office dropped.
    """
    if not insureds:
        return []
    links = (link for table in tables.metadata.sorted_tables for link in table.foreign_keys)
    columns = [link.parent for link in links if link.references(tables.insureds)]
    named = {name for column in columns for name in connection.scalars(select(column).distinct())}
    return [row for row in insureds if by_name(tables.insureds, row)["account"] not in named]


def writes_for_states(
    connection: Connection, states: States, places: list[RowId]
) -> list[tuple[Authors, Writes]]:
    """Return the writes that make the tables show these states, by who made the edits."""
    found: list[tuple[Authors, Writes]] = []
    for name, table in BOTH_WAYS.items():
        keys = {key_of(place): states[place] for place in places if place.table_name == name}
        stored = rows_with_keys(connection, table, keys)
        by_authors: dict[Authors, Writes] = defaultdict(lambda: Writes(table))  # noqa: B023
        for key, state in keys.items():
            old = stored.get(key)
            if state.exists:
                values = row_in_force(table, key, state)
                was = by_name(table, old) if old else {}
                changed = [n for n in fields_of(table) if values[n] != was.get(n)]
                if changed or not old:
                    by_authors[_authors(state, changed)].set_row(old, values)
            elif old:
                by_authors[_authors(state, [EXISTS])].removed.append(old)
        found += by_authors.items()
    return found


def row_in_force(table: Table, key: RowTuple, state: State) -> dict[str, Scalar]:
    """Return the values that the table should show for a row's state."""
    return dict(zip(columns_of(table), (*key, *map(state.value, fields_of(table))), strict=True))


def can_be_stored(place: RowId, state: State) -> bool:
    """Tell whether a row's table can hold its key and the values in force."""
    table, key = BOTH_WAYS[place.table_name], key_of(place)
    if not all_fit(table, table.primary_key.columns.keys(), key) or row_id_of(table, key) != place:
        return False
    return all_fit(table, columns_of(table), list(row_in_force(table, key, state).values()))


def _authors(state: State, changed: list[str]) -> Authors:
    authors = {edit.by for name in changed if (edit := state.in_force(name))}
    return (
        ", ".join(sorted({author.who for author in authors})),
        ", ".join(sorted({author.station for author in authors})),
    )
