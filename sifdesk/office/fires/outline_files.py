"""Reads the outline of a piece of land from a GPS file, or as its corners were typed."""

import re
from collections.abc import Iterator
from decimal import Decimal
from math import isfinite
from pathlib import Path
from xml.etree.ElementTree import Element

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.maps.scene import Position
from sifdesk.office.fires.evidence import DEGREE, MEGABYTE, read_file
from sifdesk.office.land.features import Feature, decoded, features_in, parse_xml
from sifdesk.office.walks.rings import Corner, require_in_mauritius
from sifdesk.office.walks.traces import Trace, TraceKind, WalkReading

LARGEST_FILE = 5 * MEGABYTE
_GPX = re.compile(r"<(\w+:)?gpx[\s/>]")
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
                raise Refused(_("Enter a latitude and a longitude, such as -20.1234, 57.5678."))
            latitude = "-" + found[1].lstrip("+-") if found[2] else found[1]
            corners.append(_corner(latitude, found[3]))
        except Refused as refusal:
            raise Refused(_("Line {line}: {fault}", line=number, fault=str(refusal))) from None
    return corners


def read_outline(file: Path) -> WalkReading:
    """Read the land that a GPX, KML, KMZ or GeoJSON file encloses."""
    from sifdesk.office.walks.cleaning import clean

    content = read_file(file, LARGEST_FILE)
    try:
        if not content.startswith(b"PK") and _GPX.search(decoded(content[:8000])):
            return clean(list(_gpx_traces(parse_xml(content))))
        features = features_in(content, LARGEST_FILE).features
        return clean([trace for feature in features for trace in _traces(feature)])
    except Refused as refusal:
        raise Refused(f"{file.name}: {refusal}") from None


def _traces(feature: Feature) -> list[Trace]:
    traces = [
        Trace(TraceKind.POLYGON, list(outer), feature.name, tuple(holes))
        for outer, *holes in feature.polygons
    ]
    traces += [Trace(TraceKind.TRACK, list(line), feature.name) for line in feature.lines]
    traces.append(Trace(TraceKind.PINS, list(feature.points)))
    traces[0].fixes.extend([None] * feature.empty)
    return traces


def _gpx_traces(root: Element) -> Iterator[Trace]:
    for line, point in (("trk", "trkpt"), ("rte", "rtept")):
        for track in root.iter(line):
            name = track.findtext("name", "").strip()
            for part in track.findall("trkseg") or [track]:
                yield Trace(TraceKind.TRACK, list(map(_fix, part.iter(point))), name)
    yield Trace(TraceKind.PINS, list(map(_fix, root.iter("wpt"))))


def _fix(point: Element) -> Position | None:
    texts = [point.get(name, "").strip() for name in ("lon", "lat")]
    try:
        east, north = (float(text.replace(",", ".") or "nan") for text in texts)
    except ValueError:
        text = ", ".join(reversed(texts))[:60]
        raise Refused(_('"{text}" is not a position.', text=text)) from None
    return (east, north) if isfinite(east + north) else None


def _corner(latitude: str, longitude: str) -> Corner:
    north, east = (Decimal(text.replace(",", ".")) for text in (latitude, longitude))
    require_in_mauritius((float(east), float(north)))
    return round(north * DEGREE), round(east * DEGREE)
