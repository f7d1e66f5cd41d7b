"""How the exchange stands with each station."""

import json
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.rows import Record
from sifdesk.store.tables.stations import OFFICE, bundles
from sifdesk.sync.bundle.keys import fingerprint
from sifdesk.sync.bundle.row_id import row_id_of
from sifdesk.sync.changes.local_edits import new_edits
from sifdesk.sync.changes.outgoing import gather, starting_entry
from sifdesk.sync.changes.scope import Scope
from sifdesk.sync.send import known_stations, own_station


class Overview(NamedTuple):
    name: str
    fingerprint: str  # none before the first request or enrolment
    stations: list[Record]
    could_be_a_laptop: bool


def overview(office: Office) -> Overview:
    with office.reading() as connection:
        me = own_station(connection)
        if not me:
            return Overview(OFFICE, "", [], not connection.scalar(select(tables.insureds)))
        listed = [
            {
                "name": station["name"],
                "fingerprint": fingerprint(station["public_key"]),
                "areas": json.loads(station["areas"] or "[]"),
                "revoked": station["revoked"],
                "sent": _last(connection, station, "out"),
                "received": _last(connection, station, "in"),
                "waiting": None if station["revoked"] else _waiting(connection, me, station),
            }
            for station in known_stations(connection)
        ]
    laptop = me["name"] != OFFICE
    return Overview(me["name"], fingerprint(me["public_key"]), listed, laptop and not listed)


def factory_areas(office: Office) -> list[str]:
    with office.reading() as connection:
        return sorted(set(connection.scalars(select(tables.areas.c.factory_area))))


def _last(connection: Connection, station: Record, direction: str) -> str | None:
    ours = bundles.c.station == station["name"], bundles.c.direction == direction
    latest = select(bundles.c.at).where(*ours).order_by(bundles.c.entry.desc()).limit(1)
    return next(iter(connection.scalars(latest)), None)


def _waiting(connection: Connection, me: Record, station: Record) -> int | None:
    """How many records it has not acknowledged; None when it needs them all."""
    if me["name"] == OFFICE and not starting_entry(station):
        return None
    contents, (edits, refused) = gather(connection, station), new_edits(connection, me)
    holdings = {row_id_of(e.table, e.key): (e.after or e.before or {})["holding"] for e in edits}
    ours = Scope(connection, station).holdings(set(holdings.values()))
    unnoted = {place for place, holding in holdings.items() if holding in ours}
    return contents.records + len(unnoted - set(contents.states)) + len(refused)
