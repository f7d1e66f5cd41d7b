"""Outlines as they are stored: one ring of corners, in ten-millionths of a degree."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.quantities import SquareMetres
from sifdesk.maps.scene import Position
from sifdesk.office.land.plots import DEGREE

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

Corner = tuple[int, int]  # latitude and longitude


def in_mauritius(position: Position) -> bool:
    return 56 <= position[0] <= 64 and -21 <= position[1] <= -19


def require_in_mauritius(position: Position) -> None:
    """Refuse a position outside Mauritius and Rodrigues, such as one that has lost its minus."""
    if not in_mauritius(position):
        raise Refused(
            _(
                "{text} is not in Mauritius, whose latitude is near -20 and longitude near 57.",
                text=", ".join(map(str, reversed(position))),
            )
        )


def area_of(corners: Sequence[Corner]) -> SquareMetres:
    """Return the area within the corners, on the WGS 84 ellipsoid."""
    from sifdesk.office.land.geometry import area_within

    return area_within([[positions_of(corners)]]) if corners else 0


def area_of_shape(shape: "BaseGeometry") -> SquareMetres:
    return area_of(corners_of(shape))


def corners_of(shape: "BaseGeometry") -> list[Corner]:
    """Return a shape as one ring with the same area.

    A hole or a further part is reached by a line that is followed out and back.
    """
    import numpy as np
    from shapely import orient_polygons

    from sifdesk.office.walks.ground import pieces_of

    corners = np.empty((0, 2), dtype=np.int64)
    for part in pieces_of(orient_polygons(shape)):
        for edge in (part.exterior, *part.interiors):
            ring = np.rint(np.array(edge.coords)[:, 1::-1] * DEGREE).astype(np.int64)
            if not len(corners):
                corners = ring[:-1]
                continue
            nearest = ((corners - ring[0]) ** 2).sum(axis=1).argmin()
            corners = np.concatenate([corners[: nearest + 1], ring, corners[nearest:]])
    return [(north, east) for north, east in corners.tolist()]


def positions_of(corners: Sequence[Corner]) -> list[Position]:
    return [(east / DEGREE, north / DEGREE) for north, east in corners]


def shape_of(corners: Sequence[Corner]) -> "BaseGeometry":
    """Return the land within stored corners as a valid shape, in longitude and latitude."""
    import shapely

    from sifdesk.office.walks.ground import pieces_of, together

    ring = shapely.Polygon(positions_of(corners))
    return together(pieces_of(shapely.make_valid(ring)))
