"""The journal, settings and users."""

from sqlalchemy import Column, Integer, LargeBinary, Table

from sifdesk.store.tables.parts import (
    journalled,
    key,
    metadata,
    text,
    whole,
)

journal = Table(
    "journal",
    metadata,
    key("entry", Integer),
    whole("format"),
    text("station"),
    text("at"),
    text("who"),
    text("action"),
    text("subject"),
    text("tables"),
    text("digest"),
    text("previous_hash"),
    text("hash"),
    Column("changes", LargeBinary, nullable=False),
)
# Rows as they were before a later entry changed or removed them: the journal, indexed by row.
superseded = Table(
    "superseded",
    metadata,
    key("table_name"),
    key("row_key"),
    key("last_entry", Integer),
    whole("first_entry"),
    text("row"),
)
# Large contents, named by their SHA-256, so that the journal need only hold the name.
attachments = Table(
    "attachments", metadata, key("digest"), Column("content", LargeBinary, nullable=False)
)

about = journalled("about", key("name"), text("value"))
settings = journalled("settings", key("name"), text("value"))

users = journalled(
    "users",
    key("login"),
    text("name"),
    text("roles"),
    text("password_hash"),
    whole("active"),
    text("language", null=True),
    whole("failures"),
    text("failed_at", null=True),
)
