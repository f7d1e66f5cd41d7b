"""The plain map of Mauritius that ships with the program: coast, districts and places."""

import csv
from functools import cache
from typing import NamedTuple

import orjson

from sifdesk.maps.scene import Bounds, Point, Shape, shape
from sifdesk.shipped import RESOURCES

ISLAND = Bounds(57.3, -20.53, 57.81, -19.98)
CREDITS = "© OpenStreetMap contributors · GeoNames · Natural Earth"
# The coast is right to about 100 m, so closer than this it would put fields in the sea.
COAST_FROM = 2.0  # metres to a pixel
DISTRICTS_FROM = 12.0


class BaseColours(NamedTuple):
    sea: str
    land: str
    coast: str
    border: str
    ink: str
    halo: str


DAY = BaseColours("#cfe4ee", "#f6f4ea", "#93b4c4", "#cfc9b6", "#39423c", "#ffffff")
NIGHT = BaseColours("#14242d", "#2a302b", "#3f5c6b", "#485049", "#dde4de", "#171b18")


@cache
def coast() -> Shape:
    return _shapes("coast")[0]


@cache
def districts() -> list[Shape]:
    return _shapes("districts")


@cache
def places() -> list[Point]:
    """Return the towns and villages, largest first."""
    with (RESOURCES / "map" / "places.csv").open(encoding="utf-8", newline="") as file:
        return [
            Point((float(row["longitude"]), float(row["latitude"])), label=row["name"])
            for row in csv.DictReader(file)
        ]


def _shapes(name: str) -> list[Shape]:
    features = orjson.loads((RESOURCES / "map" / f"{name}.geojson").read_bytes())["features"]
    return [shape(f["geometry"]["coordinates"], label=f["properties"]["name"]) for f in features]
