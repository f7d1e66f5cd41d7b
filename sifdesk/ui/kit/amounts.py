"""The five amounts of an account, as columns of a table."""

from typing import TypeVar

from sifdesk.language import _
from sifdesk.law.assessment import HEAD_NAMES, AccountResult
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import Measure
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.table import Table

R = TypeVar("R")
_FIELDS = AccountResult._fields[1 : 1 + len(Head)]


def amount_headings() -> list[Heading]:
    names = {**HEAD_NAMES, Head.LATE_FEE: _("Late fee")}
    return [figure(_FIELDS[head], _(name), Measure.RUPEES) for head, name in names.items()]


def head_at(table: Table[R]) -> Head:
    """Return the head of the amount in the current cell, or the first if that cell has none."""
    field = table.rows.headings[table.currentIndex().column()].field
    return Head(_FIELDS.index(field) if field in _FIELDS else 0)
