"""What tables are built from. Values are text or scaled integers, and keys come first."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    ForeignKey,
    Integer,
    MetaData,
    Table,
    Text,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)


def key(name: str, kind: type[Text | Integer] = Text) -> Column[Any]:
    return Column(name, kind, primary_key=True, autoincrement=False)


def text(name: str, *, null: bool = False) -> Column[Any]:
    return Column(name, Text, nullable=null)


def whole(name: str, *, null: bool = False) -> Column[Any]:
    return Column(name, BigInteger, nullable=null)


def account(name: str, *, null: bool = False) -> Column[Any]:
    return Column(name, Text, ForeignKey("insureds.account"), nullable=null)


def crop_year() -> Column[Any]:
    return key("crop_year", Integer)


def journalled(name: str, *columns: Column[Any]) -> Table:
    """`entry` is the journal entry that wrote the row."""
    return Table(name, metadata, *columns, whole("entry"), sqlite_with_rowid=False)


def book(name: str, *columns: Column[Any]) -> Table:
    """A typed row has no file."""
    return journalled(
        name, *columns, text("source_file", null=True), whole("source_row", null=True)
    )


def of_draft(name: str, *columns: Column[Any]) -> Table:
    return journalled(name, crop_year(), key("draft", Integer), *columns)
