"""Chooses which names there is room to write on a map, and where."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from math import dist
from typing import NamedTuple

from sifdesk.maps.base import places
from sifdesk.maps.scene import Point, Shape
from sifdesk.maps.viewport import EAST, Viewport

_POINTS_NAMED_BELOW = 40  # metres to a pixel; further out, their names would hide the towns


class Label(NamedTuple):
    text: str
    across: float  # of its middle, in pixels
    down: float
    is_place: bool = False


def labels_for(
    view: Viewport,
    shapes: Iterable[Shape],
    points: Sequence[Point],
    width_of: Callable[[str], float],
    height: float,
) -> Iterator[Label]:
    """Yield the names that fit: those of points first, then of shapes, then of places."""
    taken: set[tuple[int, int]] = set()

    def claim(label: Label, margin: float) -> bool:
        if not (0 < label.across < view.width and 0 < label.down < view.height):
            return False
        half = width_of(label.text) / 2 + margin
        left, right = (label.across - half) // height, (label.across + half) // height
        top, bottom = (label.down - margin) // height, (label.down + margin) // height
        cells = set(product(range(int(left), int(right) + 1), range(int(top), int(bottom) + 1)))
        is_free = taken.isdisjoint(cells)
        taken.update(cells if is_free else ())
        return is_free

    for point in points:
        if point.badge:  # no name may hide a stop's number
            claim(Label(point.badge, *view.pixel(point.at)), height / 3)
    symbols = []
    for point in points if view.scale < _POINTS_NAMED_BELOW else ():
        across, down = view.pixel(point.at)
        symbols.append((across, down))
        if point.label and claim(label := Label(point.label, across, down + height * 1.2), 6):
            yield label
    for one in shapes:
        room, centre = (one.east - one.west) * EAST / view.scale, one.bounds.centre
        fits = (
            one.label
            and room > 3 * height
            and room > 1.5 * width_of(one.label)
            and one.holds(centre)
        )
        if not fits:
            continue
        across, down = view.pixel(centre)
        if any(dist(symbol, (across, down)) < height for symbol in symbols):
            down -= height * 1.2  # or the name would hide a fire or a visit
        if claim(label := Label(one.label, across, down), height / 3):
            yield label
    for place in places():
        if claim(label := Label(place.label, *view.pixel(place.at), True), height * 1.3):
            yield label
