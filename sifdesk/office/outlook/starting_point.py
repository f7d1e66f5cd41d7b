"""The approved year that an outlook starts from, and the rates of the years after it."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.assessment import UnitResult
from sifdesk.law.money.accounts import GENERAL
from sifdesk.law.quantities import Cents
from sifdesk.law.ranking import formula_ranking
from sifdesk.law.rates import Rates
from sifdesk.law.records import ApprovedUnit, Books, UnitKey
from sifdesk.office.assessment.inputs import from_earlier_years
from sifdesk.office.assessment.stored import Draft, current_draft, stored_units
from sifdesk.office.core.office import Office
from sifdesk.office.money.balances import approved_years
from sifdesk.office.rates.in_force import Rules, rates_from, rates_in_force
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.rows import rows_as_of

Holder = tuple[str, str, str]  # who has one ranking: the class, and an account or an area


def holder_of(unit: UnitResult) -> Holder:
    return (unit.insured_class, *UnitKey(*unit[:3]).ranked_as)


@dataclass(frozen=True)
class StartingPoint:
    """An approved year's units and prices, with what follows from it for the next year."""

    draft: Draft
    units: list[UnitResult]  # those of one holder together
    prices: Mapping[str, Cents]  # by class
    rankings: Mapping[Holder, int]  # in the first year ahead, in the order of the units
    balance: Cents  # of the General Insurance Account, without what later crop years posted

    @property
    def crop_year(self) -> int:
        return self.draft.crop_year

    @property
    def areas(self) -> list[str]:
        return sorted({unit.enlarged_area for unit in self.units})


def year_to_start_from(office: Office, up_to: int | None = None) -> int:
    """Return the last approved year, or the last up to a given one. Refuse if there is none."""
    with office.reading() as connection:
        years = approved_years(connection)
    if not years:
        raise Refused(_("An outlook starts from an approved year, and none is approved yet."))
    return max((year for year in years if year <= (up_to or year)), default=min(years))


def starting_point(connection: Connection, crop_year: int) -> StartingPoint:
    """Read an approved year, or refuse one that is not."""
    draft = current_draft(connection, crop_year)
    if draft is None or not draft.approved:
        raise Refused(
            _(
                "An outlook starts from an approved year, and crop year {year} is not approved.",
                year=crop_year,
            )
        )
    units = sorted(stored_units(connection, draft), key=holder_of)
    span = ("crop_year", crop_year, crop_year)
    prices = rows_as_of(connection, tables.prices, ("insured_class", "price"), draft.as_of, span)
    limitation = from_earlier_years(connection, crop_year + 1, head(connection)).limitation
    [rates] = rates_ahead(connection, crop_year, 1)
    rankings = {}
    for holder, held in groupby(units, holder_of):
        own = [ApprovedUnit._make(getattr(u, name) for name in ApprovedUnit._fields) for u in held]
        books = Books(crop_year + 1, previous_year=own, previous_limitation=limitation)
        if ranking := formula_ranking(UnitKey(*own[0][:3]), books, rates):
            rankings[holder] = ranking.value
    postings = tables.money.postings.c
    debits = select(func.sum(postings.amount)).where(
        postings.account == "", postings.ledger_account == GENERAL, postings.crop_year <= crop_year
    )
    balance = -int(connection.scalar(debits) or 0)
    return StartingPoint(draft, units, dict(prices), rankings, balance)


def rates_ahead(connection: Connection, crop_year: int, count: int) -> list[Rates]:
    """Return the rates in force in each later year. Years with the same rates share one object."""
    changes = {year for rate in shipped_rates().values() for year in rate.values}
    changes.update(connection.scalars(select(tables.rates.c.from_crop_year)))
    found: list[Rates] = []
    for year in range(crop_year + 1, crop_year + count + 1):
        if found and year not in changes:
            found.append(found[-1])
        else:
            rules: Rules = {"rates": rates_in_force(connection, year), "holidays": []}
            found.append(rates_from(rules, year))
    return found
