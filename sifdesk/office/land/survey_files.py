"""Reads a survey's file, and turns its coordinates into longitude and latitude."""

import codecs
import struct
import warnings
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path, PurePosixPath

import shapefile
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.maps.scene import Position
from sifdesk.office.land.features import (
    MEGABYTE,
    Feature,
    Features,
    decoded,
    feature_of,
    features_in,
    unzipped,
)

LARGEST_SURVEY = 200 * MEGABYTE
_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_DAMAGED = (
    *(shapefile.ShapefileException, shapefile.GeoJSON_Error, struct.error),
    *(ValueError, LookupError, OverflowError, MemoryError, AssertionError),
)


def read_layers(file: Path) -> list[Features]:
    """Read GeoJSON, KML, KMZ, or shapefiles, zipped or not. Each has its own projection."""
    if file.suffix.lower() == ".shp":
        beside = (one for one in file.parent.iterdir() if one.stem == file.stem)
        parts = {one.name: _read(one) for one in beside if one.suffix.lower() in _SHAPEFILE}
        return list(_shapefiles(parts | {file.name: _read(file)}))
    content = _read(file)
    if content.startswith(b"PK"):
        if layers := list(_shapefiles(unzipped(content, _SHAPEFILE, LARGEST_SURVEY))):
            return layers
        if file.suffix.lower() == ".zip" and not unzipped(content, (".kml",), LARGEST_SURVEY):
            raise Refused(_("It is a zip file with no shapefile (.shp) in it."))
    return [features_in(content, LARGEST_SURVEY)]


def _read(file: Path) -> bytes:
    try:
        with file.open("rb") as opened:
            content = opened.read(LARGEST_SURVEY + 1)
    except OSError as error:
        raise Refused(_("It cannot be opened: {cause}", cause=error.strerror or "")) from error
    if len(content) > LARGEST_SURVEY:
        raise Refused(_("It is larger than {size} MB.", size=LARGEST_SURVEY // MEGABYTE))
    return content


def _shapefiles(files: dict[str, bytes]) -> Iterator[Features]:
    named = {name.lower(): content for name, content in files.items()}
    for name in sorted(name for name in named if name.endswith(".shp")):
        shp, _shx, dbf, prj, cpg = (named.get(name[:-4] + ending) for ending in _SHAPEFILE)
        short = PurePosixPath(name).name
        if dbf is None:
            raise Refused(_("{file} comes without its .dbf, which names the holdings.", file=short))
        try:
            features = _records(shp or b"", dbf, _encoding(cpg))
        except _DAMAGED:
            raise Refused(_("The shapefile {file} is damaged or cut off.", file=short)) from None
        yield Features(features, decoded(prj or b"") or None)


def _records(shp: bytes, dbf: bytes, encoding: str) -> list[Feature]:
    with warnings.catch_warnings(action="ignore"):  # what it warns of is refused below
        reader = shapefile.Reader(
            shp=BytesIO(shp), dbf=BytesIO(dbf), encoding=encoding, encodingErrors="replace"
        )
        shapes = list(reader.iterShapes())
        if len(shapes) != reader.numRecords:
            raise ValueError
        records = map(reader.record, range(len(shapes)))  # None where it was deleted
        return [
            feature_of(record.as_dict(), shape.__geo_interface__ if shape.points else None)
            for shape, record in zip(shapes, records, strict=True)
            if record is not None
        ]


def _encoding(code_page: bytes | None) -> str:
    try:
        name = codecs.lookup(decoded(code_page or b"utf-8")).name
    except (LookupError, ValueError):
        return "cp1252"
    return name if name.startswith(("utf-8", "cp", "iso")) else "cp1252"


def positions_in(feature: Feature) -> list[list[Position]]:
    """Return the feature's own lists of positions, so that they can be changed in place."""
    rings = (ring for polygon in feature.polygons for ring in polygon)
    return [one for one in (*rings, *feature.lines, feature.points) if one]


def to_degrees(features: list[Feature], projection: str) -> str:
    """Move features from a projection to WGS 84. Returns what the user should be told, if any."""
    try:
        source = CRS.from_user_input(projection)
        if source.equals("OGC:CRS84", ignore_axis_order=True):
            return ""
        notice = _("The coordinates were converted from {name}.", name=source.name)
        try:
            transformer = Transformer.from_crs(source, 4326, always_xy=True, allow_ballpark=False)
        except ProjError:
            transformer = Transformer.from_crs(source, 4326, always_xy=True)
            notice += " " + _(
                "Its datum is not known, so the plots may lie some hundreds of metres from their "
                "true place. Their areas are right."
            )
    except ProjError:
        raise Refused(
            _(
                "Its projection cannot be placed on the earth. Ask the surveyor which one it is, "
                "and name it (--projection, such as EPSG:3337 for the Mauritius Grid)."
            )
        ) from None
    for positions in (one for feature in features for one in positions_in(feature)):
        across, up = zip(*positions, strict=True)
        positions[:] = zip(*transformer.transform(across, up), strict=True)
    return notice
