"""Public holidays. The `holidays` book decides, and a library only proposes what goes into it.

Assessing a crop year enters the proposals for the calendar years around it. From then on those
years are read from the book alone, so a newer library changes nothing.
"""

import json
from collections.abc import Iterable
from datetime import date
from functools import cache, lru_cache
from typing import Final

from sqlalchemy import Connection, select

from sifdesk.office.core.cache import cached, changes_to
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.rows import in_force
from sifdesk.store.tables.books import Holiday
from sifdesk.store.tables.choices import YesNo

PROPOSED: Final = "(proposed holidays)"  # stands for the file that such a row came from
_UNNAMED: Final = "Public holiday"


def years_around(crop_year: int) -> range:
    """Return the calendar years from the earliest fire that bears on a year to its last claim."""
    return range(crop_year - 2, crop_year + 5)


def holidays_in(connection: Connection, years: range) -> list[Holiday]:
    """Return the book's rows for these calendar years, and the proposals not entered yet."""
    recorded = _recorded(connection, years)
    return sorted([*recorded, *_proposals(connection, years, recorded)], key=lambda one: one.day)


@cached(changes_to(Holiday.table, tables.approvals))
def observed_days(connection: Connection, crop_year: int) -> list[str]:
    """Return the public holidays that bear on a crop year, as ISO dates."""
    found = holidays_in(connection, years_around(crop_year))
    return [one.day.isoformat() for one in found if one.observed == YesNo.YES]


def enter_proposals(change: Change, crop_year: int) -> None:
    """Enter the proposals for each calendar year around a crop year that has not had them yet."""
    years = years_around(crop_year)
    change.add(*_proposals(change.connection, years, _recorded(change.connection, years)))


def days_corrected_since(connection: Connection, entry: int) -> set[str]:
    """Return the ISO dates whose rows somebody added, changed or removed after a journal entry."""
    newer = read(connection, Holiday, Holiday.table.c.entry > entry)
    replaced = map(json.loads, connection.scalars(in_force(Holiday.table, entry)))
    corrected = {one.day.isoformat() for one in newer if one.source_file != PROPOSED}
    return corrected | {row["day"] for row in replaced}


def _recorded(connection: Connection, years: range) -> list[Holiday]:
    within = Holiday.table.c.day.between(f"{years[0]:04}-01-01", f"{years[-1]:04}-12-31")
    return read(connection, Holiday, within)


def _proposals(connection: Connection, years: range, recorded: Iterable[Holiday]) -> list[Holiday]:
    """Return the proposals for the years that have had none, but for days that are on record."""
    on_record = {one.day: one for one in recorded}
    entered = {day.year for day, one in on_record.items() if one.source_file == PROPOSED}
    waiting = [year for year in years if year not in entered]
    counted = _counted_before_the_book(connection) if waiting else {}
    return [
        Holiday(
            day=day,
            name=_from_library(year).get(day, _UNNAMED),
            observed=YesNo.YES,
            source_file=PROPOSED,
            source_row=row,
        )
        for year in waiting
        for row, day in enumerate(sorted(counted.get(year, _from_library(year))), 1)
        if day not in on_record
    ]


def _counted_before_the_book(connection: Connection) -> dict[int, list[date]]:
    """Return, by calendar year, the holidays with which the first release approved its years.

    They are proposed in place of the library's, which may have changed since.
    """
    approvals, drafts = tables.approvals.c, tables.drafts.c
    query = select(drafts.rules).where(
        drafts.crop_year == approvals.crop_year,
        drafts.draft == approvals.draft,
        ~drafts.rules.contains('"reading":'),
    )
    counted: dict[int, list[date]] = {}
    for rules in connection.scalars(query.order_by(approvals.entry)):
        counted |= _holidays_by_year(rules)
    return counted


@lru_cache(maxsize=32)
def _holidays_by_year(rules: str) -> dict[int, list[date]]:
    by_year: dict[int, list[date]] = {}
    for day in map(date.fromisoformat, json.loads(rules)["holidays"]):
        by_year.setdefault(day.year, []).append(day)
    return by_year


@cache
def _from_library(year: int) -> dict[date, str]:
    import holidays

    return dict(holidays.country_holidays("MU", years=[year]).items())
