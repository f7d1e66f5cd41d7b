"""The journal, settings and users."""

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, Stored, stored_in


@stored_in("journal")
class JournalEntry(Stored):
    """One transaction: who made it, when and where, and every row that it changed."""

    entry: Key[int]
    format: int
    station: str
    at: str
    who: str
    action: str
    subject: str
    tables: str
    digest: str
    previous_hash: str
    hash: str
    changes: bytes


@stored_in("superseded")
class Superseded(Stored):
    """A row as it was before a later entry changed or removed it."""

    table_name: Key[str]
    row_key: Key[str]
    last_entry: Key[int]
    first_entry: int
    row: str


@stored_in("attachments")
class Attachment(Stored):
    """Large content, named by its SHA-256, so that the journal need only hold the name."""

    digest: Key[str]
    content: bytes


@stored_in("cached_results")
class CachedResult(Stored):
    """A result that can be worked out again from the other tables. It is outside the journal."""

    function: Key[str]
    arguments: Key[str]  # as JSON, like `made_from` and `value`
    origin: str  # the format, the release and the station
    made_from: str
    value: str
    digest: str  # of the other fields


@stored_in("about")
class About(Journalled):
    """A fact about the database itself, such as its station and the release that upgraded it."""

    name: Key[str]
    value: str


@stored_in("settings")
class Setting(Journalled):
    """One setting of the office."""

    name: Key[str]
    value: str


@stored_in("users")
class User(Journalled):
    """Somebody who may sign in."""

    login: Key[str]
    name: str
    roles: str
    password_hash: str
    active: bool
    language: str | None = None
    failures: int
    failed_at: str | None = None


journal = JournalEntry.table
superseded = Superseded.table
attachments = Attachment.table
about = About.table
settings = Setting.table
users = User.table

Index(None, journal.c.tables, journal.c.entry)
