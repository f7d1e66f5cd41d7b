"""The arithmetic of rating, each operation with its step of working.

Money is in paise and weight in kilograms. A percentage is in exact basis points: only a line of
premium is ever rounded.
"""

from collections.abc import Sequence
from fractions import Fraction

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import RUPEE, WHOLE, Measure, half_up
from sifdesk.law.working import SUM, Amount, AnyFigure, Figure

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
    """Make a step of working from its inputs.

    It takes the measure of the first input, and the paragraph of the last one that has one.
    """
    paragraph = next((part.section for part in (*others[::-1], first) if part.section), "")
    return Figure(label, value, first.measure, formula, (first, *others), paragraph)


def share(label: Label, whole: Exact, part: Exact) -> Exact:
    """Return a percentage of a figure."""
    return step(label, whole.value * part.value / WHOLE, "{0} × {1}", whole, part)


def less(label: Label, whole: Exact, discount: Exact) -> Exact:
    """Take a percentage off a figure."""
    value = whole.value * (1 - discount.value / WHOLE)
    return step(label, value, N_("{0} less {1} of it"), whole, discount)


def loaded(label: Label, whole: Exact, loading: Exact) -> Exact:
    """Add a percentage to a figure."""
    value = whole.value * (1 + loading.value / WHOLE)
    return step(label, value, N_("{0} plus {1} of it"), whole, loading)


def times(label: Label, each: Exact, number: Exact) -> Exact:
    return step(label, each.value * number.value, "{0} × {1}", each, number)


def higher(label: Label, one: Exact, other: Exact) -> Exact:
    return step(label, max(one.value, other.value), HIGHER, one, other)


def add_up(label: Label, parts: Sequence[Exact], paragraph: str = "") -> Exact:
    """Add up figures. A single part is returned as it is."""
    if len(parts) == 1:
        return parts[0]
    value = sum((part.value for part in parts), Fraction())
    return Figure(label, value, parts[0].measure, SUM, tuple(parts), paragraph)


def by_period(label: Label, each: Exact, days: Sequence[int], period: int) -> Exact:
    """Charge a rate for each week or fortnight, or part of one, at each place."""
    name = N_("Weeks, a part counting as one")
    if period == FORTNIGHT:
        name = N_("Fortnights, a part counting as one")
    return times(label, each, count(name, sum(-(-stay // period) for stay in days)))


def to_the_paisa(figure: Exact) -> Amount:
    """Round an exact amount to the nearest paisa. Halves round up."""
    paise = half_up(figure.value.numerator, figure.value.denominator)
    return Figure(figure.label, paise, *figure[2:])


def charge(label: Label, insured: Exact, rate: Exact) -> Amount:
    """Return the premium on a sum insured at a rate, rounded to the paisa."""
    return to_the_paisa(share(label, insured, rate))


def under_heading(
    amounts: Sequence[Amount], heading: Message, *, keep: bool = False
) -> list[Amount]:
    """Put every step of these amounts under a heading.

    With `keep`, a step's own heading stays, after the new one.
    """
    done: dict[int, AnyFigure] = {}  # a figure that several steps share stays one figure

    def about(figure: AnyFigure) -> Message:
        if keep and figure.about:
            return message("{terms}, {lot}", terms=heading, lot=figure.about)
        return heading

    def inputs(figure: AnyFigure) -> tuple[AnyFigure, ...]:
        for part in figure.inputs:
            if id(part) not in done:
                done[id(part)] = part._replace(inputs=inputs(part), about=about(part))
        return tuple(done[id(part)] for part in figure.inputs)

    return [amount._replace(inputs=inputs(amount), about=about(amount)) for amount in amounts]


def at_least(label: Label, amount: Amount, floor: Amount) -> Amount:
    """Return the amount, or the floor if that is higher."""
    value = max(amount.value, floor.value)
    return Figure(label, value, Measure.RUPEES, HIGHER, (amount, floor), floor.section)


def difference(label: Label, one: Amount, other: Amount, paragraph: str = "") -> Amount:
    value = one.value - other.value
    return Figure(label, value, Measure.RUPEES, "{0} – {1}", (one, other), paragraph)
