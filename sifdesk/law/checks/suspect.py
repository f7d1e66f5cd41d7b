"""A check on figures that look wrong, with the figures that were probably meant.

The likely figures are never assessed. They price the check, and they stand in for the doubted ones
while other checks are made, so that one cause makes one check.
"""

from collections.abc import Collection, Iterable, Sequence
from copy import copy
from typing import NamedTuple

from sifdesk.law.checks.check import Check
from sifdesk.law.facts import Facts
from sifdesk.law.messages import Argument, Message, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import Harvest, Registration
from sifdesk.law.working import Source

RowKey = tuple[int, str]  # crop year and holding
FEWEST = 3  # figures whose median one slip cannot be
MANY = 20  # rows that share a fault by more than chance


class Suspect(NamedTuple):
    check: Check
    harvests: Sequence[Harvest] = ()  # as they probably should be
    registrations: Sequence[Registration] = ()  # likewise
    is_clear: bool = False  # so plainly wrong that no declaration should be proposed on it
    explains: Collection[RowKey] = ()  # further harvests that need no check of their own


def with_likely_figures(facts: Facts, suspects: Sequence[Suspect]) -> Facts:
    """Return the facts with the likely figures in place of the doubted ones."""
    if not suspects:
        return facts
    mended = copy(facts)
    mended.registered, mended.history = dict(facts.registered), dict(facts.history)
    mended.harvested = dict(facts.harvested)
    for suspect in suspects:
        mended.registered.update((row.holding, row) for row in suspect.registrations)
        for row in suspect.harvests:
            others = (one for one in mended.history.get(row.holding, ()) if one[0] != row[0])
            mended.history[row.holding] = sorted([*others, row])
            if row.crop_year == facts.crop_year:
                mended.harvested[row.holding] = row
    return mended


def harvests_covered(suspects: Iterable[Suspect]) -> set[RowKey]:
    """Return the harvests that these checks account for."""
    return {key for one in suspects for key in (*(row[:2] for row in one.harvests), *one.explains)}


def is_widespread(count: int, among: int) -> bool:
    """Tell whether so many rows of a factory area point to a fault of the whole file."""
    return count >= MANY or (count >= FEWEST and count * 2 >= among)


def harvest_source(harvest: Harvest) -> Source:
    return Source("harvests", harvest[:2])


def listed(names: Iterable[str | int]) -> Argument:
    """Return names or years in order, as "A, B and C"."""
    *first, last = sorted({str(name) for name in names})
    return message("{first} and {last}", first=", ".join(first), last=last) if first else last


def times(ratio: float) -> Quantity:
    return Quantity(round(ratio * 100), Measure.NUMBER)


def land_named(holdings: Collection[Registration]) -> Message:
    """Name one holding, or count several and name their factory areas."""
    if len(holdings) == 1:
        return message("Holding {holding}", holding=next(iter(holdings)).holding)
    places = listed(row.factory_area for row in holdings)
    count = Quantity(len(holdings), Measure.COUNT)
    return message("{count} holdings in {places}", count=count, places=places)


def out_of_scale(
    holdings: Collection[Registration], what: Message, ratio: float, total: Quantity
) -> Message:
    """Say that some figures of these holdings are `ratio` times what is usual for them."""
    if ratio > 1:
        size = message("{ratio} times the usual", ratio=times(ratio))
    else:
        size = message("{ratio} times less than usual", ratio=times(1 / ratio))
    return message(
        "{land}: {what} are {size} ({total}).",
        land=land_named(holdings),
        what=what,
        size=size,
        total=total,
    )
