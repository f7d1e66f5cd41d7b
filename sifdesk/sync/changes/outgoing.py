"""Finds all that another station has not acknowledged."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from sqlalchemy import Connection, Table, func, select

from sifdesk.language.folding import fold
from sifdesk.store import tables
from sifdesk.store.records import read, read_as
from sifdesk.store.rows import RowTuple, attachment, fetch
from sifdesk.store.schema import Scalar, from_stored
from sifdesk.store.tables.core import User
from sifdesk.store.tables.letters import IssuedLetter, letters
from sifdesk.store.tables.stations import OFFICE, DeclinedEdit, Station, declined, merged
from sifdesk.sync.bundle.contents import Contents, Copies
from sifdesk.sync.bundle.envelope import Attachments
from sifdesk.sync.bundle.row_id import RowId, key_of, row_id_of
from sifdesk.sync.bundle.row_state import read_state
from sifdesk.sync.bundle.rows import by_name, key_in, key_reader
from sifdesk.sync.bundle.tables import BOTH_WAYS, TO_LAPTOPS, columns_of, setting_travels
from sifdesk.sync.changes.inspectors import signing_in_on
from sifdesk.sync.changes.journal_reader import changes_since, in_parts, rows_with_keys
from sifdesk.sync.changes.letters import issued_since, pictures_of
from sifdesk.sync.changes.local_edits import States
from sifdesk.sync.changes.scope import Scope

_NO_SIGN_IN: dict[str, Scalar] = {"password_hash": "", "active": 0, "language": None}
_DIGEST = re.compile("[0-9a-f]{64}")
_WITHOUT_ATTACHMENTS = ("registrations", "harvests", "insureds")  # and too long to look through


def starting_entry(station: Station) -> int:
    """Return the entry after which a station lacks our work: 0 if its areas have changed."""
    return station.acknowledged if station.acknowledged >= station.areas_entry else 0


def gather(connection: Connection, station: Station) -> Contents:
    """Return the records that a station has not acknowledged."""
    since, contents = starting_entry(station), Contents()
    due = select(*merged.c["table_name", "row_key", "state"]).where(merged.c.due > since)
    contents.states = {
        RowId(name, key): read_state(text) for name, key, text in fetch(connection, due)
    }
    if station.name == OFFICE:
        query = select(declined).where(declined.c.entry > since)
        contents.declined = read_as(connection, DeclinedEdit, query)
        if (issued := issued_since(connection, since)).rows:
            contents.copies[letters.name] = issued
        return contents
    contents.areas = station.factory_areas
    scope = Scope(connection, contents.areas)
    if since:
        _add_changes(connection, contents, station, scope, since)
    else:
        for name, table in TO_LAPTOPS.items():
            query = select(*table.c[columns_of(table)]).where(scope.everything_in(table))
            contents.copies[name] = _copies(
                connection, station, table, fetch(connection, query), []
            )
    ours = scope.holdings({name for state in contents.states.values() for name in state.holdings})
    contents.states = {
        place: state
        for place, state in contents.states.items()
        if state.holdings & ours or not state.holdings
    }
    return contents


def attachments_for(connection: Connection, contents: Contents) -> Attachments:
    """Return the photos and other files that the bundle's records name, to be read one by one."""
    named = {v for v in _values(contents) if isinstance(v, str) and _DIGEST.fullmatch(v)}
    if issued := contents.copies.get(letters.name):
        named |= pictures_of(connection, (from_stored(IssuedLetter, v) for v in issued.by_name()))
    stored = tables.attachments.c
    query = select(stored.digest, func.length(stored.content))
    sizes: dict[str, int] = {}
    for part in in_parts(sorted(named)):
        sizes.update(fetch(connection, query.where(stored.digest.in_(part))))
    return Attachments([*sizes.values()], (attachment(connection, digest) for digest in sizes))


def _values(contents: Contents) -> Iterator[object]:
    for state in contents.states.values():
        yield from (edit.value for edits in state.fields.values() for edit in edits)
    for name, copies in contents.copies.items():
        if name not in _WITHOUT_ATTACHMENTS:
            yield from (value for row in copies.rows for value in row)


def _add_changes(
    connection: Connection, contents: Contents, station: Station, scope: Scope, since: int
) -> None:
    keys = _changed_keys(connection, station, scope, since)
    registered = _in_scope(connection, scope, tables.registrations, keys[tables.registrations])
    newcomers = scope.newcomers({str(row["holding"]) for row in registered}, since)
    for table in BOTH_WAYS.values():
        places = [row_id_of(table, key) for key in scope.keys_of(table, newcomers)]
        contents.states.update(States(connection, places).stored())
    # Who may sign in depends on all the users, and a restore may have dropped a change to them.
    journal = tables.journal.c
    restores = select(journal.entry).where(journal.entry > since, journal.action == "restore")
    if keys[tables.users] or (station.inspectors_entry or 0) > since or connection.scalar(restores):
        keys[tables.users].update(fetch(connection, select(tables.users.c.login)))
    for name, table in TO_LAPTOPS.items():
        if table is not tables.registrations:
            keys[table].update(scope.keys_of(table, newcomers))
        if keys[table]:
            found = _in_scope(connection, scope, table, keys[table])
            rows = [tuple(row[column] for column in columns_of(table)) for row in found]
            gone = keys[table] - set(map(key_reader(table), rows))
            contents.copies[name] = _copies(connection, station, table, rows, list(gone))


def _changed_keys(
    connection: Connection, station: Station, scope: Scope, since: int
) -> dict[Table, set[RowTuple]]:
    versions: dict[Table, list[Mapping[str, Scalar]]] = defaultdict(list)
    for _entry, table, _key, before, after in changes_since(connection, since, TO_LAPTOPS):
        if not (before and after and all(before.get(c) == after.get(c) for c in columns_of(table))):
            versions[table] += [row for row in (before, after) if row]
    keys: dict[Table, set[RowTuple]] = defaultdict(set)
    for table, rows in versions.items():
        ours = scope.among(table, rows)
        keys[table] |= {key_in(table, row) for row in ours}
        if table is tables.registrations:  # an insured comes and goes with its land
            accounts = {row[name] for row in ours for name in ("account", "owner_account")}
            keys[tables.insureds] |= {(account,) for account in accounts if account}
    # What the laptop changed and should not have is put back as the office has it.
    query = select(declined.c.table_name, declined.c.row_key).where(
        declined.c.entry > since, declined.c.station == station.name
    )
    for name, key in fetch(connection, query):
        if name in TO_LAPTOPS and len(key_of(RowId(name, key))) == len(
            TO_LAPTOPS[name].primary_key
        ):
            keys[TO_LAPTOPS[name]].add(key_of(RowId(name, key)))
    return keys


def _in_scope(
    connection: Connection, scope: Scope, table: Table, keys: set[RowTuple]
) -> list[Mapping[str, Scalar]]:
    rows = rows_with_keys(connection, table, keys).values()
    return scope.among(table, [by_name(table, row) for row in rows])


def _copies(
    connection: Connection,
    laptop: Station,
    table: Table,
    rows: list[RowTuple],
    removed: list[RowTuple],
) -> Copies:
    """Return rows of the office as a laptop may have them, without what is private."""
    copies = Copies(list(columns_of(table)), rows, removed)
    given: Iterator[Mapping[str, Scalar]]
    if table is tables.settings:
        given = (row for row in copies.by_name() if setting_travels(str(row["name"])))
        removed = [(name,) for (name,) in removed if setting_travels(name)]
    elif table is tables.insureds:
        given = map(_without_identity, copies.by_name())
    elif table is tables.users:
        allowed = signing_in_on(laptop, read(connection, User))
        given = (row if row["login"] in allowed else row | _NO_SIGN_IN for row in copies.by_name())
    else:
        return copies
    return Copies(copies.columns, [tuple(map(row.get, copies.columns)) for row in given], removed)


def _without_identity(insured: dict[str, Scalar]) -> dict[str, Scalar]:
    """Rebuild an insured's search words, since the office's include the identity number."""
    words = (insured[name] for name in ("name", "account", "address", "joint_names"))
    return insured | {"folded": fold(" ".join(str(word) for word in words if word))}
