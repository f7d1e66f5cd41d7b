"""Puts back what one journal entry wrote, in a new entry. Every kind of undoing uses this."""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from sqlalchemy import Connection, Table, select

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.audit.field_changes import plain_name
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.name_matching import KnownNames
from sifdesk.office.books.row_list import RowList, stored_rows
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store import tables
from sifdesk.store.book_fields import Identifies
from sifdesk.store.journal import Change
from sifdesk.store.schema import Journalled, Scalar
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.core import JournalEntry
from sifdesk.store.tables.register import BankChange

OF_DRAFTS = (tables.assessed_units, tables.assessed_accounts, tables.event_tests, tables.checks)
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


class InTheWay(Refused):
    """An entry cannot be undone. The text is a clause that says what depends on it."""


@dataclass
class Written:
    """What an entry wrote to one table. Each row in `after` replaced its like in `before`."""

    added: RowList[Journalled]
    before: RowList[Journalled]
    after: RowList[Journalled]
    removed: RowList[Journalled]
    keys: set[tuple[Scalar, ...]] = field(default_factory=set)

    @property
    def table(self) -> Table:
        return self.added.kind.table


def written_by(entry: JournalEntry, kinds: Mapping[str, type[Journalled]]) -> list[Written]:
    """Read what an entry wrote to these tables, in order. No row comes twice in one `Written`."""
    written: list[Written] = []
    for line in map(json.loads, zlib.decompress(entry.changes).splitlines()):
        if (kind := kinds.get(line["table"])) is None:
            continue
        length = len(kind.table.primary_key)
        keys = {tuple(row[:length]) for row in line.get("after") or line["before"]}
        if not written or written[-1].table is not kind.table or keys & written[-1].keys:
            written.append(Written(RowList(kind), RowList(kind), RowList(kind), RowList(kind)))
        rows = written[-1]
        rows.keys |= keys
        before, after = (
            RowList.from_journal(kind, line["columns"], line.get(side, ()))
            for side in ("before", "after")
        )
        if before and after:
            rows.before += before
            rows.after += after
        else:
            rows.added += after
            rows.removed += before
    return written


def put_back(
    change: Change, number: int, written: Sequence[Written], progress: Progress = no_progress
) -> None:
    """Remove the rows that an entry added, and restore those that it changed or removed.

    Raise `InTheWay` if any of them has changed since, or if anything else now depends on them.
    """
    connection, added = change.connection, dict[Table, RowList[Journalled]]()
    _refuse_if_approved(connection, number, any(rows.table is tables.rates for rows in written))
    for done, rows in enumerate(reversed(written)):
        progress(_("Undoing"), done, len(written))
        stored = _unchanged_since(connection, rows.added)
        added[rows.table] = added[rows.table] + stored if rows.table in added else stored
        _restore(change, rows)
        if rows.table is not Insured.table:  # the database itself would refuse, without a reason
            stored.remove(change)
    _refuse_if_referred_to(connection, number, change.entry, added)
    if Insured.table in added:
        added[Insured.table].remove(change)


def title_of(table: Table) -> str:
    return _(BOOKS[table.name].title) if table.name in BOOKS else plain_name(table.name)


def _unchanged_since(connection: Connection, rows: RowList[Journalled]) -> RowList[Journalled]:
    """Return the rows as they are stored, or refuse if one is no longer as the entry left it."""
    stored = rows.still_stored(connection) if rows else rows
    if len(stored) < len(rows):
        keys = {record.key for record in stored}
        raise _changed(next(record for record in rows if record.key not in keys))
    return stored


def _changed(record: Journalled) -> InTheWay:
    name = f"{title_of(record.table)} {' '.join(str(part) for part in record.key if part)}"
    return InTheWay(_("{record} has been changed or withdrawn since", record=name))


def _restore(change: Change, written: Written) -> None:
    """Put back the rows that the entry changed or removed."""
    stored = _unchanged_since(change.connection, written.after)
    has_users = change.connection.scalar(select(tables.users.c.login).limit(1))
    if has_users and list(map(_payee, written.before)) != list(map(_payee, written.after)):
        raise InTheWay(_("it would change how somebody is paid without a supervisor's approval"))
    written.before.replace(change, stored)
    if removed := written.removed:
        taken = stored_rows(change.connection, removed.kind, [record.key for record in removed])
        if again := next((record for record in removed if record.key in taken), None):
            raise _changed(again)
        removed.insert(change)


def _payee(record: Journalled) -> tuple[str | None, ...]:
    if isinstance(record, Insured | BankChange):
        return record.bank_account, record.paid_through, record.broker
    return ()


def _refuse_if_approved(connection: Connection, number: int, has_rates: bool) -> None:
    """Refuse if a year was approved or paid on inputs that the entry changed."""
    for year in sorted(set(_years_signed_since(connection, number))):
        rules = rules_in_force(connection, year)
        fingerprints = (
            read_inputs(connection, year, at, rules).fingerprint for at in (number - 1, number)
        )
        if has_rates or len(set(fingerprints)) > 1:
            raise InTheWay(
                _("the approved assessment of crop year {year} uses its figures", year=year)
            )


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
    connection: Connection, number: int, undoing: int, added: Mapping[Table, RowList[Journalled]]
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
        if table in OF_DRAFTS or table is Insured.table or table.name.startswith("tea_"):
            continue
        for name, what in referring_columns(table).items():
            if gone[what]:
                used = set(connection.scalars(select(table.c[name]).distinct()))
                _refuse_if_any(table, used & gone[what])
        if unregistered and "holding" in table.c and table.name not in BOOKS:
            later = table.c.entry.between(number + 1, undoing - 1)
            since = connection.scalars(select(table.c.holding).where(later))
            _refuse_if_any(table, unregistered & set(since))


def referring_columns(table: Table) -> dict[str, str]:
    """Return the table's columns that hold a name, each with what it identifies."""
    if book := BOOKS.get(table.name):
        return {column.field: column.names for column in book.columns if column.names}
    return {name: what for name, what in _REFERRING_COLUMNS.items() if name in table.c}


def _refuse_if_any(table: Table, names: set[str]) -> None:
    if names:
        raise InTheWay(_("{name} is used in {records}", name=min(names), records=title_of(table)))
