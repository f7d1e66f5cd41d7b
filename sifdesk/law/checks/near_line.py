"""Areas so near the line of the event test that one figure could put them on the other side."""

from collections.abc import Collection, Iterator, Sequence

from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Check, hectares, tonnes
from sifdesk.law.checks.declarations import result_of
from sifdesk.law.checks.stakes import Stakes, Tested
from sifdesk.law.checks.suspect import harvest_source
from sifdesk.law.facts import Facts
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import WHOLE, Kilograms
from sifdesk.law.records import Harvest
from sifdesk.law.sugar import UnitSugar, sugar_of
from sifdesk.law.working import Source

_NAMED = 3


def near_line_checks(
    assessment: Assessment, stakes: Stakes, doubted: Collection[Tested]
) -> Iterator[Check]:
    facts = assessment.facts
    line, near = facts.rates.event_threshold, facts.rates.check_near_line.value
    for test in assessment.event_tests:
        above = test.sugar_accrued * WHOLE - test.insurable_sugar * line.value
        if (
            not test.insurable_sugar
            or abs(above) > test.insurable_sugar * near
            or test[:2] in doubted
        ):
            continue
        # Exactly on the line is met, so one kilogram more is needed to leave it.
        change = test.insurable_sugar * line.value // WHOLE - test.sugar_accrued + test.meets_test
        if test.meets_test:
            margin = message("With {sugar} more it would fail the test.", sugar=tonnes(change))
        else:
            margin = message("With {sugar} less it would meet the test.", sugar=tonnes(-change))
        text = message(
            "{result} That is close to the threshold of {threshold}. {margin}",
            result=result_of(test),
            threshold=line.quantity,
            margin=margin,
        )
        units = [sugar for key, sugar in assessment.sugars.items() if key[:2] == test[:2]]
        rows = [facts.harvested.get(h.holding) for unit in units for h in unit.unit.holdings]
        milled = (row for row in rows if row and sugar_of(row))
        largest = sorted(milled, key=lambda row: (-sugar_of(row), row.holding))[:_NAMED]
        source = harvest_source(largest[0]) if largest else Source("harvests", (facts.crop_year,))
        check = Check("near-line", "", "", text, source, stake=stakes.of_event([test[:2]]))
        yield check.advising(_figures(change, largest, units, facts))


def _figures(
    change: Kilograms,
    largest: Sequence[Harvest],
    units: Sequence[UnitSugar],
    facts: Facts,
) -> Message | None:
    """Name the figures that would tip the test with the least error in them."""
    share, tips = facts.rates.planters_share.value, []
    for row in largest:
        cane = row.cane + round(change * WHOLE * WHOLE / (share * row.extraction))
        if cane >= 0:
            tips.append(
                message(
                    "{cane} of cane on holding {holding} in place of {typed}",
                    cane=tonnes(cane),
                    holding=row.holding,
                    typed=tonnes(row.cane),
                )
            )
    unit = max(units, key=lambda one: one.insurable.value)
    holding = max(unit.unit.holdings, key=lambda one: one.area_to_harvest)
    insured = -change * WHOLE / facts.rates.event_threshold.value
    area = holding.area_to_harvest + round(insured * unit.to_harvest.value / unit.insurable.value)
    if area >= 0 and not facts.rates.insure_hectares_cut.value:
        tips.append(
            message(
                "{area} registered on holding {holding} in place of {typed}",
                area=hectares(area),
                holding=holding.holding,
                typed=hectares(holding.area_to_harvest),
            )
        )
    if not tips:
        names = ", ".join(row.holding for row in largest)
        return (
            message(
                "No single figure would change the result. The largest harvests are on {names}.",
                names=names,
            )
            if names
            else None
        )
    figures = tips[0]
    for tip in tips[1:]:
        figures = message("{one}; or {other}", one=figures, other=tip)
    return message(
        "Any one of these changes would be roughly enough to change the result: {figures}.",
        figures=figures,
    )
