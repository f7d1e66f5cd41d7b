"""One thing that looks wrong."""

from enum import StrEnum
from typing import NamedTuple

from sifdesk.law.messages import Message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.working import Source


class Weight(StrEnum):
    BAR = "bar"  # blocks approval until it is mended
    QUERY = "query"  # blocks approval until it is mended, or accepted with a reason
    NOTE = "note"  # is shown, and blocks nothing


class Check(NamedTuple):
    kind: str
    account: str
    holding: str
    message: Message
    source: Source  # the row to open
    weight: Weight = Weight.QUERY


def far_apart(one: int, other: int, factor: int) -> bool:
    """Whether either is more than `factor` hundredths of the other."""
    return one * 100 > other * factor or other * 100 > one * factor


def tonnes(weight: int) -> Quantity:
    return Quantity(weight, Measure.TONNES)


def hectares(area: int) -> Quantity:
    return Quantity(area, Measure.HECTARES)


def percent(points: int) -> Quantity:
    return Quantity(points, Measure.PERCENT)
