"""Checks that depend on today's date: a crop year that has not begun, and dates still to come."""

from collections.abc import Iterator

from sqlalchemy import Connection, func, select

from sifdesk.law.checks.check import Check, Weight
from sifdesk.law.checks.declarations import name_of
from sifdesk.law.messages import message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.time_limits import first_day
from sifdesk.law.working import Source
from sifdesk.office.assessment.checks import LiveCheck, latest_draft_number
from sifdesk.office.core import clock
from sifdesk.store.records import read
from sifdesk.store.tables.assessment import assessed_units
from sifdesk.store.tables.books import Declaration, declarations

NOT_BEGUN, FUTURE_DECLARATION = "not-begun", "future-declaration"


def calendar_checks(connection: Connection, crop_year: int) -> Iterator[LiveCheck]:
    """Bar a year that has not begun, and query a declaration or an order dated in the future."""
    today, start = clock.today(), first_day(crop_year)
    if today < start:
        text = message(
            "Crop year {year} does not begin until {day}, so it cannot be approved yet.",
            year=crop_year,
            day=Quantity(start.isoformat(), Measure.DATE),
        )
        source = Source("harvests", (crop_year,))
        yield LiveCheck(NOT_BEGUN, Check(NOT_BEGUN, "", "", text, source, Weight.BAR))
        return
    for row in read(connection, Declaration, declarations.c.crop_year == crop_year):
        tested = (row.enlarged_area, row.insured_class.value)
        latest = max(row.declared_on, row.court_order_on or row.declared_on)
        day, name = Quantity(latest.isoformat(), Measure.DATE), name_of(tested)
        if latest <= today:
            continue
        if latest == row.declared_on:
            text = message(
                "{tested}: the declaration is dated {day}, which has not come yet.",
                tested=name,
                day=day,
            )
        else:
            text = message(
                "{tested}: the court's order is dated {day}, which has not come yet.",
                tested=name,
                day=day,
            )
        source, stake = Source("declarations", (crop_year, *tested)), _paid(connection, row)
        check = Check(FUTURE_DECLARATION, "", "", text, source, stake=stake)
        yield LiveCheck(" ".join((FUTURE_DECLARATION, *tested, latest.isoformat())), check)


def _paid(connection: Connection, row: Declaration) -> int:
    """Return the compensation that the latest draft pays under a declaration."""
    units = assessed_units.c
    query = select(func.sum(units.compensation)).where(
        units.crop_year == row.crop_year,
        units.draft == latest_draft_number(row.crop_year),
        units.enlarged_area == row.enlarged_area,
        units.insured_class == row.insured_class.value,
    )
    return int(connection.scalar(query) or 0)
