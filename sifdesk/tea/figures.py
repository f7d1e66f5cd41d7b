"""The arithmetic of rating, each operation with its step of working.

Money is in paise and weight in kilograms. A percentage is in exact basis points: only a line of
premium is ever rounded.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import RUPEE, WHOLE, Measure, half_up
from sifdesk.law.working import SUM, Amount, Figure

Exact = Figure[Fraction]
Label = str | Message

WEEK, FORTNIGHT = 7, 14
PER_CENT = WHOLE // 100
HIGHER = N_("the higher of {0} and {1}")
LOWER = N_("the lower of {0} and {1}")


def percent(label: Label, value: Fraction, paragraph: str = "") -> Exact:
    return Figure(label, value * PER_CENT, Measure.PERCENT, section=paragraph)


def rupees(label: Label, value: Fraction, paragraph: str = "") -> Exact:
    return Figure(label, value * RUPEE, Measure.RUPEES, section=paragraph)


def count(label: Label, value: int) -> Exact:
    return Figure(label, Fraction(value), Measure.COUNT)


def step(label: Label, value: Fraction, formula: str, first: Exact, *others: Exact) -> Exact:
    """Measured as its first input, under the paragraph of the last input that has one."""
    paragraph = next((part.section for part in (*others[::-1], first) if part.section), "")
    return Figure(label, value, first.measure, formula, (first, *others), paragraph)


def share(label: Label, whole: Exact, part: Exact) -> Exact:
    return step(label, whole.value * part.value / WHOLE, "{0} × {1}", whole, part)


def less(label: Label, whole: Exact, discount: Exact) -> Exact:
    value = whole.value * (1 - discount.value / WHOLE)
    return step(label, value, N_("{0} less {1} of it"), whole, discount)


def loaded(label: Label, whole: Exact, loading: Exact) -> Exact:
    value = whole.value * (1 + loading.value / WHOLE)
    return step(label, value, N_("{0} plus {1} of it"), whole, loading)


def times(label: Label, each: Exact, number: Exact) -> Exact:
    return step(label, each.value * number.value, "{0} × {1}", each, number)


def higher(label: Label, one: Exact, other: Exact) -> Exact:
    return step(label, max(one.value, other.value), HIGHER, one, other)


def added(label: Label, parts: Sequence[Exact], paragraph: str = "") -> Exact:
    """A single part is its own total."""
    if len(parts) == 1:
        return parts[0]
    value = sum((part.value for part in parts), Fraction())
    return Figure(label, value, parts[0].measure, SUM, tuple(parts), paragraph)


def by_period(label: Label, each: Exact, days: Sequence[int], period: int) -> Exact:
    """A rate for each week or fortnight, or part of one, at each place."""
    name = N_("Weeks, a part counting as one")
    if period == FORTNIGHT:
        name = N_("Fortnights, a part counting as one")
    return times(label, each, count(name, sum(-(-stay // period) for stay in days)))


def to_the_paisa(figure: Exact) -> Amount:
    paise = half_up(figure.value.numerator, figure.value.denominator)
    return Figure(figure.label, paise, *figure[2:])


def charge(label: Label, insured: Exact, rate: Exact) -> Amount:
    """A line of premium."""
    return to_the_paisa(share(label, insured, rate))


def headed(amounts: Sequence[Amount], heading: Message, *, keep: bool = False) -> list[Amount]:
    """Puts every step under a heading; with `keep`, before the one it has."""
    done: dict[int, Any] = {}  # a figure that several steps share stays one figure

    def head(figure: Figure[Any]) -> Any:
        if id(figure) not in done:
            about = heading
            if keep and figure.about:
                about = message("{terms}, {lot}", terms=heading, lot=figure.about)
            done[id(figure)] = figure._replace(inputs=tuple(map(head, figure.inputs)), about=about)
        return done[id(figure)]

    return [head(amount) for amount in amounts]


def at_least(label: Label, amount: Amount, floor: Amount) -> Amount:
    value = max(amount.value, floor.value)
    return Figure(label, value, Measure.RUPEES, HIGHER, (amount, floor), floor.section)


def difference(label: Label, one: Amount, other: Amount, paragraph: str = "") -> Amount:
    value = one.value - other.value
    return Figure(label, value, Measure.RUPEES, "{0} – {1}", (one, other), paragraph)
