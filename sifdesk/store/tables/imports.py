"""Imports, the files that they came from, and the layouts of other people's files."""

from sqlalchemy import Integer

from sifdesk.store.tables.parts import journalled, key, text, whole

# `number` and `undone_by` are journal entries.
imports = journalled(
    "imports",
    key("number", Integer),
    whole("added"),
    whole("changed"),
    whole("undone_by", null=True),
)
# `place` is a row's `source_file`; the attachment `digest` is the file, compressed with zlib.
imported_sheets = journalled(
    "imported_sheets",
    key("number", Integer),
    key("place"),
    text("file"),
    text("digest"),
    text("encoding"),
    text("layout", null=True),  # as it stood then
)
layouts = journalled("layouts", key("name"), text("layout"))
