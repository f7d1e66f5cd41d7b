"""How far honest figures stray from what is expected, judged from the figures themselves."""

from collections.abc import Sequence
from typing import NamedTuple

FEWEST_FOR_SPREAD = 30
_TAIL = 40  # the figure a fortieth of the way in from each end, which a few slips cannot move
# Were the figures normal, this reach from that figure would be 4 standard deviations: about one
# honest figure in 15,000, or one holding in 1,700 over nine years.
_REACH = 2.05


class Band(NamedTuple):
    """The lowest and highest likely ratio of a figure to what was expected."""

    low: float
    high: float

    def holds(self, ratio: float) -> bool:
        return self.low <= ratio <= self.high

    def widened(self, other: "Band") -> "Band":
        return Band(min(self.low, other.low), max(self.high, other.high))


def band_of(ratios: Sequence[float], otherwise: Band) -> Band:
    """Return the band of these ratios, or `otherwise` if they are too few to show one."""
    if len(ratios) < FEWEST_FOR_SPREAD:
        return otherwise
    ordered, tail = sorted(ratios), max(len(ratios) // _TAIL, 2)
    return Band(1 - _REACH * (1 - ordered[tail]), 1 + _REACH * (ordered[-1 - tail] - 1))


def apart(one: float, other: float) -> float:
    """Return how many times the larger of two positive figures is the smaller."""
    return max(one / other, other / one)
