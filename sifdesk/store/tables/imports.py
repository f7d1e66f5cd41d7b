"""Imports, the files that they came from, and the layouts of other people's files."""

from enum import StrEnum

from sifdesk.store.schema import Journalled, Key, stored_in


@stored_in("imports")
class Import(Journalled):
    """One import of files, with how many rows it added and changed."""

    number: Key[int]  # its journal entry
    added: int
    changed: int
    undone_by: int | None = None  # the journal entry that undid it


@stored_in("imported_sheets")
class ImportedSheet(Journalled):
    """One sheet that an import read, and the file that it was in."""

    number: Key[int]
    place: Key[str]  # the `source_file` of its rows
    file: str
    digest: str  # of the attachment that holds the file, packed by zlib
    encoding: str
    layout: str | None = None  # the layout that it was read in, as that stood then


class EditKind(StrEnum):
    """What a clerk did in the preview of a file."""

    CORRECTED = "corrected"
    SET_ASIDE = "set-aside"
    KEPT = "kept"  # a row that looked like a total or a title was read as a record
    ANSWERED = "answered"


@stored_in("import_edits")
class ImportEdit(Journalled):
    """A correction, a row set aside or an answer, with which a file was imported."""

    number: Key[int]  # the journal entry of the import
    position: Key[int]
    kind: EditKind
    book: str  # or the name of another table, such as the remittance
    needs: str  # the right to import it
    file: str  # with its sheet
    row: int | None = None
    place: int | None = None  # of a corrected cell in its row
    heading: str = ""
    seen: str = ""  # the whole row, as it is in the file
    was: str = ""
    now: str = ""
    reason: str  # or the question that was answered
    crop_year: int | None = None
    settled_by: int | None = None  # the journal entry that dealt with a row set aside
    settled_note: str | None = None


@stored_in("layouts")
class StoredLayout(Journalled):
    """A saved layout of somebody else's files, such as a mill's."""

    name: Key[str]  # without capitals or accents
    layout: str  # JSON


imports = Import.table
imported_sheets = ImportedSheet.table
import_edits = ImportEdit.table
layouts = StoredLayout.table
