"""Refusals that name a cell of a file or a field of a form."""

from collections.abc import Sequence
from typing import NamedTuple, NoReturn

from sifdesk.errors import Refused
from sifdesk.language import _


class Problem(NamedTuple):
    file: str
    row: int | None
    column: str
    value: str | None  # None where the fault is not that of one cell
    expected: str

    @property
    def fault(self) -> str:
        if self.value is None:
            return self.expected
        if not self.value:
            return _("is empty; expected {expected}", expected=self.expected)
        value = self.value if len(self.value) < 80 else self.value[:77] + "…"
        return _('found "{value}"; expected {expected}', value=value, expected=self.expected)

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.row:
            place.append(_("row {row}", row=self.row))
        if self.column:
            place.append(_("column {column}", column=self.column))
        return f"{', '.join(place)}: {self.fault}" if place else self.fault


class BadRows(Refused):
    def __init__(self, problems: Sequence[Problem]) -> None:
        summary = _("Nothing was stored. Errors: {count}.", count=len(problems))
        super().__init__("\n".join([*map(str, problems), summary]))
        self.problems = problems


def refuse_field(column: str, why: str) -> NoReturn:
    """A form shows the sentence beside that field."""
    raise BadRows([Problem("", None, column, None, why)])
