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
    from geographiclib.geodesic import Geodesic

    polygon = Geodesic.WGS84.Polygon()
    for latitude, longitude in corners:
        polygon.AddPoint(latitude / DEGREE, longitude / DEGREE)
    _count, _perimeter, area = polygon.Compute(False, True)
    return round(abs(float(area)))


def area_of_shape(shape: "BaseGeometry") -> SquareMetres:
    return area_of(corners_of(shape))


def corners_of(shape: "BaseGeometry") -> list[Corner]:
    """Return a shape as one ring with the same area.

    A hole or a further part is reached by a line that is followed out and back.
    """
    from shapely import orient_polygons

    from sifdesk.office.walks.ground import pieces_of

    corners: list[Corner] = []
    for part in pieces_of(orient_polygons(shape)):
        for edge in (part.exterior, *part.interiors):
            ring = [(round(y * DEGREE), round(x * DEGREE)) for x, y, *_height in edge.coords]
            if not corners:
                corners = ring[:-1]
                continue
            north, east = ring[0]
            distances = [(n - north) ** 2 + (e - east) ** 2 for n, e in corners]
            nearest = distances.index(min(distances))
            corners[nearest:nearest] = [corners[nearest], *ring]
    return corners


def positions_of(corners: Sequence[Corner]) -> list[Position]:
    return [(east / DEGREE, north / DEGREE) for north, east in corners]


def shape_of(corners: Sequence[Corner]) -> "BaseGeometry":
    """Return the land within stored corners as a valid shape, in longitude and latitude."""
    import shapely

    from sifdesk.office.walks.ground import pieces_of, together

    ring = shapely.Polygon(positions_of(corners))
    return together(pieces_of(shapely.make_valid(ring)))
