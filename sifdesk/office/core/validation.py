"""Refusals that name a cell of a file or a field of a form."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple, NoReturn

from sifdesk.errors import Refused
from sifdesk.language import _, current, ngettext
from sifdesk.office.core import clock


class Problem(NamedTuple):
    """One thing that is wrong, and where it is."""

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
    """A refusal that lists every problem found."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        summary = ngettext(
            "Nothing was stored, because {count} error was found.",
            "Nothing was stored, because {count} errors were found.",
            count=len(problems),
        )
        super().__init__("\n".join([*map(str, problems), summary]))
        self.problems = problems


def check_date(field: str, day: date, earliest: date | None = None) -> date:
    """Return the date of something that has happened, or refuse one that cannot be right."""
    if day > clock.today():
        refuse_field(field, _("This date is in the future."))
    if earliest and day < earliest:
        refuse_field(field, _("This cannot be before {day}.", day=current().date(earliest)))
    return day


def require_text(field: str, text: str | None) -> str:
    """Return the text without the spaces around it, or refuse an empty one."""
    if not text or not text.strip():
        refuse_field(field, _("This must be filled in."))
    return text.strip()


def refuse_field(column: str, why: str) -> NoReturn:
    """Refuse the work, with a sentence that a form shows beside that field."""
    raise BadRows([Problem("", None, column, None, why)])
