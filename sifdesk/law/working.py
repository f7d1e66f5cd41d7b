"""The working is the calculation: a rule takes figures and returns one that points at them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from sifdesk.law.messages import N_, Message
from sifdesk.law.quantities import Measure, Quantity, Value
from sifdesk.law.records import UnitKey

V = TypeVar("V", bound=Value)
V_co = TypeVar("V_co", bound=Value, covariant=True)

SUM = "+"  # the formula of a figure that adds up all its inputs
NOTHING = N_("None in this crop year")
APPROVED_YEAR = "approved-year"  # the source of figures carried over from an earlier assessment


class Source(NamedTuple):
    """The row of a book that a figure was read from.

    With a unit, it stands for one row per holding of that unit, and the key is the crop year.
    """

    book: str
    key: tuple[str | int, ...]
    unit: UnitKey | None = None


class Figure(NamedTuple, Generic[V_co]):
    """One step of a working: a value, its formula, and the figures that it came from."""

    label: str | Message
    value: V_co
    measure: Measure
    formula: str = ""  # {0}, {1}… stand for the inputs; empty for a figure that was only read
    inputs: tuple[Any, ...] = ()  # of figures
    section: str = ""
    about: Message | None = None  # the unit, holding or fire concerned
    source: Source | None = None
    aside: bool = False  # shown in the full working, but not needed to check a letter

    @property
    def quantity(self) -> Quantity:
        return Quantity(self.value, self.measure)


Amount = Figure[int]
AnyFigure = Figure[Value]


def read(label: str | Message, value: V, measure: Measure, source: Source) -> Figure[V]:
    """Make a figure that was read from a book, not computed."""
    return Figure(label, value, measure, "", (), "", None, source)


def total(
    label: str,
    parts: Sequence[Amount],
    measure: Measure,
    section: str = "",
    about: Message | None = None,
) -> Amount:
    """Add up figures. A single part is returned as it is."""
    if len(parts) == 1:
        return parts[0]
    value = sum(part.value for part in parts)
    return Figure(label, value, measure, SUM, tuple(parts), section, about)


def rupees_under(heading: str, parts: Sequence[Amount]) -> Amount:
    """A named sum of money, however few its parts."""
    value = sum(part.value for part in parts)
    return Figure(heading, value, Measure.RUPEES, SUM if parts else NOTHING, tuple(parts))


def steps(figures: Iterable[AnyFigure], *, asides: bool = True) -> list[AnyFigure]:
    """The computed figures behind these, each once, in the order a reader would work them."""
    seen: set[int] = set()

    def walk(figure: AnyFigure) -> Iterator[AnyFigure]:
        if id(figure) in seen or not figure.formula or (figure.aside and not asides):
            return
        seen.add(id(figure))
        for part in figure.inputs:
            yield from walk(part)
        if figure.formula != SUM or len(figure.inputs) > 1:
            yield figure

    return [step for figure in figures for step in walk(figure)]
