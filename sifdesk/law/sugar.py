"""Sections 2 and 22: normal years, insurable sugar and sugar accrued of a planters' unit."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from sifdesk.law.decision_steps import Decisions, decided_figure
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.destroyed import extent_of, less_destroyed
from sifdesk.law.messages import N_, message
from sifdesk.law.missing import Missing, MissingFigures
from sifdesk.law.quantities import HECTARE, WHOLE, Kilograms, Measure, SquareMetres, half_up
from sifdesk.law.rates import Rates
from sifdesk.law.records import AssessedYield, Harvest, UnitKey
from sifdesk.law.units import Unit
from sifdesk.law.working import SUM, Amount, Figure, Source, read, total

History = Mapping[str, Sequence[Harvest]]  # by holding
_NARROWINGS = {
    DecisionKind.UNRELIABLE_YEAR: N_("{0}, without {1}"),
    DecisionKind.IMPROVED_YIELD: N_("The latest {1} of {0}"),
}


class Crop(NamedTuple):
    """What some land gave in one crop year."""

    crop_year: int
    area: SquareMetres
    cane: Kilograms
    sugar: Kilograms

    @property
    def sugar_yield(self) -> Fraction:
        return Fraction(self.sugar * HECTARE, self.area)


class Destroyed(NamedTuple):
    extent: Amount
    sugar: Amount


@dataclass(frozen=True)
class UnitSugar:
    unit: Unit
    normal_years: Sequence[Crop]
    this_year: Crop
    to_harvest: Amount
    harvested: Amount
    insurable: Amount
    accrued: Amount
    destroyed: Destroyed | None = None


def sugar_of(harvest: Harvest) -> Kilograms:
    return half_up(harvest.cane * harvest.extraction, WHOLE)


def crops(harvests: Iterable[Harvest]) -> dict[int, Crop]:
    sums: dict[int, list[int]] = defaultdict(lambda: [0, 0, 0])
    for crop_year, _holding, area, cane, extraction in harvests:
        year = sums[crop_year]
        year[0] += area
        year[1] += cane
        year[2] += half_up(cane * extraction, WHOLE)
    return {year: Crop(year, *figures) for year, figures in sorted(sums.items())}


def preceding_crops(by_year: Mapping[int, Crop], rates: Rates) -> list[Crop]:
    years = range(rates.crop_year - rates.history_years.value, rates.crop_year)
    return [by_year[year] for year in years if year in by_year and by_year[year].area]


def normal_years(preceding: Iterable[Crop], rates: Rates) -> list[Crop]:
    """The years of highest yield. A tie goes to the later year."""
    ranked = sorted(preceding, key=lambda crop: (crop.sugar_yield, crop.crop_year), reverse=True)
    return sorted(ranked[: rates.normal_years.value])


def unit_sugar(
    unit: Unit, history: History, assessed: AssessedYield | None, rates: Rates, decisions: Decisions
) -> UnitSugar:
    """Work out a unit's insurable sugar and its sugar accrued.

    Its history is that of this year's holdings, whoever held them before.
    """
    key, year = unit.key, rates.crop_year
    by_year = crops(chain.from_iterable(history.get(held.holding, ()) for held in unit.holdings))
    this_year = by_year.get(year, Crop(year, 0, 0, 0))
    normal, years = years_that_count(preceding_crops(by_year, rates), key, rates, decisions)
    to_harvest = read(
        N_("Area to be harvested in the unit"),
        sum(holding.area_to_harvest for holding in unit.holdings),
        Measure.HECTARES,
        Source("registrations", (year,), key),
    )

    def sugar_on(hectares: Amount) -> Amount:
        if normal:
            return insurable_sugar(years, normal, hectares, key, rates)
        given = assessed_yield(assessed, key, rates, decisions)
        return insurable_sugar_without_history(given, hectares, key, rates)

    destroyed = None
    if extent := _destroyed_extent(unit, decisions):
        to_harvest = less_destroyed(to_harvest, extent)
        label = N_("Insurable sugar of the destroyed extent")
        destroyed = Destroyed(extent, sugar_on(extent)._replace(label=label, section="s26(8)"))
    harvested = area_figure(this_year, key)
    insurable = sugar_on(harvested if rates.insure_hectares_cut.value else to_harvest)
    accrued = sugar_accrued(sugar_figure(this_year, key), key, rates)
    return UnitSugar(unit, normal, this_year, to_harvest, harvested, insurable, accrued, destroyed)


def years_that_count(
    preceding: Sequence[Crop], key: UnitKey, rates: Rates, decisions: Decisions
) -> tuple[list[Crop], Figure[str]]:
    """Return the normal years after the Board's decisions under section 22(2) and (3).

    An unreliable normal year is dropped, and no other takes its place.
    """
    normal = normal_years(preceding, rates)
    years = Figure(
        N_("Normal years"),
        _listed(normal),
        Measure.TEXT,
        N_("The {0} years of highest sugar yield in the {1} crop years before"),
        (rates.normal_years, rates.history_years, *(_yield(crop, key) for crop in preceding)),
        "s2",
        key.name,
    )
    if decisions.on_unit(DecisionKind.ASSESSED_YIELD, key):
        return [], years
    for kind, formula in _NARROWINGS.items():
        for row in decisions.on_unit(kind, key):
            if kind == DecisionKind.UNRELIABLE_YEAR:
                normal = [crop for crop in normal if crop.crop_year != row.figure]
            else:
                normal = normal[-(row.figure or 0) :]
            measure = Measure.YEAR if kind == DecisionKind.UNRELIABLE_YEAR else Measure.COUNT
            inputs = (years, decided_figure(row, row.title, measure), *decisions.steps([row]))
            label, left = N_("Normal years that count"), _listed(normal)
            years = Figure(label, left, Measure.TEXT, formula, inputs, row.section, key.name)
    return normal, years


def insurable_sugar(
    years: Figure[str], normal: Sequence[Crop], hectares: Amount, key: UnitKey, rates: Rates
) -> Amount:
    """Section 22(1): the planters' share of the normal years' yield, on this year's hectares."""
    sugars = [sugar_figure(crop, key) for crop in normal]
    areas = [area_figure(crop, key) for crop in normal]
    sugar = total(N_("Sugar in the normal years"), sugars, Measure.TONNES, "s22(1)", key.name)
    area = total(N_("Area in the normal years"), areas, Measure.HECTARES, "s22(1)", key.name)
    share = rates.planters_share
    return Figure(
        N_("Insurable sugar"),
        half_up(share.value * sugar.value * hectares.value, WHOLE * area.value),
        Measure.TONNES,
        N_("{3} × {1} ÷ {2} × {4} this year"),
        (years, sugar, area, share, hectares),
        "s22(1)",
        key.name,
    )


def assessed_yield(
    assessed: AssessedYield | None, key: UnitKey, rates: Rates, decisions: Decisions
) -> Amount:
    """Section 22(2)(b): with no reliable records, the Board assesses the yield itself."""
    label, source = N_("Yield assessed by the Board"), assessed_yield_source(key, rates)
    unreliable = decisions.on_unit(DecisionKind.UNRELIABLE_YEAR, key)
    if rows := decisions.on_unit(DecisionKind.ASSESSED_YIELD, key):
        given = decided_figure(rows[-1], label, Measure.YIELD)
    elif assessed:
        given = read(label, assessed.sugar_yield, Measure.YIELD, source)
    elif unreliable:
        what = message(
            "A sugar yield (s22(2)(b)), as no normal year is reliable, for: {unit}", unit=key.name
        )
        raise MissingFigures(Missing(what, source))
    else:
        what = message(
            "A sugar yield (s22(2)(b)), as the land has no earlier harvest, for: {unit}",
            unit=key.name,
        )
        raise MissingFigures(Missing(what, source))
    if steps := decisions.steps([*unreliable, *rows]):
        return given._replace(formula=N_("Assigned by the Board"), inputs=steps, about=key.name)
    return given


def insurable_sugar_without_history(
    given: Amount, hectares: Amount, key: UnitKey, rates: Rates
) -> Amount:
    share = rates.planters_share
    return Figure(
        N_("Insurable sugar"),
        half_up(share.value * given.value * hectares.value, WHOLE * HECTARE),
        Measure.TONNES,
        N_("{0} × {1} assessed by the Board × {2} this year"),
        (share, given, hectares),
        "s22(2)(b)",
        key.name,
    )


def sugar_accrued(produced: Amount, key: UnitKey, rates: Rates) -> Amount:
    return Figure(
        N_("Sugar accrued"),
        half_up(rates.planters_share.value * produced.value, WHOLE),
        Measure.TONNES,
        N_("{0} × {1} of sugar produced"),
        (rates.planters_share, produced),
        "s2",
        key.name,
    )


def assessed_yield_source(key: UnitKey, rates: Rates) -> Source:
    return Source("yields", (rates.crop_year, key.enlarged_area, key.account))


def sugar_figure(crop: Crop, key: UnitKey) -> Amount:
    label = message("Sugar in {year} (cane × extraction, holding by holding)", year=crop.crop_year)
    return read(label, crop.sugar, Measure.TONNES, Source("harvests", (crop.crop_year,), key))


def cane_figure(crop: Crop, key: UnitKey) -> Amount:
    label = message("Cane milled in {year}", year=crop.crop_year)
    return read(label, crop.cane, Measure.TONNES, Source("harvests", (crop.crop_year,), key))


def area_figure(crop: Crop, key: UnitKey) -> Amount:
    label = message("Area harvested in the unit in {year}", year=crop.crop_year)
    return read(label, crop.area, Measure.HECTARES, Source("harvests", (crop.crop_year,), key))


def _yield(crop: Crop, key: UnitKey) -> Figure[Fraction]:
    return Figure(
        message("Sugar yield in {year}", year=crop.crop_year),
        crop.sugar_yield,
        Measure.YIELD,
        "{0} ÷ {1}",
        (sugar_figure(crop, key), area_figure(crop, key)),
        "s2",
        key.name,
        aside=True,
    )


def _listed(normal: Iterable[Crop]) -> str:
    return ", ".join(str(crop.crop_year) for crop in normal)


def _destroyed_extent(unit: Unit, decisions: Decisions) -> Amount | None:
    if not decisions.destroyed:
        return None
    # A neighbour's decision has no place on a planter's letter.
    extents = [
        extent_of(holding, decisions)._replace(aside=True)
        for holding in unit.holdings
        if holding.holding in decisions.destroyed and holding.area_to_harvest
    ]
    if not extents:
        return None
    label, value = N_("Extent destroyed in the unit"), sum(extent.value for extent in extents)
    return Figure(label, value, Measure.HECTARES, SUM, tuple(extents), "s26(7)", unit.key.name)
