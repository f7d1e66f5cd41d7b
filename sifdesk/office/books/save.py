"""Stores records in the books, whether they come from files or are typed, and finds them again."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.compare import plan_import
from sifdesk.office.books.definitions import BOOKS, FACTORY_RETURNS, HARVESTS
from sifdesk.office.books.incoming import Batch, ParsedImport
from sifdesk.office.books.row_list import RowList
from sifdesk.office.books.unusual_rows import query_unusual_row
from sifdesk.office.core.columns import Book, text_column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, refuse_field
from sifdesk.store.dialects import filling
from sifdesk.store.journal import Change
from sifdesk.store.records import get
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.core import JournalEntry
from sifdesk.store.tables.signing import EditReason

R = TypeVar("R", bound=BookRecord)
RETURNS = (HARVESTS, FACTORY_RETURNS)  # somebody else's figures, so a hand edit needs a reason
REASON_FOR_EDIT = text_column("reason_for_edit", N_("Reason for the change"))
_ROWS_AT_A_TIME = 10_000  # keeps progress moving and Cancel prompt


class EditConflict(Refused):
    """Somebody else saved the record first. `now` is the record as they left it."""

    def __init__(self, text: str, now: BookRecord | None) -> None:
        super().__init__(text)
        self.now = now


def store_import(change: Change, reading: ParsedImport, progress: Progress = no_progress) -> Plan:
    """Check incoming rows and store them all, or raise BadRows and store none."""
    plan = plan_import(change.connection, reading, progress)
    if plan.problems:
        raise BadRows(plan.problems)
    total, done = plan.rows_added + plan.rows_changed, 0
    for book in plan.books:
        with filling(change.connection, book.book.table, len(book.new)):
            for start in range(0, max(len(book.new), len(book.after)), _ROWS_AT_A_TIME):
                progress(_("Storing {book}", book=_(book.book.title)), done, total)
                part = slice(start, start + _ROWS_AT_A_TIME)
                book.new[part].insert(change)
                book.after[part].replace(change, book.before[part])
                done += len(book.new[part]) + len(book.after[part])
    for request in plan.bank_changes:
        change.save(request)
    return plan


def store_records(change: Change, book: Book[R], records: Sequence[R]) -> Plan:
    """Add or replace records that were typed in the window, with the checks of an import."""
    return store_import(change, ParsedImport([Batch.of_records(book, records)]))


def save_row(
    office: Office, book: Book[R], record: R, seen: R | None = None, reason: str | None = None
) -> None:
    """Save a record from a form. `seen` is the one that the form was opened on, if any."""
    with office.changing(book.right, "edit", _subject(book, record)) as change:
        refuse_edit_conflict(change, book, record.key, seen)
        query_unusual_row(change.connection, record)
        plan = store_records(change, book, [record])
        if seen is None and plan.books[0].before:  # the key was another spelling of one on record
            raise Refused(_("This row already exists. Open it to change it."))
        if plan.changes_anything:
            _keep_reason(change, reason, required=seen is not None and book in RETURNS)


def withdraw_row(office: Office, book: Book[R], seen: R, reason: str | None = None) -> None:
    """Remove a record from its book. The journal keeps it, and so does any approved year."""
    if not book.can_withdraw:
        raise Refused(_("A row of {book} cannot be withdrawn.", book=_(book.title)))
    with office.changing(book.right, "withdraw", _subject(book, seen)) as change:
        refuse_edit_conflict(change, book, seen.key, seen)
        _keep_reason(change, reason, required=book in RETURNS)
        change.delete(seen)


def find_row(office: Office, book: Book[R], key: Sequence[object]) -> R | None:
    """Return the book's record with this key, if there is one."""
    with office.reading() as connection:
        return get(connection, book.record, *key)


def all_books(office: Office) -> Iterator[tuple[Book[BookRecord], RowList[BookRecord]]]:
    """Yield every book with its records in the order of their keys, all as of one moment."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        for book in BOOKS.values():
            yield book, RowList.read_all(connection, book.record)


def refuse_edit_conflict(
    change: Change, book: Book[R], key: Sequence[object], seen: R | None
) -> None:
    """Refuse to save if the record with this key is no longer the one that the user saw."""
    now = get(change.connection, book.record, *key)
    if (now and now.entry) == (seen and seen.entry):
        return
    if now is None:
        raise EditConflict(
            _("This row has been withdrawn in the meantime. Save again to put it back."), now
        )
    if seen is None:
        raise Refused(_("This row already exists. Open it to change it."))
    entry = get(change.connection, JournalEntry, now.entry)
    differences = "; ".join(
        f"{_(column.label)}: {column.shown(column.value_in(now)) or '–'}"
        for column in book.differences(now, seen)
    )
    text = _(
        "{who} changed this row in the meantime ({differences}). Check it and save again.",
        who=entry.who if entry else "",
        differences=differences,
    )
    raise EditConflict(text, now)


def _keep_reason(change: Change, reason: str | None, *, required: bool) -> None:
    """Store the reason for a hand edit, which the approver's brief shows."""
    if reason and reason.strip():
        change.add(EditReason(number=change.entry, reason=reason.strip()))
    elif required:
        refuse_field(REASON_FOR_EDIT.name, _("Say why this return is being changed or withdrawn."))


def _subject(book: Book[R], record: R) -> str:
    return " ".join(str(part) for part in (book.name, *record.key) if part)
