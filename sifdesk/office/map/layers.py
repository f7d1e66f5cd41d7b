"""The layers of the office's map."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of, first_day
from sifdesk.maps.scene import (
    HOLDING,
    NEIGHBOUR,
    PHOTO,
    PLOT,
    STOP,
    Bounds,
    Layer,
    Look,
    Point,
    Scene,
    Shape,
    Symbol,
    bounds_of,
    extent_of,
)
from sifdesk.office.core.office import Office
from sifdesk.office.fires.burnt_ground import places_of_fires
from sifdesk.office.fires.lists import open_fires
from sifdesk.office.fires.stages import OPEN_STAGES, STAGE_NAMES, Stage
from sifdesk.office.land.plots import DEGREE, centres_of, has_plots, plot_shapes
from sifdesk.office.money.paid_fires import paid_fires
from sifdesk.office.visits.due import visits_due
from sifdesk.store import tables
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables.books import lineage
from sifdesk.store.tables.field_work import inspections, photos, visits
from sifdesk.store.tables.land import plots

_NEAR = 0.015  # degrees around a holding, within which its neighbours are shown
_FIRE_LOOKS = {
    Stage.PAID: Look("#6b7280", symbol=Symbol.CIRCLE),
    Stage.DECIDED: Look("#1d4ed8", symbol=Symbol.SQUARE),
    Stage.INSPECTED: Look("#a16207", symbol=Symbol.DIAMOND),
    Stage.ASSIGNED: Look("#ea580c", symbol=Symbol.TRIANGLE),
    Stage.REPORTED: Look("#c81e1e", symbol=Symbol.STAR),
}


class FieldWork(NamedTuple):
    """Fires, photos and visits as layers, with where a click on each leads."""

    layers: list[Layer]
    places: dict[str, tuple[str, ...]]  # by a point's key: a screen, and a place on it
    fires_without_plot: int


def all_plots(office: Office) -> list[Shape]:
    with office.reading() as connection:
        read = (plots, lineage)
        return office.until_changed(connection, "plots", read, lambda: plot_shapes(connection))


def plots_layer(shapes: list[Shape]) -> Layer:
    return Layer(_("Plots"), PLOT, shapes)


def holdings_scene(office: Office, holdings: Collection[str], crop_year: int) -> Scene:
    """Return a map of some holdings among their neighbours. It is empty if they have no plot."""
    with office.reading() as connection:
        if not (at := centres_of(connection, holdings)):
            return Scene()
        west, south, east, north = bounds_of(at.values())
        around = Bounds(west - _NEAR, south - _NEAR, east + _NEAR, north + _NEAR)
        near = plot_shapes(connection, around, crop_year)
    own = Layer("", HOLDING, [one for one in near if one.key in at])
    others = Layer("", NEIGHBOUR, [one._replace(label="") for one in near if one.key not in at])
    focus = extent_of([own])
    return Scene([others, own], focus and focus.widened(1.3))


def crop_years(office: Office) -> tuple[list[int], int | None]:
    """Return the years with a registration, and the one to show: the last with a crop or a fire."""
    with office.reading() as connection:
        years = distinct_years(connection, tables.registrations)
        harvested = connection.scalar(select(func.max(tables.harvests.c.crop_year))) or 0
        burnt = connection.scalar(select(func.max(tables.fires.c.fire_date)))
    latest = max(harvested, crop_year_of(date.fromisoformat(burnt)) if burnt else 0)
    return years, latest if latest in years else max(years, default=None)


def field_work(office: Office, crop_year: int) -> FieldWork:
    """Return a crop year's fires and photos, every fire that is still open, and the visits due."""
    still_open, fires = open_fires(office, *OPEN_STAGES), tables.fires.c
    days = (fires.fire_date >= first_day(crop_year), fires.fire_date < first_day(crop_year + 1))
    with office.reading() as connection:
        of_year = select(fires.reference, fires.holding).where(*days)
        shown: dict[str, str] = dict(fetch(connection, of_year))
        paid = paid_fires(connection)
        stages = {name: Stage.PAID if name in paid else Stage.DECIDED for name in shown}
        shown |= {one.reference: one.fire.holding for one in still_open if one.fire}
        stages |= {one.reference: one.status.stage for one in still_open}
        due = sorted({one.holding for one in visits_due(connection)})
        at = centres_of(connection, {*shown.values(), *due}) if has_plots(connection) else {}
        burnt = places_of_fires(connection, {name: at.get(shown[name]) for name in shown})
        pictures = list(_photos(connection, crop_year, set(shown)))
    places: dict[str, tuple[str, ...]] = {point.key: place for point, place in pictures}
    by_stage = defaultdict(list)
    for reference, position in burnt.items():
        by_stage[stages[reference]].append(Point(position, f"fire {reference}", reference))
        places[f"fire {reference}"] = ("fires", reference)
    stops = [Point(at[holding], f"visit {holding}") for holding in due if holding in at]
    places |= {f"visit {holding}": ("visits", "holding", holding) for holding in due}
    layers = [
        Layer(_("Photos"), PHOTO, points=[point for point, _place in pictures]),
        Layer(_("Visits due"), STOP, points=stops),
        *(
            Layer(
                _("Fire: {stage}", stage=_(STAGE_NAMES[stage]).lower()), look, (), by_stage[stage]
            )
            for stage, look in _FIRE_LOOKS.items()
        ),
    ]
    return FieldWork(layers, places, len(shown) - len(burnt))


def _photos(
    connection: Connection, crop_year: int, fires: set[str]
) -> Iterator[tuple[Point, tuple[str, ...]]]:
    """Yield the photos of these fires and of the year's visits, each with the page that has it."""
    c = photos.c
    query = (
        select(
            c.photo, c.subject, c.longitude, c.latitude, inspections.c.reference, visits.c.crop_year
        )
        .outerjoin(inspections, inspections.c.inspection == c.subject)
        .outerjoin(visits, visits.c.visit == c.subject)
        .where(c.removed_on.is_(None), c.longitude.between(-180 * DEGREE, 180 * DEGREE))
        .where(c.latitude.between(-80 * DEGREE, 80 * DEGREE))
    )
    for key, subject, longitude, latitude, reference, visit_year in fetch(connection, query):
        point = Point((longitude / DEGREE, latitude / DEGREE), f"photo {key}")
        if reference in fires:
            yield point, ("fires", reference)
        elif visit_year == crop_year:
            yield point, ("visits", "visit", subject)
