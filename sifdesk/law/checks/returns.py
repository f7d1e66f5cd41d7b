"""Factory returns that disagree with the harvests or with each other."""

from collections import Counter
from collections.abc import Iterator, Sequence

from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.causes import tonnages_meant, weight_cause
from sifdesk.law.checks.check import Check, far_apart, tonnes
from sifdesk.law.checks.repeats import REPEATED
from sifdesk.law.checks.stakes import LikelySugar, Stakes
from sifdesk.law.checks.suspect import Suspect
from sifdesk.law.facts import Facts
from sifdesk.law.messages import Message, message
from sifdesk.law.miller import preceding_returns
from sifdesk.law.quantities import TONNE, WHOLE, Kilograms, half_up
from sifdesk.law.records import MILLER, FactoryReturn, UnitKey
from sifdesk.law.working import Source

_MOSTLY = 3  # a difference is explained when no more than a third of it is left


def return_checks(
    assessment: Assessment, suspects: Sequence[Suspect], sugar: LikelySugar, stakes: Stakes
) -> Iterator[Check]:
    """Check each factory return, unless a doubted harvest already accounts for the difference."""
    facts = assessment.facts
    accrued, likely = Counter[str](), Counter[str]()
    for key, mended in sugar.with_mended(suspects).items():
        accrued[key.enlarged_area] += round(sugar.typed[key].accrued)
        likely[key.enlarged_area] += round(mended.accrued)
    repeated = {
        (row.crop_year, sugar.unit_of[row.holding].enlarged_area)
        for one in suspects
        if one.check.kind == REPEATED and one.is_clear
        for row in one.harvests
    }
    for (year, area), current in facts.returns.items():
        if year != facts.crop_year:
            continue
        mill = UnitKey(area, MILLER, current.miller_account)
        rows = (*preceding_returns(area, facts.returns, facts.rates), current)
        found = [
            check._replace(
                stake=stakes.of_sugar(mill, weight) if mill in assessment.valuations else None
            )
            for row in rows
            for check, weight in _millers_part(row, facts)
        ]
        difference = abs(current.sugar_to_planters - accrued[area])
        left = abs(current.sugar_to_planters - likely[area])
        tolerance = min(accrued[area], likely[area]) * facts.rates.check_return_tolerance.value
        differs = min(difference, left) * WHOLE > tolerance and left * _MOSTLY > difference
        if differs and (year, area) not in repeated:
            check = _against_harvests(current, accrued[area]).advising(
                _cause(rows, accrued[area], facts)
            )
            units = [key for key in assessment.valuations if key.enlarged_area == area]
            found.append(
                check._replace(
                    stake=max((stakes.of_sugar(key, difference) for key in units), default=None)
                )
            )
        yield from found
        for row in rows:
            if row[:2] not in repeated and all(one.source != _source(row) for one in found):
                yield from _repeated(row, rows)


def _against_harvests(row: FactoryReturn, accrued: Kilograms) -> Check:
    text = message(
        "The factory return of {area} gives planters {returned} of sugar, but their harvests "
        "come to {accrued}.",
        area=row.enlarged_area,
        returned=tonnes(row.sugar_to_planters),
        accrued=tonnes(accrued),
    )
    return Check("factory-return", row.miller_account, "", text, _source(row))


def _cause(rows: Sequence[FactoryReturn], accrued: Kilograms, facts: Facts) -> Message | None:
    """Look for the one slip that would close the difference, in the return or in a harvest."""
    *earlier, row = rows
    returned = row.sugar_to_planters
    if any(one.sugar_to_planters == returned for one in earlier):
        return message("Was the old return sent again?")
    if not accrued:
        return message("Is the mill's file missing, or cut short?")
    close = abs(returned - accrued) / 500
    for meant, question in tonnages_meant(returned):
        if abs(meant - accrued) <= min(close, accrued / 1000):
            return question
    share = facts.rates.planters_share.value / WHOLE / WHOLE
    for number, harvest in sorted(facts.harvested.items()):
        holding, sugar = facts.registered.get(number), harvest.extraction * share
        if holding and facts.enlarged[holding.factory_area] == row.enlarged_area:
            needed = harvest.cane + (returned - accrued) / sugar if sugar else 0
            for meant, _question in tonnages_meant(harvest.cane) if needed > 0 else ():
                if abs(meant - needed) * sugar <= close and not far_apart(meant, harvest.cane, 500):
                    return message(
                        "They would agree if holding {holding} had {meant} of cane, not {cane}.",
                        holding=number,
                        meant=tonnes(meant),
                        cane=tonnes(harvest.cane),
                    )
    cause = weight_cause(returned / accrued) if returned else None
    return cause.question if cause else None


def _millers_part(row: FactoryReturn, facts: Facts) -> Iterator[tuple[Check, Kilograms]]:
    """Yield a check if the miller's sugar is far from its share, with the difference."""
    rates = facts.rates
    usual = half_up(row.sugar_to_planters * rates.millers_share.value, rates.planters_share.value)
    if far_apart(row.sugar_to_miller, usual, rates.check_miller_factor.value):
        text = message(
            "The {year} factory return of {area} leaves the miller {left} of sugar. With "
            "{planters} to planters, about {usual} would be usual.",
            year=row.crop_year,
            area=row.enlarged_area,
            left=tonnes(row.sugar_to_miller),
            planters=tonnes(row.sugar_to_planters),
            usual=tonnes(usual),
        )
        cause = weight_cause(row.sugar_to_miller / usual) if usual and row.sugar_to_miller else None
        check = Check("factory-return", row.miller_account, "", text, _source(row))
        yield check.advising(cause and cause.question), abs(row.sugar_to_miller - usual)


def _repeated(row: FactoryReturn, rows: Sequence[FactoryReturn]) -> Iterator[Check]:
    """Query a return that equals an earlier one to the kilogram, where the others all differ."""
    same = [one for one in rows if one[3:] == row[3:]]
    is_precise = row.sugar_to_planters % TONNE and row.sugar_to_planters > 100 * TONNE
    if len(same) == 2 and same[1] == row and is_precise:
        text = message(
            "The {year} factory return of {area} has the same figures as that of {earlier}.",
            year=row.crop_year,
            area=row.enlarged_area,
            earlier=same[0].crop_year,
        )
        check = Check(REPEATED, row.miller_account, "", text, _source(row))
        yield check.advising(message("Was the old return sent again?"))


def _source(row: FactoryReturn) -> Source:
    return Source("factory_returns", row[:2])
