"""What clerks changed in the previews of imports, and the rows set aside that still wait."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sqlalchemy import ColumnElement, Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.books.edits import Edit
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import require_text
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read, read_as
from sifdesk.store.tables.imports import (
    EditKind,
    ImportEdit,
    import_edits,
    imported_sheets,
    imports,
)

EDIT_KINDS = {
    EditKind.CORRECTED: N_("Corrected"),
    EditKind.SET_ASIDE: N_("Set aside"),
    EditKind.KEPT: N_("Read as data"),
    EditKind.ANSWERED: N_("Question answered"),
}
_EDITS = import_edits.c
_UNDONE = select(imports.c.number).where(imports.c.undone_by.is_not(None))
_WAITING = (_EDITS.kind == EditKind.SET_ASIDE) & (
    _EDITS.settled_by.is_(None) | _EDITS.settled_by.in_(_UNDONE)
)


@dataclass(frozen=True, kw_only=True)
class SignedEdit(ImportEdit):
    """An edit with who made it, and when."""

    who: str
    at: str  # ISO, in UTC


def record_edits(change: Change, reading: ParsedImport, crop_year: int | None = None) -> None:
    """Journal the clerk's corrections and answers. The reading's files must be kept already."""
    dealt_with = _edits(change.connection, _EDITS.kind == EditKind.SET_ASIDE, ~_WAITING)
    _settle_read_again(change)
    rights = {batch.book.name: batch.book.right for batch in reading.batches}
    edits = [
        ImportEdit(
            number=change.entry,
            position=0,
            kind=edit.kind,
            book=book,
            needs=rights[book],
            file=edit.file,
            row=edit.row,
            place=edit.place,
            heading=heading,
            seen=edit.seen,
            was=was,
            now=edit.now,
            reason=require_text("reason", edit.reason),
            crop_year=year or crop_year,
        )
        for edit, book, heading, was, year in reading.applied
    ]
    edits = [_as_settled_before(edit, dealt_with) for edit in edits]
    for asked in reading.asked if reading.batches else ():
        batch = next((b for b in reading.batches if b.file == asked.file), reading.batches[0])
        years = [
            y for c, cells in batch.cells.items() if c.field == "crop_year" for y in set(cells)
        ]
        edits.append(
            ImportEdit(
                number=change.entry,
                position=0,
                kind=EditKind.ANSWERED,
                book=batch.book.name,
                needs=batch.book.right,
                file=asked.file,
                now=_(asked.question.choices[reading.answers[asked.question.flag]]),
                reason=asked.cause,
                crop_year=max(years, default=crop_year),
            )
        )
    if edits:
        change.add(*(replace(edit, position=at) for at, edit in enumerate(edits, 1)))


def _as_settled_before(edit: ImportEdit, dealt_with: Sequence[ImportEdit]) -> ImportEdit:
    """Keep a row that was dealt with from waiting again, when its file is opened a second time."""
    same = (edit.kind, edit.file, edit.row, edit.seen, edit.reason)
    for old in dealt_with:
        if (old.kind, old.file, old.row, old.seen, old.reason) == same:
            return replace(edit, settled_by=old.settled_by, settled_note=old.settled_note)
    return edit


def _settle_read_again(change: Change) -> None:
    """End the wait of rows whose very file this change imports again."""
    sheets = imported_sheets.c
    for edit in _edits(change.connection, _WAITING):
        digests = select(sheets.digest).where(
            sheets.place == edit.file, sheets.number.in_((edit.number, change.entry))
        )
        found = change.connection.scalars(digests).all()
        if len(found) == 2 and len(set(found)) == 1:
            _settle(change, edit, _("The file was imported again."))


def _settle(change: Change, edit: ImportEdit, note: str) -> None:
    stored = get(change.connection, ImportEdit, edit.number, edit.position)
    if stored:
        change.save(replace(stored, settled_by=change.entry, settled_note=note))


def _edits(connection: Connection, *where: ColumnElement[bool]) -> list[SignedEdit]:
    """Return edits in the order in which they were made, but for those of undone imports."""
    journal = tables.journal.c
    query = (
        select(import_edits, journal.who, journal.at)
        .join(tables.journal, journal.entry == _EDITS.number)
        .where(_EDITS.number.not_in(_UNDONE), *where)
        .order_by(_EDITS.number, _EDITS.position)
    )
    return read_as(connection, SignedEdit, query)


def all_edits(office: Office) -> list[SignedEdit]:
    """Return every edit that the user may see, the latest first."""
    return _visible(office)[::-1]


def rows_set_aside(office: Office) -> list[SignedEdit]:
    """Return the rows set aside that wait for somebody with this user's rights."""
    return [edit for edit in _visible(office, _WAITING) if office.may(Right(edit.needs))]


def _visible(office: Office, *where: ColumnElement[bool]) -> list[SignedEdit]:
    rights = office.rights()
    with office.reading() as connection:
        edits = _edits(connection, *where)
    return [edit for edit in edits if rights & {Right.SEE_AMOUNTS, Right(edit.needs)}]


def settle_rows(office: Office, edits: Sequence[ImportEdit], note: str) -> None:
    """Record that rows set aside have been dealt with, and how."""
    rights = {Right(edit.needs) for edit in edits}
    office.require(*rights)
    with office.changing(min(rights), "settle rows set aside", edits[0].file) as change:
        note = require_text("note", note)
        waiting = {edit.key for edit in _edits(change.connection, _WAITING)}
        for edit in edits:
            if edit.key not in waiting:
                raise Refused(_("That row is not waiting any more."))
            _settle(change, edit, note)


def edits_to_repeat(office: Office, number: int) -> list[Edit]:
    """Return an import's edits, less the rows that still wait, for reading its file again."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        made = read(connection, ImportEdit, _EDITS.number == number, ~_WAITING)
    return [
        Edit(one.kind, one.file, one.row, one.seen, one.reason, one.place, one.now)
        for one in made
        if one.row
    ]
