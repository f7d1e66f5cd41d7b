"""Which figures of the harvest table lie far from the holding's own past and its neighbours'."""

import numpy as np

from sifdesk.law.checks.expectation import Expectation
from sifdesk.law.checks.harvest_table import (
    Figures,
    Flags,
    HarvestTable,
    counts,
    medians,
    without_nil,
)
from sifdesk.law.checks.spread import Band, band_of
from sifdesk.law.checks.suspect import FEWEST
from sifdesk.law.quantities import HECTARE, WHOLE
from sifdesk.law.records import Registration

# The few largest holdings carry most of the rupees, so the rare false alarm is best spent on them.
_LARGEST, _CLOSER_LOOK = 50, 0.72  # one holding in 50 is held to this part of the spread
_EXTRACTION_NEVER_QUERIED = Band(0.7, 1.3)  # of the factory area's that year


class Outliers:
    """Flags and expected figures, in the rows and columns of the harvest table."""

    def __init__(self, table: HarvestTable, expectation: Expectation) -> None:
        self.table, self.expectation, self._rates = table, expectation, table.facts.rates
        self._flag_extractions()
        self._flag_areas()
        self._flag_cane()
        lowest = expectation.typical * expectation.among_holdings.low
        self.may_be_always_low = (counts(table.yields) < FEWEST) | (expectation.usual < lowest)

    def holdings(self) -> list[Registration]:
        """Return the holdings that have any figure to look into."""
        extraction = self.impossible_extraction | self.unusual_extraction
        area = self.registration_is_out | self.area_is_out
        cane = self.cane_is_gross | self.cane_is_unusual | self.may_be_always_low
        return self.table.holdings_where(extraction | area | cane)

    def _flag_extractions(self) -> None:
        table, rates = self.table, self._rates
        possible = Band(rates.check_lowest_extraction.value, rates.check_highest_extraction.value)
        bands = {
            area: [_likely(table.extractions.get((area, y), []), possible) for y in table.years]
            for area in table.rows_in
        }
        is_given = (table.cane > 0) | (table.extraction > 0)
        self.impossible_extraction = is_given & _outside(table.extraction, *possible)
        self.unusual_extraction = (table.cane > 0) & _outside(table.extraction, *self._ends(bands))

    def _flag_areas(self) -> None:
        table, factor = self.table, self._rates.check_area_factor.value
        to_harvest, cropped = table.to_harvest, table.cropped
        registered = np.where(to_harvest > 0, to_harvest, table.under_cane)
        self.usual_area = usual = medians(without_nil(cropped), registered)
        # A registration is out if neither this year's harvest nor the holding's past bears it out.
        now = cropped[:, -1:]
        is_borne_out = (now > 0) & ~_far_apart(to_harvest, now, factor)
        is_unusual = ~is_borne_out & _far_apart(to_harvest, usual, factor)
        too_much_cane = table.under_cane * 100 > np.maximum(usual, to_harvest) * factor
        self.registration_is_out = too_much_cane | np.where(to_harvest > 0, is_unusual, now > 0)

        self.expected_area = expected = np.repeat(usual, len(table.years), axis=1)
        expected[:, -1:] = np.where(self.registration_is_out, usual, to_harvest)
        is_out = (table.area * 100 > expected * factor) | (cropped * factor < expected * 100)
        self.area_is_out = is_out & ((table.area > 0) | (table.cane > 0))

    def _flag_cane(self) -> None:
        table, expectation = self.table, self.expectation
        a_hectare = np.floor(expectation.usual * expectation.weather / WHOLE)
        self.expected_cane = expected = np.floor(a_hectare * table.area / HECTARE)
        # Where honest harvests stray more than the rates allow for, the limit gives way a little.
        factor, spread = self._rates.check_yield_factor.value, expectation.spread
        self.rise = min(max(factor, round(spread.high * 100)), 2 * factor)
        fall = min(max(factor, round(100 / max(spread.low, 0.01))), 2 * factor)
        cane = table.cane
        self.cane_is_gross = (cane * 100 > expected * self.rise) | (expected * 100 > cane * fall)

        sizes = np.sort(table.to_harvest, axis=None)
        is_large = table.to_harvest > (sizes[-1 - len(sizes) // _LARGEST] if len(sizes) else 0)
        low, high = (
            np.where(is_large, 1 + (end - 1) * _CLOSER_LOOK, end)
            for end in self._ends(expectation.spreads)
        )
        self.cane_is_unusual = _outside(cane, low * expected, high * expected)

    def _ends(self, bands: dict[str, list[Band]]) -> tuple[Figures, Figures]:
        """Give each holding the low and the high end of its factory area's band for each year."""
        lows = {area: [band.low for band in years] for area, years in bands.items()}
        highs = {area: [band.high for band in years] for area, years in bands.items()}
        return self.table.for_each_holding(lows), self.table.for_each_holding(highs)


def _likely(extractions: list[float], possible: Band) -> Band:
    """Return the likely extractions of a factory area in a year, from its own in order."""
    if len(extractions) < FEWEST or not possible.holds(extractions[len(extractions) // 2]):
        return possible
    middle = extractions[len(extractions) // 2]
    sample = [one / middle for one in extractions[:: len(extractions) // 400 + 1]]
    band = band_of(sample, Band(0.6, 1.4)).widened(_EXTRACTION_NEVER_QUERIED)
    return Band(middle * band.low, middle * band.high)


def _outside(figures: Figures, low: Figures | float, high: Figures | float) -> Flags:
    return (figures < low) | (figures > high)


def _far_apart(one: Figures, other: Figures, factor: int) -> Flags:
    return (one * 100 > other * factor) | (other * 100 > one * factor)
