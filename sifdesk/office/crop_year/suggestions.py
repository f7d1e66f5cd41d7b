"""Suggests each area's harvest from the holdings cut so far. Nothing is paid on a suggestion.

Each holding is measured against its own yield in its unit's normal years. What has been cut counts
as it is, and the rest is expected to do as its neighbours of the same class have done.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import ceil, floor, sqrt
from statistics import fmean, median
from typing import NamedTuple

from sifdesk.law.facts import Facts
from sifdesk.law.quantities import WHOLE, BasisPoints
from sifdesk.law.sugar import UnitSugar, sugar_of

FEWEST_RETURNS = 5
_SLIP = 3  # a return of so many times the usual one is taken for a typing error
_NINE_IN_TEN = 1.645  # standard deviations
_SEASONS_DRIFT = 0.02  # how far cane that is cut late may differ from cane that is cut early
_OTHER_PLACE = 0.05  # and one factory area or class from another


class Suggestion(NamedTuple):
    """Where a harvest is heading, as a part of the insurable sugar."""

    enlarged_area: str
    insured_class: str  # empty for the whole area
    harvest: BasisPoints
    low: BasisPoints  # nine times in ten, the outcome lies from `low` to `high`
    high: BasisPoints
    cut: int  # holdings
    holdings: int
    set_aside: int  # returns that look mistyped, which count as not yet cut


class _Holding(NamedTuple):
    insured_class: str
    factory_area: str
    insurable: float  # its part of the unit's, by its own normal yield
    ratio: float | None  # sugar accrued ÷ insurable, once it has a return
    uncut: float  # the insurable sugar of hectares that its return leaves out, fires apart


def suggestions(facts: Facts, sugars: Iterable[UnitSugar]) -> list[Suggestion]:
    """Return a suggestion for each area that has enough returns, and for each class in it."""
    areas: dict[str, list[_Holding]] = defaultdict(list)
    for sugar in sugars if facts.harvested else ():
        areas[sugar.unit.key.enlarged_area] += _holdings(facts, sugar)
    return [one for area, land in sorted(areas.items()) for one in _of_area(area, land)]


def _holdings(facts: Facts, sugar: UnitSugar) -> Iterator[_Holding]:
    years = {crop.crop_year for crop in sugar.normal_years}
    normal_area = sum(crop.area for crop in sugar.normal_years)
    usual = sum(crop.sugar for crop in sugar.normal_years) / normal_area if normal_area else 1
    weights = []
    for land in sugar.unit.holdings:
        own = [row for row in facts.history.get(land.holding, ()) if row.crop_year in years]
        area, made = sum(row.area_harvested for row in own), sum(map(sugar_of, own))
        weights.append(land.area_to_harvest * (made / area if area and made else usual))
    scale = sugar.insurable.value / (sum(weights) or 1)
    share = facts.rates.planters_share.value / WHOLE
    for land, weight in zip(sugar.unit.holdings, weights, strict=True):
        if not (insurable := weight * scale):
            continue
        ratio, uncut = None, 0.0
        if harvest := facts.harvested.get(land.holding):
            ratio = share * sugar_of(harvest) / insurable
            if not facts.fires_on(land.holding):
                uncut = insurable * max(0, 1 - harvest.area_harvested / land.area_to_harvest)
        yield _Holding(sugar.unit.key.insured_class, land.factory_area, insurable, ratio, uncut)


def _of_area(area: str, land: Sequence[_Holding]) -> Iterator[Suggestion]:
    ratios = [one.ratio for one in land if one.ratio is not None]
    if not ratios or len(ratios) < min(FEWEST_RETURNS, len(land)):
        return
    most = _SLIP * max(median(ratios), 0.5)
    for insured_class in ("", *sorted({one.insured_class for one in land})):
        own = [one for one in land if insured_class in ("", one.insured_class)]
        harvest, below, above = _project(own, _cut(land, most), most)
        cut = sum(one.ratio is not None for one in own)
        low, high = max(0, floor((harvest - below) * WHOLE)), ceil((harvest + above) * WHOLE)
        aside = cut - len(_cut(own, most))
        yield Suggestion(
            area, insured_class, round(harvest * WHOLE), low, high, cut, len(own), aside
        )


def _cut(land: Iterable[_Holding], most: float) -> list[_Holding]:
    return [one for one in land if one.ratio is not None and one.ratio <= most]


def _project(
    land: Sequence[_Holding], sample: Sequence[_Holding], most: float
) -> tuple[float, float, float]:
    """Return the land's likely harvest, and how far below and above it the outcome may lie."""
    groups: dict[tuple[str, str], list[_Holding]] = defaultdict(list)
    for one in land:
        groups[one.insured_class, one.factory_area].append(one)
    mean = fmean(one.ratio or 0 for one in sample)
    spread = sum(((one.ratio or 0) - mean) ** 2 for one in sample) / max(1, len(sample) - 1)
    accrued = variance = shared = 0.0  # `shared` is error that all the groups have together
    for members in groups.values():
        cut = _cut(members, most)
        rest = [one.insurable for one in members if one.ratio is None or one.ratio > most]
        accrued += _accrued(cut)
        variance += spread * sum(one**2 for one in rest)
        if len(cut) >= FEWEST_RETURNS:
            known = sum(one.insurable for one in cut)
            accrued += sum(rest) * _accrued(cut) / known
            variance += spread * sum(one.insurable**2 for one in cut) * (sum(rest) / known) ** 2
            shared += sum(rest) * _SEASONS_DRIFT
        else:
            accrued += sum(rest) * mean
            variance += (sum(rest) * _OTHER_PLACE) ** 2
            shared += sum(rest) * sqrt(spread / len(sample) + _SEASONS_DRIFT**2)
    whole = sum(one.insurable for one in land)
    reach = _NINE_IN_TEN * (1 + 2 / len(sample)) * sqrt(variance + shared**2) / whole
    # Hectares that the returns leave out may still be cut.
    left_out = sum(one.uncut for one in sample) / sum(one.insurable for one in sample)
    return accrued / whole, reach, reach + mean * left_out / max(1 - left_out, 0.1)


def _accrued(cut: Iterable[_Holding]) -> float:
    return sum(one.insurable * (one.ratio or 0) for one in cut)
