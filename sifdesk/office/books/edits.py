"""What a clerk changes in a file's preview. The file itself is never altered."""

from typing import NamedTuple

from sifdesk.store.tables.imports import EditKind


class Edit(NamedTuple):
    """A corrected cell, a row set aside, or a row read though it did not look like a record."""

    kind: EditKind
    file: str  # with its sheet
    row: int
    seen: str  # the row as the clerk saw it, so that the edit lapses if the file changes
    reason: str
    place: int | None = None  # of a corrected cell in its row
    now: str = ""


class AppliedEdit(NamedTuple):
    """An edit that a reading has followed."""

    edit: Edit
    book: str
    heading: str  # the file's own, of a corrected cell
    was: str  # the cell, or else the whole row
    crop_year: int | None
