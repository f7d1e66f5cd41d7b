"""Hectares harvested against hectares registered, for each holding and each mill."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from statistics import median_high
from typing import NamedTuple

import numpy as np

from sifdesk.law.checks.check import Check, hectares, percent
from sifdesk.law.checks.expectation import Expectation
from sifdesk.law.checks.harvest_table import HarvestTable, areas_burnt, figures_of
from sifdesk.law.checks.suspect import MANY, RowKey, Suspect, harvest_source, is_widespread, listed
from sifdesk.law.destroyed import area_left
from sifdesk.law.facts import Facts
from sifdesk.law.messages import message
from sifdesk.law.quantities import HECTARE, WHOLE, SquareMetres
from sifdesk.law.records import Harvest, Registration
from sifdesk.law.sharing import registration_source
from sifdesk.law.working import Source

ROUNDING: SquareMetres = 50  # what a mill gains by giving hectares to two decimals
_LEFT_STANDING = 0.87  # of the part of its registered land that a mill harvested in earlier years


class _Cut(NamedTuple):
    """A holding's registration and its harvest in one crop year."""

    holding: Registration
    harvest: Harvest

    @property
    def is_too_much(self) -> bool:
        return self.harvest.area_harvested > self.holding.area_under_cane + ROUNDING


def hectare_checks(
    table: HarvestTable, covered: Collection[RowKey], registered: Collection[str]
) -> Iterator[Suspect]:
    """Compare every year whose registrations are at hand, but for rows that have a check."""
    facts, cuts = table.facts, _Cuts(table, covered, registered)
    for year in cuts.years:
        areas = {area: cuts.of(year, area) for area in cuts.areas_with_any_over(year)}
        over = {area for area, own in areas.items() if _exceeds(own, facts)}
        if over:
            yield _mill_over([cut for area in sorted(over) for cut in areas[area]], facts)
        for area in areas.keys() - over:
            yield from (_holding_over(cut, facts) for cut in areas[area] if cut.is_too_much)
    yield from _left_standing(cuts, table)


class _Cuts:
    """Pairs registrations with harvests, by crop year and factory area."""

    def __init__(
        self, table: HarvestTable, covered: Collection[RowKey], registered: Collection[str]
    ) -> None:
        self._table, self._covered, now = table, covered, table.facts.crop_year
        self._registrations: dict[int, list[Registration]] = defaultdict(list)
        for row in table.facts.books.registrations:
            # Land that was split or merged has stand-in registrations, with nothing to harvest.
            if row.crop_year < now and row.area_to_harvest and row.holding in table.row_of:
                self._registrations[row.crop_year].append(row)
        self._registrations[now] = [row for row in table.holdings if row.holding not in registered]
        self.years = [year for year in table.years if year in self._registrations]

    def areas_with_any_over(self, year: int) -> set[str]:
        table, rows = self._table, self._registrations[year]
        harvested = table.area[[table.row_of[row.holding] for row in rows], table.years.index(year)]
        over = np.flatnonzero(harvested > figures_of(rows, "area_to_harvest"))
        return {rows[place].factory_area for place in over}

    def of(self, year: int, area: str) -> list[_Cut]:
        return [
            _Cut(holding, harvest)
            for holding in self._registrations[year]
            if holding.factory_area == area and holding[:2] not in self._covered
            for harvest in self._table.facts.history.get(holding.holding, ())
            if harvest.crop_year == year
        ]


def _is_over(cut: _Cut) -> bool:
    return cut.harvest.area_harvested > cut.holding.area_to_harvest


def _exceeds(cuts: Sequence[_Cut], facts: Facts) -> bool:
    """Tell whether a mill is over, leaving out a few holdings that get their own checks."""
    wrong = [cut for cut in cuts if cut.is_too_much]
    if wrong and not is_widespread(len(wrong), len(cuts)):
        cuts = [cut for cut in cuts if not cut.is_too_much]
    harvested = sum(cut.harvest.area_harvested for cut in cuts)
    registered = sum(cut.holding.area_to_harvest for cut in cuts)
    return harvested * WHOLE > registered * (WHOLE + facts.rates.check_harvested_tolerance.value)


def _mill_over(cuts: Sequence[_Cut], facts: Facts) -> Suspect:
    harvested = sum(cut.harvest.area_harvested for cut in cuts)
    registered = sum(cut.holding.area_to_harvest for cut in cuts)
    worst = max(
        cuts, key=lambda cut: (cut.harvest.area_harvested - cut.holding.area_to_harvest, cut)
    )
    text = message(
        "{places}: {harvested} were harvested in {year}, but only {registered} are registered to "
        "be harvested. The largest difference is on holding {holding}.",
        places=listed(cut.holding.factory_area for cut in cuts),
        harvested=hectares(harvested),
        year=worst.harvest.crop_year,
        registered=hectares(registered),
        holding=worst.holding.holding,
    )
    check = Check("mill-area", "", "", text, harvest_source(worst.harvest))
    question = message("Are the registrations out of date, or the return's areas too large?")
    over = list(filter(_is_over, cuts))
    return _as_registered(check.advising(question), over, facts)


def _holding_over(cut: _Cut, facts: Facts) -> Suspect:
    holding, harvest = cut
    text = message(
        "Holding {holding} has {area} harvested in {year}, but only {under_cane} under cane.",
        holding=holding.holding,
        area=hectares(harvest.area_harvested),
        year=harvest.crop_year,
        under_cane=hectares(holding.area_under_cane),
    )
    account = facts.registered[holding.holding].account
    check = Check("over-harvest", account, holding.holding, text, harvest_source(harvest))
    question = message("Is a neighbour's cane in this return, or the registration out of date?")
    return _as_registered(check.advising(question), [cut], facts)


def _as_registered(check: Check, cuts: Sequence[_Cut], facts: Facts) -> Suspect:
    """Price the check as if the registrations of this year, or the harvests of another, erred."""
    if cuts[0].harvest.crop_year < facts.crop_year:
        likely = [c.harvest._replace(area_harvested=c.holding.area_to_harvest) for c in cuts]
        return Suspect(check, likely)
    grown = [c.holding._replace(area_to_harvest=c.harvest.area_harvested) for c in cuts]
    return Suspect(check, (), grown, explains=[cut.harvest[:2] for cut in cuts])


def _left_standing(every: _Cuts, table: HarvestTable) -> Iterator[Suspect]:
    """Find mills that harvested far less of their registered land than they usually do."""
    facts, burnt = table.facts, areas_burnt(table.facts)

    def cropped(cut: _Cut) -> SquareMetres:
        year, number = cut.harvest.crop_year, cut.harvest.holding
        lost = facts.decisions.destroyed_area.get(number, 0) if year == facts.crop_year else 0
        return cut.harvest.area_harvested + lost + (burnt[number][year] if number in burnt else 0)

    def part(cuts: Sequence[_Cut]) -> float:
        registered = sum(cut.holding.area_to_harvest for cut in cuts)
        return min(sum(map(cropped, cuts)) / registered, 1) if registered else 1

    short, harvested = [], np.nan_to_num(table.area[:, -1])
    for area, rows in sorted(table.rows_in.items()):
        to_harvest = table.to_harvest[rows, 0]
        if np.minimum(harvested[rows], to_harvest).sum() > to_harvest.sum() * _LEFT_STANDING:
            continue
        cuts = every.of(facts.crop_year, area)
        if len(cuts) >= max(MANY, len(rows) * 0.8) and (now := part(cuts)) < _LEFT_STANDING:
            earlier = [part(own) for year in every.years[:-1] if (own := every.of(year, area))]
            if now < max(earlier, default=1) * _LEFT_STANDING:
                short += cuts
    if short:
        worst = max(short, key=lambda cut: (cut.holding.area_to_harvest - cropped(cut), cut))
        text = message(
            "{places}: only {part} of the {registered} registered for {year} were harvested, burnt "
            "or destroyed. The largest difference is on holding {holding}.",
            places=listed(cut.holding.factory_area for cut in short),
            part=percent(round(part(short) * 100) * 100),
            registered=hectares(sum(cut.holding.area_to_harvest for cut in short)),
            year=facts.crop_year,
            holding=worst.holding.holding,
        )
        check = Check("mill-area", "", "", text, registration_source(worst.holding))
        question = message("Is the return incomplete, or are the registered areas too large?")
        likely = [cut.holding._replace(area_to_harvest=cropped(cut)) for cut in short]
        yield Suspect(check.advising(question), (), likely)


def missing_returns(
    facts: Facts, expectation: Expectation, covered: Collection[RowKey]
) -> Iterator[Suspect]:
    holdings = facts.registered.values()
    # An area with no harvest at all is caught once, by its factory return.
    cut_in = {holding.factory_area for holding in holdings if holding.holding in facts.harvested}
    returns_in = {facts.enlarged.get(area) for area in cut_in}
    for holding in holdings:
        if (
            holding.holding not in facts.harvested
            and holding[:2] not in covered
            and facts.enlarged.get(holding.factory_area) in returns_in
            and (area := area_left(holding, facts.decisions))
        ):
            text = message(
                "Holding {holding} is registered to harvest {area} in {year}, but has no return. "
                "If nothing was cut, enter a harvest of 0.",
                holding=holding.holding,
                area=hectares(holding.area_to_harvest),
                year=facts.crop_year,
            )
            source = Source("harvests", holding[:2])
            usual, weather = expectation.of(holding)
            cane = usual * weather[facts.crop_year] // WHOLE * area // HECTARE
            extractions = [row.extraction for row in facts.history.get(holding.holding, ())]
            likely = Harvest(*holding[:2], area, cane, median_high(extractions or [1000]))
            check = Check("missing-return", holding.account, holding.holding, text, source)
            yield Suspect(check, [likely])
