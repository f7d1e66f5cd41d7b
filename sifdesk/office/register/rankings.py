"""Section 41(2): the ranking that goes with a change of ownership."""

from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law.decisions import Decision
from sifdesk.law.missing import MissingFigures
from sifdesk.law.ranking import ranking_of
from sifdesk.law.rates import Rates
from sifdesk.law.records import ApprovedUnit, Area, AssignedRanking, Books, UnitKey
from sifdesk.law.units import enlarged_areas
from sifdesk.office.assessment.inputs import as_records, decisions_as_of, from_earlier_years
from sifdesk.office.assessment.stored import current_draft
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.records import read_as
from sifdesk.store.rows import with_key
from sifdesk.store.tables.register import transfers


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
    now = head(connection)
    books = Books(
        year,
        rankings=assigned,
        previous_year=previous,
        previous_limitation=from_earlier_years(connection, year, now).limitation,
        decisions=as_records(decisions_as_of(connection, year, now), Decision),
    )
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


class Sale(NamedTuple):
    """Land that changed hands for a crop year."""

    from_account: str
    to_account: str
    factory_area: str
    area: int


def sales_in(connection: Connection, crop_year: int) -> list[Sale]:
    """List the land that was transferred for a crop year, less that under métayage."""
    sold, land = transfers.c, tables.registrations.c
    same = (land.crop_year == sold.crop_year) & (land.holding == sold.holding)
    query = (
        select(*(sold[name] for name in Sale._fields))
        .outerjoin(tables.registrations, same)
        .where(sold.crop_year == crop_year, sold.area.is_not(None), land.owner_account.is_(None))
    )
    return read_as(connection, Sale, query.order_by(sold.number))


def enlarged_areas_in(connection: Connection, crop_year: int) -> dict[str, str]:
    """Map each factory area to its enlarged area in a crop year."""
    return enlarged_areas(read_as(connection, Area, select(tables.areas)), crop_year)


def enlarged_area_of(connection: Connection, factory_area: str, crop_year: int) -> str:
    """Return a factory area's enlarged area, or its own name if it is in none that year."""
    return enlarged_areas_in(connection, crop_year).get(factory_area, factory_area)
