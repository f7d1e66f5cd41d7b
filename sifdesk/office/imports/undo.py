"""Undoes an import, by a new journal entry that puts back what the import replaced."""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NoReturn

from sqlalchemy import Connection, Table, select

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.audit.field_changes import plain_name
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.name_matching import KnownNames
from sifdesk.office.books.row_list import RowList
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store import tables
from sifdesk.store.book_fields import Identifies
from sifdesk.store.journal import Change
from sifdesk.store.records import get
from sifdesk.store.schema import Journalled
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.core import JournalEntry
from sifdesk.store.tables.imports import Import
from sifdesk.store.tables.register import BankChange

_UNDOABLE: dict[str, type[Journalled]] = {name: book.record for name, book in BOOKS.items()}
_UNDOABLE[BankChange.table.name] = BankChange
_OF_DRAFTS = (tables.assessed_units, tables.assessed_accounts, tables.event_tests, tables.checks)
# The columns that refer to a name, in tables that are not books. A book's own columns say so.
_REFERRING_COLUMNS = {
    "account": Identifies.ACCOUNT,
    "owner_account": Identifies.ACCOUNT,
    "miller_account": Identifies.ACCOUNT,
    "merged_into": Identifies.ACCOUNT,
    "other_account": Identifies.ACCOUNT,
    "from_account": Identifies.ACCOUNT,
    "to_account": Identifies.ACCOUNT,
    "holding": Identifies.HOLDING,
    "former_holding": Identifies.HOLDING,
    "factory_area": Identifies.FACTORY_AREA,
    "enlarged_area": Identifies.ENLARGED_AREA,
    "reference": Identifies.FIRE,
}


@dataclass
class _Written:
    """What an import wrote to one table. Each row in `after` replaced its like in `before`."""

    added: RowList[Journalled]
    before: RowList[Journalled]
    after: RowList[Journalled]


def undo_import(office: Office, number: int, progress: Progress = no_progress) -> None:
    """Withdraw the rows that an import added, and put back those that it changed.

    This is refused if any of them has changed since, or if anything else now depends on them.
    """
    with office.reading() as connection:
        written = _written_by(connection, _import_numbered(connection, number))
    rights = {BOOKS[t.name].right if t.name in BOOKS else Right.KEEP_REGISTER for t in written}
    rights = rights or {Right.KEEP_REGISTER}  # every row was set aside
    office.require(*rights)
    with office.changing(min(rights), "undo import", str(number)) as change:
        past = _import_numbered(change.connection, number)
        if past.undone_by:
            raise Refused(_("Import {number} has been undone already.", number=number))
        progress(_("Checking what depends on the import"), 0, 1)
        _refuse_if_approved(change.connection, number, tables.rates in written)
        added = {}
        for done, (table, rows) in enumerate(written.items()):
            progress(_("Undoing the import"), done, len(written))
            added[table] = _unchanged_since(change.connection, rows.added)
            _put_back(change, rows)
        for table in reversed(added):
            if table is not Insured.table:  # the database itself would refuse, without a reason
                added[table].remove(change)
        _refuse_if_referred_to(change.connection, number, added)
        if Insured.table in added:
            added[Insured.table].remove(change)
        change.save(replace(past, undone_by=change.entry))


def _import_numbered(connection: Connection, number: int) -> Import:
    found = get(connection, Import, number) if 0 < number < 2**31 else None
    if found is None:
        raise _no_such_import(number)
    return found


def _no_such_import(number: int) -> Refused:
    return Refused(_("There is no import {number}.", number=number))


def _written_by(connection: Connection, past: Import) -> dict[Table, _Written]:
    """Read from the journal what an import wrote to each table."""
    entry = get(connection, JournalEntry, past.number)
    if entry is None:
        raise _no_such_import(past.number)
    written: dict[Table, _Written] = {}
    for line in map(json.loads, zlib.decompress(entry.changes).splitlines()):
        if (kind := _UNDOABLE.get(line["table"])) is None:
            continue
        rows = written.setdefault(kind.table, _Written(RowList(kind), RowList(kind), RowList(kind)))
        after = RowList.from_journal(kind, line["columns"], line["after"])
        if before := line.get("before"):
            rows.before += RowList.from_journal(kind, line["columns"], before)
            rows.after += after
        else:
            rows.added += after
    return written


def _unchanged_since(connection: Connection, rows: RowList[Journalled]) -> RowList[Journalled]:
    """Return the rows as they are stored, or refuse if one is no longer as the import left it."""
    stored = rows.still_stored(connection)
    if len(stored) < len(rows):
        keys = {record.key for record in stored}
        key = next(record.key for record in rows if record.key not in keys)
        record = f"{_title(rows.kind.table)} {' '.join(str(part) for part in key if part)}"
        _refuse(_("{record} has been changed or withdrawn since", record=record))
    return stored


def _put_back(change: Change, written: _Written) -> None:
    """Put back the rows that the import changed."""
    stored = _unchanged_since(change.connection, written.after)
    has_users = change.connection.scalar(select(tables.users.c.login).limit(1))
    if has_users and list(map(_payee, written.before)) != list(map(_payee, written.after)):
        _refuse(_("it would change how somebody is paid without a supervisor's approval"))
    written.before.replace(change, stored)


def _payee(record: Journalled) -> tuple[str | None, ...]:
    if isinstance(record, Insured | BankChange):
        return record.bank_account, record.paid_through, record.broker
    return ()


def _refuse_if_approved(connection: Connection, number: int, has_rates: bool) -> None:
    """Refuse if a year was approved or paid on inputs that the import changed."""
    for year in sorted(set(_years_signed_since(connection, number))):
        rules = rules_in_force(connection, year)
        fingerprints = (
            read_inputs(connection, year, at, rules).fingerprint for at in (number - 1, number)
        )
        if has_rates or len(set(fingerprints)) > 1:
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
    connection: Connection, number: int, added: Mapping[Table, RowList[Journalled]]
) -> None:
    """Refuse if any other record names an account, holding, area or fire that would be gone."""
    names, gone = KnownNames(connection), defaultdict[str, set[str]](set)
    for table, rows in added.items():
        for column in BOOKS[table.name].columns if table.name in BOOKS else ():
            if column.introduces:
                gone[column.names] |= rows.names_in(column.field)
    for what in gone.keys() - {Identifies.ACCOUNT}:
        gone[what] -= names.known(what)
    gone[Identifies.MILLER] = gone[Identifies.ACCOUNT]
    registrations = added.get(tables.registrations)
    unregistered = registrations.names_in("holding") if registrations else set()
    for table in tables.metadata.sorted_tables:
        if table in _OF_DRAFTS or table is Insured.table or table.name.startswith("tea_"):
            continue
        for name, what in _referring_columns(table).items():
            if gone[what]:
                used = set(connection.scalars(select(table.c[name]).distinct()))
                _refuse_if_any(table, used & gone[what])
        if unregistered and "holding" in table.c and table.name not in BOOKS:
            since = connection.scalars(select(table.c.holding).where(table.c.entry > number))
            _refuse_if_any(table, unregistered & set(since))


def _referring_columns(table: Table) -> dict[str, str]:
    """Return the table's columns that hold a name, each with what it identifies."""
    if book := BOOKS.get(table.name):
        return {column.field: column.names for column in book.columns if column.names}
    return {name: what for name, what in _REFERRING_COLUMNS.items() if name in table.c}


def _refuse_if_any(table: Table, names: set[str]) -> None:
    if names:
        _refuse(_("{name} is used in {records}", name=min(names), records=_title(table)))


def _title(table: Table) -> str:
    return _(BOOKS[table.name].title) if table.name in BOOKS else plain_name(table.name)


def _refuse(why: str) -> NoReturn:
    raise Refused(
        _("This import cannot be undone: {why}. Import the right figures instead.", why=why)
    )
