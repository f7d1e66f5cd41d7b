"""Work that must follow any write to a table, in the same transaction and journal entry."""

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sifdesk.store.journal import Change

FOLLOW_UPS: dict[str, Callable[["Change"], None]] = {}  # by the name of the table
