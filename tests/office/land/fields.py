"""Rectangular fields for the tests of plots, measured in metres from one corner of the island."""

import json

from sifdesk.office.assessment.plot_checks import plot_checks
from sifdesk.office.land.plots import plot_of
from sifdesk.office.land.survey import Choices, import_survey, read_survey

# At 20.05° south on WGS 84, from the ellipsoid's two radii of curvature.
METRES_EAST, METRES_NORTH = 104_614.0, 110_704.9


def at(east, north):
    return [57.55 + east / METRES_EAST, -20.05 + north / METRES_NORTH]


def ring(east, north, wide, high):
    corners = ((0, 0), (wide, 0), (wide, high), (0, high), (0, 0))
    return [at(east + x, north + y) for x, y in corners]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def geojson(file, shapes, field="holding", **members):
    """Write features, given as pairs of a holding and a geometry."""
    features = [
        {"type": "Feature", "properties": {field: holding}, "geometry": shape}
        for holding, shape in shapes
    ]
    file.write_text(json.dumps({"type": "FeatureCollection", "features": features, **members}))
    return file


def survey(office, folder, **fields):
    """Import a rectangle for each holding: east, north, width and height."""
    shapes = [(holding, polygon(ring(*sides))) for holding, sides in fields.items()]
    file = geojson(folder / "survey.geojson", shapes)
    return import_survey(office, read_survey(office, file, Choices()))


def plot(office, holding):
    with office.reading() as connection:
        return plot_of(connection, holding)


def checks(office, year=2024):
    with office.reading() as connection:
        return [(one.check.kind, one.check.holding) for one in plot_checks(connection, year)]
