"""Undoes an import, by a new journal entry that puts back what the import replaced."""

from dataclasses import replace

from sqlalchemy import Connection

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.imports.put_back import InTheWay, put_back, written_by
from sifdesk.store.records import get
from sifdesk.store.schema import Journalled
from sifdesk.store.tables.core import JournalEntry
from sifdesk.store.tables.imports import Import
from sifdesk.store.tables.register import BankChange

_UNDOABLE: dict[str, type[Journalled]] = {name: book.record for name, book in BOOKS.items()}
_UNDOABLE[BankChange.table.name] = BankChange


def undo_import(office: Office, number: int, progress: Progress = no_progress) -> None:
    """Withdraw the rows that an import added, and put back those that it changed.

    This is refused if any of them has changed since, or if anything else now depends on them.
    """
    with office.reading() as connection:
        entry = get(connection, JournalEntry, _import_numbered(connection, number).number)
    if entry is None:
        raise _no_such_import(number)
    written = written_by(entry, _UNDOABLE)
    names = {rows.table.name for rows in written}
    rights = {BOOKS[name].right if name in BOOKS else Right.KEEP_REGISTER for name in names}
    rights = rights or {Right.KEEP_REGISTER}  # every row was set aside
    office.require(*rights)
    with office.changing(min(rights), "undo import", str(number)) as change:
        past = _import_numbered(change.connection, number)
        if past.undone_by:
            raise Refused(_("Import {number} has already been undone.", number=number))
        progress(_("Checking what depends on the import"), 0, 1)
        try:
            put_back(change, number, written, progress)
        except InTheWay as why:
            text = _(
                "This import cannot be undone: {why}. Import the right figures instead.",
                why=str(why),
            )
            raise Refused(text) from why
        change.save(replace(past, undone_by=change.entry))


def _import_numbered(connection: Connection, number: int) -> Import:
    found = get(connection, Import, number) if 0 < number < 2**31 else None
    if found is None:
        raise _no_such_import(number)
    return found


def _no_such_import(number: int) -> Refused:
    return Refused(_("There is no import {number}.", number=number))
