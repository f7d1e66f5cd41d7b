"""Finds the accounts in a book's record, so that a merger of accounts misses none."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from sifdesk.office.core.columns import Book
from sifdesk.store.schema import Journalled

J = TypeVar("J", bound=Journalled)


def account_fields(book: Book[Journalled]) -> list[str]:
    """Return the names of the book's fields that hold an insured's account."""
    return [column.field for column in book.columns if column.names in ("account", "miller")]


def with_kept_accounts(record: J, fields: list[str], kept: Mapping[str, str]) -> J:
    """Return the record with each merged account in these fields replaced by the one kept."""
    values = vars(record)
    changes: dict[str, Any] = {name: kept[values[name]] for name in fields if values[name] in kept}
    return replace(record, **changes) if changes else record
