"""Imports, the files that they came from, and the layouts of other people's files."""

from sifdesk.store.schema import Journalled, Key, stored_in


@stored_in("imports")
class Import(Journalled):
    """`number` and `undone_by` are journal entries."""

    number: Key[int]
    added: int
    changed: int
    undone_by: int | None = None


@stored_in("imported_sheets")
class ImportedSheet(Journalled):
    """`place` is a row's `source_file`. The attachment `digest` is the file, packed by zlib."""

    number: Key[int]
    place: Key[str]
    file: str
    digest: str
    encoding: str
    layout: str | None = None  # as it stood then


@stored_in("layouts")
class StoredLayout(Journalled):
    name: Key[str]
    layout: str


imports = Import.table
imported_sheets = ImportedSheet.table
layouts = StoredLayout.table
