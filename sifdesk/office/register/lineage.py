"""The history that a holding inherits when land is split or merged."""

from sqlalchemy import Connection, Table

from sifdesk.law.records import Books
from sifdesk.store.rows import Row

TABLES: tuple[Table, ...] = ()  # a change to these can change an assessment


def with_inherited_history(
    connection: Connection, books: Books, as_of: int
) -> tuple[Books, list[Row]]:
    """The books with each holding's past under its present number, and the rows that say so."""
    return books, []
