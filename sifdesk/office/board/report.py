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
    general: Experience
    fire_premium: Cents
    fire_compensation: Cents
    approved: bool


class Report(NamedTuple):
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
    return half_up(compensation * WHOLE, premium) if premium else None


def added_up(
    rows: Sequence[UnitResult | Experience], year: int, area: str = "", insured_class: str = ""
) -> Experience:
    insurable = sum(row.insurable_sugar for row in rows)
    accrued = sum(row.sugar_accrued for row in rows)
    premium, paid = sum(row[-2] for row in rows), sum(row[-1] for row in rows)
    return Experience(year, area, insured_class, insurable, accrued, premium, paid)


def by_area_and_class(rows: Iterable[UnitResult | Experience], year: int) -> list[Experience]:
    groups: dict[tuple[str, str], list[UnitResult | Experience]] = defaultdict(list)
    for row in rows:
        groups[row.enlarged_area, row.insured_class].append(row)
    return [added_up(members, year, *key) for key, members in sorted(groups.items())]


def report_of(office: Office, crop_year: int) -> Report:
    """This year, approved or not, after every earlier year that is approved."""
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
    detail = [row for y in years for row in by_area_and_class(y.units, y.draft.crop_year)]
    name = letterhead(office).office_name
    return Report(crop_year, draft.title, name, day, list(map(_total, years)), detail, funds)


def _total(year: Year) -> YearTotal:
    return YearTotal(
        added_up(year.units, year.draft.crop_year),
        year.totals[Head.FIRE_PREMIUM],
        year.totals[Head.FIRE_COMPENSATION],
        year.draft.approved is not None,
    )
