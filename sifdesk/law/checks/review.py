"""Looks through the registrations and harvests, from whole files down to single rows.

Each stage works on the likely figures of the stages before it, so that a file in arpents is one
check and not also a thousand poor harvests.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from sifdesk.law.checks.check import Check
from sifdesk.law.checks.expectation import Expectation
from sifdesk.law.checks.harvest_table import HarvestTable
from sifdesk.law.checks.hectares_cut import hectare_checks, missing_returns
from sifdesk.law.checks.outliers import Outliers
from sifdesk.law.checks.repeats import repeated_returns
from sifdesk.law.checks.slips import slips_of
from sifdesk.law.checks.suspect import (
    MANY,
    Suspect,
    harvests_covered,
    land_named,
    with_likely_figures,
)
from sifdesk.law.checks.wrong_areas import wrong_area_units
from sifdesk.law.checks.wrong_returns import wrong_returns
from sifdesk.law.facts import Facts
from sifdesk.law.messages import message

_MISSING = "missing-return"


class Review:
    """The doubts about a crop year's areas and tonnages."""

    def __init__(self, facts: Facts) -> None:
        self.suspects: list[Suspect] = []
        self.likely = facts  # with the likely figures in place of the doubted ones
        table = HarvestTable(facts)
        for stage in (repeated_returns, wrong_area_units, wrong_returns):
            if self._add(stage(table)):
                table = HarvestTable(self.likely)
        self.expectation = Expectation(table)
        outliers = Outliers(table, self.expectation)
        self._add(slips_of(outliers, self.covered, self.doubted_registrations))
        self._add(hectare_checks(table, self.covered, self.doubted_registrations))
        self._add(missing_returns(self.likely, self.expectation, self.covered))
        self.suspects = list(_gathered(self.suspects, facts))

    def _add(self, found: Iterable[Suspect]) -> bool:
        suspects = list(found)
        self.suspects += suspects
        self.likely = with_likely_figures(self.likely, suspects)
        self.covered = harvests_covered(self.suspects)
        self.doubted_registrations = {r.holding for one in self.suspects for r in one.registrations}
        return bool(suspects)


def _gathered(suspects: Sequence[Suspect], facts: Facts) -> Iterator[Suspect]:
    """Make one check of a return in which a tenth or more of the rows have a check each."""
    rows: dict[tuple[str, str | int, bool], list[Suspect]] = defaultdict(list)
    for suspect in suspects:
        check = suspect.check
        if check.holding and check.source.book == "harvests":
            area = facts.registered[check.holding].factory_area
            rows[area, check.source.key[0], check.kind == _MISSING].append(suspect)
        else:
            yield suspect
    sizes = Counter(holding.factory_area for holding in facts.registered.values())
    files: dict[tuple[str | int, bool], list[Suspect]] = defaultdict(list)
    for (area, year, is_missing), found in rows.items():
        if len(found) >= max(MANY, sizes[area] // 10):
            files[year, is_missing] += found
        else:
            yield from found
    for (year, is_missing), found in files.items():
        holdings = {facts.registered[one.check.holding] for one in found}
        largest = max(
            found,
            key=lambda one: (
                facts.registered[one.check.holding].area_under_cane,
                one.check.holding,
                one.check.kind,
            ),
        )
        if is_missing:
            text = message(
                "{land} have no return for {year}.", land=land_named(holdings), year=year
            )
            question = message("Is the mill's file missing, or cut short?")
        else:
            text = message(
                "{land} have a return for {year} that does not fit them. For example: {example}",
                land=land_named(holdings),
                year=year,
                example=largest.check.finding,
            )
            question = message("Have rows or columns of the file been shifted, or added twice?")
        check = Check(
            _MISSING if is_missing else "misfit-return", "", "", text, largest.check.source
        )
        yield Suspect(
            check.advising(question),
            [row for one in found for row in one.harvests],
            [row for one in found for row in one.registrations],
            is_clear=True,
        )
