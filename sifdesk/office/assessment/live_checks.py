"""Checks that are worked out from the office's records each time they are asked for.

Settling one changes no input of the assessment, so it needs no new draft. A draft therefore does
not store these checks: the approval does.
"""

from collections.abc import Callable, Iterable, Sequence

from sqlalchemy import Connection

from sifdesk.office.assessment.calendar_checks import calendar_checks
from sifdesk.office.assessment.checks import CheckRow, LiveCheck, StoredCheck, stored_checks
from sifdesk.office.assessment.plot_checks import plot_checks
from sifdesk.office.assessment.second_person import second_person_checks
from sifdesk.office.assessment.unconfirmed_fires import unconfirmed_fire_checks
from sifdesk.office.assessment.waiting_findings import waiting_finding_checks

# Each is given a connection and a crop year.
SOURCES: tuple[Callable[[Connection, int], Iterable[LiveCheck]], ...] = (
    unconfirmed_fire_checks,
    second_person_checks,
    plot_checks,
    calendar_checks,
    waiting_finding_checks,
    # A new source has a module of its own, and a line here.
)


def live_checks(connection: Connection, crop_year: int) -> list[LiveCheck]:
    """Return what every source finds in a crop year now."""
    return [found for source in SOURCES for found in source(connection, crop_year)]


def with_live_checks(
    connection: Connection, crop_year: int, rows: Sequence[CheckRow]
) -> list[StoredCheck]:
    """Return a draft's own checks and the live ones, each with its acceptance."""
    live = live_checks(connection, crop_year)
    authors = {one.mark: one.authors for one in live}
    rows = [*rows, *(one.row(number) for number, one in enumerate(live, len(rows) + 1))]
    return [
        stored._replace(authors=authors.get(stored.mark, frozenset()))
        for stored in stored_checks(connection, crop_year, rows)
    ]
