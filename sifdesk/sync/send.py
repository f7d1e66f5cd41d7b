"""Writes a bundle for another station."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from uuid import uuid4

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import OFFICE_NUMBER, database_instance_id
from sifdesk.office.maintenance.backups import writing_to
from sifdesk.store.journal import Change, head
from sifdesk.store.records import get, read
from sifdesk.store.tables.stations import (
    OFFICE,
    BundleLog,
    Direction,
    Station,
    StationNumber,
    ThisStation,
)
from sifdesk.sync.bundle.envelope import FORMAT, seal
from sifdesk.sync.changes.journal_reader import mark_of
from sifdesk.sync.changes.local_edits import note_edits
from sifdesk.sync.changes.outgoing import attachments_for, gather, starting_entry


class Exchange:
    """One transaction of several journal entries, so that each can name its own author."""

    def __init__(self, office: Office, connection: Connection) -> None:
        self.office, self.connection = office, connection

    @contextmanager
    def entry(
        self, action: str, subject: str, who: str = "", station: str = ""
    ) -> Iterator[Change]:
        """Open a journal entry, by default in the name of this user and station."""
        change = Change(self.connection)
        yield change
        change.seal(
            station or self.office.database.station, who or self.office.who, action, subject
        )

    def note_edits(self, me: ThisStation) -> None:
        with self.entry("bundle-note", me.name) as change:
            note_edits(change, me)


@contextmanager
def exchanging(office: Office, right: Right) -> Iterator[Exchange]:
    """Open the transaction of an exchange, for a user who has this right."""
    with office.changing(right, "exchange") as unused:
        yield Exchange(office, unused.connection)


def own_station(connection: Connection) -> ThisStation | None:
    """Return this database's name and keys, or None if it takes part in no exchange."""
    return get(connection, ThisStation)


def known_stations(connection: Connection) -> list[Station]:
    """Return the stations that this one exchanges with, by name."""
    return read(connection, Station)


def station_named(connection: Connection, name: str) -> Station:
    """Return the station with this name, whatever its capitals, or refuse."""
    known, me = known_stations(connection), own_station(connection)
    for station in known:
        if station.name.casefold() == name.strip().casefold():
            return station
    if known:
        names = ", ".join(station.name for station in known)
        raise Refused(
            _("There is no station {name}. Choose from: {names}.", name=name, names=names)
        )
    if me and me.name != OFFICE:
        raise Refused(_("This laptop has not joined yet. Import the office's first bundle."))
    raise Refused(_("There is no station {name}. No laptop is enrolled yet.", name=name))


def refuse_if_revoked(station: Station) -> None:
    if station.revoked:
        raise Refused(_("The laptop {name} has been revoked.", name=station.name))


def export_bundle(office: Office, to: str, out: Path) -> int:
    """Write a bundle for a station, and return how many records it carries."""
    with writing_to(office, out) as scratch, exchanging(office, Right.EXCHANGE) as exchange:
        return write_bundle(exchange, to, scratch)


def write_bundle(exchange: Exchange, to: str, file: Path) -> int:
    """Write and log a bundle within an open exchange, and return its number of records."""
    connection = exchange.connection
    station = station_named(connection, to)
    (me,) = read(connection, ThisStation)  # its keys are made before any station is known
    refuse_if_revoked(station)
    if me.name == OFFICE:
        _give_a_number(exchange, station)
    exchange.note_edits(me)
    contents = gather(connection, station)
    attachments = attachments_for(connection, contents)
    contents.bundle, contents.addressee = uuid4().hex, station.name
    contents.life, contents.serial = database_instance_id(connection), station.sent_serial + 1
    contents.since = mark_of(connection, starting_entry(station))
    contents.encrypted = exchange.office.database.site.key() is not None
    contents.acknowledges = station.received_mark
    contents.acknowledges_serial = station.received_serial
    with exchange.entry("bundle-export", station.name) as change:
        change.save(replace(station, sent_serial=contents.serial))
        change.add(
            BundleLog(
                bundle=contents.bundle,
                station=station.name,
                direction=Direction.OUT,
                serial=contents.serial,
                records=contents.records,
                at=now(),
                format=FORMAT,
            )
        )
    contents.mark = mark_of(connection, head(connection))
    sealed = seal(
        contents.as_bytes(), attachments, me.private_key, me.public_key, station.public_key
    )
    with file.open("wb") as opened:
        opened.writelines(sealed)
        opened.flush()
        os.fsync(opened.fileno())  # a USB stick is pulled out as soon as the work looks done
    return contents.records


def _give_a_number(exchange: Exchange, laptop: Station) -> None:
    """Give a laptop the next number, unless it has one."""
    given = {one.name: one.number for one in read(exchange.connection, StationNumber)}
    if laptop.name not in given:
        with exchange.entry("station-enrol", laptop.name) as change:
            number = max(given.values(), default=OFFICE_NUMBER) + 1
            change.add(StationNumber(name=laptop.name, number=number))


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
