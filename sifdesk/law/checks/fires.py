"""Fires that are entered twice, or that do not fit their holding."""

from collections.abc import Iterator, Sequence

from sifdesk.law.checks.check import Check, hectares, tonnes
from sifdesk.law.checks.hectares_cut import ROUNDING
from sifdesk.law.checks.review import Review
from sifdesk.law.checks.suspect import listed
from sifdesk.law.facts import Facts
from sifdesk.law.fire_loss import fire_source, is_compensated
from sifdesk.law.fire_premium import DISCOUNT_YEARS
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import HECTARE, RUPEE, TONNE, WHOLE, Cents, Kilograms, Measure, Quantity
from sifdesk.law.records import Fire, Registration

_DAYS_APART = 3
_A_WHOLE_FILE = 8  # fires entered twice


def fire_checks(facts: Facts, review: Review) -> Iterator[Check]:
    twice: list[tuple[Fire, Fire, Registration]] = []
    for (year, number), fires in sorted(facts.fires.items()):
        holding = review.likely.registered.get(number)
        if holding is None or not 0 <= facts.crop_year - year <= DISCOUNT_YEARS:
            continue
        pairs = list(_entered_twice(fires, facts))
        twice += [(first, again, holding) for first, again in pairs]
        copies = {again for _first, again in pairs}
        once = [fire for fire in fires if fire not in copies]
        paid = [fire for fire in once if is_compensated(fire, facts.limits)]
        is_doubted = (year, number) in review.covered or number in review.doubted_registrations
        if year == facts.crop_year:
            found = [check for fire in paid for check in _cane_lost(fire, holding, review)]
            yield from found
            if paid and not found and not is_doubted:
                yield from _more_than_the_holding(paid, holding, facts)
    if len(twice) >= _A_WHOLE_FILE:
        yield _file_twice([again for _first, again, _holding in twice], facts)
    else:
        yield from (_twice(*one, facts) for one in twice)


def paid_for(cane: Kilograms, facts: Facts) -> Cents:
    """Return what planter and miller together are paid for so much burnt cane, to the rupee."""
    rate = facts.rates.fire_compensation_planter.value + facts.rates.fire_compensation_miller.value
    return cane * rate // TONNE // RUPEE * RUPEE


def _entered_twice(fires: Sequence[Fire], facts: Facts) -> Iterator[tuple[Fire, Fire]]:
    """Yield each fire that repeats an earlier row, with that row, if either of them is paid."""
    for place, fire in enumerate(fires):
        for first in fires[:place]:
            is_paid = is_compensated(first, facts.limits) or is_compensated(fire, facts.limits)
            if is_paid and first.reference != fire.reference and _look_alike(first, fire):
                yield first, fire
                break


def _look_alike(one: Fire, other: Fire) -> bool:
    same_days = abs((one.fire_date - other.fire_date).days) <= _DAYS_APART
    same_area = abs(one.area_burnt - other.area_burnt) * 10 <= one.area_burnt
    same_cane = bool(one.cane_lost) and one.cane_lost == other.cane_lost
    return same_days + same_area + same_cane >= 2


def _twice(first: Fire, again: Fire, holding: Registration, facts: Facts) -> Check:
    text = message(
        "Fires {first} and {again} on holding {holding} are alike: {one}, and {other}.",
        first=first.reference,
        again=again.reference,
        holding=holding.holding,
        one=_described(first),
        other=_described(again),
    )
    stake = paid_for(again.cane_lost or first.cane_lost or 0, facts)
    check = Check(
        "fire-twice", holding.account, holding.holding, text, fire_source(again), stake=stake
    )
    return check.advising(message("Was one fire entered twice?"))


def _described(fire: Fire) -> Message:
    day = Quantity(fire.fire_date.isoformat(), Measure.DATE)
    return message("{area} burnt on {day}", area=hectares(fire.area_burnt), day=day)


def _file_twice(copies: Sequence[Fire], facts: Facts) -> Check:
    lost = sum(fire.cane_lost or 0 for fire in copies)
    text = message(
        "{count} fires, with {lost} of cane lost, each repeat another fire on the same holding: "
        "{references}.",
        count=Quantity(len(copies), Measure.COUNT),
        lost=tonnes(lost),
        references=", ".join(fire.reference for fire in copies[:_A_WHOLE_FILE])
        + ("…" if copies[_A_WHOLE_FILE:] else ""),
    )
    check = Check("fire-twice", "", "", text, fire_source(copies[0]), stake=paid_for(lost, facts))
    return check.advising(message("Was a file imported twice, under new references?"))


def _more_than_the_holding(
    paid: Sequence[Fire], holding: Registration, facts: Facts
) -> Iterator[Check]:
    harvest = facts.harvested.get(holding.holding)
    burnt, cut = sum(fire.area_burnt for fire in paid), harvest.area_harvested if harvest else 0
    excess = burnt + cut - holding.area_under_cane
    if excess > ROUNDING and burnt:
        text = message(
            "Holding {holding} has {burnt} paid for as burnt ({references}) and {cut} harvested, "
            "but only {under_cane} under cane.",
            holding=holding.holding,
            burnt=hectares(burnt),
            references=listed(fire.reference for fire in paid),
            cut=hectares(cut),
            under_cane=hectares(holding.area_under_cane),
        )
        lost = sum(fire.cane_lost or 0 for fire in paid)
        stake = paid_for(lost * min(excess, burnt) // burnt, facts)
        about = (holding.account, holding.holding)
        check = Check("fire-area", *about, text, fire_source(paid[-1]), stake=stake)
        yield check.advising(
            message("Was the burnt cane milled after all, or its area overstated?")
        )


def _expected_cane(fire: Fire, holding: Registration, review: Review) -> Kilograms:
    usual_yield, weather = review.expectation.of(holding)
    area = min(fire.area_burnt, holding.area_under_cane)
    return usual_yield * weather[holding.crop_year] // WHOLE * area // HECTARE


def _cane_lost(fire: Fire, holding: Registration, review: Review) -> Iterator[Check]:
    facts = review.likely
    lost, expected = fire.cane_lost or 0, _expected_cane(fire, holding, review)
    # A fire may take only part of the cane, so the lower bound is the looser one.
    too_much = lost * 100 > expected * facts.rates.check_yield_factor.value
    if too_much or lost * facts.rates.check_area_factor.value < expected * 100:
        text = message(
            "Fire {reference} on holding {holding} gives {lost} of cane lost. The {area} "
            "that could have burnt would carry about {expected}.",
            reference=fire.reference,
            holding=fire.holding,
            lost=tonnes(lost),
            area=hectares(min(fire.area_burnt, holding.area_under_cane)),
            expected=tonnes(expected),
        )
        stake = paid_for(abs(lost - expected), facts)
        yield Check("fire", holding.account, holding.holding, text, fire_source(fire), stake=stake)
