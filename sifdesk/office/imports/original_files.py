"""The files that were imported, kept as they came."""

import zlib

from sqlalchemy import Connection, select

from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.incoming import Original, ParsedImport
from sifdesk.office.core.columns import Book
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, attachment, find, find_as_of, records
from sifdesk.store.tables.imports import imported_sheets, imports


def keep_originals(change: Change, reading: ParsedImport, plan: Plan) -> None:
    added = sum(len(book.new) for book in plan.books)
    changed = sum(len(book.after) for book in plan.books)
    change.insert(imports, [(change.entry, added, changed, None)])
    digests: dict[bytes, str] = {}
    for place, (file, content, encoding, layout, *_headings) in reading.originals.items():
        if content not in digests:
            digests[content] = change.attach(zlib.compress(content, 1))
        kept = (change.entry, place, file, digests[content], encoding, layout)
        change.insert(imported_sheets, [kept])


def past_imports(office: Office) -> list[Record]:
    """The latest first."""
    journal = tables.journal.c
    query = (
        select(imports, journal.who, journal.at, journal.subject)
        .join(tables.journal, journal.entry == imports.c.number)
        .order_by(imports.c.number.desc())
    )
    with office.reading() as connection:
        return records(connection, query)


def originals_of(office: Office, number: int) -> list[Original]:
    """Each file of that import once."""
    office.require(Right.SEE_AMOUNTS)
    query = select(imported_sheets).where(imported_sheets.c.number == number)
    with office.reading() as connection:
        files = {sheet["file"]: sheet for sheet in records(connection, query)}
        return [_original(connection, sheet) for sheet in files.values()]


def original_of(office: Office, book: Book, row: Record) -> Original | None:
    """The file that a row was read from, even if another of that name was imported since."""
    office.require(Right.SEE_AMOUNTS)  # a file may hold bank details
    key, place = [row[column.field] for column in book.keys], row["source_file"]
    state: Record | None = row
    with office.reading() as connection:
        while place and state and state["source_file"] == place:
            if sheet := find(connection, imported_sheets, state["entry"], place):
                return _original(connection, sheet)
            undone = select(imports.c.number).where(imports.c.undone_by == state["entry"])
            earlier = (connection.scalar(undone) or state["entry"]) - 1
            state = find_as_of(connection, book.table, key, earlier)
    return None


def _original(connection: Connection, sheet: Record) -> Original:
    content = zlib.decompress(attachment(connection, sheet["digest"]))
    return Original(sheet["file"], content, sheet["encoding"], sheet["layout"])
