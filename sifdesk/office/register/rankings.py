"""Section 41(2): the ranking that goes with a change of ownership."""

from sqlalchemy import Connection, func, select

from sifdesk.law.missing import MissingFigures
from sifdesk.law.ranking import ranking_of
from sifdesk.law.rates import Rates
from sifdesk.law.records import ApprovedUnit, Area, AssignedRanking, Books, UnitKey
from sifdesk.law.units import enlarged_areas
from sifdesk.office.assessment.stored import current_draft
from sifdesk.store import tables
from sifdesk.store.rows import fetch, with_key


def known_ranking(connection: Connection, unit: UnitKey, rates: Rates) -> int | None:
    """The ranking that has been, or would have been, assigned for the year of these rates."""
    year, rankings, units = rates.crop_year, tables.rankings.c, tables.assessed_units
    query = select(*(rankings[name] for name in AssignedRanking._fields))
    assigned = fetch(connection, query.where(rankings.crop_year == year))
    draft, previous = current_draft(connection, year - 1), []
    if draft and draft.approved:
        query = select(*(units.c[name] for name in ApprovedUnit._fields))
        previous = fetch(connection, query.where(*with_key(units, draft.key)))
    books = Books(
        year,
        rankings=list(map(AssignedRanking._make, assigned)),
        previous_year=list(map(ApprovedUnit._make, previous)),
    )
    try:
        return ranking_of(unit, (), books, rates).value
    except MissingFigures:
        return None


def own_area(connection: Connection, account: str, crop_year: int) -> int:
    """Under cane, métayage left out: what makes a large planter."""
    held = tables.registrations.c
    query = select(func.sum(held.area_under_cane)).where(
        held.account == account, held.crop_year == crop_year, held.owner_account.is_(None)
    )
    return int(connection.scalar(query) or 0)


def enlarged_area_of(connection: Connection, factory_area: str, crop_year: int) -> str:
    areas = fetch(connection, select(*(tables.areas.c[name] for name in Area._fields)))
    return enlarged_areas(map(Area._make, areas), crop_year).get(factory_area, factory_area)
