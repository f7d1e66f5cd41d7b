"""Cane, area or extraction that is far out for a holding."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import median_high

from sifdesk.law.checks.check import Check, far_apart, hectares, percent, tonnes
from sifdesk.law.checks.expectation import Expectation
from sifdesk.law.facts import Facts
from sifdesk.law.fire_loss import fire_source, is_compensated
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import HECTARE, WHOLE, Kilograms, SquareMetres
from sifdesk.law.records import Harvest, Registration
from sifdesk.law.sharing import registration_source
from sifdesk.law.working import Source


def slip_checks(facts: Facts) -> Iterator[Check]:
    expectation = Expectation(facts)
    burnt: dict[str, list[tuple[int, SquareMetres]]] = defaultdict(list)
    for (year, number), fires in facts.fires.items():
        burnt[number] += [(year, fire.area_burnt) for fire in fires]
    for number, holding in facts.registered.items():
        yield from _HoldingSlips(holding, burnt.get(number, ()), expectation, facts).checks()


class _HoldingSlips:
    def __init__(
        self,
        holding: Registration,
        burnt: Iterable[tuple[int, SquareMetres]],
        expectation: Expectation,
        facts: Facts,
    ) -> None:
        self._holding, self._expectation, self._facts = holding, expectation, facts
        self._rates = facts.rates
        self._history = facts.history.get(holding.holding, [])
        # Burnt cane is not harvested, so a fire explains a smaller harvest.
        self._cropped = {harvest.crop_year: harvest.area_harvested for harvest in self._history}
        for year, area in burnt:
            if year in self._cropped:
                self._cropped[year] += area
        self._usual_area = self._find_usual_area()

    def checks(self) -> Iterator[Check]:
        area_factor = self._rates.check_area_factor.value
        lowest = self._rates.check_lowest_extraction.value
        highest = self._rates.check_highest_extraction.value
        yield_factor = self._rates.check_yield_factor.value
        usual_yield, weather = self._expectation.of(self._holding)
        registration_is_out = self._registration_is_out()
        if registration_is_out:
            yield self._check("area", self._registered(), registration_source(self._holding))
        registered_year = None if registration_is_out else self._facts.crop_year
        for harvest in self._history:
            year, area, cane = harvest.crop_year, harvest.area_harvested, harvest.cane
            if not lowest <= harvest.extraction <= highest and (cane or harvest.extraction):
                yield self._on(harvest, "extraction", self._extraction(harvest))
            if not area and not cane:
                continue
            usual = self._holding.area_to_harvest if year == registered_year else self._usual_area
            if area * 100 > usual * area_factor or self._cropped[year] * area_factor < usual * 100:
                yield self._on(harvest, "area", self._area(harvest, usual))
                continue
            expected = usual_yield * weather[year] // WHOLE * area // HECTARE
            if far_apart(cane, expected, yield_factor):
                yield self._on(harvest, "cane", self._cane(harvest, expected))
        yield from self._fires()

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

    def _expected_cane(self, area: SquareMetres, year: int) -> Kilograms:
        usual_yield, weather = self._expectation.of(self._holding)
        return usual_yield * weather[year] // WHOLE * area // HECTARE

    def _fires(self) -> Iterator[Check]:
        for fire in self._facts.fires_on(self._holding.holding):
            if not is_compensated(fire, self._facts.limits):
                continue
            area = min(fire.area_burnt, self._holding.area_under_cane)
            lost, expected = fire.cane_lost or 0, self._expected_cane(area, self._facts.crop_year)
            # A fire may take only part of the cane, so the lower bound is the looser one.
            too_much = lost * 100 > expected * self._rates.check_yield_factor.value
            if too_much or lost * self._rates.check_area_factor.value < expected * 100:
                text = message(
                    "Fire {reference} on holding {holding} gives {lost} of cane lost. The {area} "
                    "that could have burnt would carry about {expected}.",
                    reference=fire.reference,
                    holding=fire.holding,
                    lost=tonnes(lost),
                    area=hectares(area),
                    expected=tonnes(expected),
                )
                yield self._check("fire", text, fire_source(fire))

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

    def _on(self, harvest: Harvest, kind: str, text: Message) -> Check:
        return self._check(kind, text, Source("harvests", harvest[:2]))

    def _check(self, kind: str, text: Message, source: Source) -> Check:
        return Check(kind, self._holding.account, self._holding.holding, text, source)
