"""Undoing an import: a new journal entry that puts back what the old one replaced."""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterator
from typing import NoReturn

from sqlalchemy import Connection, Table, select

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.audit.field_changes import plain_name
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.name_matching import Names
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, Row, fetch, find, records
from sifdesk.store.tables.imports import imports

Written = dict[Row, tuple[Record | None, Record]]  # by key: as it was, and as the import left it

_FEW = 500
_PAYEE = ("bank_account", "paid_through", "broker")
_UNDONE = {name: book.table for name, book in BOOKS.items()}
_UNDONE["bank_changes"] = tables.register.bank_changes
_OF_DRAFTS = (tables.assessed_units, tables.assessed_accounts, tables.event_tests, tables.checks)
_NAMED_IN: dict[str, tuple[str, ...]] = {  # the columns, in any table, that refer to a name
    "account": (
        "account",
        "owner_account",
        "miller_account",
        "merged_into",
        "other_account",
        "from_account",
        "to_account",
    ),
    "holding": ("holding", "former_holding"),
    "factory_area": ("factory_area",),
    "enlarged_area": ("enlarged_area",),
    "fire": ("reference",),
}


def undo_import(office: Office, number: int, progress: Progress = no_progress) -> None:
    with office.reading() as connection:
        written = _written_by(connection, number)
    rights = {BOOKS[t.name].right if t.name in BOOKS else Right.KEEP_REGISTER for t in written}
    office.require(*rights)
    with office.changing(min(rights), "undo import", str(number)) as change:
        if (find(change.connection, imports, number) or {})["undone_by"]:
            raise Refused(_("Import {number} has been undone already.", number=number))
        progress(_("Checking what depends on the import"), 0, 1)
        _refuse_if_approved(change.connection, number, tables.rates in written)
        added = {}
        for done, (table, rows) in enumerate(written.items()):
            progress(_("Undoing the import"), done, len(written))
            added[table] = _restore(change, table, rows)
        for table in reversed(added):
            if table is not tables.insureds:  # the database itself would refuse, without a reason
                change.remove(table, added[table])
        _refuse_if_referred_to(change.connection, number, added)
        change.remove(tables.insureds, added.get(tables.insureds, []))
        change.put(imports, number=number, undone_by=change.entry)


def _written_by(connection: Connection, number: int) -> dict[Table, Written]:
    entry = find(connection, tables.journal, number) if 0 < number < 2**31 else None
    if not entry or not find(connection, imports, number):
        raise Refused(_("There is no import {number}.", number=number))
    written: dict[Table, Written] = defaultdict(dict)
    for line in map(json.loads, zlib.decompress(entry["changes"]).splitlines()):
        if (table := _UNDONE.get(line["table"])) is None:
            continue
        names, keys = line["columns"], len(table.primary_key)
        earlier = line.get("before") or [None] * len(line["after"])
        for before, after in zip(earlier, line["after"], strict=True):
            was = dict(zip(names, before, strict=True)) if before else None
            written[table][tuple(after[:keys])] = (was, dict(zip(names, after, strict=True)))
    return written


def _restore(change: Change, table: Table, written: Written) -> list[Row]:
    """Puts back the rows that were changed, and returns those that were added."""
    names, keys = table.c.keys()[:-1], len(table.primary_key)
    query, firsts = select(table), {key[0] for key in written}
    query = query.where(table.c[0].in_(firsts)) if len(firsts) < _FEW else query
    standing = {row[:keys]: row for row in fetch(change.connection, query)}
    has_users = change.connection.scalar(select(tables.users.c.login).limit(1))
    added, before, after = [], [], []
    for key, (was, left) in written.items():
        now = standing.get(key)
        if now is None or now[:-1] != tuple(map(left.get, names)):
            record = f"{_title(table)} {' '.join(str(part) for part in key if part)}"
            _refuse(_("{record} has been changed or withdrawn since", record=record))
        if was is None:
            added.append(now)
            continue
        if has_users and any(was.get(name) != left.get(name) for name in _PAYEE):
            _refuse(_("it would change how somebody is paid without a supervisor's approval"))
        before.append(now)
        after.append(tuple(map(was.get, names)))
    change.replace(table, before, after)
    return added


def _refuse_if_approved(connection: Connection, number: int, has_rates: bool) -> None:
    """A year depends on the import if its inputs differ on either side of that entry."""
    for year in sorted(set(_years_signed_since(connection, number))):
        rules = rules_in_force(connection, year)
        prints = (
            read_inputs(connection, year, at, rules).fingerprint for at in (number - 1, number)
        )
        if has_rates or len(set(prints)) > 1:
            _refuse(_("what was approved for crop year {year} rests on it", year=year))


def _years_signed_since(connection: Connection, number: int) -> Iterator[int]:
    drafts, approvals, runs = tables.drafts.c, tables.approvals.c, tables.money.payment_runs.c
    yield from connection.scalars(
        select(drafts.crop_year).where(
            drafts.crop_year == approvals.crop_year,
            drafts.draft == approvals.draft,
            drafts.as_of >= number,
        )
    ).all()
    paid = select(runs.crop_year).where(runs.as_of >= number, runs.paid_on.is_not(None))
    yield from connection.scalars(paid).all()


def _refuse_if_referred_to(
    connection: Connection, number: int, added: dict[Table, list[Row]]
) -> None:
    names, gone = Names(connection), defaultdict[str, set[str]](set)
    for table, rows in added.items():
        for place, column in enumerate(BOOKS[table.name].columns if table.name in BOOKS else ()):
            if column.introduces:
                gone[column.names] |= {row[place] for row in rows}
    for what in gone.keys() - {"account"}:
        gone[what] -= names.known(what)
    unregistered = {row[1] for row in added.get(tables.registrations, ())}
    for table in tables.metadata.sorted_tables:
        if table in _OF_DRAFTS or table is tables.insureds or table.name.startswith("tea_"):
            continue
        for what, columns in _NAMED_IN.items():
            for name in (name for name in columns if name in table.c and gone[what]):
                used = set(connection.scalars(select(table.c[name]).distinct()))
                _refuse_if_any(table, used & gone[what])
        if unregistered and "holding" in table.c and table.name not in BOOKS:
            since = records(connection, select(table.c.holding).where(table.c.entry > number))
            _refuse_if_any(table, unregistered & {row["holding"] for row in since})


def _refuse_if_any(table: Table, names: set[str]) -> None:
    if names:
        _refuse(_("{name} is used in {records}", name=min(names), records=_title(table)))


def _title(table: Table) -> str:
    return _(BOOKS[table.name].title) if table.name in BOOKS else plain_name(table.name)


def _refuse(why: str) -> NoReturn:
    raise Refused(
        _("This import cannot be undone: {why}. Import the right figures instead.", why=why)
    )
