"""Reads a holding's plot, and finds the plots in a place."""

from collections.abc import Collection
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from sqlalchemy import ColumnElement, Connection, Float, cast, select

from sifdesk.law.messages import N_
from sifdesk.law.quantities import SquareMetres
from sifdesk.maps.scene import Bounds, Position, Shape
from sifdesk.office.books.lineage import ALWAYS
from sifdesk.office.land.succession import Succession
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.land import Plot, PlotSource, plots

if TYPE_CHECKING:
    from sifdesk.office.land.geometry import Geometry

DEGREE = 10**7
SOURCE_NAMES = {
    PlotSource.SURVEY: N_("Imported from a survey"),
    PlotSource.DRAWN: N_("Drawn on the map"),
    PlotSource.WALK: N_("Walked by an inspector"),
    PlotSource.DIVIDED: N_("Divided after a split"),
}
_AT_A_TIME = 500


class HoldingPlot(NamedTuple):
    """A holding's land: its own plot, or what it has from the holdings that it came from."""

    holding: str
    geometry: "Geometry"  # a MultiPolygon, or a Point
    area: SquareMetres  # nil for a point
    centre: Position
    records: list[Plot]  # the stored plots that it is made of
    shared_with: list[str]  # the other parts of a split, until the plot is divided among them

    @property
    def shape(self) -> Shape:
        from sifdesk.office.land.geometry import shape_of

        return shape_of(self.geometry, self.holding, self.holding)


class Touched(NamedTuple):
    """A plot that an outline touches, and the part of it that is inside the outline."""

    plot: HoldingPlot
    inside: "Geometry"
    area: SquareMetres  # nil where the plot is only a point


def has_plots(connection: Connection) -> bool:
    return connection.scalar(select(plots.c.holding).limit(1)) is not None


def stored_plots(connection: Connection, holdings: Collection[str]) -> dict[str, Plot]:
    found: dict[str, Plot] = {}
    waiting = iter(holdings)
    while some := list(islice(waiting, _AT_A_TIME)):
        found |= {one.holding: one for one in read(connection, Plot, plots.c.holding.in_(some))}
    return found


def plot_of(connection: Connection, holding: str, crop_year: int = ALWAYS) -> HoldingPlot | None:
    return plots_of(connection, [holding], crop_year).get(holding)


def plots_of(
    connection: Connection, holdings: Collection[str], crop_year: int = ALWAYS
) -> dict[str, HoldingPlot]:
    """Return the plots of those of these holdings that have one."""
    succession = Succession(connection, crop_year)
    sources = {holding: succession.sources(holding) for holding in holdings}
    stored = stored_plots(connection, {one for some in sources.values() for one in some})
    if not stored:
        return {}
    from sifdesk.office.land import geometry

    found = {}
    for holding, names in sources.items():
        if not (records := [stored[name] for name in names if name in stored]):
            continue
        land, area, others = geometry.from_text(records[0].shape), records[0].area, set[str]()
        if names != [holding]:
            land = geometry.joined(geometry.from_text(one.shape) for one in records)
            carved = {one for name in names for one in succession.carved_from(name)} - set(names)
            for taken in stored_plots(connection, carved).values():
                rest = land.difference(geometry.from_text(taken.shape))
                land = geometry.joined([rest]) if geometry.area_of(rest) else land
            area = geometry.area_of(land)
            others = {one for record in records for one in succession.holders(record.holding)}
            others = others - {holding} if succession.is_plain(holding) else set()
        centre = geometry.centre_of(land)
        found[holding] = HoldingPlot(holding, land, area, centre, records, sorted(others))
    return found


def centres(connection: Connection, crop_year: int = ALWAYS) -> dict[str, Position]:
    """Return the middle of the box around every holding's plot, quickly and without Shapely."""
    return {one.key: one.bounds.centre for one in _shapes(connection, crop_year, None, False)}


def centres_of(connection: Connection, holdings: Collection[str]) -> dict[str, Position]:
    """Return the same for a few holdings, even those that have since been split or merged."""
    succession = Succession(connection)
    sources = {holding: succession.sources(holding) for holding in holdings}
    stored = stored_plots(connection, {one for some in sources.values() for one in some})
    return {
        holding: bounds_of_plot(stored[name]).centre
        for holding, names in sources.items()
        for name in names
        if name in stored
    }


def bounds_of_plot(plot: Plot) -> Bounds:
    return Bounds(*(side / DEGREE for side in (plot.west, plot.south, plot.east, plot.north)))


def plot_shapes(
    connection: Connection, within: Bounds | None = None, crop_year: int = ALWAYS
) -> list[Shape]:
    """Return the plots in a box, or all of them, for a map. Each one's key is its holding."""
    return _shapes(connection, crop_year, within, True)


def plots_touching(
    connection: Connection, outline: "Geometry", crop_year: int = ALWAYS
) -> list[Touched]:
    """Return the plots that have land or their point inside a valid outline, largest part first."""
    if outline.is_empty:
        return []
    from sifdesk.office.land.geometry import area_of

    near = {one.key for one in _shapes(connection, crop_year, Bounds(*outline.bounds), False)}
    touched = []
    for plot in plots_of(connection, near, crop_year).values():
        area = area_of(inside := plot.geometry.intersection(outline))
        if area or not (plot.area or inside.is_empty):
            touched.append(Touched(plot, inside, area))
    return sorted(touched, key=lambda one: (-one.area, one.plot.holding))


def meeting(bounds: Bounds) -> list[ColumnElement[bool]]:
    """Return the conditions for the plots whose box meets this one."""
    west, south, east, north = (round(side * DEGREE) for side in bounds)
    c = plots.c
    return [c.west <= east, c.east >= west, c.south <= north, c.north >= south]


def _shapes(
    connection: Connection, crop_year: int, within: Bounds | None, with_outline: bool
) -> list[Shape]:
    c, succession = plots.c, Succession(connection, crop_year)
    sides = (cast(side, Float) / float(DEGREE) for side in (c.west, c.south, c.east, c.north))
    query = select(c.shape if with_outline else c.holding, *sides, c.holding, c.holding)
    rows = fetch(connection, query.where(*(meeting(within) if within else ())))
    shapes, changed = list(map(Shape._make, rows)), succession.changed
    for one in [one for one in shapes if one.key in changed]:
        holders = succession.holders(one.key)
        shapes += [one._replace(key=key, label=" + ".join(holders)) for key in holders]
    return [one for one in shapes if one.key not in changed] if changed else shapes
