"""A change to a row, field by field, in the words and units that people use."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sifdesk.language import _
from sifdesk.office.books import BOOKS
from sifdesk.office.trail.secrets import HIDDEN, is_secret
from sifdesk.store.rows import Record

_BOOKKEEPING = ("entry", "source_file", "source_row", "folded")


class FieldChange(NamedTuple):
    field: str
    before: str
    after: str


def field_changes(
    table: str,
    key: Sequence[Any],
    before: Record | None,
    after: Record | None,
    hide: Sequence[str] = (),
) -> Iterator[FieldChange]:
    """Figures outside the books are shown as stored: in cents, kilograms or square metres."""
    columns = {column.field: column for column in BOOKS[table].columns} if table in BOOKS else {}

    def shown(name: str, value: Any) -> str:
        if value is None:
            return ""
        if name in hide or is_secret(table, key, name):
            return HIDDEN
        return columns[name].shown(value) if name in columns else str(value)

    for name in list(after or before or ())[len(key) :]:
        old, new = (before or {}).get(name), (after or {}).get(name)
        if old != new and name not in _BOOKKEEPING:
            label = _(columns[name].label) if name in columns else plain_name(name)
            yield FieldChange(label, shown(name, old), shown(name, new))


def plain_name(name: str) -> str:
    return _(name.replace("_", " ").replace("-", " ").capitalize())
