"""Ruling 32 in NumPy: premiums, compensation and rankings along many paths at once.

A holder's year depends only on its ranking and on the harvest that is drawn. So a year is first
worked out for every such pair, and each path then looks its own up. Rankings are whole tenths, and
amounts are whole rupees held as floats, which keeps the First Schedule's cut exact.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, TONNE, WHOLE, BasisPoints, Measure, Quantity, half_up
from sifdesk.law.rates import PREMIUM_PERCENTAGE, VALUE_PERCENTAGE, Rates, schedule_cell
from sifdesk.law.records import MILLER
from sifdesk.law.working import Figure
from sifdesk.office.outlook.assumptions import BadAssumptions, refuse_assumption
from sifdesk.office.outlook.history import History
from sifdesk.office.outlook.reforms import Scenario
from sifdesk.office.outlook.starting_point import StartingPoint, holder_of
from sifdesk.store.tables.outlook import Assumptions, Method

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
_AT_ONCE = 2_000  # paths; so few stay in the processor's cache, and memory does not grow with more


class Paths(NamedTuple):
    """What happened, in rupees. The first four are by year and then by path."""

    premiums: Floats
    compensation: Floats
    recovered: Floats  # under the treaty
    fund: Floats  # at the year's end
    premium_by_holder: Floats  # the mean of a year, in the order of the starting point's rankings
    compensation_by_holder: Floats
    used_lost_value: bool


class _YearTable(NamedTuple):
    """One year's outcomes, flat, by holder and ranking, and for the last two by harvest first."""

    premium: Floats
    compensation: Floats  # not a number where it needs a lost value percentage
    next_place: Integers
    is_assumed: NDArray[np.bool_]  # by ranking


class Simulation:
    """One set of draws, on which any scenario can be run."""

    def __init__(
        self, start: StartingPoint, history: History, assumed: Assumptions, rates: Sequence[Rates]
    ) -> None:
        """`rates` are those of each year ahead, and of the year after the last."""
        self._start, self._assumed, self._rates = start, assumed, rates
        units, holders = start.units, list(start.rankings)
        self._insurable = np.array([unit.insurable_sugar for unit in units], dtype=float)
        self._price = np.array([start.prices[unit.insured_class] for unit in units], dtype=float)
        self._first_units = np.unique(
            [holders.index(holder_of(unit)) for unit in units], return_index=True
        )[1]
        tests = sorted({unit[:2] for unit in units if unit.insured_class != MILLER})
        self._counts_in = np.array([[unit[:2] == test for test in tests] for unit in units])
        self._covered_by = self._counts_in | np.array(
            [[unit[:2] == (area, MILLER) for area, _class in tests] for unit in units]
        )
        by_year = [[year[u.enlarged_area] for u in units] for year in history.harvests.values()]
        self._harvests = np.array(by_year, dtype=float)
        self._years_known = len(by_year)
        self.worst = int(np.argmin(self._harvests @ self._insurable))
        highest = max(*start.rankings.values(), *(one.highest_ranking.value for one in rates))
        lowest = min(*start.rankings.values(), *(one.lowest_ranking.value for one in rates))
        self._rankings = range(lowest, highest + 1)
        self._draws = self._drawn()

    def event_years(self) -> list[bool]:
        """Tell of each year of the history whether any area meets the event test in it."""
        short = self._shortfalls(self._insurable, self._rates[0].event_threshold.value)
        return [bool(year.any()) for year in short[: self._years_known]]

    def run(self, scenario: Scenario, progress: Progress = no_progress) -> Paths:
        """Follow every path. Refuse if one needs a lost value percentage and none is assumed."""
        (years, paths), holders = self._draws.shape, len(self._first_units)
        width = len(self._rankings)
        first = np.array(list(self._start.rankings.values())) - self._rankings.start
        # Where each path's holders stand in a year's table, but for the harvest.
        places = np.tile((first + np.arange(holders) * width).astype(np.int32), (paths, 1))
        premiums, compensation = np.empty((years, paths)), np.empty((years, paths))
        premium_by_holder, compensation_by_holder = np.zeros(holders), np.zeros(holders)
        used_lost_value = False
        for year, table in enumerate(self._tables(scenario)):
            progress(_("Working out the years ahead"), year, years)
            for at in range(0, paths, _AT_ONCE):
                some = slice(at, at + _AT_ONCE)
                own = places[some].astype(np.int64)
                cells = own + self._draws[year, some, None] * (holders * width)
                due, paid = table.premium.take(own), table.compensation.take(cells)
                premiums[year, some], compensation[year, some] = due.sum(1), paid.sum(1)
                if np.isnan(compensation[year, some]).any():
                    raise self._needs_lost_value(year, own[np.isnan(paid)] % width)
                if not used_lost_value and table.is_assumed.any():
                    used_lost_value = bool(table.is_assumed[own[paid > 0] % width].any())
                premium_by_holder += due.sum(0)
                compensation_by_holder += paid.sum(0)
                places[some] = table.next_place.take(cells)
        return Paths(
            premiums,
            compensation,
            *self._fund(premiums, compensation, scenario),
            premium_by_holder / (years * paths),
            compensation_by_holder / (years * paths),
            used_lost_value,
        )

    def _drawn(self) -> Integers:
        """Return which harvest each path has in each year."""
        assumed, years = self._assumed, len(self._rates) - 1
        if assumed.method is Method.REPLAY:
            draws = np.arange(years).reshape(years, 1)
        else:
            # NumPy promises that this raw stream, unlike its distributions, never changes.
            raw = np.random.PCG64(assumed.seed).random_raw((years, assumed.paths))
            draws = (raw % np.uint64(self._years_known)).astype(np.int64)
        if assumed.bad_years:
            first, bad = self._start.crop_year + 1, self.worst
            begins = (assumed.bad_from or first) - first
            if begins < 0 or begins + assumed.bad_years > years:
                why = _(
                    "The bad years must lie between {first} and {last}.",
                    first=first,
                    last=first + years - 1,
                )
                raise refuse_assumption("bad_from" if assumed.bad_from else "bad_years", why)
            if assumed.bad_harvest is not None:
                own = np.full_like(self._insurable, assumed.bad_harvest)
                self._harvests, bad = np.vstack([self._harvests, own]), self._years_known
            draws[begins : begins + assumed.bad_years] = bad
        return draws

    def _tables(self, scenario: Scenario) -> Iterator[_YearTable]:
        """Yield each year's table, which is last year's again unless a trend or a rate moves."""
        area = 1 + (self._assumed.area_trend or 0) / WHOLE
        price = 1 + (self._assumed.price_trend or 0) / WHOLE
        table = None
        for year, (rates, following) in enumerate(pairwise(self._rates), 1):
            is_same = self._rates[year - 2] is rates is following and area == price == 1
            if table is None or not is_same:
                insurable = _rounded(self._insurable * area**year)
                table = self._table(
                    insurable, self._price * price**year, rates, following, scenario
                )
            yield table

    def _table(
        self, insurable: Floats, price: Floats, rates: Rates, following: Rates, scenario: Scenario
    ) -> _YearTable:
        """Apply rulings 12, 13, 15 and 10 to every ranking and harvest."""
        premium_pct, value_pct, is_assumed = self._schedule(rates, scenario)
        short = self._shortfalls(
            insurable, scenario.reform.threshold or rates.event_threshold.value
        )
        to_rupees = TONNE * WHOLE * RUPEE
        by_unit = _rounded(np.outer(insurable * price, premium_pct) / to_rupees)
        premium = np.add.reduceat(by_unit, self._first_units)
        compensation = np.zeros((len(short), *premium.shape))
        moved = np.tile(
            self._next_rankings(premium, compensation[0], following), (len(short), 1, 1)
        )
        for harvest in np.flatnonzero(short.any(1)):
            by_unit = _rounded(np.outer(short[harvest] * price, value_pct) / to_rupees)
            by_unit[short[harvest] == 0] = 0  # only a loss needs a value percentage
            paid = compensation[harvest] = np.add.reduceat(by_unit, self._first_units)
            moved[harvest] = self._next_rankings(premium, np.nan_to_num(paid), following)
        return _YearTable(premium.ravel(), compensation.ravel(), moved.ravel(), is_assumed)

    def _shortfalls(self, insurable: Floats, threshold: BasisPoints) -> Floats:
        """Return each unit's shortfall at each harvest, or nil if it has no event year."""
        accrued = _rounded(insurable * self._harvests / WHOLE)
        of_test = insurable @ self._counts_in
        meets = (of_test > 0) & (accrued @ self._counts_in * WHOLE <= of_test * threshold)
        return np.where(meets @ self._covered_by.T, np.maximum(insurable - accrued, 0), 0)

    def _next_rankings(self, premium: Floats, compensation: Floats, rates: Rates) -> Integers:
        """Return the place that each holder moves to from each ranking (First Schedule)."""
        base, weight = rates.ranking_base.value, rates.ranking_claims_weight.value
        before = np.array(self._rankings, dtype=float)
        # Dividing last, and only once, keeps a ranking that is a whole tenth from slipping below.
        after = before * (base * premium - weight * compensation) / (100 * np.maximum(premium, 1))
        after = np.where(premium > 0, np.floor(after), before)
        held = after.clip(rates.lowest_ranking.value, rates.highest_ranking.value)
        first_places = np.arange(len(premium))[:, None] * len(before)
        return np.asarray(held - self._rankings.start + first_places, dtype=np.int64)

    def _schedule(
        self, rates: Rates, scenario: Scenario
    ) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """Return the scenario's two percentages by ranking, and where the second is assumed."""
        reform, own = scenario.reform, {rate.ranking: rate for rate in scenario.rates}
        premiums, values, assumed = [], [], []
        for ranking in self._rankings:
            given = own.get(ranking)
            premium = given.premium_pct if given else None
            if premium is None:
                figure = Figure(N_("Ranking"), ranking, Measure.RANKING)
                printed = rates.second_schedule(PREMIUM_PERCENTAGE, figure)
                premium = _scaled(printed.value, reform.premium_scale)
            premiums.append(_scaled(premium, scenario.premium_level))
            value = given.value_pct if given else None
            cell = rates.by_name.get(schedule_cell(VALUE_PERCENTAGE, ranking))
            assumed.append(value is None and cell is None)
            known = cell.value if cell else self._assumed.lost_value
            if value is None and known is not None:
                value = _scaled(known, reform.value_scale)
            values.append(np.nan if value is None else value)
        return np.array(premiums, dtype=float), np.array(values, dtype=float), np.array(assumed)

    def _fund(self, premiums: Floats, paid: Floats, scenario: Scenario) -> tuple[Floats, Floats]:
        """Return what the treaty pays back, and the fund at each year's end."""
        assumed = self._assumed
        treaty = assumed if scenario.reform.treaty_limit is None else scenario.reform
        retention, limit = (treaty.retention or 0) / RUPEE, (treaty.treaty_limit or 0) / RUPEE
        recovered = (paid - retention).clip(0, limit)
        fund = premiums - paid
        fund += recovered
        fund -= ((assumed.expenses or 0) + (treaty.treaty_premium or 0)) / RUPEE
        growth = 1 + (assumed.interest or 0) / WHOLE
        opening = self._start.balance if assumed.opening is None else assumed.opening
        for year in range(len(fund)):
            fund[year] += growth * (fund[year - 1] if year else opening / RUPEE)
        return recovered, fund

    def _needs_lost_value(self, year: int, places: Integers) -> BadAssumptions:
        ranking = self._rankings[int(places.min())]
        why = _(
            "Compensation in crop year {year} needs the value percentage for ranking {ranking}, "
            "which is missing from the Second Schedule. Say what to assume for the missing "
            "percentages.",
            year=self._start.crop_year + 1 + year,
            ranking=Quantity(ranking, Measure.RANKING),
        )
        for below in range(ranking, 0, -1):
            if cell := self._rates[year].by_name.get(schedule_cell(VALUE_PERCENTAGE, below)):
                nearest = _(
                    "At ranking {ranking} it is {percentage}.",
                    ranking=Quantity(below, Measure.RANKING),
                    percentage=cell.quantity,
                )
                return refuse_assumption("lost_value", f"{why} {nearest}")
        return refuse_assumption("lost_value", why)


def _scaled(percentage: BasisPoints, scale: BasisPoints | None) -> BasisPoints:
    return percentage if scale is None else half_up(percentage * scale, WHOLE)


def _rounded(figures: Floats) -> Floats:
    return np.floor(figures + 0.5)
