"""Where each holding lies. Earlier boundaries are kept by the journal."""

from datetime import date
from enum import StrEnum

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in


class PlotSource(StrEnum):
    """How a plot came to be known."""

    SURVEY = "survey"  # imported from a file
    DRAWN = "drawn"
    WALK = "walk"  # an inspector's outline
    DIVIDED = "divided"  # cut from the plot of a holding that was split


@stored_in("plots")
class Plot(Journalled):
    """A holding's boundary, or a point on it."""

    holding: Key[str]
    shape: str  # a GeoJSON MultiPolygon or Point, with a "version"
    area: int  # square metres on the ellipsoid; nil for a point
    west: int  # the box around it, in ten-millionths of a degree
    south: int
    east: int
    north: int
    source: PlotSource
    source_name: str | None = None  # the survey's file, the visit, or the holding that was split
    added_by: str
    added_on: date


@stored_in("plot_overlaps")
class PlotOverlap(Journalled):
    """Land that is in two plots. It is measured when a plot is stored, so a check is a query."""

    holding: Key[str]  # the lower of the two numbers
    other: Key[str]
    area: int


plots = Plot.table
plot_overlaps = PlotOverlap.table

# Checks and searches by place read this, and so pass over the long shapes.
Index(None, *plots.c["holding", "area", "west", "south", "east", "north"])
