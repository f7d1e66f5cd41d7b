"""Positions as metres on a flat sheet, which is exact enough across a field."""

from collections.abc import Iterable
from math import cos, radians, sin, sqrt

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from sifdesk.office.land.geometry import polygons_of

Points = NDArray[np.float64]  # a row for each point: eastward, then northward
_RADIUS, _ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669437999014  # of WGS 84


class Ground:
    """Turns degrees into metres from one position, and back."""

    def __init__(self, longitude: float, latitude: float) -> None:
        flattening = 1 - _ECCENTRICITY_SQUARED * sin(radians(latitude)) ** 2
        east = _RADIUS / sqrt(flattening) * cos(radians(latitude))
        north = _RADIUS * (1 - _ECCENTRICITY_SQUARED) / flattening**1.5
        self._origin: Points = np.array([longitude, latitude])
        self._scale: Points = np.radians([east, north])

    def metres(self, degrees: Points) -> Points:
        return (degrees - self._origin) * self._scale

    def degrees(self, metres: Points) -> Points:
        return metres / self._scale + self._origin


def steps(points: Points) -> Points:
    """Return the length of each leg of a track."""
    lengths: Points = np.hypot(*np.diff(points, axis=0).T)
    return lengths


def apart(one: Points, other: Points) -> float:
    return float(np.hypot(*(one - other)))


def usual_step(points: Points) -> float:
    """Return the median distance between fixes, leaving out the time spent standing still."""
    moving = (legs := steps(points))[legs > 0.5]
    return float(np.median(moving)) if len(moving) else 0.0


def stride(points: Points) -> float:
    """Return the third longest leg. Some receivers record nothing along a straight side."""
    return float(np.sort(steps(points))[-3:][0]) if len(points) > 3 else 0.0


def pieces_of(shape: BaseGeometry) -> list[Polygon]:
    """Return the polygons in any shape, largest first."""
    return sorted(polygons_of(shape), key=lambda part: -part.area)


def together(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    return shapely.union_all(list(shapes))
