"""An inspector's list for the day: fires to inspect and visits due, in the order of a drive."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.maps.scene import Position, Shape
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.fires.burnt_ground import places_of_fires
from sifdesk.office.fires.lists import Cultivator, cultivators, open_fires
from sifdesk.office.fires.stages import Stage
from sifdesk.office.land.plots import plots_of
from sifdesk.office.users.accounts import names_of_users
from sifdesk.office.visits.choosing import reason_for
from sifdesk.office.visits.due import visits_due
from sifdesk.office.visits.routes import in_route_order
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.field_work import Visit, inspections, visits
from sifdesk.store.tables.rounds import planned_visits


class Showing(Enum):
    DAY = auto()
    ALL_DUE = auto()
    FINISHED = auto()


class Stop(NamedTuple):
    """One place on an inspector's list: a fire to inspect, or a routine visit."""

    key: str  # the fire's reference or the visit's key; empty for a visit that has not begun
    is_fire: bool
    holding: str
    cultivator: Cultivator
    inspector: str
    is_done: bool = False
    day: date | None = None  # on which it is due, or was made
    crop_year: int = 0
    reason: str = ""
    position: Position | None = None
    land: Shape | None = None
    number: int | None = None  # its place in the drive
    inspector_name: str = ""

    @property
    def what(self) -> str:
        return self.key if self.is_fire else self.reason or _("Routine visit") + "."

    @property
    def state(self) -> str:
        if self.is_done:
            return _("Finished")
        if self.key:
            return _("Fire to inspect") if self.is_fire else _("Begun")
        return _("Overdue") if self.day and self.day < today() else _("To do")


def sees_only_their_own(rights: set[Right]) -> bool:
    return Right.INSPECT in rights and Right.APPROVE not in rights


def stops_of(office: Office, showing: Showing = Showing.DAY, inspector: str = "") -> list[Stop]:
    """List one inspector's stops, or everybody's. An inspector sees only their own.

    A day's list has the fires, what is begun and what is due by today, or else the next day's
    visits. What was finished today comes last.
    """
    stops, day = _fires(office), today()
    with office.reading() as connection:
        stops += _routine(connection)
    if only := office.login if sees_only_their_own(office.rights()) else inspector:
        stops = [stop for stop in stops if stop.inspector in (only, "")]
    name_of = names_of_users(office)
    by_inspector: dict[str, list[Stop]] = defaultdict(list)
    stops = [
        stop._replace(inspector_name=stop.inspector and name_of(stop.inspector)) for stop in stops
    ]
    done = [stop for stop in stops if stop.is_done]
    if showing is Showing.FINISHED:
        return done
    for stop in stops:
        by_inspector[only or stop.inspector] += [] if stop.is_done else [stop]
    ordered = []
    for _login, own in sorted(by_inspector.items()):
        first = max(day, min((one.day for one in own if one.day and not one.key), default=day))
        trips = defaultdict(list)
        for stop in own:
            trips[first if stop.key else max(stop.day or first, first)].append(stop)
        for when in sorted(trips)[: 1 if showing is Showing.DAY else None]:
            ordered += _in_order(office, trips[when])
    numbered = [stop._replace(number=number) for number, stop in enumerate(ordered, 1)]
    return numbered + [stop for stop in done if stop.is_fire or stop.day == day]


def next_stop(office: Office, after: str) -> Stop | None:
    """Return the user's next stop after a holding: the day's nearest, with fires first."""
    stops = stops_of(office, Showing.DAY, office.login or "")
    left = [stop for stop in stops if not stop.is_done and stop.holding != after]
    with office.reading() as connection:
        here = plots_of(connection, [after]).get(after)
    return next(iter(_in_order(office, left, here.centre if here else None)), None)


def write_gpx(stops: Sequence[Stop], file: Path) -> int:
    """Write the stops still to do as waypoints and a route. Return how many have no position."""
    left = [stop for stop in stops if not stop.is_done]
    placed = [(stop, stop.position) for stop in left if stop.position]
    if not placed:
        raise Refused(_("None of these holdings has a plot or a point on the map yet."))
    root = Element("gpx", version="1.1", creator="sifdesk", xmlns=_GPX)
    route = Element("rte")
    SubElement(route, "name").text = _("Visits")
    for stop, (longitude, latitude) in placed:
        for parent, tag in ((root, "wpt"), (route, "rtept")):
            point = SubElement(parent, tag, lat=f"{latitude:.7f}", lon=f"{longitude:.7f}")
            about = ", ".join(filter(None, (*stop.cultivator, stop.what)))
            for name, text in (("name", f"{stop.number} {stop.holding}"), ("desc", about)):
                SubElement(point, name).text = _NOT_IN_XML.sub(" ", text)
    root.append(route)
    with replacing(file) as scratch:
        scratch.write_bytes(tostring(root, "utf-8", xml_declaration=True))
    return len(left) - len(placed)


_GPX = "http://www.topografix.com/GPX/1/1"
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def _in_order(office: Office, stops: list[Stop], start: Position | None = None) -> list[Stop]:
    """Put fires first, as burnt cane will not wait, and holdings with no plot by locality."""
    with office.reading() as connection:
        plots = plots_of(connection, {stop.holding for stop in stops})
        middles = {holding: plot.centre for holding, plot in plots.items()}
        fires = {stop.key: middles.get(stop.holding) for stop in stops if stop.is_fire}
        burnt = places_of_fires(connection, fires)
    ordered: list[Stop] = []
    for are_fires in (True, False):
        some = [stop for stop in stops if stop.is_fire == are_fires]
        placed = [
            (at := burnt.get(stop.key, plot.centre), stop._replace(position=at, land=plot.shape))
            for stop in some
            if (plot := plots.get(stop.holding))
        ]
        ordered += in_route_order(placed, start)
        start = ordered[-1].position if ordered else start
        others = (stop for stop in some if stop.holding not in plots)
        ordered += sorted(others, key=lambda stop: (stop.cultivator.locality or "", stop.holding))
    return ordered


def _fires(office: Office) -> list[Stop]:
    with office.reading() as connection:
        made = select(inspections.c.reference, inspections.c.inspector)
        inspected_by: dict[str, str] = dict(fetch(connection, made.order_by(inspections.c.number)))
        # Only at the office does a reported fire wait to be assigned.
        unassigned = [Stage.REPORTED] if is_laptop(connection) else []
    return [
        Stop(
            key=one.reference,
            is_fire=True,
            holding=one.fire.holding,
            cultivator=one.cultivator,
            inspector=one.status.inspector or inspected_by.get(one.reference, ""),
            is_done=one.status.stage is Stage.INSPECTED,
        )
        for one in reversed(open_fires(office, *unassigned, Stage.ASSIGNED, Stage.INSPECTED))
        # An imported correction makes a fire Inspected though nobody may have been to it.
        if one.fire and (one.status.stage is not Stage.INSPECTED or one.reference in inspected_by)
    ]


def _routine(connection: Connection) -> list[Stop]:
    kept, newest = visits.c.withdrawn_on.is_(None), [visits.c.visited_on.desc()]
    begun = read(connection, Visit, kept, order_by=newest)
    due = {(one.round, one.holding): one for one in visits_due(connection)}
    known = cultivators(connection, select(visits.c.holding), {one.crop_year for one in begun})
    years = {one.crop_year for one in due.values()}
    known |= cultivators(connection, select(planned_visits.c.holding), years)
    stops = []
    for visit in begun:
        planned = due.get((visit.round or "", visit.holding))
        if planned and planned.inspector == visit.inspector:
            del due[planned.round, planned.holding]
        stops.append(
            Stop(
                key=visit.visit,
                is_fire=False,
                holding=visit.holding,
                cultivator=known.get((visit.crop_year, visit.holding), Cultivator()),
                inspector=visit.inspector,
                is_done=bool(visit.finished_on),
                day=planned.due_on if planned else visit.visited_on,
                crop_year=visit.crop_year,
                reason=reason_for(planned) if planned else "",
            )
        )
    return stops + [
        Stop(
            key="",
            is_fire=False,
            holding=one.holding,
            cultivator=known.get((one.crop_year, one.holding), Cultivator()),
            inspector=one.inspector,
            day=one.due_on,
            crop_year=one.crop_year,
            reason=reason_for(one),
        )
        for one in due.values()
    ]
