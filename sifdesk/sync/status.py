"""How the exchange stands with each station."""

from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.tables.core import User
from sifdesk.store.tables.stations import OFFICE, Direction, Station, ThisStation, bundles
from sifdesk.sync.bundle.keys import fingerprint
from sifdesk.sync.bundle.row_id import row_id_of
from sifdesk.sync.changes.inspectors import has_wider_rights, inspecting, signing_in_on
from sifdesk.sync.changes.local_edits import new_edits
from sifdesk.sync.changes.outgoing import gather, starting_entry
from sifdesk.sync.changes.scope import Scope
from sifdesk.sync.send import known_stations, own_station


class Inspector(NamedTuple):
    """Somebody who can, or could, sign in on a laptop."""

    login: str
    name: str
    has_wider_rights: bool


class StationStatus(NamedTuple):
    """How the exchange stands with one station."""

    name: str
    fingerprint: str
    areas: list[str]  # none means all
    users: list[Inspector]  # who can sign in on it
    revoked: bool
    sent: str | None  # the time of the last bundle
    received: str | None
    waiting: int | None  # records that it has not acknowledged; None when it needs them all


class Overview(NamedTuple):
    """This station, and those that it exchanges with."""

    name: str
    fingerprint: str  # none before the first request or enrolment
    stations: list[StationStatus]
    could_be_a_laptop: bool


def overview(office: Office) -> Overview:
    with office.reading() as connection:
        me = own_station(connection)
        if not me:
            return Overview(OFFICE, "", [], not connection.scalar(select(tables.insureds)))
        users = read(connection, User)
        others = [
            StationStatus(
                name=station.name,
                fingerprint=fingerprint(station.public_key),
                areas=station.factory_areas,
                users=[_inspector(u) for u in users if u.login in signing_in_on(station, users)],
                revoked=station.revoked,
                sent=_last_bundle_time(connection, station, Direction.OUT),
                received=_last_bundle_time(connection, station, Direction.IN),
                waiting=None if station.revoked else _waiting(connection, me, station),
            )
            for station in known_stations(connection)
        ]
    laptop = me.name != OFFICE
    return Overview(me.name, fingerprint(me.public_key), others, laptop and not others)


def factory_areas(office: Office) -> list[str]:
    with office.reading() as connection:
        return sorted(set(connection.scalars(select(tables.areas.c.factory_area))))


def inspectors(office: Office) -> list[Inspector]:
    """Return the users that a laptop can be enrolled for, with the supervisors last."""
    with office.reading() as connection:
        found = map(_inspector, inspecting(read(connection, User)))
    return sorted(found, key=lambda one: (one.has_wider_rights, one.name))


def _inspector(user: User) -> Inspector:
    return Inspector(user.login, user.name, has_wider_rights(user))


def _last_bundle_time(connection: Connection, station: Station, direction: Direction) -> str | None:
    ours = bundles.c.station == station.name, bundles.c.direction == direction
    latest = select(bundles.c.at).where(*ours).order_by(bundles.c.entry.desc()).limit(1)
    return next(iter(connection.scalars(latest)), None)


def _waiting(connection: Connection, me: ThisStation, station: Station) -> int | None:
    """Count the records that a station has not acknowledged, or None if it needs them all."""
    if me.name == OFFICE and not starting_entry(station):
        return None
    contents, (edits, refused) = gather(connection, station), new_edits(connection, me)
    holdings = {
        row_id_of(e.table, e.key): str((e.after or e.before or {})["holding"]) for e in edits
    }
    ours = Scope(connection, station.factory_areas).holdings(set(holdings.values()))
    unnoted = {place for place, holding in holdings.items() if holding in ours}
    return contents.records + len(unnoted - set(contents.states)) + len(refused)
