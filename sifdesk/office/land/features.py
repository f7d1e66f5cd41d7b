"""Reads KML, KMZ and GeoJSON into features, for surveys and for inspectors' walks.

Positions are returned as the file gives them, x first. Whether they are in Mauritius, and whether
a ring is closed or crosses itself, is for the caller to judge. Empty coordinates are passed over.
"""

import codecs
import re
import zlib
from dataclasses import dataclass, field
from io import BytesIO
from math import isfinite
from xml.etree.ElementTree import Element, ParseError
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

import orjson
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.maps.scene import Position

MEGABYTE = 10**6
DEEPEST = 50  # elements, one inside another
_ZIP_FAULTS = (BadZipFile, RuntimeError, EOFError, ValueError, OSError, zlib.error)
_EMPTY = (None, *([blank] * count for blank in (None, "") for count in range(5)))
_NOT_A_NUMBER = re.compile(r'(?<=":) ?(NaN|-?Infinity)(?=\s*[,}])')  # a blank field, from Python
# Google Earth shows a GIS layer's fields as a table in the description.
_TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<>]{1,80})</t[dh]>\s*<td[^<>]*>([^<>]*)</td>", re.I)


@dataclass
class Feature:
    """One placemark or feature. A KML placemark's name is among its fields, as "name"."""

    fields: dict[str, str] = field(default_factory=dict)
    polygons: list[list[list[Position]]] = field(default_factory=list)  # outer ring, then holes
    lines: list[list[Position]] = field(default_factory=list)
    points: list[Position] = field(default_factory=list)
    empty: int = 0  # positions that were left empty, and so passed over

    @property
    def name(self) -> str:
        return self.fields.get("name", "")


@dataclass
class Features:
    """What a file holds."""

    features: list[Feature]
    projection: str | None = None  # as the file names it; None where it names none


def features_in(content: bytes, largest: int) -> Features:
    """Read KML, KMZ or GeoJSON, whichever it is. A KMZ may unpack to `largest` bytes."""
    if content.startswith(b"PK"):
        # Every KML in a KMZ is read, which follows its links without leaving the file.
        inner = unzipped(content, (".kml",), largest).values()
        if not inner:
            raise Refused(_("It is a zip file with no KML in it."))
        return Features([one for kml in inner for one in kml_features(parse_xml(kml))])
    if not content.strip():
        raise Refused(_("It is empty. Save or copy it again."))
    if decoded(content[:400]).startswith(("{", "[")):
        return _geojson(decoded(content))
    return Features(kml_features(parse_xml(content)))


def unzipped(content: bytes, endings: tuple[str, ...], largest: int) -> dict[str, bytes]:
    """Return the files in a zip that have these endings, by name."""
    found, left = {}, largest
    try:
        with ZipFile(BytesIO(content)) as archive:
            for member in archive.infolist():
                name = member.filename
                if not name.lower().endswith(endings) or name.startswith("__MACOSX"):
                    continue
                if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                    raise BadZipFile(name)  # the other methods cannot be stopped at a size
                with archive.open(member) as inner:
                    found[name] = inner.read(left + 1)
                if (left := left - len(found[name])) < 0:
                    size = largest // MEGABYTE
                    raise Refused(_("{file} is larger than {size} MB.", file=name, size=size))
    except _ZIP_FAULTS:
        raise Refused(_("It is a zip file that is damaged, cut off or locked.")) from None
    return found


def decoded(content: bytes) -> str:
    """Return a file's text, whichever Unicode encoding it has, or else as Windows-1252."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        text = content.decode("utf-32", "replace")
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", "replace")
    elif 0 in content[:2]:
        text = content.decode("utf-16-le" if content[0] else "utf-16-be", "replace")
    else:
        content = content.removeprefix(codecs.BOM_UTF8)
        try:
            text = content.decode()
        except UnicodeDecodeError:
            text = content.decode("cp1252", "replace")
    return text.strip("\ufeff\x1a\0 \t\r\n")


def parse_xml(content: bytes) -> Element:
    """Parse GPX or KML, and return its root with the namespaces taken off every tag."""
    try:
        root: Element = fromstring(decoded(content))
    except ParseError as error:
        text = _("It is incomplete, or is not a map file (line {line}).", line=error.position[0])
        raise Refused(text) from None
    except DefusedXmlException:
        raise Refused(_("It is not a map file.")) from None
    level = [root]
    for _depth in range(DEEPEST):
        for element in level:
            element.tag = element.tag.rpartition("}")[2]
        level = [inner for element in level for inner in element]
    if level:
        raise Refused(_("It is nested more than {count} deep.", count=DEEPEST))
    return root


def kml_features(root: Element) -> list[Feature]:
    if root.tag not in ("kml", "Document", "Folder", "Placemark"):
        raise Refused(_("It is not a map file."))
    marks = list(root.iter("Placemark"))
    if not marks and root.find(".//coordinates") is not None:
        marks = [root]
    return [_placemark(one) for one in marks]


def _placemark(mark: Element) -> Feature:
    fields = dict(_TABLE_ROW.findall(mark.findtext("description", "")))
    fields["name"] = mark.findtext("name", "")
    fields |= {one.get("name", ""): one.findtext("value", "") for one in mark.iter("Data")}
    fields |= {one.get("name", ""): one.text or "" for one in mark.iter("SimpleData")}
    feature = Feature({name.strip(): text.strip() for name, text in fields.items() if text.strip()})
    inside = {ring for polygon in mark.iter("Polygon") for ring in polygon.iter("LinearRing")}
    for shape in mark.iter():
        if shape.tag == "Polygon":
            holes = shape.findall("innerBoundaryIs/LinearRing")
            outer = [ring for ring in shape.iter("LinearRing") if ring not in holes]
            _add_polygon(feature, [_positions(ring, feature) for ring in (*outer[:1], *holes)])
        elif shape.tag == "LinearRing" and shape not in inside:
            _add_polygon(feature, [_positions(shape, feature)])
        elif shape.tag in ("LineString", "Track") and (line := _positions(shape, feature)):
            feature.lines.append(line)
        elif shape.tag == "Point":
            feature.points += _positions(shape, feature)
    return feature


def _add_polygon(feature: Feature, rings: list[list[Position]]) -> None:
    if rings and rings[0]:
        feature.polygons.append([ring for ring in rings if ring])


def _positions(shape: Element, feature: Feature) -> list[Position]:
    text = " ".join(one.text or "" for one in shape.iter("coordinates"))
    points = [point.split(",") for point in re.sub(r" ?, ?", ",", " ".join(text.split())).split()]
    points += [(one.text or "").split() for one in shape.iter("coord")]
    return _line(points, feature)


def _position(given: object) -> Position:
    if isinstance(given, list) and 2 <= len(given) <= 4:
        try:
            x, y = float(given[0]), float(given[1])
        except (TypeError, ValueError):
            pass
        else:
            # Four figures that are text are a position written with decimal commas.
            if isfinite(x + y) and not (len(given) == 4 and isinstance(given[0], str)):
                return x, y
    text = ",".join(map(str, given)) if isinstance(given, list) else str(given)
    raise Refused(_('"{text}" is not a position.', text=text[:60]))


def _geojson(text: str) -> Features:
    try:
        root = orjson.loads(_NOT_A_NUMBER.sub("null", text))
    except orjson.JSONDecodeError as error:
        text = _("It is incomplete, or is not a map file (line {line}).", line=error.lineno)
        raise Refused(text) from None
    whole = _members(root)
    if "features" not in whole and not whole.keys() & {"geometry", "coordinates", "geometries"}:
        raise Refused(_("It is not a map file."))
    features = []
    for one in map(_members, _items(whole.get("features", [whole]))):
        properties = {"id": one.get("id"), **_members(one.get("properties"))}
        features.append(feature_of(properties, one.get("geometry", one)))
    named = _members(_members(whole.get("crs")).get("properties")).get("name")
    return Features(features, str(named) if named else None)


def feature_of(properties: dict[str, object], geometry: object) -> Feature:
    """Make a feature from properties and a geometry that have GeoJSON's form."""
    texts = {
        name: str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
        for name, value in properties.items()
        if value is not None
    }
    feature, waiting = Feature({name: text for name, text in texts.items() if text}), [geometry]
    while waiting:
        shape = _members(waiting.pop(0))
        waiting += _items(shape.get("geometries"))
        kind, given = str(shape.get("type")), _items(shape.get("coordinates"))
        for one in given if kind.startswith("Multi") else [given]:
            if kind.endswith("Polygon"):
                _add_polygon(feature, [_line(ring, feature) for ring in _items(one)])
            elif kind.endswith("LineString") and (line := _line(one, feature)):
                feature.lines.append(line)
            elif kind.endswith("Point"):
                feature.points += _line([one], feature)
    return feature


def _line(given: object, feature: Feature) -> list[Position]:
    points = _items(given)
    line = [_position(_items(one) or one) for one in points if one not in _EMPTY]
    feature.empty += len(points) - len(line)
    return line


def _members(value: object) -> dict[str, object]:
    return value if isinstance(value, dict) else {}


def _items(value: object) -> list[object]:
    return list(value) if isinstance(value, list | tuple) else []
