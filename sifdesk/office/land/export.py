"""Writes the plots as GeoJSON (RFC 7946) or KML, for QGIS or Google Earth."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

import orjson
from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.law.quantities import HECTARE
from sifdesk.maps.scene import Parts, Ring
from sifdesk.office.core.office import Office
from sifdesk.office.land import geometry
from sifdesk.office.land.plots import HoldingPlot, centres, plots_of
from sifdesk.store import tables
from sifdesk.store.rows import fetch

Properties = dict[str, str | float]
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def export_plots(office: Office, file: Path) -> int:
    """Write each present holding's plot, in the format of the file's ending. Returns how many."""
    write = {".geojson": _geojson, ".json": _geojson, ".kml": _kml}.get(file.suffix.lower())
    if write is None:
        raise Refused(_("{file} must end in .geojson or .kml.", file=file.name))
    with office.reading() as connection:
        found = plots_of(connection, sorted(centres(connection)))
        registered = _registered(connection)
    features = [(plot, _properties(plot, registered.get(h, {}))) for h, plot in found.items()]
    with replacing(file) as scratch:
        scratch.write_bytes(write(features))
    return len(features)


def _registered(connection: Connection) -> dict[str, Properties]:
    """Return what each holding's latest registration says of it."""
    land, insureds = tables.registrations.c, tables.insureds.c
    query = select(
        land.holding, land.account, insureds.name, land.factory_area, land.area_under_cane
    )
    query = query.join(tables.insureds, land.account == insureds.account).order_by(land.crop_year)
    return {
        holding: {
            "account": account,
            "planter": name,
            "factory_area": factory_area,
            "area_under_cane_ha": under_cane / HECTARE,
        }
        for holding, account, name, factory_area, under_cane in fetch(connection, query)
    }


def _properties(plot: HoldingPlot, registered: Properties) -> Properties:
    latest = max(plot.records, key=lambda record: record.entry)
    return {
        "holding": plot.holding,
        **registered,
        "area_ha": plot.area / HECTARE,
        "source": latest.source.value,
        "source_name": latest.source_name or "",
        "added_on": latest.added_on.isoformat(),
        "from_holdings": " ".join(r.holding for r in plot.records if r.holding != plot.holding),
        "shared_with": " ".join(plot.shared_with),
    }


def _parts(plot: HoldingPlot) -> Parts:
    is_own = plot.records[0].holding == plot.holding
    return geometry.parts_of(plot.geometry if is_own else geometry.tidied(plot.geometry))


def _geojson(features: list[tuple[HoldingPlot, Properties]]) -> bytes:
    lines = []
    for plot, properties in features:
        parts = _parts(plot)
        kind = ("Point", "Polygon", "MultiPolygon")[min(len(parts), 2)]
        coordinates = parts if len(parts) > 1 else parts[0] if parts else plot.centre
        shape = {"type": kind, "coordinates": coordinates}
        lines.append(orjson.dumps({"type": "Feature", "properties": properties, "geometry": shape}))
    return b'{"type":"FeatureCollection","features":[\n' + b",\n".join(lines) + b"\n]}\n"


def _kml(features: list[tuple[HoldingPlot, Properties]]) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    style = SubElement(document, "Style", id="plot")
    SubElement(SubElement(style, "PolyStyle"), "color").text = "66589a4c"
    for plot, properties in features:
        mark = SubElement(document, "Placemark")
        SubElement(mark, "name").text = _NOT_IN_XML.sub("", plot.holding)
        SubElement(mark, "styleUrl").text = "#plot"
        data = SubElement(mark, "ExtendedData")
        for name, value in properties.items():
            text = _NOT_IN_XML.sub("", str(value))
            SubElement(SubElement(data, "Data", name=name), "value").text = text
        parts = _parts(plot)
        if not parts:
            _add_coordinates(SubElement(mark, "Point"), [plot.centre])
        within = SubElement(mark, "MultiGeometry") if len(parts) > 1 else mark
        for part in parts:
            polygon = SubElement(within, "Polygon")
            for at, ring in enumerate(part):
                boundary = SubElement(polygon, "innerBoundaryIs" if at else "outerBoundaryIs")
                _add_coordinates(SubElement(boundary, "LinearRing"), ring)
    content: bytes = tostring(root, "utf-8", xml_declaration=True)
    return content


def _add_coordinates(element: Element, ring: Ring) -> None:
    SubElement(element, "coordinates").text = " ".join(f"{x:.7f},{y:.7f}" for x, y in ring)
