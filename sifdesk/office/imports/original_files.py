"""Keeps the files that were imported exactly as they came, and finds them again."""

import zlib
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.incoming import Original, ParsedImport
from sifdesk.office.core.columns import Book
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.imports.corrections import record_edits
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, get_as_of, read, read_as
from sifdesk.store.rows import attachment
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.imports import Import, ImportedSheet, imported_sheets, imports


class PastImport(NamedTuple):
    """An import, with who made it and when."""

    number: int
    added: int
    changed: int
    undone_by: int | None
    who: str
    at: str  # ISO, in UTC
    files: str


def packed_files(reading: ParsedImport) -> dict[bytes, bytes]:
    """Return the compressed copy of each file that was read, by its content."""
    contents = {original.content for original in reading.originals.values()}
    return {content: zlib.compress(content, 1) for content in contents}


def keep_originals(
    change: Change, reading: ParsedImport, plan: Plan, packed: dict[bytes, bytes] | None = None
) -> None:
    """Record the import, with a copy of each file that it read."""
    change.add(Import(number=change.entry, added=plan.rows_added, changed=plan.rows_changed))
    keep_files(change, reading, packed=packed)


def keep_files(
    change: Change,
    reading: ParsedImport,
    crop_year: int | None = None,
    *,
    packed: dict[bytes, bytes] | None = None,
) -> None:
    """Keep a copy of each file that was read, and journal what the clerk changed in its preview."""
    packed, digests = packed or packed_files(reading), dict[bytes, str]()
    for place, original in reading.originals.items():
        if original.content not in digests:
            digests[original.content] = change.attach(packed[original.content])
        change.add(
            ImportedSheet(
                number=change.entry,
                place=place,
                file=original.file,
                digest=digests[original.content],
                encoding=original.encoding,
                layout=original.layout,
            )
        )
    record_edits(change, reading, crop_year)


def past_imports(office: Office) -> list[PastImport]:
    """Return every import, the latest first."""
    journal = tables.journal.c
    query = (
        select(imports, journal.who, journal.at, journal.subject.label("files"))
        .join(tables.journal, journal.entry == imports.c.number)
        .order_by(imports.c.number.desc())
    )
    with office.reading() as connection:
        return read_as(connection, PastImport, query)


def originals_of(office: Office, number: int) -> list[Original]:
    """Return each file of an import once, however many of its sheets were read."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        sheets = read(connection, ImportedSheet, imported_sheets.c.number == number)
        files = {sheet.file: sheet for sheet in sheets}
        return [_original(connection, sheet) for sheet in files.values()]


def kept_file(office: Office, number: int, place: str) -> Original:
    """Return the file that one sheet of an import was in."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        sheet = get(connection, ImportedSheet, number, place)
        if sheet is None:
            raise Refused(
                _("This row has no original file, because it was typed in or came in a bundle.")
            )
        return _original(connection, sheet)


def original_of(office: Office, book: Book[BookRecord], record: BookRecord) -> Original | None:
    """Return the file that a record was read from, even if one of that name was imported since."""
    office.require(Right.SEE_AMOUNTS)  # a file may hold bank details
    place = record.source_file
    version: BookRecord | None = record
    with office.reading() as connection:
        while place and version and version.source_file == place:
            if sheet := get(connection, ImportedSheet, version.entry, place):
                return _original(connection, sheet)
            undone = select(imports.c.number).where(imports.c.undone_by == version.entry)
            earlier = (connection.scalar(undone) or version.entry) - 1
            version = get_as_of(connection, book.record, record.key, earlier)
    return None


def _original(connection: Connection, sheet: ImportedSheet) -> Original:
    content = zlib.decompress(attachment(connection, sheet.digest))
    return Original(sheet.file, content, sheet.encoding, sheet.layout)
