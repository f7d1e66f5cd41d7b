"""Cane, area or extraction that is far out for one holding."""

from collections.abc import Collection, Iterator
from statistics import median_high

from sifdesk.law.checks.causes import area_cause, decimal_cause, is_local_unit, tonnages_meant
from sifdesk.law.checks.check import Check, far_apart, hectares, percent, tonnes
from sifdesk.law.checks.outliers import Outliers
from sifdesk.law.checks.spread import Band, apart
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
_WITNESSES_TO_A_LOSS = 10  # neighbours, without whom a poor harvest may just be a poor harvest


def slips_of(
    outliers: Outliers, covered: Collection[RowKey], registered: Collection[str]
) -> Iterator[Suspect]:
    """Yield the slips, but for those harvests and registrations that another check covers."""
    for holding in outliers.holdings():
        slips = _HoldingSlips(holding, outliers)
        if holding.holding not in registered and slips.registration_is_out:
            yield slips.of_registration()
        elif holding.holding not in registered and (always_low := slips.always_low(covered)):
            yield always_low
            continue
        yield from slips.of_harvests(covered)


class _HoldingSlips:
    """Looks into the figures of one holding that lie far out, and names their likely cause."""

    def __init__(self, holding: Registration, outliers: Outliers) -> None:
        self._holding, self._outliers = holding, outliers
        self._table, self._expectation = outliers.table, outliers.expectation
        self._facts, self._rates = self._table.facts, self._table.facts.rates
        self._row = self._table.row_of[holding.holding]
        self._yields = self._table.yields_of(holding.holding)
        self._usual_yield, self._weather = self._expectation.of(holding)
        self._usual_area = int(outliers.usual_area[self._row, 0])
        self.registration_is_out = outliers.registration_is_out[self._row, 0]

    def of_registration(self) -> Suspect:
        holding, usual = self._holding, self._usual_area
        check = self._check("area", self._registered(), registration_source(holding))
        typed = max(holding.area_under_cane, holding.area_to_harvest, key=lambda a: abs(a - usual))
        cause = area_cause(typed / usual) if typed and usual else None
        likely = holding._replace(area_under_cane=usual, area_to_harvest=usual)
        return Suspect(check.advising(cause and cause.question), (), [likely], bool(cause))

    def of_harvests(self, covered: Collection[RowKey]) -> Iterator[Suspect]:
        outliers = self._outliers
        for harvest in self._facts.history.get(self._holding.holding, ()):
            if harvest[:2] in covered:
                continue
            cell = self._row, self._table.years.index(harvest.crop_year)
            if outliers.impossible_extraction[cell]:
                yield self._of_extraction(harvest, self._extraction(harvest))
            elif outliers.unusual_extraction[cell]:
                yield self._of_extraction(harvest, self._unlike_neighbours(harvest))
            expected = int(outliers.expected_cane[cell])
            if outliers.area_is_out[cell]:
                yield self._of_area(harvest, int(outliers.expected_area[cell]))
            elif outliers.cane_is_gross[cell] or (
                outliers.cane_is_unusual[cell] and self._stands_out(harvest, expected)
            ):
                yield self._of_cane(harvest, expected)

    def always_low(self, covered: Collection[RowKey]) -> Suspect | None:
        """Query a holding whose every yield is that of arpents, if no honest one is as poor."""
        expectation, number = self._expectation, self._holding.holding
        yields, low = self._yields, expectation.among_holdings.low
        if not self._outliers.may_be_always_low[self._row, 0]:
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
        year, yields = harvest.crop_year, self._yields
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
        witnesses = self._expectation.witnesses[self._holding.factory_area, year]
        if witnesses < _WITNESSES_TO_A_LOSS:
            return is_explained and witnesses >= FEWEST
        return is_explained or ratio < _UNEXPLAINED.low

    def _likely_cane(self, harvest: Harvest, expected: Kilograms) -> tuple[int, Message | None]:
        """Return the tonnage that was probably meant and the slip, or else the expected one."""
        spread = self._expectation.spread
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
        if far_apart(harvest.cane, expected, self._outliers.rise):  # the whole row is out
            likely, cause = harvest._replace(area_harvested=usual, cane=expected), None
        return Suspect(check.advising(cause and cause.question), [likely], (), bool(cause))

    def _of_extraction(self, harvest: Harvest, text: Message) -> Suspect:
        usual = self._usual_extraction(harvest)
        cause = decimal_cause(harvest.extraction / usual, 1.4) if harvest.extraction else None
        check = self._on(harvest, "extraction", text).advising(cause and cause.question)
        return Suspect(check, [harvest._replace(extraction=usual)], (), bool(cause))

    def _usual_extraction(self, harvest: Harvest) -> int:
        lowest, highest = self._rates.check_lowest_extraction, self._rates.check_highest_extraction
        ordered = self._table.extractions.get((self._holding.factory_area, harvest.crop_year))
        middle = round(ordered[len(ordered) // 2]) if ordered else 0
        is_sound = middle and lowest.value <= middle <= highest.value
        return middle if is_sound else (lowest.value + highest.value) // 2 or 1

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
