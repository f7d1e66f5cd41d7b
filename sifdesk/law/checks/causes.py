"""Names the slip that would turn a likely figure into the one that was typed."""

from collections.abc import Iterator
from typing import NamedTuple

from sifdesk.law.checks.check import tonnes
from sifdesk.law.checks.spread import apart
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Kilograms

ARPENTS, ACRES = 2.36922, 2.47105  # to the hectare
_EITHER = (ARPENTS + ACRES) / 2
_PERCHES = ARPENTS * 100


class Cause(NamedTuple):
    """A slip that makes a figure `factor` times what was meant."""

    factor: float
    question: Message


def is_local_unit(ratio: float) -> bool:
    """Tell whether areas this many times too large or too small may be in arpents or acres."""
    return apart(apart(ratio, 1), _EITHER) < 1.22


def area_cause(ratio: float, *, is_exact: bool = False) -> Cause | None:
    """Explain an area `ratio` times too large. Only an exact ratio tells arpents from acres."""
    if is_local_unit(ratio):
        size = apart(ratio, 1)
        if ratio < 1:
            unit = min(ARPENTS, ACRES, key=lambda one: apart(one, size))
            return Cause(
                1 / unit, message("Were hectares taken for arpents or acres, and converted?")
            )
        if is_exact and apart(size, ARPENTS) < 1.015:
            return Cause(ARPENTS, message("Were arpents given instead of hectares?"))
        if is_exact and apart(size, ACRES) < 1.015:
            return Cause(ACRES, message("Were acres given instead of hectares?"))
        return Cause(ARPENTS, message("Were arpents or acres given instead of hectares?"))
    if apart(ratio, _PERCHES) < 1.3:
        return Cause(_PERCHES, message("Were perches given instead of hectares?"))
    if apart(ratio, 10_000) < 1.5:
        return Cause(10_000, message("Were square metres given instead of hectares?"))
    return decimal_cause(ratio, 1.3)


def weight_cause(ratio: float) -> Cause | None:
    """Explain a weight that is `ratio` times too large. The weather blurs the ratio."""
    if apart(ratio, 1000) < 2.5:
        return Cause(1000, message("Were kilograms given instead of tonnes?"))
    if apart(ratio, 2) < 1.15:
        return Cause(2, message("Was it counted twice?"))
    return decimal_cause(ratio, 2)


def decimal_cause(ratio: float, within: float) -> Cause | None:
    for factor in (10, 100, 1000, 0.1, 0.01, 0.001):
        if apart(ratio, factor) < within:
            return Cause(factor, message("Is the decimal point in the wrong place?"))
    return None


def tonnages_meant(cane: Kilograms) -> Iterator[tuple[Kilograms, Message]]:
    """Yield each tonnage that one slip of the hand would turn into this one, with the question."""
    yield cane // 2, message("Was it counted twice?")
    yield cane // 1000, message("Were kilograms given instead of tonnes?")
    for meant in (cane // 10, cane // 100, cane * 10, cane * 100, cane * 1000):
        yield meant, message("Is the decimal point in the wrong place?")
    digits = str(cane)
    swaps = [
        digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :]
        for at in range(len(digits) - 1)
    ]
    # 105 swapped is 015, which has lost a digit.
    for swapped in dict.fromkeys([*swaps[:3], f"{digits[0]}0{digits[1:]}"]):
        if swapped != digits:
            meant = int(swapped)
            yield meant, message("Were two digits of {meant} swapped?", meant=tonnes(meant))
