"""Section 41(2): the ranking that goes with a change of ownership."""

from sqlalchemy import Connection, func, select

from sifdesk.law.missing import MissingFigures
from sifdesk.law.ranking import ranking_of
from sifdesk.law.rates import Rates
from sifdesk.law.records import ApprovedUnit, Area, AssignedRanking, Books, UnitKey
from sifdesk.law.units import enlarged_areas
from sifdesk.office.assessment.stored import current_draft
from sifdesk.store import tables
from sifdesk.store.records import read_as
from sifdesk.store.rows import with_key


def known_ranking(connection: Connection, unit: UnitKey, rates: Rates) -> int | None:
    """Return a unit's ranking for the crop year of these rates, or None if it is not known.

    It is the one that the Board assigned, or else the one that follows from last year's approval.
    """
    year, units = rates.crop_year, tables.assessed_units
    query = select(tables.rankings).where(tables.rankings.c.crop_year == year)
    assigned = read_as(connection, AssignedRanking, query)
    draft, previous = current_draft(connection, year - 1), []
    if draft and draft.approved:
        previous = read_as(
            connection, ApprovedUnit, select(units).where(*with_key(units, draft.key))
        )
    books = Books(year, rankings=assigned, previous_year=previous)
    try:
        return ranking_of(unit, (), books, rates).value
    except MissingFigures:
        return None


def own_area(connection: Connection, account: str, crop_year: int) -> int:
    """Return an account's area under cane, less métayage. This is what makes a large planter."""
    land = tables.registrations.c
    query = select(func.sum(land.area_under_cane)).where(
        land.account == account, land.crop_year == crop_year, land.owner_account.is_(None)
    )
    return int(connection.scalar(query) or 0)


def enlarged_areas_in(connection: Connection, crop_year: int) -> dict[str, str]:
    """Map each factory area to its enlarged area in a crop year."""
    return enlarged_areas(read_as(connection, Area, select(tables.areas)), crop_year)


def enlarged_area_of(connection: Connection, factory_area: str, crop_year: int) -> str:
    """Return a factory area's enlarged area, or its own name if it is in none that year."""
    return enlarged_areas_in(connection, crop_year).get(factory_area, factory_area)
