"""How far a round has come, and how much of the island has been visited."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import half_up
from sifdesk.maps.scene import Position
from sifdesk.office.core.cache import cached, last_change
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.fires.lists import Cultivator, cultivators
from sifdesk.office.land.plots import centres
from sifdesk.office.users.accounts import names_by_login
from sifdesk.office.visits.choosing import reason_for
from sifdesk.office.visits.due import is_made, visits_due
from sifdesk.office.visits.out_of_reach import laptops_of
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.core import User
from sifdesk.store.tables.field_work import visits
from sifdesk.store.tables.rounds import PlannedVisit, VisitRound, planned_visits, visit_rounds
from sifdesk.store.tables.stations import Direction, Station, bundles

_LAND = tables.registrations.c


class State(StrEnum):
    DUE = auto()
    OVERDUE = auto()
    MADE = auto()
    TAKEN_OFF = auto()


STATE_NAMES = {
    State.DUE: N_("To do"),
    State.OVERDUE: N_("Overdue"),
    State.MADE: N_("Visited"),
    State.TAKEN_OFF: N_("Taken off"),
}


class RoundLine(NamedTuple):
    """A planned visit, as a list or a map shows it."""

    planned: PlannedVisit
    cultivator: Cultivator
    inspector: str
    state: State
    position: Position | None

    @property
    def reason(self) -> str:
        return " ".join(filter(None, (reason_for(self.planned), self.planned.dropped_because)))


@dataclass
class Covered:
    """The holdings of one place or one inspector in a crop year."""

    name: str
    holdings: int = 0
    visited: int = 0
    area: int = 0
    area_visited: int = 0
    due: int = 0
    overdue: int = 0

    @property
    def share(self) -> int:
        """The holdings visited, in hundredths of a percent."""
        return half_up(10_000 * self.visited, self.holdings or 1)


class Coverage(NamedTuple):
    whole: Covered
    by_area: list[Covered]
    by_inspector: list[Covered]  # of the holdings that each was given, or visited unasked
    rounds: int


def all_rounds(office: Office) -> list[VisitRound]:
    """Return the rounds, the latest first."""
    newest = [visit_rounds.c.crop_year.desc(), visit_rounds.c.number.desc()]
    with office.reading() as connection:
        return read(connection, VisitRound, order_by=newest)


def lines_of_round(office: Office, key: str) -> list[RoundLine]:
    with office.reading() as connection:
        ours, order = planned_visits.c.round == key, planned_visits.c["due_on", "inspector"]
        planned = read(connection, PlannedVisit, ours, order_by=list(order))
        made = set(connection.scalars(select(planned_visits.c.holding).where(ours, is_made())))
    return lines_of(office, planned, made)


def lines_of(
    office: Office, planned: Sequence[PlannedVisit], made: frozenset[str] | set[str] = frozenset()
) -> list[RoundLine]:
    """Describe the visits of one round, whether or not it is stored yet."""
    if not planned:
        return []
    year, day = planned[0].crop_year, today()
    with office.reading() as connection:
        known = cultivators(
            connection, select(_LAND.holding).where(_LAND.crop_year == year), {year}
        )
        positions, name_of = centres(connection, year), names_by_login(connection)

    def state(one: PlannedVisit) -> State:
        if one.holding in made:
            return State.MADE
        return (
            State.TAKEN_OFF if one.dropped_on else State.OVERDUE if one.due_on < day else State.DUE
        )

    return [
        RoundLine(
            one,
            known.get((year, one.holding), Cultivator()),
            name_of(one.inspector),
            state(one),
            positions.get(one.holding),
        )
        for one in planned
    ]


def coverage_of(office: Office, crop_year: int) -> Coverage:
    """Count the holdings that have had a routine visit in a crop year, and those still due."""
    with office.reading() as connection:
        return _coverage(connection, crop_year)


def _last_change_and_day(connection: Connection, crop_year: int) -> tuple[int, str]:
    counted = (tables.registrations, visits, planned_visits, visit_rounds, User.table)
    return last_change(connection, counted), today().isoformat()


@cached(_last_change_and_day)
def _coverage(connection: Connection, crop_year: int) -> Coverage:
    seen = select(visits.c.holding, visits.c.inspector).where(
        visits.c.crop_year == crop_year, visits.c.finished_on.is_not(None)
    )
    lands = select(*_LAND["holding", "factory_area", "area_under_cane"])
    visited, name_of = set(fetch(connection, seen)), names_by_login(connection)
    due = {one.holding: one for one in visits_due(connection) if one.crop_year == crop_year}
    registered = fetch(connection, lands.where(_LAND.crop_year == crop_year))
    rounds = len(read(connection, VisitRound, visit_rounds.c.crop_year == crop_year))
    visitors, day = defaultdict(set), today()
    for holding, inspector in visited:
        visitors[holding].add(inspector)
    whole, areas, people = Covered(""), dict[str, Covered](), dict[str, Covered]()

    def count(line: Covered, area: int, is_visited: bool, planned: PlannedVisit | None) -> None:
        line.holdings += 1
        line.area += area
        line.visited += is_visited
        line.area_visited += area * is_visited
        line.due += planned is not None
        line.overdue += planned is not None and planned.due_on < day

    for holding, place, area in registered:
        planned, went = due.get(holding), visitors.get(holding, set())
        for line in (whole, areas.setdefault(place, Covered(place))):
            count(line, area, bool(went), planned)
        for login in went | ({planned.inspector} if planned else set()):
            own = planned if planned and planned.inspector == login else None
            count(people.setdefault(login, Covered(name_of(login))), area, login in went, own)
    by_area, by_inspector = ([found[key] for key in sorted(found)] for found in (areas, people))
    return Coverage(whole, by_area, by_inspector, rounds)


def visit_made(office: Office, planned: PlannedVisit) -> str | None:
    """Return the key of the latest finished visit that was made for a planned one."""
    made = select(visits.c.visit).where(
        visits.c.holding == planned.holding,
        visits.c.finished_on.is_not(None),
        visits.c.round == planned.round,
    )
    with office.reading() as connection:
        return next(iter(connection.scalars(made.order_by(visits.c.visited_on.desc()))), None)


def not_sent_text(count: int) -> str:
    return ngettext(
        "{count} planned visit is on no laptop yet. Export a bundle for a laptop that has its "
        "factory area.",
        "{count} planned visits are on no laptop yet. Export bundles for the laptops that have "
        "their factory areas.",
        count,
    )


def not_sent(connection: Connection) -> int:
    """Count the visits due that no bundle has yet taken to their inspector's laptop."""
    laptops = [one for one in read(connection, Station) if not one.revoked]
    if not laptops or is_laptop(connection) or not (due := visits_due(connection)):
        return 0
    sent = select(bundles.c.station, func.max(bundles.c.entry)).group_by(bundles.c.station)
    last: dict[str, int] = dict(fetch(connection, sent.where(bundles.c.direction == Direction.OUT)))
    lands = select(_LAND.holding, _LAND.factory_area).where(
        _LAND.crop_year.in_({one.crop_year for one in due}),
        _LAND.holding.in_(select(planned_visits.c.holding)),
    )
    area_of: dict[str, str] = dict(fetch(connection, lands))
    reach = {
        inspector: [
            (last.get(one.name, 0), one.factory_areas)
            for one in laptops_of(inspector, laptops) or laptops
        ]
        for inspector in {one.inspector for one in due}
    }
    return sum(
        not any(
            entry > one.entry and (not areas or area_of.get(one.holding) in areas)
            for entry, areas in reach[one.inspector]
        )
        for one in due
    )
