"""Imports, the files that they came from, and the layouts of other people's files."""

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


@stored_in("layouts")
class StoredLayout(Journalled):
    """A saved layout of somebody else's files, such as a mill's."""

    name: Key[str]  # without capitals or accents
    layout: str  # JSON


imports = Import.table
imported_sheets = ImportedSheet.table
layouts = StoredLayout.table
