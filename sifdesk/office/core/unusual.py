"""Asks "Are you sure?" about a typed value that is possible but very unlikely.

A use case calls `query_field` before it stores anything. The window asks the question, and runs the
use case again if the user confirms. Where nobody can answer, as in a command, nothing is asked.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date

from sifdesk.language import _, current
from sifdesk.office.core import clock
from sifdesk.office.core.validation import BadRows, Problem

_YEARS_AWAY = 8  # so that a slip in the decade is queried, and late paperwork is not
_confirmed: ContextVar[Collection[str] | None] = ContextVar("confirmed", default=None)


class Unusual(BadRows):
    """Nothing was stored, because a value needs to be confirmed first."""

    def __init__(self, field: str, remark: str) -> None:
        super().__init__([Problem("", None, field, None, remark)])
        self.remark = remark


@contextmanager
def asking(confirmed: Collection[str] = ()) -> Iterator[None]:
    """Let the work inside raise Unusual, except for the remarks that the user has confirmed."""
    token = _confirmed.set(confirmed)
    try:
        yield
    finally:
        _confirmed.reset(token)


def query_field(field: str, remark: str) -> None:
    """Ask the user to confirm a value. The remark gives it, and says why it is unlikely."""
    confirmed = _confirmed.get()
    if confirmed is not None and remark not in confirmed:
        raise Unusual(field, remark)


def query_date(field: str, day: date) -> None:
    """Ask the user to confirm a date that is many years from today."""
    years, shown = (day - clock.today()).days / 365.25, current().date(day)
    if years <= -_YEARS_AWAY:
        query_field(field, _("{day} is {years} years ago.", day=shown, years=round(-years)))
    elif years >= _YEARS_AWAY:
        query_field(field, _("{day} is {years} years from now.", day=shown, years=round(years)))
