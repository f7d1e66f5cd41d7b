"""Cane, area or extraction that is far out for one holding."""

from collections import Counter
from collections.abc import Collection, Iterator
from math import ceil, floor
from statistics import median_high

from sifdesk.law.checks.causes import area_cause, decimal_cause, is_local_unit, tonnages_meant
from sifdesk.law.checks.check import Check, far_apart, hectares, percent, tonnes
from sifdesk.law.checks.expectation import Expectation
from sifdesk.law.checks.harvest_table import HarvestTable, areas_burnt
from sifdesk.law.checks.spread import Band, apart, band_of
from sifdesk.law.checks.suspect import FEWEST, RowKey, Suspect, harvest_source
from sifdesk.law.checks.wrong_areas import in_arpents_throughout
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import HECTARE, WHOLE, Kilograms, Measure, Quantity, SquareMetres
from sifdesk.law.records import Harvest, Registration
from sifdesk.law.sharing import registration_source
from sifdesk.law.working import Source

_NEVER_QUERIED = Band(0.8, 1.25)  # of the expected cane, however even the other harvests are
_UNEXPLAINED = Band(0.55, 1.5)  # outside this, a harvest is queried even if no slip explains it
_BEYOND_OWN_YEARS = 1.2
# The few largest holdings carry most of the rupees, so the rare false alarm is best spent on them.
_LARGEST, _CLOSER_LOOK = 50, 0.72  # one holding in 50 is held to this part of the spread
_WITNESSES_TO_A_LOSS = 10  # neighbours, without whom a poor harvest may just be a poor harvest
_EXTRACTION_NEVER_QUERIED = Band(0.7, 1.3)  # of the factory area's that year


class Slips:
    """Judges each holding's figures against its own past and its neighbours."""

    def __init__(self, table: HarvestTable, expectation: Expectation) -> None:
        self.table, self.facts, self.expectation = table, table.facts, expectation
        rates, spread = table.facts.rates, expectation.spread
        # Where honest harvests stray more than the rates allow for, the limit gives way a little.
        factor = rates.check_yield_factor.value
        self.rise = min(max(factor, round(spread.high * 100)), 2 * factor)
        self.fall = min(max(factor, round(100 / max(spread.low, 0.01))), 2 * factor)
        lowest, highest = rates.check_lowest_extraction.value, rates.check_highest_extraction.value
        self.possible_extraction = Band(lowest, highest)
        sizes = sorted(holding.area_to_harvest for holding in self.facts.registered.values())
        self.above_this_is_large = sizes[-1 - len(sizes) // _LARGEST] if sizes else 0
        self.extractions: dict[str, dict[int, Band]] = {area: {} for area in self.facts.enlarged}
        for (area, year), ordered in table.extractions.items():
            if (
                len(ordered) >= FEWEST
                and lowest <= (middle := ordered[len(ordered) // 2]) <= highest
            ):
                sample = [one / middle for one in ordered[:: len(ordered) // 400 + 1]]
                band = band_of(sample, Band(0.6, 1.4)).widened(_EXTRACTION_NEVER_QUERIED)
                self.extractions[area][year] = Band(middle * band.low, middle * band.high)
        self.limits = {
            (area, is_large): self._limits(area, is_large)
            for area in self.facts.enlarged
            for is_large in (False, True)
        }

    def _limits(self, area: str, is_large: bool) -> dict[int, tuple[int, int, float, float]]:
        """Return each year's likely extractions, then its likely parts of the expected cane."""
        limits = {}
        for year, spread in self.expectation.spreads[area].items():
            poorest, richest = self.extractions[area].get(year, self.possible_extraction)
            low, high = spread.narrowed(_CLOSER_LOOK) if is_large else spread
            limits[year] = (ceil(poorest), floor(richest), low, high)
        return limits

    def find(self, covered: Collection[RowKey], registered: Collection[str]) -> Iterator[Suspect]:
        """Yield the slips, but for those harvests and registrations that another check covers."""
        burnt = areas_burnt(self.facts)
        for number, holding in self.facts.registered.items():
            slips = _HoldingSlips(holding, burnt.get(number), self)
            if number not in registered and slips.registration_is_out:
                yield slips.of_registration()
            elif number not in registered and (always_low := slips.always_low(covered)):
                yield always_low
                continue
            yield from slips.of_harvests(covered)


class _HoldingSlips:
    def __init__(self, holding: Registration, burnt: Counter[int] | None, slips: Slips) -> None:
        self._holding, self._slips, self._facts = holding, slips, slips.facts
        self._rates = slips.facts.rates
        self._history = slips.facts.history.get(holding.holding, [])
        self._usual_yield, self._weather = slips.expectation.of(holding)
        # Burnt cane is not harvested, so a fire explains a smaller harvest.
        self._cropped = {harvest.crop_year: harvest.area_harvested for harvest in self._history}
        for year, area in burnt.items() if burnt else ():
            if year in self._cropped:
                self._cropped[year] += area
        self._usual_area = self._find_usual_area()
        self.registration_is_out = self._registration_is_out()

    def of_registration(self) -> Suspect:
        holding, usual = self._holding, self._usual_area
        check = self._check("area", self._registered(), registration_source(holding))
        typed = max(holding.area_under_cane, holding.area_to_harvest, key=lambda a: abs(a - usual))
        cause = area_cause(typed / usual) if typed and usual else None
        likely = holding._replace(area_under_cane=usual, area_to_harvest=usual)
        return Suspect(check.advising(cause and cause.question), (), [likely], bool(cause))

    def of_harvests(self, covered: Collection[RowKey]) -> Iterator[Suspect]:
        slips, holding, rates = self._slips, self._holding, self._rates
        area_factor = rates.check_area_factor.value
        lowest, highest = slips.possible_extraction
        is_large = holding.area_to_harvest > slips.above_this_is_large
        limits, cropped = slips.limits[holding.factory_area, is_large], self._cropped
        usual_yield, weather, rise, fall = self._usual_yield, self._weather, slips.rise, slips.fall
        registered_year = None if self.registration_is_out else self._facts.crop_year
        for harvest in self._history:
            year, number, area, cane, extraction = harvest
            if covered and (year, number) in covered:
                continue
            poorest, richest, low, high = limits[year]
            if not lowest <= extraction <= highest and (cane or extraction):
                yield self._of_extraction(harvest, self._extraction(harvest))
            elif cane and not poorest <= extraction <= richest:
                yield self._of_extraction(harvest, self._unlike_neighbours(harvest))
            if not area and not cane:
                continue
            usual = holding.area_to_harvest if year == registered_year else self._usual_area
            if area * 100 > usual * area_factor or cropped[year] * area_factor < usual * 100:
                yield self._of_area(harvest, usual)
                continue
            expected = usual_yield * weather[year] // WHOLE * area // HECTARE
            is_gross = cane * 100 > expected * rise or expected * 100 > cane * fall
            is_outside = not low * expected <= cane <= high * expected
            if is_gross or (is_outside and self._stands_out(harvest, expected)):
                yield self._of_cane(harvest, expected)

    def always_low(self, covered: Collection[RowKey]) -> Suspect | None:
        """Query a holding whose every yield is that of arpents, if no honest one is as poor."""
        expectation, number = self._slips.expectation, self._holding.holding
        yields, low = self._slips.table.yields[number], expectation.among_holdings.low
        if len(yields) >= FEWEST and self._usual_yield >= expectation.typical * low:
            return None
        if not yields or any((year, number) in covered for year in yields):
            return None
        if len(yields) < FEWEST:  # one year's luck adds to the difference between holdings
            low = 1 - ((1 - low) ** 2 + (1 - expectation.spread.low) ** 2) ** 0.5
        levels = [cane * WHOLE / self._weather[year] for year, cane in yields.items()]
        level = max(median_high(levels), 1) / expectation.typical
        if (
            level >= min(low, 1)
            or not is_local_unit(level)
            or max(levels) > 0.65 * expectation.typical
        ):
            return None
        text = message(
            "{land}: the cane yield is about {level} in every year, where {typical} is usual.",
            land=message("Holding {holding}", holding=number),
            level=Quantity(round(median_high(levels)), Measure.YIELD),
            typical=Quantity(expectation.typical, Measure.YIELD),
        )
        check = self._check("unit", text, registration_source(self._holding))
        return in_arpents_throughout(check, [self._holding], self._facts)

    def _stands_out(self, harvest: Harvest, expected: Kilograms) -> bool:
        """Tell whether a harvest outside the general spread is also unlike the holding's past."""
        year, yields = harvest.crop_year, self._slips.table.yields[harvest.holding]
        ratio = harvest.cane / expected
        if len(yields) <= FEWEST or _NEVER_QUERIED.holds(ratio):
            return False
        own = sorted(
            cane * WHOLE / self._weather[other] / self._usual_yield
            for other, cane in yields.items()
            if other != year
        )
        if len(own) > FEWEST + 1:  # so that two slips on one holding do not hide each other
            own = own[1:-1]
        if own[0] / _BEYOND_OWN_YEARS <= ratio <= own[-1] * _BEYOND_OWN_YEARS:
            return False
        is_explained = self._likely_cane(harvest, expected)[1] is not None
        if ratio > 1:  # land that a drought spared has its usual yield, and no more
            is_high = yields[year] > self._usual_yield * _NEVER_QUERIED.high
            return is_explained or (is_high and ratio > _UNEXPLAINED.high)
        witnesses = self._slips.expectation.witnesses[self._holding.factory_area, year]
        if witnesses < _WITNESSES_TO_A_LOSS:
            return is_explained and witnesses >= FEWEST
        return is_explained or ratio < _UNEXPLAINED.low

    def _likely_cane(self, harvest: Harvest, expected: Kilograms) -> tuple[int, Message | None]:
        """Return the tonnage that was probably meant and the slip, or else the expected one."""
        spread = self._slips.expectation.spread
        fitting = [
            (meant, question)
            for meant, question in tonnages_meant(harvest.cane)
            if meant and expected and spread.holds(meant / expected)
            if not _NEVER_QUERIED.holds(harvest.cane / meant)
        ]
        return min(fitting, key=lambda one: apart(one[0], expected), default=(expected, None))

    def _of_cane(self, harvest: Harvest, expected: Kilograms) -> Suspect:
        likely, question = self._likely_cane(harvest, expected)
        check = self._on(harvest, "cane", self._cane(harvest, expected)).advising(question)
        is_clear = question is not None and far_apart(harvest.cane, likely, 500)
        return Suspect(check, [harvest._replace(cane=likely)], (), is_clear)

    def _of_area(self, harvest: Harvest, usual: SquareMetres) -> Suspect:
        area, check = harvest.area_harvested, self._on(harvest, "area", self._area(harvest, usual))
        cause = area_cause(area / usual) if area and usual else None
        likely = harvest._replace(area_harvested=round(area / cause.factor) if cause else usual)
        expected = self._usual_yield * self._weather[harvest.crop_year] // WHOLE * usual // HECTARE
        if far_apart(harvest.cane, expected, self._slips.rise):  # the whole row is out
            likely, cause = harvest._replace(area_harvested=usual, cane=expected), None
        return Suspect(check.advising(cause and cause.question), [likely], (), bool(cause))

    def _of_extraction(self, harvest: Harvest, text: Message) -> Suspect:
        usual = self._usual_extraction(harvest)
        cause = decimal_cause(harvest.extraction / usual, 1.4) if harvest.extraction else None
        check = self._on(harvest, "extraction", text).advising(cause and cause.question)
        return Suspect(check, [harvest._replace(extraction=usual)], (), bool(cause))

    def _usual_extraction(self, harvest: Harvest) -> int:
        lowest, highest = self._rates.check_lowest_extraction, self._rates.check_highest_extraction
        ordered = self._slips.table.extractions.get((self._holding.factory_area, harvest.crop_year))
        middle = round(ordered[len(ordered) // 2]) if ordered else 0
        is_sound = middle and lowest.value <= middle <= highest.value
        return middle if is_sound else (lowest.value + highest.value) // 2 or 1

    def _find_usual_area(self) -> SquareMetres:
        areas = filter(None, self._cropped.values())
        return median_high([*areas, self._holding.area_to_harvest or self._holding.area_under_cane])

    def _registration_is_out(self) -> bool:
        """Whether neither this year's harvest nor the holding's past bears out its areas."""
        holding, factor = self._holding, self._rates.check_area_factor.value
        cropped = self._cropped.get(self._facts.crop_year, 0)
        if holding.area_under_cane * 100 > max(self._usual_area, holding.area_to_harvest) * factor:
            return True
        if not holding.area_to_harvest:
            return cropped > 0
        if cropped and not far_apart(holding.area_to_harvest, cropped, factor):
            return False
        return far_apart(holding.area_to_harvest, self._usual_area, factor)

    def _registered(self) -> Message:
        return message(
            "Holding {holding} is registered with {under_cane} under cane and {to_harvest} to "
            "harvest, but its harvests are of about {usual}.",
            holding=self._holding.holding,
            under_cane=hectares(self._holding.area_under_cane),
            to_harvest=hectares(self._holding.area_to_harvest),
            usual=hectares(self._usual_area),
        )

    def _extraction(self, harvest: Harvest) -> Message:
        return message(
            "Holding {holding} has an extraction of {extraction} in {year}. Cane gives between "
            "{lowest} and {highest}.",
            holding=harvest.holding,
            extraction=percent(harvest.extraction),
            year=harvest.crop_year,
            lowest=self._rates.check_lowest_extraction.quantity,
            highest=self._rates.check_highest_extraction.quantity,
        )

    def _area(self, harvest: Harvest, usual: SquareMetres) -> Message:
        return message(
            "Holding {holding} has {area} harvested in {year}. From its registration and its "
            "other years, about {usual} would be expected.",
            holding=harvest.holding,
            area=hectares(harvest.area_harvested),
            year=harvest.crop_year,
            usual=hectares(usual),
        )

    def _cane(self, harvest: Harvest, expected: Kilograms) -> Message:
        return message(
            "Holding {holding} has {cane} of cane from {area} in {year}. From its usual yield and "
            "that year's weather, about {expected} would be expected.",
            holding=harvest.holding,
            cane=tonnes(harvest.cane),
            area=hectares(harvest.area_harvested),
            year=harvest.crop_year,
            expected=tonnes(expected),
        )

    def _unlike_neighbours(self, harvest: Harvest) -> Message:
        return message(
            "Holding {holding} has an extraction of {extraction} in {year}, when its neighbours "
            "had about {usual}.",
            holding=harvest.holding,
            extraction=percent(harvest.extraction),
            year=harvest.crop_year,
            usual=percent(self._usual_extraction(harvest)),
        )

    def _on(self, harvest: Harvest, kind: str, text: Message) -> Check:
        return self._check(kind, text, harvest_source(harvest))

    def _check(self, kind: str, text: Message, source: Source) -> Check:
        return Check(kind, self._holding.account, self._holding.holding, text, source)
