"""Describes a map as layers of shapes, points and routes.

Every position is a longitude and a latitude in degrees, in that order, as in GeoJSON and Shapely.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from math import cos, pi, sin
from typing import NamedTuple

import orjson

Position = tuple[float, float]
Ring = Sequence[Position]
Parts = Sequence[Sequence[Ring]]  # each part is its outer ring, and then its holes


class Bounds(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @property
    def centre(self) -> Position:
        return (self.west + self.east) / 2, (self.south + self.north) / 2

    def widened(self, times: float) -> "Bounds":
        across = (self.east - self.west) * (times - 1) / 2
        up = (self.north - self.south) * (times - 1) / 2
        return Bounds(self.west - across, self.south - up, self.east + across, self.north + up)


def bounds_of(positions: Iterable[Position]) -> Bounds:
    """Return the smallest box around one or more positions."""
    longitudes, latitudes = zip(*positions, strict=True)
    return Bounds(min(longitudes), min(latitudes), max(longitudes), max(latitudes))


class Shape(NamedTuple):
    """A piece of land, made by `shape`. A stored plot stays GeoJSON text until it is drawn."""

    outline: Parts | str
    west: float
    south: float
    east: float
    north: float
    key: str = ""
    label: str = ""

    @property
    def parts(self) -> Parts:
        """The parts of the land. A plot that is only a point has none."""
        if not isinstance(self.outline, str):
            return self.outline
        stored = orjson.loads(self.outline)
        parts: Parts = stored["coordinates"] if stored["type"] == "MultiPolygon" else []
        return parts

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.west, self.south, self.east, self.north)

    def holds(self, position: Position) -> bool:
        """Tell whether a position is on this land, and not in one of its holes."""
        x, y = position
        crossings = sum(
            (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
            for part in self.parts
            for ring in part
            for (x1, y1), (x2, y2) in zip(ring, [*ring[1:], ring[0]], strict=True)
        )
        return crossings % 2 == 1


def shape(parts: Parts, key: str = "", label: str = "") -> Shape:
    """Make a shape. One plain outline is given as `[[ring]]`."""
    return Shape(parts, *bounds_of(corner for part in parts for corner in part[0]), key, label)


class Point(NamedTuple):
    """A place that is marked by its layer's symbol."""

    at: Position
    key: str = ""
    label: str = ""  # written beside it where there is room
    badge: str = ""  # a stop's number, written inside the symbol


class Symbol(Enum):
    """The form of a point, by its number of corners, so that colour is never the only signal."""

    CIRCLE = 24
    TRIANGLE = 3
    DIAMOND = 4
    SQUARE = -4
    STAR = 10

    def corners(self, radius: float) -> list[tuple[float, float]]:
        """Return the symbol's corners around 0, 0, with y downwards."""
        count, start = abs(self.value), pi / 4 if self is Symbol.SQUARE else 0
        radius *= 1 if self is Symbol.CIRCLE else 1.3
        reach = (radius * 1.1, radius * 0.55) if self is Symbol.STAR else (radius, radius)
        angles = (start + 2 * pi * at / count for at in range(count))
        return [(reach[at % 2] * sin(a), -reach[at % 2] * cos(a)) for at, a in enumerate(angles)]


class Look(NamedTuple):
    """How a layer is drawn."""

    colour: str
    opacity: float = 0.45  # of a shape's inside
    width: float = 1.0  # of its edge, in pixels
    symbol: Symbol = Symbol.CIRCLE


PLOT = Look("#4c9a58", 0.4)
HOLDING = Look("#1565c0", 0.2, 2.5)
NEIGHBOUR = Look("#7b8a80", 0.18)
BURNT = Look("#d9480f", 0.5, 2, Symbol.TRIANGLE)
PHOTO = Look("#7b3fb0", symbol=Symbol.SQUARE)
STOP = Look("#0b7285", width=2.5)


@dataclass(frozen=True, eq=False)
class Layer:
    """Things of one kind. A layer with a title is named in the legend."""

    title: str
    look: Look
    shapes: Sequence[Shape] = ()
    points: Sequence[Point] = ()
    routes: Sequence[Ring] = ()

    def __bool__(self) -> bool:
        return bool(self.shapes or self.points or self.routes)


def extent_of(layers: Iterable[Layer]) -> Bounds | None:
    """Return the box around everything in these layers, or None if they are empty."""
    positions: list[Position] = []
    for layer in layers:
        positions += [point.at for point in layer.points]
        positions += [position for route in layer.routes for position in route]
        for one in layer.shapes:
            positions += ((one.west, one.south), (one.east, one.north))
    return bounds_of(positions) if positions else None


class Scene(NamedTuple):
    """The layers of a map, lowest first, and the part to show. With none, all of them are shown."""

    layers: Sequence[Layer] = ()
    focus: Bounds | None = None
