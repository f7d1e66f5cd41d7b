"""Section 37(1)(b): the allowance for taking burnt canes to another enlarged area."""

from collections.abc import Iterator
from typing import NamedTuple

from sifdesk.law.fire_loss import is_late
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import TONNE, Cents, Kilograms, Measure, Quantity, half_up
from sifdesk.law.records import Fire
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.working import Amount, Figure

SECTION = "s37(1)(b)"


class Journey(NamedTuple):
    distance: int  # hundredths of a kilometre
    from_area: str
    to_area: str
    factory_stopped: bool


def barring_ground(fire: Fire, limits: TimeLimits) -> str | None:
    if fire.refused_under in ("a", "d"):
        return fire.refused_under
    return "d" if is_late(fire, limits) else None


def reasons_to_refuse(fire: Fire, journey: Journey, limits: TimeLimits) -> Iterator[Message]:
    """Each reason why no allowance is due."""
    if ground := barring_ground(fire, limits):
        yield message("No allowance is due, because of section 37(2)({ground}).", ground=ground)
    if not journey.factory_stopped:
        yield message("The allowance is due only while the area's own factory is not working.")
    if journey.to_area == journey.from_area:
        yield message("The canes must have gone to another enlarged area.")
    least = limits.rates.by_name["transport_distance"].value
    if journey.distance <= least:
        distance = Quantity(least, Measure.NUMBER)
        yield message("The canes must have gone more than {distance} km.", distance=distance)


def transport_allowance(cane_moved: Kilograms, rate: Cents) -> Amount:
    inputs = (
        Figure(N_("Cane moved"), cane_moved, Measure.TONNES),
        Figure(N_("The Board's rate, a tonne"), rate, Measure.RUPEES, section=SECTION),
    )
    value, formula = half_up(cane_moved * rate, TONNE), N_("{0} of cane moved × {1} a tonne")
    return Figure(N_("Transport allowance"), value, Measure.RUPEES, formula, inputs, SECTION)
