"""The outline of burnt or measured land, and its area."""

from collections.abc import Sequence
from itertools import combinations, groupby
from math import cos, radians
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.quantities import SquareMetres
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.evidence import DEGREE, require_own_subject
from sifdesk.office.fires.outline_files import Corner
from sifdesk.store.records import get
from sifdesk.store.tables.field_work import StoredOutline, outlines, visits

MOST_CORNERS = 10_000
_PLACED_BY_HAND = 60  # more corners are a walked track, whose small loops do no harm


class Plan(NamedTuple):
    """An outline, and that of its holding to draw it over. Either may be empty."""

    outline: list[Corner]
    holding: list[Corner]

    def fitted(self, width: float, height: float) -> list[list[tuple[float, float]]]:
        """Return both outlines at one scale, centred in a picture of this size, with north up."""
        every = [*self.outline, *self.holding]
        norths, easts = [north for north, _east in every], [east for _north, east in every]
        narrowing = cos(radians(norths[0] / DEGREE))
        wide, high = (max(easts) - min(easts)) * narrowing, max(norths) - min(norths)
        scale = 0.9 * min(width / (wide or 1), height / (high or 1))
        x, y = (max(easts) + min(easts)) / 2, (max(norths) + min(norths)) / 2
        return [
            [
                (width / 2 + (e - x) * narrowing * scale, height / 2 - (n - y) * scale)
                for n, e in one
            ]
            for one in self
        ]


def area_of(corners: Sequence[Corner]) -> SquareMetres:
    """Return the area within the corners, on the WGS 84 ellipsoid."""
    from geographiclib.geodesic import Geodesic

    polygon = Geodesic.WGS84.Polygon()
    for latitude, longitude in corners:
        polygon.AddPoint(latitude / DEGREE, longitude / DEGREE)
    _count, _perimeter, area = polygon.Compute(False, True)
    return round(abs(float(area)))


def set_outline(office: Office, subject: str, corners: Sequence[Corner], source: str = "") -> None:
    """Store the outline of an inspection or a visit, in place of any that it had."""
    ring = [corner for corner, _same in groupby(corners)]
    ring = ring[:-1] if len(ring) > 1 and ring[0] == ring[-1] else ring
    if len(ring) > MOST_CORNERS:
        raise Refused(_("An outline can have up to {count} corners.", count=MOST_CORNERS))
    if len(ring) <= _PLACED_BY_HAND and _crosses_itself(ring):
        raise Refused(_("The outline crosses itself. Give the corners in order round the land."))
    if len(ring) < 3 or not area_of(ring):
        raise Refused(_("An outline needs at least three corners that are not in a line."))
    with office.changing(Right.INSPECT, "outline", subject) as change:
        change.save(
            StoredOutline(
                subject=subject,
                holding=require_own_subject(office, change.connection, subject).holding,
                corners=" ".join(f"{north},{east}" for north, east in ring),
                source=source or None,
                added_by=office.who,
                added_on=today(),
            )
        )


def plan_of(office: Office, subject: str, holding: str) -> Plan:
    """Return an inspection's or a visit's outline, with the holding's as it was last measured."""
    measured = (
        select(outlines.c.corners)
        .join(visits, visits.c.visit == outlines.c.subject)
        .where(visits.c.holding == holding, visits.c.visit != subject)
        .where(visits.c.measured_area.is_not(None), visits.c.finished_on.is_not(None))
        .order_by(visits.c.visited_on.desc(), visits.c.visit)
    )
    with office.reading() as connection:
        own = get(connection, StoredOutline, subject)
        return Plan(_corners(own.corners if own else None), _corners(connection.scalar(measured)))


def _corners(text: str | None) -> list[Corner]:
    pairs = (pair.split(",") for pair in (text or "").split())
    return [(int(north), int(east)) for north, east in pairs]


def _crosses_itself(ring: list[Corner]) -> bool:
    def side(a: Corner, b: Corner, c: Corner) -> int:
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    edges = zip(ring, ring[1:] + ring[:1], strict=True)
    return any(
        side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
        for (a, b), (c, d) in combinations(edges, 2)
    )
