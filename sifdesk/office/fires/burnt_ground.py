"""The walk round a fire, laid over the plots."""

from collections.abc import Mapping
from math import dist
from typing import TYPE_CHECKING, NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import Language
from sifdesk.law.messages import N_
from sifdesk.law.quantities import SquareMetres
from sifdesk.maps.scene import (
    BURNT,
    HOLDING,
    NEIGHBOUR,
    PHOTO,
    Bounds,
    Layer,
    Point,
    Position,
    Scene,
    bounds_of,
    extent_of,
)
from sifdesk.office.books.inspector_edits import has_verdict
from sifdesk.office.core.office import Office
from sifdesk.office.fires.cases import Case
from sifdesk.office.fires.evidence import DEGREE
from sifdesk.office.fires.outlines import stored_corners
from sifdesk.office.fires.stages import in_order
from sifdesk.office.land.plots import plot_of, plot_shapes, plots_touching
from sifdesk.office.walks.rings import positions_of, shape_of
from sifdesk.store.records import get, read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.field_work import Inspection, Photo, StoredOutline, outlines

if TYPE_CHECKING:
    from sifdesk.office.land.geometry import Geometry

# A walk wavers by a few metres, so a thinner strip of a neighbour's plot may not have burnt.
LEAST_AREA, LEAST_PERCENT = 500, 5
_AROUND = 0.003  # degrees, within which the neighbouring plots are drawn
_LARGEST_HOLDING = 0.05  # degrees from its middle. A walk further off is of other land
_SAMPLE = 20  # corners, which are enough to place a walk


class BurntGround(NamedTuple):
    """Where a walk and a holding are, and how much land the walk takes in."""

    walk: Bounds | None
    plot: Bounds | None
    area_walked: SquareMetres
    area_on_plot: SquareMetres | None  # None unless the holding has a boundary of its own
    area_of_others: SquareMetres  # entered for the other holdings of the same fire


def burnt_ground(connection: Connection, case: Case, inspection: Inspection) -> BurntGround:
    """Measure an inspection's walk against its holding's plot. Either may be missing."""
    walk = _walk(connection, inspection)
    plot = plot_of(connection, case.land.holding, case.land.crop_year)
    plot_bounds = Bounds(*plot.geometry.bounds) if plot else None
    if walk is None:
        return BurntGround(None, plot_bounds, 0, None, 0)
    from sifdesk.office.land.geometry import area_of

    has_boundary = plot and plot.area and not plot.shared_with
    on_plot = area_of(plot.geometry.intersection(walk)) if plot and has_boundary else None
    others = sum(_area_entered(connection, reference) for reference in case.others)
    return BurntGround(Bounds(*walk.bounds), plot_bounds, area_of(walk), on_plot, others)


def places_of_fires(
    connection: Connection, holdings: Mapping[str, Position | None]
) -> dict[str, Position]:
    """Return where each fire is, given the middle of its holding, or None if that has no plot.

    An estate's middle may be far from its fire, so it is moved to the edge of the walk.
    """
    found, c = {name: at for name, at in holdings.items() if at}, Inspection.table.c
    if not holdings:
        return found
    subject = func.coalesce(c.shared_with, c.inspection)
    walks = select(c.reference, outlines.c.corners).where(outlines.c.subject == subject)
    for reference, text in fetch(connection, walks.order_by(c.number)):
        if reference in holdings and (pairs := text.split()):
            some = stored_corners(" ".join(pairs[:: len(pairs) // _SAMPLE + 1]))
            box = bounds_of(positions_of(some))
            x, y = middle = holdings[reference] or box.centre
            near = min(max(x, box.west), box.east), min(max(y, box.south), box.north)
            found[reference] = near if dist(near, middle) < _LARGEST_HOLDING else middle
    return found


def cut_by_plots(
    connection: Connection, inspection: Inspection, crop_year: int
) -> dict[str, SquareMetres | None]:
    """Return the burnt area of each holding that the walk takes in, the largest first.

    It is None for a holding that is only a point, or that shares its plot with another.
    """
    walk = _walk(connection, inspection)
    return {
        one.plot.holding: None if one.plot.shared_with else one.area or None
        for one in ([] if walk is None else plots_touching(connection, walk, crop_year))
        if one.area >= min(LEAST_AREA, one.plot.area * LEAST_PERCENT / 100)
    }


def map_of_fire(office: Office, case: Case, inspection: Inspection, words: Language) -> Scene:
    """Return the map of a fire: the holding, its neighbours, the burnt land and the photos."""
    with office.reading() as connection:
        walk, year = _walk(connection, inspection), case.land.crop_year
        plot = plot_of(connection, case.land.holding, year)
        points = [
            Point(at, "", photo.caption or "")
            for photo in photos_on(connection, inspection)
            if (at := position_of(photo))
        ]
        photos = Layer(words.text(N_("Photos")), PHOTO, points=points)
        own = Layer(words.text(N_("Holding")), HOLDING, [plot.shape] if plot else [])
        burnt = Layer(words.text(N_("Burnt land")), BURNT)
        if walk is not None:
            from sifdesk.office.land import geometry

            burnt = Layer(burnt.title, BURNT, [geometry.shape_of(walk)])
        focus, near = extent_of([own, burnt]) or extent_of([photos]), []
        if focus:
            west, south, east, north = focus
            around = Bounds(west - _AROUND, south - _AROUND, east + _AROUND, north + _AROUND)
            near = [s for s in plot_shapes(connection, around, year) if s.key != case.land.holding]
    neighbours = Layer(words.text(N_("Other holdings")), NEIGHBOUR, near)
    return Scene([neighbours, own, burnt, photos], focus)


def photos_on(connection: Connection, inspection: Inspection) -> list[Photo]:
    """Return the photos on an inspection's report, without their pictures."""
    photos = Photo.table.c
    shown = (photos.subject == inspection.evidence, photos.removed_on.is_(None))
    return read(connection, Photo, *shown, order_by=[photos.taken_at])


def position_of(photo: Photo) -> Position | None:
    if photo.latitude is None or photo.longitude is None:
        return None
    return photo.longitude / DEGREE, photo.latitude / DEGREE


def _walk(connection: Connection, inspection: Inspection) -> "Geometry | None":
    stored = get(connection, StoredOutline, inspection.evidence)
    walk = shape_of(stored_corners(stored.corners)) if stored else None
    return None if walk is None or walk.is_empty else walk


def _area_entered(connection: Connection, reference: str) -> SquareMetres:
    """Return a fire's area as decided, or else as last inspected, or else as reported."""
    fire = get(connection, Fire, reference)
    if fire and has_verdict(fire):
        return fire.area_burnt
    found = in_order(read(connection, Inspection, Inspection.table.c.reference == reference))
    if found and found[-1].area_burnt is not None:
        return found[-1].area_burnt
    return fire.area_burnt if fire else 0
