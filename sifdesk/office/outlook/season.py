"""What a season will cost at the harvests expected, and what that leaves in each fund."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.language.folding import fold
from sifdesk.law.checks.check import percent
from sifdesk.law.estimate import HIGHEST_HARVEST, AreaEstimate, Estimate, Harvests, Season
from sifdesk.law.event_year import EventTest
from sifdesk.law.missing import Missing, MissingFigures
from sifdesk.law.money.accounts import FIRE, FUND_OF, GENERAL, RESERVE
from sifdesk.law.money.limits import least_reduction, most_from_reserve
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents, half_up
from sifdesk.law.records import Price, Registration
from sifdesk.office.assessment.assess import where_to_enter
from sifdesk.office.assessment.inputs import INPUT_TABLES, as_records, read_inputs
from sifdesk.office.board.report import Experience, by_area_and_class, experience_of, total_of
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.suggestions import Suggestion, suggestions
from sifdesk.office.money.ledger import fund_positions
from sifdesk.office.rates.in_force import Rules, rules_in_force
from sifdesk.office.register.renewals import holdings_to_renew
from sifdesk.store import tables
from sifdesk.store.journal import head, last_change_to
from sifdesk.store.rows import distinct_years, rows_as_of
from sifdesk.store.tables.money import postings

_CURVE_STEP: BasisPoints = 1_000


class CannotEstimate(Refused):
    """A refusal that lists every missing figure, and where to enter it."""

    def __init__(self, crop_year: int, missing: Sequence[Missing]) -> None:
        lines = [_("Crop year {year} cannot be estimated without these:", year=crop_year)]
        lines += [f"- {current().say(one.what)}. {where_to_enter(one)}" for one in missing]
        super().__init__("\n".join(lines))
        self.missing = missing


@contextmanager
def naming_what_is_missing(crop_year: int) -> Iterator[None]:
    try:
        yield
    except MissingFigures as error:
        raise CannotEstimate(crop_year, error.missing) from error


class OtherAmounts(NamedTuple):
    """The year's amounts that no harvest changes."""

    fire_premium: Cents
    late_fee: Cents
    fire_compensation: Cents

    @classmethod
    def of(cls, estimate: Estimate) -> "OtherAmounts":
        return cls(
            sum(row.fire_premium for row in estimate.accounts),
            sum(row.late_fee for row in estimate.accounts),
            sum(row.fire_compensation for row in estimate.accounts),
        )


class FundLine(NamedTuple):
    fund: str
    before: Cents  # today, leaving out what is already posted for this crop year
    change: Cents

    @property
    def after(self) -> Cents:
        return self.before + self.change


class Outcome(NamedTuple):
    """A season's cost at some harvests, and what it does to the funds."""

    crop_year: int
    harvests: Harvests
    tests: list[EventTest]
    rows: list[Experience]  # by area and class
    total: Experience
    funds: dict[str, FundLine]
    reserve_threshold: BasisPoints
    missing: list[Missing]  # with any, some area's compensation is left out

    @property
    def harvest(self) -> BasisPoints:
        """Return the whole island's harvest."""
        total = self.total
        return half_up(total.sugar_accrued * WHOLE, total.insurable_sugar or 1)

    @property
    def event_areas(self) -> list[str]:
        return sorted({test.enlarged_area for test in self.tests if test.meets_test})

    @property
    def reserve_allowed(self) -> Cents:
        """Return the most that section 20(2)(a) lets the Reserve Fund pay."""
        total = self.total
        return most_from_reserve(
            total.compensation, total.insurable_sugar, total.sugar_accrued, self.reserve_threshold
        )

    @property
    def from_reserve(self) -> Cents:
        return max(0, min(self.reserve_allowed, self.funds[RESERVE].after))

    def reduction(self, drawn: Cents = 0) -> BasisPoints:
        """Return the cut that section 29 would need, after so much is drawn from the Reserve."""
        due = self.total.compensation
        return least_reduction(due, self.funds[GENERAL].after + due + drawn)


@dataclass(frozen=True)
class SeasonBooks:
    """A crop year's books as they stood at a journal entry, read once for many estimates."""

    season: Season
    as_of: int
    rules: Rules

    @cached_property
    def suggestions(self) -> list[Suggestion]:
        return suggestions(self.season.facts, self.season.sugars.values())

    @cached_property
    def other_amounts(self) -> OtherAmounts:
        return OtherAmounts.of(self.estimate(dict.fromkeys(self.season.areas, WHOLE)))

    def estimate(self, harvests: Harvests) -> Estimate:
        """Estimate every account, with its working."""
        with naming_what_is_missing(self.season.facts.crop_year):
            return Estimate(self.season, checked_harvests(self.season.areas, harvests))


@dataclass(frozen=True)
class Estimator:
    """Answers for any harvests without going back to the database."""

    books: SeasonBooks
    funds: Mapping[str, Cents]  # today, leaving out what is already posted for this crop year
    unapproved: list[int]  # earlier crop years that are assessed, and not yet in the funds
    unrenewed: int = 0  # how many of last year's holdings are counted as if they were renewed

    @property
    def crop_year(self) -> int:
        return self.books.season.facts.crop_year

    @property
    def threshold(self) -> BasisPoints:
        return self.books.season.facts.rates.event_threshold.value

    def outcome(self, harvests: Harvests, estimate: Estimate | None = None) -> Outcome:
        """Work out the totals. Give the `estimate` at these harvests if it is already made."""
        year, season = self.crop_year, self.books.season
        harvests = checked_harvests(season.areas, harvests)
        missing: list[Missing] = []
        if estimate:
            tests, units, other = estimate.event_tests, estimate.units, OtherAmounts.of(estimate)
        else:
            areas, other = self._areas(harvests), self.books.other_amounts
            tests = [test for area in areas for test in area.tests]
            units = [unit for area in areas for unit in area.units]
            missing = [one for area in areas for one in area.missing]
        rows = by_area_and_class(experience_of(units, year), year)
        total = total_of(rows, year)
        changes = {
            GENERAL: total.premium + other.late_fee - total.compensation,
            FIRE: other.fire_premium - other.fire_compensation,
        }
        funds = {
            name: FundLine(name, now, changes.get(name, 0)) for name, now in self.funds.items()
        }
        reserve = season.facts.rates.by_name["reserve_loss_threshold"].value
        return Outcome(year, harvests, tests, rows, total, funds, reserve, missing)

    def curve(self, harvests: Sequence[BasisPoints]) -> list[Cents | None]:
        """Return the compensation with every area at each of these harvests, for a chart.

        It is exact at every ten points and on each side of the line, and straight in between.
        """
        first, last, line = harvests[0], harvests[-1], self.threshold
        below = [*range(first, line - 1, _CURVE_STEP), line - 1]
        exact = {one: self._cost(one) for one in (*below, line + 1, last)}

        def cost(harvest: BasisPoints) -> Cents | None:
            harvest = line - 1 if harvest == line else harvest
            for low, high in pairwise(sorted(exact)):
                left, right = exact[low], exact[high]
                if low <= harvest <= high and left is not None and right is not None:
                    return left + (right - left) * (harvest - low) // (high - low)
            return None

        return list(map(cost, harvests))

    def _cost(self, harvest: BasisPoints) -> Cents | None:
        areas = self._areas(dict.fromkeys(self.books.season.areas, harvest))
        return None if any(a.missing for a in areas) else sum(a.compensation for a in areas)

    def _areas(self, harvests: Harvests) -> list[AreaEstimate]:
        return [self.books.season.area_at(area, harvest) for area, harvest in harvests.items()]


def estimator(office: Office, crop_year: int, *, with_unrenewed: bool = False) -> Estimator:
    """Read what estimates of a crop year need, or refuse with all that is missing.

    `with_unrenewed` also counts last year's holdings that are still to be registered.
    """
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection, naming_what_is_missing(crop_year):
        supposed = [
            Registration._make(getattr(one, field) for field in Registration._fields)
            for one in (holdings_to_renew(connection, crop_year) if with_unrenewed else ())
        ]

        def read() -> SeasonBooks:
            rules = rules_in_force(connection, crop_year)
            return season_books(connection, crop_year, head(connection), rules, supposed)

        changed = (crop_year, last_change_to(connection, INPUT_TABLES), supposed)
        drafted, approved = (
            distinct_years(connection, t) for t in (tables.drafts, tables.approvals)
        )
        return Estimator(
            office.remembered("season", changed, read),
            _funds_without(connection, crop_year),
            [year for year in drafted if year < crop_year and year not in approved],
            len(supposed),
        )


def season_books(
    connection: Connection,
    crop_year: int,
    as_of: int,
    rules: Rules,
    supposed: Sequence[Registration] = (),
) -> SeasonBooks:
    """Read a crop year's books, with every earlier price, or raise MissingFigures."""
    inputs = read_inputs(connection, crop_year, as_of, rules, supposed)
    prices = rows_as_of(
        connection, tables.prices, Price._fields, as_of, ("crop_year", 0, crop_year)
    )
    books = replace(inputs.books, prices=as_records(list(prices), Price))
    return SeasonBooks(Season(books, inputs.rates), as_of, rules)


def checked_harvests(areas: Sequence[str], given: Harvests) -> dict[str, BasisPoints]:
    """Return a harvest for each area. The one given for "" is for every area not named."""
    names, found = {fold(area): area for area in areas}, {}
    for name, harvest in given.items():
        area = name if name in areas or not name else names.get(fold(name))
        if area is None:
            text = _(
                "{name} is not an enlarged area with registered land. Choose from: {areas}.",
                name=name,
                areas=", ".join(areas),
            )
            raise Refused(text)
        if not 0 <= harvest <= HIGHEST_HARVEST:
            text = _(
                "A harvest of {harvest} cannot be right. It must be between zero and {most}.",
                harvest=percent(harvest),
                most=percent(HIGHEST_HARVEST),
            )
            raise Refused(text)
        found[area] = harvest
    if lacking := [area for area in areas if area not in found and "" not in found]:
        raise Refused(_("No harvest is given for {areas}.", areas=", ".join(lacking)))
    return {area: found[area if area in found else ""] for area in areas}


def _funds_without(connection: Connection, crop_year: int) -> dict[str, Cents]:
    """Return each fund less the year's own postings, which the estimate would count again."""
    c, funds = postings.c, fund_positions(connection)
    posted = select(c.ledger_account, func.sum(c.amount)).group_by(c.ledger_account)
    posted = posted.where(c.account == "", c.crop_year == crop_year, c.head.in_(FUND_OF))
    for fund, debit in connection.execute(posted.where(c.ledger_account.in_([GENERAL, FIRE]))):
        funds[fund] += int(debit)
    return funds
