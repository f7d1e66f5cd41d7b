"""The demo's plots: invented fields and tracks, laid over the real island."""

from collections.abc import Iterator, Sequence
from math import ceil, cos, dist, sin, sqrt
from random import Random
from typing import NamedTuple

from sifdesk.demo.island import AREAS, DROUGHT_YEAR
from sifdesk.law.quantities import HECTARE
from sifdesk.maps.scene import Position, Ring
from sifdesk.office.core.office import Office
from sifdesk.office.land.geometry import land_of
from sifdesk.office.land.save import changing_plots, new_plot, store_plots
from sifdesk.store.records import read
from sifdesk.store.tables.books import Registration, registrations
from sifdesk.store.tables.land import PlotSource

_CENTRES = (  # in the order of the factory areas
    *((57.607, -20.088), (57.667, -20.073), (57.695, -20.168)),
    *((57.705, -20.238), (57.645, -20.447), (57.565, -20.462)),
)
_EAST, _NORTH = 1 / 104_500, 1 / 110_700  # a metre, in degrees
_FIELD = 12 * HECTARE  # an estate is laid out in fields of about this size
_VERGE = 2.5  # metres between a field and the middle of the track
_UNSURVEYED = 29  # one small holding in so many has no plot yet


class _Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


Field = tuple[str, float]  # its holding, or "" for land that is not under cane, and its area


def add_to(office: Office) -> None:
    """Survey nearly all the holdings."""
    random, wanted = Random(7), {}
    with changing_plots(office, "import plots", "survey.geojson") as change:
        land = read(change.connection, Registration, registrations.c.crop_year == DROUGHT_YEAR)
        for factory_area, centre in zip(AREAS, _CENTRES, strict=True):
            areas = {
                one.holding: one.area_under_cane
                for number, one in enumerate(land, 1)
                if one.factory_area == factory_area and number % _UNSURVEYED
            }
            for holding, rings in lay_out(areas, centre, random).items():
                shape = land_of([[ring] for ring in rings])
                wanted[holding] = new_plot(
                    office, holding, shape, PlotSource.SURVEY, "survey.geojson"
                )
        store_plots(change, wanted)


def lay_out(areas: dict[str, int], centre: Position, random: Random) -> dict[str, list[Ring]]:
    """Return fields of a little over each holding's area, side by side around a centre."""
    fields: list[Field] = []
    for holding, area in areas.items():
        weights = [random.uniform(0.6, 1.4) for _field in range(ceil(area / _FIELD))]
        for size in (area * weight / sum(weights) for weight in weights):
            fields.append((holding, (sqrt(size * random.uniform(1.01, 1.05)) + 2.1 * _VERGE) ** 2))
            if random.randrange(4) == 0:
                fields.append(("", size * random.uniform(0.5, 2)))
    half = sqrt(sum(size for _holding, size in fields)) / 2
    turn, rings = random.uniform(0, 3), dict[str, list[Ring]]()
    for holding, box in _divided(fields, _Box(-half * 1.2, -half / 1.2, half * 1.2, half / 1.2)):
        if holding:
            ring = [_placed(x, y, centre, turn) for x, y in _corners(box)]
            rings.setdefault(holding, []).append(ring)
    return rings


def _divided(fields: Sequence[Field], box: _Box) -> Iterator[tuple[str, _Box]]:
    """Cut a box across its longer side, again and again, until each field has its area."""
    if len(fields) < 2:
        yield from ((holding, box) for holding, _size in fields)
        return
    whole, count, first = sum(size for _holding, size in fields), 1, fields[0][1]
    while count < len(fields) - 1 and first + fields[count][1] / 2 < whole / 2:
        first, count = first + fields[count][1], count + 1
    if box.right - box.left > box.top - box.bottom:
        cut = box.left + (box.right - box.left) * first / whole
        one, other = box._replace(right=cut), box._replace(left=cut)
    else:
        cut = box.bottom + (box.top - box.bottom) * first / whole
        one, other = box._replace(top=cut), box._replace(bottom=cut)
    yield from _divided(fields[:count], one)
    yield from _divided(fields[count:], other)


def _corners(box: _Box) -> Iterator[Position]:
    """Yield a field's corners within its verges, with more along a long side, to bend it."""
    left, bottom, right, top = (
        box.left + _VERGE,
        box.bottom + _VERGE,
        box.right - _VERGE,
        box.top - _VERGE,
    )
    corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
    for (x, y), (to_x, to_y) in zip(corners, corners[1:] + corners[:1], strict=True):
        steps = ceil(dist((x, y), (to_x, to_y)) / 130)
        yield from ((x + (to_x - x) * n / steps, y + (to_y - y) * n / steps) for n in range(steps))


def _placed(x: float, y: float, centre: Position, turn: float) -> Position:
    """Bend and turn the grid as a countryside does, in ways that keep every area."""
    x += 130 * sin(y / 520 + turn)
    y += 150 * sin(x / 610 + 2 * turn)
    east, north = x * cos(turn) - y * sin(turn), x * sin(turn) + y * cos(turn)
    return centre[0] + east * _EAST, centre[1] + north * _NORTH
