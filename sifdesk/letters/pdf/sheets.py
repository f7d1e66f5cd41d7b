"""Works out which pages of a run go to the printer, and on which sides of the paper."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Side(NamedTuple):
    """One side of a sheet."""

    letter: int  # its place in the run, from 0
    page: int | None  # of that letter, from 0; None for a blank back


def sides_to_print(
    lengths: Sequence[int], is_wanted: Callable[[int], bool], copies: int, *, both_sides: bool
) -> list[Side]:
    """List the sides for letters of these lengths. `is_wanted` takes the run's page number.

    When both sides are printed, each letter starts a new sheet, so that no reader gets another's.
    """
    by_letter, before = [], 0
    for letter, length in enumerate(lengths):
        own = [Side(letter, page) for page in range(length) if is_wanted(before + page + 1)]
        by_letter += [*own, Side(letter, None)] if both_sides and len(own) % 2 else own
        before += length
    sides = by_letter * copies
    return sides[:-1] if sides and sides[-1].page is None else sides
