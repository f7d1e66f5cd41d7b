"""Words the changes that clerks made in the previews of imports, for the approver's brief."""

from collections.abc import Iterator

from sqlalchemy import Connection, select

from sifdesk.law.messages import Message, message
from sifdesk.office.assessment.row_changes import HandEdit
from sifdesk.office.books.definitions import BOOKS
from sifdesk.store.records import read
from sifdesk.store.tables.imports import EditKind, ImportEdit, import_edits, imports


def mended_rows(connection: Connection, crop_year: int, since: int) -> Iterator[HandEdit]:
    """Yield the changes to a crop year's rows, and to earlier or undated ones after an entry."""
    edits = import_edits.c
    undone = select(imports.c.number).where(imports.c.undone_by.is_not(None))
    others = (edits.crop_year.is_(None) | (edits.crop_year < crop_year)) & (edits.number > since)
    wanted = (edits.crop_year == crop_year) | others
    for edit in read(
        connection, ImportEdit, wanted, edits.book.in_(BOOKS), edits.number.not_in(undone)
    ):
        yield HandEdit(edit.number, _what(edit), edit.reason)


def _what(edit: ImportEdit) -> Message:
    file, row = edit.file, str(edit.row)
    match edit.kind:
        case EditKind.CORRECTED:
            return message(
                '{file}, row {row}: {heading} was corrected from "{was}" to "{now}".',
                file=file,
                row=row,
                heading=edit.heading,
                was=edit.was,
                now=edit.now,
            )
        case EditKind.SET_ASIDE:
            return message(
                "{file}, row {row} was set aside: {was}", file=file, row=row, was=edit.was
            )
        case EditKind.KEPT:
            return message(
                "{file}, row {row} was read as data: {was}", file=file, row=row, was=edit.was
            )
    return message(
        "{file} raised a question. The answer was: {choice}.", file=file, choice=edit.now
    )
