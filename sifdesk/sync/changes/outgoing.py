"""Finds all that another station has not acknowledged."""

import re
from collections import defaultdict
from collections.abc import Iterator

from sqlalchemy import Connection, Table, select

from sifdesk.language.folding import fold
from sifdesk.office.core.rights import ADMINISTRATOR, RIGHTS_OF, Right
from sifdesk.store import tables
from sifdesk.store.rows import Record, Row, attachment, fetch, records
from sifdesk.store.tables.letters import letters
from sifdesk.store.tables.stations import OFFICE, declined, merged
from sifdesk.sync.bundle.contents import Contents, Copies
from sifdesk.sync.bundle.row_id import key_of, row_id_of
from sifdesk.sync.bundle.row_state import read_state
from sifdesk.sync.bundle.tables import BOTH_WAYS, TO_LAPTOPS, columns_of, setting_travels
from sifdesk.sync.changes.journal_reader import in_parts, rows_with_keys, written_since
from sifdesk.sync.changes.letters import issued_since, pictures_in
from sifdesk.sync.changes.scope import Scope

_DIGEST = re.compile("[0-9a-f]{64}")
_WITHOUT_ATTACHMENTS = ("registrations", "harvests", "insureds")  # and too long to look through


def starting_entry(station: Record) -> int:
    """A laptop whose areas have changed needs everything again."""
    return station["acknowledged"] if station["acknowledged"] >= station["areas_entry"] else 0


def gather(connection: Connection, station: Record) -> Contents:
    since, contents = starting_entry(station), Contents()
    due = fetch(connection, select(merged).where(merged.c.due > since))
    contents.states = {(row[0], row[1]): read_state(row[2]) for row in due}
    if station["name"] == OFFICE:
        query = select(*declined.c[columns_of(declined)]).where(declined.c.entry > since)
        contents.declined = fetch(connection, query)
        if (issued := issued_since(connection, since)).rows:
            contents.copies[letters.name] = issued
        return contents
    scope = Scope(connection, station)
    if since:
        _add_changes(connection, contents, station, scope, since)
    else:
        for name, table in TO_LAPTOPS.items():
            query = select(*table.c[columns_of(table)]).where(scope.everything_in(table))
            contents.copies[name] = _copies(connection, table, fetch(connection, query), [])
    ours = scope.holdings({name for state in contents.states.values() for name in state.holdings})
    contents.states = {
        place: state
        for place, state in contents.states.items()
        if state.holdings & ours or station["name"] in state.stations or not state.holdings
    }
    return contents


def add_attachments(connection: Connection, contents: Contents) -> None:
    named = {v for v in _values(contents) if isinstance(v, str) and _DIGEST.fullmatch(v)}
    if issued := contents.copies.get(letters.name):
        named |= pictures_in(connection, issued)
    stored = tables.attachments.c.digest
    for part in in_parts(sorted(named)):
        for digest in connection.scalars(select(stored).where(stored.in_(part))).all():
            contents.attachments.append(attachment(connection, digest))


def _values(contents: Contents) -> Iterator[object]:
    for state in contents.states.values():
        yield from (edit.value for edits in state.fields.values() for edit in edits)
    for name, copies in contents.copies.items():
        if name not in _WITHOUT_ATTACHMENTS:
            yield from (value for row in copies.rows for value in row)


def _add_changes(
    connection: Connection, contents: Contents, station: Record, scope: Scope, since: int
) -> None:
    keys = _changed_keys(connection, station, scope, since)
    registered = _in_scope(connection, scope, tables.registrations, keys[tables.registrations])
    newcomers = scope.newcomers({row["holding"] for row in registered}, since)
    for table in BOTH_WAYS.values():
        places = [row_id_of(table, key) for key in scope.keys_of(table, newcomers)]
        for row in rows_with_keys(connection, merged, places).values():
            contents.states[row[0], row[1]] = read_state(row[2])
    if keys[tables.users]:  # who may sign in depends on all of them
        keys[tables.users].update(fetch(connection, select(tables.users.c.login)))
    for name, table in TO_LAPTOPS.items():
        if table is not tables.registrations:
            keys[table].update(scope.keys_of(table, newcomers))
        if keys[table]:
            found = _in_scope(connection, scope, table, keys[table])
            rows = [tuple(row[column] for column in columns_of(table)) for row in found]
            gone = keys[table] - {row[: len(table.primary_key)] for row in rows}
            contents.copies[name] = _copies(connection, table, rows, list(gone))


def _changed_keys(
    connection: Connection, station: Record, scope: Scope, since: int
) -> dict[Table, set[Row]]:
    versions: dict[Table, list[Record]] = defaultdict(list)
    for _entry, table, _key, before, after in written_since(connection, since, TO_LAPTOPS):
        if not (before and after and all(before.get(c) == after.get(c) for c in columns_of(table))):
            versions[table] += [row for row in (before, after) if row]
    keys: dict[Table, set[Row]] = defaultdict(set)
    for table, rows in versions.items():
        ours = scope.among(table, rows)
        keys[table] |= {tuple(row.values())[: len(table.primary_key)] for row in ours}
        if table is tables.registrations:  # an insured comes and goes with its land
            accounts = {row[name] for row in ours for name in ("account", "owner_account")}
            keys[tables.insureds] |= {(account,) for account in accounts if account}
    # What the laptop changed and should not have is put back as the office has it.
    query = select(declined.c.table_name, declined.c.row_key).where(
        declined.c.entry > since, declined.c.station == station["name"]
    )
    for name, key in fetch(connection, query):
        if name in TO_LAPTOPS and len(key_of((name, key))) == len(TO_LAPTOPS[name].primary_key):
            keys[TO_LAPTOPS[name]].add(key_of((name, key)))
    return keys


def _in_scope(connection: Connection, scope: Scope, table: Table, keys: set[Row]) -> list[Record]:
    names, rows = table.c.keys(), rows_with_keys(connection, table, keys).values()
    return scope.among(table, [dict(zip(names, row, strict=True)) for row in rows])


def _copies(connection: Connection, table: Table, rows: list[Row], removed: list[Row]) -> Copies:
    if table is tables.settings:
        rows, removed = (
            [row for row in part if setting_travels(row[0])] for part in (rows, removed)
        )
    if table is tables.insureds:
        rows = list(map(_without_identity, rows))
    if table is tables.users:
        allowed = _field_users(connection)
        rows = [row if row[0] in allowed else (*row[:3], "", 0, None) for row in rows]
    return Copies(list(columns_of(table)), rows, removed)


def _without_identity(insured: Row) -> Row:
    """The words that the office finds an insured by include the identity number."""
    row = dict(zip(columns_of(tables.insureds), insured, strict=True))
    words = (row[name] for name in ("name", "account", "address", "joint_names"))
    return (*insured[:-1], fold(" ".join(filter(None, words))))


def _field_users(connection: Connection) -> set[str]:
    """Those who inspect; failing any, the administrators. Of others, only the names travel."""
    active = records(connection, select(tables.users).where(tables.users.c.active == 1))
    roles = {user["login"]: user["roles"].split("+") for user in active}
    inspecting = {role for role, rights in RIGHTS_OF.items() if Right.INSPECT in rights}
    return {login for login, held in roles.items() if inspecting & set(held)} or {
        login for login, held in roles.items() if ADMINISTRATOR in held
    }
