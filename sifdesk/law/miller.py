"""Section 23 and the Fourth Schedule: the sugar of a miller."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from sifdesk.law.expected_harvest import expected_sugar
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.missing import Missing, MissingFigures
from sifdesk.law.quantities import BasisPoints, Measure, times
from sifdesk.law.rates import Rates
from sifdesk.law.records import MILLER, FactoryReturn, UnitKey
from sifdesk.law.working import Amount, Figure, Source, read, total

Returns = Mapping[tuple[int, str], FactoryReturn]  # by crop year and enlarged area
Ratio = Figure[Fraction]
SCHEDULE = N_("Fourth Schedule")


@dataclass(frozen=True)
class MillerSugar:
    key: UnitKey
    insurable: Amount
    accrued: Amount
    fire_sugar: Amount


def miller_of(area: str, returns: Returns, crop_year: int) -> UnitKey:
    if (crop_year, area) not in returns:
        what = message(
            "The factory return of {area} for crop year {year}", area=area, year=crop_year
        )
        raise MissingFigures(Missing(what, Source("factory_returns", (crop_year, area))))
    return UnitKey(area, MILLER, returns[crop_year, area].miller_account)


def preceding_returns(area: str, returns: Returns, rates: Rates) -> list[FactoryReturn]:
    years = range(rates.crop_year - rates.miller_history_years.value, rates.crop_year)
    return [returns[year, area] for year in years if (year, area) in returns]


def miller_sugar(
    key: UnitKey,
    returns: Returns,
    planters_insurable: Sequence[Amount],
    planters_fire_sugar: Sequence[Amount],
    rates: Rates,
) -> MillerSugar:
    current = returns[rates.crop_year, key.enlarged_area]
    fc = _fraction(message("Miller's fraction this year (Fc)"), current, key)
    fa = best_fractions(key, preceding_returns(key.enlarged_area, returns, rates), rates)
    insurable = _of_planters(N_("Planters' insurable sugar in the area"), planters_insurable, key)
    burnt = _of_planters(N_("Planters' fire sugar in the area"), planters_fire_sugar, key)
    fractions = [fraction for fraction in (fc, fa) if fraction]
    if not fractions or (burnt.value and not fc):
        what = message(
            "The sugar to planters in the factory return of {area}, which is nil",
            area=key.enlarged_area,
        )
        raise MissingFigures(Missing(what, _source(current)))
    accrued = read(N_("Sugar accrued"), current.sugar_to_miller, Measure.TONNES, _source(current))
    fire_sugar = burnt if not fc or not burnt.value else _fire_sugar(burnt, fc, key)
    return MillerSugar(key, insurable_sugar(insurable, fractions, key), accrued, fire_sugar)


def latest_miller_of(area: str, returns: Returns, crop_year: int) -> UnitKey:
    """Return the miller of the area's latest factory return, for an estimate."""
    years = (year for year, place in returns if place == area and year <= crop_year)
    return miller_of(area, returns, max(years, default=crop_year))


def expected_miller_sugar(
    key: UnitKey,
    returns: Returns,
    planters_insurable: Sequence[Amount],
    planters_fire_sugar: Sequence[Amount],
    rates: Rates,
    harvest: BasisPoints,
) -> MillerSugar:
    """Estimate a miller's sugar. Until the year has a factory return, Fc is Fa."""
    area = key.enlarged_area
    fa = best_fractions(key, preceding_returns(area, returns, rates), rates)
    if (rates.crop_year, area) in returns:
        mill = miller_sugar(key, returns, planters_insurable, planters_fire_sugar, rates)
        insurable, fire_sugar = mill.insurable, mill.fire_sugar
    elif fa:
        label = N_("Planters' insurable sugar in the area")
        insurable = insurable_sugar(_of_planters(label, planters_insurable, key), [fa], key)
        burnt = _of_planters(N_("Planters' fire sugar in the area"), planters_fire_sugar, key)
        fire_sugar = _fire_sugar(burnt, fa, key) if burnt.value else burnt
    else:
        what = message(
            "The factory return of {area} for crop year {year}", area=area, year=rates.crop_year - 1
        )
        raise MissingFigures(Missing(what, Source("factory_returns", (rates.crop_year - 1, area))))
    return MillerSugar(key, insurable, expected_sugar(insurable, harvest, key), fire_sugar)


def insurable_sugar(planters: Amount, fractions: Sequence[Ratio], key: UnitKey) -> Amount:
    """The planters' insurable sugar, times the greater of Fc and Fa."""
    return Figure(
        N_("Insurable sugar"),
        times(planters.value, max(fraction.value for fraction in fractions)),
        Measure.TONNES,
        N_("{0} insurable by the planters × the greater of {1} and {2}")
        if len(fractions) > 1
        else N_("{0} insurable by the planters × {1}"),
        (planters, *fractions),
        SCHEDULE,
        key.name,
    )


def best_fractions(key: UnitKey, preceding: Sequence[FactoryReturn], rates: Rates) -> Ratio | None:
    """Fa: the plain mean of the highest fractions of the years just before."""
    fractions = (
        _fraction(message("Miller's fraction in {year}", year=row.crop_year), row, key)
        for row in preceding
    )
    ranked = sorted(filter(None, fractions), key=lambda fraction: fraction.value, reverse=True)
    best = ranked[: rates.miller_best_years.value]
    if not best:
        return None
    terms = " + ".join(f"{{{index}}}" for index in range(len(best)))
    return Figure(
        N_("Mean of the highest earlier fractions (Fa)"),
        sum((fraction.value for fraction in best), Fraction()) / len(best),
        Measure.RATIO,
        f"({terms}) ÷ {len(best)}",
        (*best, *(lower._replace(aside=True) for lower in ranked[len(best) :])),
        SCHEDULE,
        key.name,
    )


def _fire_sugar(planters: Amount, fc: Ratio, key: UnitKey) -> Amount:
    value = times(planters.value, fc.value)
    formula = N_("{0} of the planters' fire sugar × {1}")
    return Figure(N_("Fire sugar"), value, Measure.TONNES, formula, (planters, fc), "s39", key.name)


def _of_planters(label: str, parts: Sequence[Amount], key: UnitKey) -> Amount:
    # Other insureds' own working has no place on the miller's letter.
    asides = [part._replace(aside=True) for part in parts]
    return total(label, asides, Measure.TONNES, SCHEDULE, key.name)


def _fraction(label: Message, row: FactoryReturn, key: UnitKey) -> Ratio | None:
    if not row.sugar_to_planters:
        return None
    inputs = (
        read(N_("Sugar to the miller"), row.sugar_to_miller, Measure.TONNES, _source(row)),
        read(N_("Sugar to planters"), row.sugar_to_planters, Measure.TONNES, _source(row)),
    )
    value = Fraction(row.sugar_to_miller, row.sugar_to_planters)
    formula = N_("{0} to the miller ÷ {1} to planters")
    return Figure(label, value, Measure.RATIO, formula, inputs, SCHEDULE, key.name)


def _source(row: FactoryReturn) -> Source:
    return Source("factory_returns", (row.crop_year, row.enlarged_area))
