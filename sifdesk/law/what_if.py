"""Section 48: a crop year assessed again under other prices, percentages or harvests."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sifdesk.law.assessment import Assessment
from sifdesk.law.event_year import EventTest, event_tests
from sifdesk.law.facts import Facts
from sifdesk.law.missing import MissingFigureLog
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents, Measure, half_up
from sifdesk.law.rates import (
    PREMIUM_PERCENTAGE,
    VALUE_PERCENTAGE,
    Rates,
    rates_of,
    schedule_cell,
    schedule_label,
)
from sifdesk.law.records import Books, Declaration
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.units import enlarged_areas
from sifdesk.law.valuation import met_only_by_fire, planters_units, sugar_of_units
from sifdesk.law.working import Figure


@dataclass(frozen=True)
class Scenario:
    """Other prices, percentages or harvests. Whatever is left out stays as it really was."""

    prices: Mapping[str, Cents] = field(default_factory=dict)  # by class
    premium_scale: BasisPoints = WHOLE  # of every premium percentage in the Second Schedule
    value_scale: BasisPoints = WHOLE
    cells: Mapping[tuple[str, int], BasisPoints] = field(default_factory=dict)  # column, ranking
    threshold: BasisPoints | None = None
    harvest_scale: BasisPoints = WHOLE
    enlarged_area: str | None = None  # the only one whose harvest changes


def assess_scenario(books: Books, rates: Rates, scenario: Scenario) -> Assessment:
    """Assess a crop year under a scenario.

    Where the event test now comes out otherwise, the Board is taken to follow it.
    """
    year, new_rates = books.crop_year, _rates(rates, scenario)
    prices = [
        row._replace(price=scenario.prices.get(row.insured_class, row.price))
        for row in books.prices
    ]
    supposed = replace(_with_scaled_harvests(books, scenario), prices=prices)
    before, after = _tests(books, rates), _tests(supposed, new_rates)
    turned = {new[:2]: new for old, new in zip(before, after, strict=True) if old[4] != new[4]}
    kept = [
        row
        for row in books.declarations
        if row.court_order or row[1:3] not in turned or turned[row[1:3]].meets_test
    ]
    day = TimeLimits(rates, books.public_holidays).for_declaration()
    causes = "cyclone+drought+excessive-rainfall"  # they change no amount
    added = [
        Declaration(year, *place, causes, day)
        for place, test in turned.items()
        if test.meets_test and not test.declared
    ]
    return Assessment(replace(supposed, declarations=[*kept, *added]), new_rates)


def _tests(books: Books, rates: Rates) -> list[EventTest]:
    """Return the event tests. One that is met only because of fire counts as failed."""
    facts = Facts(books, rates)
    sugars = sugar_of_units(planters_units(facts, MissingFigureLog()), facts, MissingFigureLog())
    tests = event_tests(sugars.values(), books, rates)
    by_fire = met_only_by_fire(tests, sugars.values(), facts)
    return [test._replace(meets_test=False) if test[:2] in by_fire else test for test in tests]


def _rates(rates: Rates, scenario: Scenario) -> Rates:
    figures = dict(rates.by_name)
    scales = {PREMIUM_PERCENTAGE: scenario.premium_scale, VALUE_PERCENTAGE: scenario.value_scale}
    for name, figure in rates.by_name.items():
        if scale := scales.get(name.rpartition("_")[0]):
            figures[name] = figure._replace(value=half_up(figure.value * scale, WHOLE))
    for cell, value in scenario.cells.items():
        figures[schedule_cell(*cell)] = Figure(schedule_label(*cell), value, Measure.PERCENT)
    if scenario.threshold is not None:
        figures["event_threshold"] = rates.event_threshold._replace(value=scenario.threshold)
    return rates_of(rates.crop_year, figures)


def _with_scaled_harvests(books: Books, scenario: Scenario) -> Books:
    """Return the books with the year's cane scaled, and the mills' sugar with it."""
    year, enlarged = books.crop_year, enlarged_areas(books.areas, books.crop_year)
    areas = {scenario.enlarged_area} if scenario.enlarged_area else set(enlarged.values())
    land = {
        row.holding
        for row in books.registrations
        if row.crop_year == year and enlarged.get(row.factory_area) in areas
    }

    def scaled(weight: int) -> int:
        return half_up(weight * scenario.harvest_scale, WHOLE)

    harvests = [
        row._replace(cane=scaled(row.cane))
        if row.crop_year == year and row.holding in land
        else row
        for row in books.harvests
    ]
    returns = [
        row._replace(
            sugar_to_planters=scaled(row.sugar_to_planters),
            sugar_to_miller=scaled(row.sugar_to_miller),
        )
        if row.crop_year == year and row.enlarged_area in areas
        else row
        for row in books.factory_returns
    ]
    return replace(books, harvests=harvests, factory_returns=returns)
