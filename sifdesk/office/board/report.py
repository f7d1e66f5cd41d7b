"""The figures of the Board's yearly report."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from sifdesk.law.assessment import UnitResult
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents, Kilograms, half_up
from sifdesk.office.assessment.stored import Year, current_draft, required_draft, year_of
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.money.ledger import fund_positions
from sifdesk.store import tables
from sifdesk.store.rows import distinct_years


class Experience(NamedTuple):
    """The general insurance of one class in one area. An empty name stands for all of them."""

    crop_year: int
    enlarged_area: str
    insured_class: str
    insurable_sugar: Kilograms
    sugar_accrued: Kilograms
    premium: Cents
    compensation: Cents

    @property
    def loss_ratio(self) -> BasisPoints | None:
        return loss_ratio(self.compensation, self.premium)


class YearTotal(NamedTuple):
    """One crop year's totals for the whole island."""

    general: Experience
    fire_premium: Cents
    fire_compensation: Cents
    approved: bool


class Report(NamedTuple):
    """The figures of the report on one crop year."""

    crop_year: int
    title: str  # says who approved the year, or that it is a draft
    office_name: str
    day: date
    years: list[YearTotal]  # oldest first, ending with this one
    detail: list[Experience]  # of every year
    funds: dict[str, Cents]

    @property
    def this_year(self) -> list[Experience]:
        return [row for row in self.detail if row.crop_year == self.crop_year]


def loss_ratio(compensation: Cents, premium: Cents) -> BasisPoints | None:
    """Return compensation as a part of premiums, or None where no premium was charged."""
    return half_up(compensation * WHOLE, premium) if premium else None


def experience_of(units: Iterable[UnitResult], year: int) -> list[Experience]:
    """Return the assessed figures of each large planter, growing unit and miller."""
    return [
        Experience(
            year,
            unit.enlarged_area,
            unit.insured_class,
            unit.insurable_sugar,
            unit.sugar_accrued,
            unit.general_premium,
            unit.compensation,
        )
        for unit in units
    ]


def total_of(
    rows: Sequence[Experience], year: int, area: str = "", insured_class: str = ""
) -> Experience:
    """Add up the rows, and label the sum with this year, area and class."""
    insurable = sum(row.insurable_sugar for row in rows)
    accrued = sum(row.sugar_accrued for row in rows)
    premium, paid = sum(row.premium for row in rows), sum(row.compensation for row in rows)
    return Experience(year, area, insured_class, insurable, accrued, premium, paid)


def by_area_and_class(rows: Iterable[Experience], year: int) -> list[Experience]:
    """Return one total for each area and class."""
    groups: dict[tuple[str, str], list[Experience]] = defaultdict(list)
    for row in rows:
        groups[row.enlarged_area, row.insured_class].append(row)
    return [total_of(members, year, *key) for key, members in sorted(groups.items())]


def report_of(office: Office, crop_year: int) -> Report:
    """Gather the report on a crop year, approved or not, and on the approved years before it."""
    office.require(Right.SEE_AMOUNTS)
    day = clock.today()
    with office.reading() as connection:
        draft = required_draft(connection, crop_year)
        earlier = [
            year for year in distinct_years(connection, tables.approvals) if year < crop_year
        ]
        drafts = [*filter(None, (current_draft(connection, year) for year in earlier)), draft]
        years = [year_of(connection, one) for one in drafts]
        funds = fund_positions(connection, day)
    detail = [row for year in years for row in _by_area(year)]
    name = letterhead(office).office_name
    return Report(crop_year, draft.title, name, day, list(map(_total, years)), detail, funds)


def _by_area(year: Year) -> list[Experience]:
    crop_year = year.draft.crop_year
    return by_area_and_class(experience_of(year.units, crop_year), crop_year)


def _total(year: Year) -> YearTotal:
    return YearTotal(
        total_of(_by_area(year), year.draft.crop_year),
        year.totals[Head.FIRE_PREMIUM],
        year.totals[Head.FIRE_COMPENSATION],
        year.draft.approved is not None,
    )
