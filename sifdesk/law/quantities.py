"""Exact numbers. Each quantity is a whole number of the smallest unit that the Board keeps."""

from collections.abc import Sequence
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

SquareMetres = int  # hectares to 4 decimals
Kilograms = int  # tonnes to 3 decimals
Cents = int
BasisPoints = int  # a percentage to 2 decimals

HECTARE: SquareMetres = 10_000
TONNE: Kilograms = 1_000
RUPEE: Cents = 100
WHOLE: BasisPoints = 10_000


class Measure(StrEnum):
    """What a value counts. The names are stored with frozen working, so they never change."""

    HECTARES = "hectares"
    TONNES = "tonnes"
    RUPEES = "rupees"
    PERCENT = "percent"
    RANKING = "ranking"  # tenths
    YIELD = "yield"  # kilograms a hectare; a Fraction when computed
    NUMBER = "number"  # hundredths
    RATIO = "ratio"  # a Fraction
    COUNT = "count"
    YEAR = "year"
    DATE = "date"  # ISO text
    DAY_OF_YEAR = "day-of-year"  # 531 is 31 May
    SWITCH = "switch"  # 0 or 1
    CAUSES = "causes"  # joined by +
    TEXT = "text"


PLACES = {
    Measure.HECTARES: 4,
    Measure.TONNES: 3,
    Measure.RUPEES: 2,
    Measure.PERCENT: 2,
    Measure.RANKING: 1,
    Measure.YIELD: 3,
    Measure.NUMBER: 2,
    Measure.COUNT: 0,
}

Value = int | Fraction | str


class Quantity(NamedTuple):
    value: Value
    measure: Measure


def half_up(numerator: int, denominator: int) -> int:
    """The nearest whole number to a quotient that is not negative. Halves round up."""
    return (2 * numerator + denominator) // (2 * denominator)


def to_the_rupee(numerator: int, denominator: int) -> Cents:
    """A quotient of cents, rounded once, to the nearest rupee."""
    return half_up(numerator, denominator * RUPEE) * RUPEE


def times(weight: Kilograms, ratio: Fraction) -> Kilograms:
    return half_up(weight * ratio.numerator, ratio.denominator)


def apportion(whole: int, weights: Sequence[int], coin: int) -> list[int]:
    """Shares in whole coins that add up to the whole, by largest remainder.

    A tie goes to the earlier weight.
    """
    if not whole:
        return [0] * len(weights)
    coins, total = whole // coin, sum(weights)
    parts = [divmod(coins * weight, total) for weight in weights]
    shares = [part[0] for part in parts]
    by_remainder = sorted(range(len(parts)), key=lambda index: -parts[index][1])
    for index in by_remainder[: coins - sum(shares)]:
        shares[index] += 1
    return [share * coin for share in shares]


@lru_cache(maxsize=4096)  # most amounts in a file of results are nil, or recur
def plain(value: int, places: int) -> str:
    """A scaled integer as a plain decimal: 42042 with 3 places is 42.042."""
    if not places:
        return str(value)
    digits = str(value).zfill(places + 1 + (value < 0))
    return f"{digits[:-places]}.{digits[-places:]}"
