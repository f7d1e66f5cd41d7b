"""Storing rows in the books, from files or typed, and reading them out again."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from sqlalchemy import select

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.office.books.compare import Plan, plan_import
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.incoming import Batch, ParsedImport
from sifdesk.office.core.columns import Book
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get
from sifdesk.store.rows import Row, fetch
from sifdesk.store.schema import BookRecord, as_stored
from sifdesk.store.tables.core import JournalEntry

R = TypeVar("R", bound=BookRecord)
_ROWS_AT_A_TIME = 10_000  # keeps progress moving and Cancel prompt


class EditConflict(Refused):
    """Somebody else saved the record first. `now` is the record as they left it."""

    def __init__(self, text: str, now: BookRecord | None) -> None:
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


def store_records(change: Change, book: Book[R], records: Sequence[R]) -> Plan:
    """Add or replace records that were typed in the window, with the checks of an import."""
    cells = {column: [column.value_in(one) for one in records] for column in book.columns}
    return store(change, ParsedImport([Batch(book, "", [None] * len(records), cells)]))


def store_typed(change: Change, book: Book[Any], rows: Sequence[Mapping[str, Any]]) -> Plan:
    """TRANSITIONAL"""
    columns = [column for column in book.columns if column.field in rows[0]]
    cells = {column: [as_stored(row[column.field]) for row in rows] for column in columns}
    return store(change, ParsedImport([Batch(book, "", [None] * len(rows), cells)]))


def save_row(office: Office, book: Book[R], record: R, seen: R | None = None) -> None:
    """Save a record from a form. `seen` is the one that the form was opened on, if any."""
    with office.changing(book.right, "edit", _subject(book, record)) as change:
        refuse_edit_conflict(change, book, record.key, seen)
        plan = store_records(change, book, [record])
        if seen is None and plan.books[0].before:  # the key was another spelling of one on record
            raise Refused(_("There is already such a row. Open that one to change it."))


def withdraw_row(office: Office, book: Book[R], seen: R) -> None:
    """Remove a record from its book. The journal keeps it, and so does any approved year."""
    if not book.can_withdraw:
        raise Refused(_("A row of {book} cannot be withdrawn.", book=_(book.title)))
    with office.changing(book.right, "withdraw", _subject(book, seen)) as change:
        refuse_edit_conflict(change, book, seen.key, seen)
        change.delete(seen)


def find_row(office: Office, book: Book[R], key: Sequence[object]) -> R | None:
    """Return the book's record with this key, if there is one."""
    with office.reading() as connection:
        return get(connection, book.record, *key)


def all_books(office: Office) -> Iterator[tuple[Book[BookRecord], list[Row]]]:
    """Every book as of one moment, in the order of its key."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        for book in BOOKS.values():
            query = select(*(book.table.c[column.field] for column in book.columns))
            yield book, sorted(fetch(connection, query))


def refuse_edit_conflict(
    change: Change, book: Book[R], key: Sequence[object], seen: R | None
) -> None:
    """Refuse to save if the record with this key is no longer the one that the user saw."""
    now = get(change.connection, book.record, *key)
    if (now and now.entry) == (seen and seen.entry):
        return
    if now is None:
        raise EditConflict(
            _("This row has been withdrawn meanwhile. Save again to put it back."), now
        )
    if seen is None:
        raise Refused(_("There is already such a row. Open that one to change it."))
    entry = get(change.connection, JournalEntry, now.entry)
    differences = "; ".join(
        f"{_(column.label)}: {column.shown(column.value_in(now)) or '–'}"
        for column in book.columns
        if column.value_in(now) != column.value_in(seen)
    )
    text = _(
        "{who} changed this row meanwhile ({differences}). Look it over and save again.",
        who=entry.who if entry else "",
        differences=differences,
    )
    raise EditConflict(text, now)


def _subject(book: Book[R], record: R) -> str:
    return " ".join(str(part) for part in (book.name, *record.key) if part)
