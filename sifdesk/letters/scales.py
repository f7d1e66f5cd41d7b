"""Round figures for a chart's axis, and amounts short enough for a headline."""

from collections.abc import Callable, Iterable

from sifdesk.language import _, current
from sifdesk.law.quantities import RUPEE, Cents, half_up
from sifdesk.letters.document import Mark

_MILLION: Cents = 1_000_000 * RUPEE
_MOST_LINES = 5


def scale_for(
    values: Iterable[int | None], words: Callable[[int], str], unit: int = 1
) -> tuple[Mark, ...]:
    """Return round marks that take in nil and all these values, at least one `unit` apart."""
    known = [0, unit, *(value for value in values if value is not None)]
    lowest, highest = min(known), max(known)
    steps = (unit * first * 10**power for power in range(20) for first in (1, 2, 5))
    step = next(one for one in steps if one * _MOST_LINES >= highest - lowest)
    return tuple(Mark(at, words(at)) for at in range(lowest // step * step, highest + step, step))


def rupee_scale(values: Iterable[Cents | None]) -> tuple[Mark, ...]:
    return scale_for(values, round_rupees, RUPEE)


def round_rupees(amount: Cents) -> str:
    """Write an amount to the rupee, or from a million in millions: Rs 12.4 million."""
    words, sign = current(), "-" if amount < 0 else ""
    if abs(amount) < _MILLION:
        return words.rupees(half_up(amount, RUPEE) * RUPEE)
    tenths = half_up(abs(amount) * 10, _MILLION)
    figure = words.number(tenths, 1) if tenths % 10 else words.number(tenths // 10)
    return _("Rs {figure} million", figure=sign + figure).replace(" ", "\N{NO-BREAK SPACE}")
