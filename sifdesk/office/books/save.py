"""Storing rows in the books, from files or typed, and reading them out again."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import select

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.office.books.compare import Plan, plan_import
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.incoming import Batch, ParsedImport
from sifdesk.office.core.columns import Book, Column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, Row, fetch, find
from sifdesk.store.schema import as_stored

_ROWS_AT_A_TIME = 10_000  # keeps progress moving and Cancel prompt


class EditConflict(Refused):
    """Somebody else saved the record first. `now` is how it stands."""

    def __init__(self, text: str, now: Record | None) -> None:
        super().__init__(text)
        self.now = now


def store(change: Change, reading: ParsedImport, progress: Progress = no_progress) -> Plan:
    plan = plan_import(change.connection, reading, progress)
    if plan.problems:
        raise BadRows(plan.problems)
    total, done = sum(len(book.new) + len(book.after) for book in plan.books), 0
    for book in plan.books:
        for start in range(0, max(len(book.new), len(book.after)), _ROWS_AT_A_TIME):
            progress(_("Storing {book}", book=_(book.book.title)), done, total)
            part = slice(start, start + _ROWS_AT_A_TIME)
            change.insert(book.book.table, book.new[part])
            change.replace(book.book.table, book.before[part], book.after[part])
            done += len(book.new[part]) + len(book.after[part])
    for request in plan.bank_changes:
        change.put(tables.register.bank_changes, **request)
    return plan


def store_typed(change: Change, book: Book, rows: Sequence[Mapping[str, Any]]) -> Plan:
    """Rows by their stored names, checked as an import would check them."""
    columns = [column for column in book.columns if column.field in rows[0]]
    cells = {column: [as_stored(row[column.field]) for row in rows] for column in columns}
    return store(change, ParsedImport([Batch(book, "", [None] * len(rows), cells)]))


def save_row(
    office: Office, book: Book, values: Mapping[Column, Any], seen: Record | None = None
) -> None:
    """Saves a typed row. `seen` is the row that the form was opened on, if there was one."""
    key = tuple(as_stored(values[column]) or "" for column in book.keys)
    with office.changing(book.right, "edit", _subject(book, key)) as change:
        refuse_edit_conflict(change, book, key, seen)
        cells = {column: [as_stored(value)] for column, value in values.items()}
        plan = store(change, ParsedImport([Batch(book, "", [None], cells)]))
        if seen is None and plan.books[0].before:  # the key was another spelling of one on record
            raise Refused(_("There is already such a row. Open that one to change it."))


def withdraw_row(office: Office, book: Book, seen: Record) -> None:
    """The row leaves the book. The journal keeps it, and so does any approved year."""
    if not book.can_withdraw:
        raise Refused(_("A row of {book} cannot be withdrawn.", book=_(book.title)))
    key = tuple(seen[column.field] for column in book.keys)
    with office.changing(book.right, "withdraw", _subject(book, key)) as change:
        refuse_edit_conflict(change, book, key, seen)
        change.remove(book.table, [tuple(seen[column.name] for column in book.table.c)])


def find_row(office: Office, book: Book, key: Sequence[Any]) -> Record | None:
    with office.reading() as connection:
        return find(connection, book.table, *key)


def all_books(office: Office) -> Iterator[tuple[Book, list[Row]]]:
    """Every book as of one moment, in the order of its key."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        for book in BOOKS.values():
            query = select(*(book.table.c[column.field] for column in book.columns))
            yield book, sorted(fetch(connection, query))


def _subject(book: Book, key: Row) -> str:
    return " ".join(str(part) for part in (book.name, *key) if part)


def refuse_edit_conflict(change: Change, book: Book, key: Row, seen: Record | None) -> None:
    now = find(change.connection, book.table, *key)
    if (now and now["entry"]) == (seen and seen["entry"]):
        return
    if now is None:
        raise EditConflict(
            _("This row has been withdrawn meanwhile. Save again to put it back."), now
        )
    if seen is None:
        raise Refused(_("There is already such a row. Open that one to change it."))
    entry = find(change.connection, tables.journal, now["entry"]) or {}
    differences = "; ".join(
        f"{_(column.label)}: {column.shown(now[column.field]) or '–'}"
        for column in book.columns
        if now[column.field] != seen[column.field]
    )
    text = _(
        "{who} changed this row meanwhile ({differences}). Look it over and save again.",
        who=entry.get("who", ""),
        differences=differences,
    )
    raise EditConflict(text, now)
