"""Reads the corners of a piece of land from GPX, KML or KMZ, or as they were typed."""

import codecs
import re
import zlib
from collections.abc import Iterator
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.fires.evidence import DEGREE, MEGABYTE, read_file

Corner = tuple[int, int]  # latitude and longitude
LARGEST_FILE = 5 * MEGABYTE
DEEPEST = 50  # elements, one inside another
_DECIMAL = re.compile(r"[-+]?[0-9]{1,3}(\.[0-9]{1,30})?")
_ANGLE = r"([-+]?\d{1,3}[.,]\d+)\s*°?\s*"
_TYPED = re.compile(rf"{_ANGLE}(S?)[\s,;]+{_ANGLE}E?", re.IGNORECASE)


def typed_corners(text: str) -> list[Corner]:
    """Read corners that were typed one to a line, as latitude and longitude."""
    corners = []
    for number, line in enumerate(text.replace("\N{MINUS SIGN}", "-").splitlines(), 1):
        if not line.strip():
            continue
        try:
            found = _TYPED.fullmatch(" ".join(line.split()))
            if not found:
                raise Refused(_("Expected a latitude and a longitude, such as -20.1234, 57.5678."))
            latitude = "-" + found[1].lstrip("+-") if found[2] else found[1]
            corners.append(_corner(latitude, found[3]))
        except Refused as refusal:
            raise Refused(_("Line {line}: {fault}", line=number, fault=str(refusal))) from None
    return corners


def corners_in(file: Path) -> list[Corner]:
    """Read the corners of the one outline in a GPX, KML or KMZ file."""
    content = read_file(file, LARGEST_FILE)
    try:
        root = _parse_xml(_kml_in_kmz(content) if content.startswith(b"PK") else content)
        shapes = list(_gpx(root) if root.tag == "gpx" else _kml(root))
        if len(shapes) != 1:
            raise Refused(_("It must hold one outline, and holds {count}.", count=len(shapes)))
        return list(shapes[0])
    except Refused as refusal:
        raise Refused(f"{file.name}: {refusal}") from None


def _kml_in_kmz(content: bytes) -> bytes:
    try:
        with ZipFile(BytesIO(content)) as archive:
            name = next(name for name in archive.namelist() if name.lower().endswith(".kml"))
            if archive.getinfo(name).compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise BadZipFile(name)  # the other methods cannot be stopped at a size
            with archive.open(name) as inner:
                content = inner.read(LARGEST_FILE + 1)
    except (BadZipFile, StopIteration, RuntimeError, EOFError, ValueError, zlib.error):
        raise Refused(_("It is not a GPX, KML or KMZ file.")) from None
    if len(content) > LARGEST_FILE:
        raise Refused(
            _("{file} is larger than {size} MB.", file=name, size=LARGEST_FILE // MEGABYTE)
        )
    return content


def _parse_xml(content: bytes) -> Element:
    """Parse GPX or KML, and return its root with the namespaces taken off every tag.

    Only tags and digits are read, so the encoding of the names between them does not matter.
    """
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    else:
        encoding = "utf-8"
    try:
        root: Element = fromstring(content.decode(encoding, "replace").strip("\ufeff\x1a\0 \t\r\n"))
    except ParseError as error:
        raise Refused(
            _("It is cut off, or is not GPX or KML (line {line}).", line=error.position[0])
        ) from None
    except DefusedXmlException:
        raise Refused(_("It is not a GPX, KML or KMZ file.")) from None
    level = [root]
    for _depth in range(DEEPEST):
        for element in level:
            element.tag = element.tag.rpartition("}")[2]  # whatever its namespace
        level = [inner for element in level for inner in element]
    if level:
        raise Refused(_("It is nested more than {count} deep.", count=DEEPEST))
    if root.tag not in ("gpx", "kml"):
        raise Refused(_("It is not a GPX, KML or KMZ file."))
    return root


def _gpx(root: Element) -> Iterator[Iterator[Corner]]:
    """Yield each track, whatever its pauses; failing any, each route; or else the waypoints."""
    for shape, point in (("trk", "trkpt"), ("rte", "rtept"), ("gpx", "wpt")):
        if found := [points for one in _all(root, shape) if (points := _all(one, point))]:
            for points in found:
                yield (_corner(one.get("lat", ""), one.get("lon", "")) for one in points)
            return


def _kml(root: Element) -> Iterator[Iterator[Corner]]:
    if _all(root, "innerBoundaryIs"):
        raise Refused(_("The outline has a hole in it. Draw its outer edge alone."))
    return map(_ring, _all(root, "LinearRing") or _all(root, "LineString") or _all(root, "Track"))


def _ring(shape: Element) -> Iterator[Corner]:
    text = " ".join(one.text or "" for one in _all(shape, "coordinates"))
    points = [point.split(",") for point in re.sub(r",\s+", ",", text).split()]
    points += [(one.text or "").split() for one in _all(shape, "coord")]
    for point in points:
        if len(point) not in (2, 3):
            raise Refused(_('"{text}" is not a position.', text=",".join(point)[:60]))
        yield _corner(point[1], point[0])


def _corner(latitude: str, longitude: str) -> Corner:
    """Read one position, which must be in Mauritius or Rodrigues.

    A lost minus or swapped figures would otherwise give a wrong area.
    """
    texts = [text.strip().replace(",", ".") for text in (latitude, longitude)]
    given = f"{latitude}, {longitude}"[:60]
    if not all(map(_DECIMAL.fullmatch, texts)):
        raise Refused(_('"{text}" is not a position.', text=given))
    north, east = map(Decimal, texts)
    if not (-21 <= north <= -19 and 56 <= east <= 64):
        raise Refused(
            _(
                "{text} is not in Mauritius, whose latitude is near -20 and longitude near 57.",
                text=given,
            )
        )
    return round(north * DEGREE), round(east * DEGREE)


def _all(within: Element, name: str) -> list[Element]:
    return list(within.iter(name))
