"""Measures land, and turns it into what is stored and what is drawn.

A geometry is Shapely's, in degrees, with the longitude as x. Shapely and pyproj are slow to load,
so whatever runs at start-up imports this module inside the function that needs it.
"""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import orjson
import shapely
from pyproj import Geod
from shapely import MultiPolygon, Point, Polygon
from shapely.geometry.base import BaseGeometry

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.quantities import SquareMetres
from sifdesk.maps.scene import Parts, Position, Ring, Shape

Geometry: TypeAlias = BaseGeometry
FORMAT = 1
_DECIMALS = 7  # about a centimetre
_ELLIPSOID = Geod(ellps="WGS84")
_METRE = 1 / 107_500  # in degrees, at the latitude of Mauritius, to within 3% either way
_SLIVER_WIDTH, _SLIVER_AREA = 5, 100  # metres, and square metres
_MOST_CROSSINGS = 5000
_MAURITIUS = shapely.box(56, -21, 64, -19)  # with Rodrigues


def land_of(parts: Parts) -> Geometry:
    """Return the land inside some rings, as they are given: it may not be valid."""
    return _as_one(
        [
            shapely.polygons(outer, [shapely.linearrings(one) for one in holes] or None)
            for outer, *holes in parts
        ]
    )


def _as_one(pieces: Sequence[Geometry]) -> MultiPolygon:
    """Shapely's function is several times faster than its class, which counts in a survey."""
    return shapely.multipolygons(pieces) if pieces else MultiPolygon()


def polygons_of(geometry: Geometry) -> list[Polygon]:
    """Return the pieces that have an area, without the lines and points that cutting leaves."""
    if isinstance(geometry, Polygon):
        return [] if geometry.is_empty else [geometry]
    return [one for part in getattr(geometry, "geoms", ()) for one in polygons_of(part)]


def parts_of(geometry: Geometry) -> Parts:
    return [
        [
            shapely.get_coordinates(ring).tolist()
            for ring in (shapely.get_rings(one) if shapely.get_num_interior_rings(one) else [one])
        ]
        for one in polygons_of(geometry)
    ]


def is_in_mauritius(geometry: Geometry) -> bool:
    return bool(_MAURITIUS.covers(geometry.envelope))


def valid_land(parts: Parts) -> Geometry:
    """Return the land inside some rings. A slip that encloses next to nothing is mended.

    Where the mending would have to guess, as for a figure of eight, it is refused.
    """
    if any(len({tuple(corner) for corner in ring}) < 3 for part in parts for ring in part):
        raise Refused(_("A boundary needs at least three corners that are not in a line."))
    pieces = []
    for piece in land_of(parts).geoms:
        if not piece.is_valid:
            mended = None if _is_tangled(piece) else shapely.make_valid(piece)
            if mended is None or abs(mended.area - piece.area) > mended.area / 100:
                raise Refused(_("The boundary crosses itself, or has a hole that is outside it."))
            piece = mended
        pieces += polygons_of(piece)
    land = MultiPolygon(pieces)
    if land.area < _METRE**2:
        raise Refused(_("A boundary needs at least three corners that are not in a line."))
    return land if land.is_valid else joined(pieces)


def _is_tangled(piece: Polygon) -> bool:
    """Tell from a sample of its sides whether mending a boundary would take minutes."""
    corners = shapely.get_coordinates(piece)
    every = len(corners) // 500 + 1
    sides = shapely.linestrings(list(zip(corners[:-1:every], corners[1::every], strict=True)))
    crossed: int = shapely.STRtree(sides).query(sides, "crosses").shape[1]
    return crossed * every**2 > _MOST_CROSSINGS


def drawn_land(rings: Sequence[Ring]) -> Geometry:
    """Return what was drawn: one corner is a point, and a ring inside another is a hole."""
    if len(rings) == 1 and len(rings[0]) == 1:
        return Point(rings[0][0])
    land = MultiPolygon()
    for piece in sorted((valid_land([[ring]]) for ring in rings), key=lambda one: -one.area):
        land = land.difference(piece) if land.covers(piece) else land.union(piece)
    return land


def overlap_of(one: Geometry, other: Geometry) -> SquareMetres:
    """Return the area that two plots have in common, or nil if it is only a sliver.

    A sliver is small or nowhere wider than the error of a GPS, and is under a tenth of each plot.
    """
    common = one.intersection(other)
    if common.area < _METRE**2:
        return 0
    is_slight = common.area < min(one.area, other.area) / 10
    if is_slight and common.buffer(-_SLIVER_WIDTH / 2 * _METRE).is_empty:
        return 0
    area = area_of(common)
    return 0 if is_slight and area < _SLIVER_AREA else area


def area_of(geometry: Geometry) -> SquareMetres:
    """Return the area on the WGS 84 ellipsoid, less any holes."""
    return area_within(parts_of(geometry))


def area_within(parts: Parts) -> SquareMetres:
    total = 0.0
    for part in parts:
        outer, *holes = map(_ring_area, part)
        total += outer - sum(holes)
    return round(total)


def _ring_area(ring: Ring) -> float:
    longitudes, latitudes = zip(*ring, strict=True)
    return abs(_ELLIPSOID.polygon_area_perimeter(longitudes, latitudes)[0])


def centre_of(geometry: Geometry) -> Position:
    """Return the middle of some land, or a point on it where the middle falls outside."""
    middle = geometry.centroid
    point = middle if geometry.covers(middle) else geometry.representative_point()
    return point.x, point.y


def metres_between(one: Position, other: Position) -> float:
    return float(_ELLIPSOID.inv(*one, *other)[2])


def joined(geometries: Iterable[Geometry]) -> Geometry:
    """Return all this land as one. Points count only where there is no boundary."""
    whole = shapely.union_all(list(geometries))
    return MultiPolygon(polygons_of(whole)) if whole.area else Point(centre_of(whole))


def shape_of(geometry: Geometry, key: str = "", label: str = "") -> Shape:
    """Return land or a point as a map draws it. It must not be empty."""
    west, south, east, north = geometry.bounds
    return Shape(parts_of(geometry), west, south, east, north, key, label)


def tidied(geometry: Geometry) -> Geometry:
    """Return a valid geometry as it is stored: to the centimetre, and wound as GeoJSON asks."""
    if isinstance(geometry, Point):
        return Point(round(geometry.x, _DECIMALS), round(geometry.y, _DECIMALS))
    snapped = shapely.set_precision(geometry, 10**-_DECIMALS)
    return shapely.orient_polygons(shapely.normalize(_as_one(polygons_of(snapped))))


def as_text(geometry: Geometry) -> str:
    """Return a tidied geometry as the text that is stored."""
    is_point = isinstance(geometry, Point)
    kind = "Point" if is_point else "MultiPolygon"
    coordinates = (geometry.x, geometry.y) if is_point else parts_of(geometry)
    return orjson.dumps({"version": FORMAT, "type": kind, "coordinates": coordinates}).decode()


def from_text(text: str) -> Geometry:
    stored = orjson.loads(text)
    if stored["version"] > FORMAT:
        raise Refused(_("This plot was stored by a newer release of sifdesk."))
    coordinates = stored["coordinates"]
    return Point(coordinates) if stored["type"] == "Point" else land_of(coordinates)
