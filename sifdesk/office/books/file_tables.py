"""Describes a table that arrives in a file and is not one of the books, such as a remittance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sifdesk.office.core.columns import Book, Column
from sifdesk.office.core.rights import Right


@dataclass(frozen=True, eq=False)
class FileTable:
    """The typed columns that a file should have. Its rows have no key, so none is merged."""

    name: str  # stored with its layouts and corrections, so it never changes
    title: str
    columns: tuple[Column, ...]
    right: Right  # to import it
    other_headings: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by column name
    reads_debits: bool = False  # whether its own columns tell debits from credits
    nets_debits: bool = False  # whether the user may have debits subtracted from its one amount
    running_balance: Column | None = None  # no total adds it up, and a row may give it alone

    @property
    def keys(self) -> tuple[Column, ...]:
        """The columns that a file must have."""
        return tuple(column for column in self.columns if not column.optional)

    def column(self, name: str) -> Column:
        """Return the column with this heading or field name."""
        for column in self.columns:
            if name in (column.name, column.field):
                return column
        raise KeyError(f"The table {self.name} has no column {name}")


Readable = Book[Any] | FileTable
