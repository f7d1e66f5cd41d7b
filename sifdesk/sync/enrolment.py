"""A laptop asks to join, the office admits it, and may later revoke it."""

import json
import re
import unicodedata
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.maintenance.backups import writing_to
from sifdesk.office.maintenance.encryption import forget_on_this_computer
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.rows import as_json
from sifdesk.store.tables.core import User
from sifdesk.store.tables.stations import OFFICE, Station, ThisStation
from sifdesk.sync.bundle.envelope import damaged, from_later_release, read_whole
from sifdesk.sync.bundle.keys import fingerprint, is_signed_by, new_keys, sign
from sifdesk.sync.changes.inspectors import inspecting
from sifdesk.sync.send import (
    exchanging,
    known_stations,
    own_station,
    refuse_if_revoked,
    station_named,
    write_bundle,
)

FORMAT = 1
LARGEST_REQUEST = 10_000
_KIND = "sifdesk station request"


class Request(NamedTuple):
    """A laptop's request to join the office."""

    name: str
    public_key: str

    @property
    def signed(self) -> bytes:
        """The bytes that the request's signature covers."""
        return as_json([_KIND, FORMAT, self.name, self.public_key]).encode()


def checked_name(name: str) -> str:
    """Return a laptop's name tidied, or refuse it."""
    name = unicodedata.normalize("NFC", " ".join(name.split()))
    if not re.fullmatch(r"\w[\w .'’-]{0,39}", name) or name.casefold() == OFFICE:
        raise Refused(
            _(
                "The laptop's name can have up to 40 letters, digits, spaces or hyphens, and "
                'cannot be "office".'
            )
        )
    return name


def request_to_join(office: Office, name: str, out: Path) -> str:
    """Make this new database a laptop's, write its request, and return its fingerprint."""
    name = checked_name(name)
    with (
        writing_to(office, out) as scratch,
        office.changing(Right.EXCHANGE, "station-request", name) as change,
    ):
        connection, me = change.connection, own_station(change.connection)
        if not is_laptop(connection) and (me or connection.scalar(select(tables.insureds))):
            raise Refused(
                _("This database holds an office's records. A laptop needs a new, empty database.")
            )
        if me and me.name != name and known_stations(connection):
            raise Refused(_("This laptop has already joined, as {name}.", name=me.name))
        forget_on_this_computer(office)  # a laptop always asks for its passphrase
        me = me or _make_keys(change, name, noted=change.entry)
        change.save(replace(me, name=name))
        request = Request(name, me.public_key)
        signature = sign(me.private_key, request.signed).hex()
        data = {
            "kind": _KIND,
            "format": FORMAT,
            "name": request.name,
            "public_key": request.public_key,
            "signature": signature,
        }
        scratch.write_text(json.dumps(data, indent=2) + "\n", "ascii")
    return fingerprint(request.public_key)


def read_request(path: Path) -> Request:
    not_one = Refused(_("{file} is not a laptop's request to join.", file=path.name))
    try:
        data = json.loads(read_whole(path, LARGEST_REQUEST))
        if data["kind"] != _KIND:
            raise not_one
        if data["format"] != FORMAT:
            raise from_later_release(path.name)
        request = Request(checked_name(data["name"]), data["public_key"])
        signed = is_signed_by(request.public_key, bytes.fromhex(data["signature"]), request.signed)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise not_one from error
    if not signed or not re.fullmatch("[0-9a-f]{128}", request.public_key):
        raise damaged(path.name)
    return request


def enrol(
    office: Office,
    request: Request,
    out: Path,
    areas: Collection[str] = (),
    inspectors: Collection[str] = (),
) -> int:
    """Admit a laptop and write its first bundle. The same request again writes another."""
    with writing_to(office, out) as scratch, exchanging(office, Right.SET_UP) as exchange:
        if is_laptop(exchange.connection):
            raise Refused(_("Only the office can do this."))
        with exchange.entry("station-enrol", request.name) as change:
            if not own_station(change.connection):
                _make_keys(change, OFFICE, noted=0)
            laptop = _with_areas(change, _admit(change, request), areas)
            change.save(_with_inspectors(change, laptop, inspectors))
        return write_bundle(exchange, laptop.name, scratch)


def change_laptop(
    office: Office,
    name: str,
    *,
    areas: Collection[str] | None = None,
    inspectors: Collection[str] = (),
) -> None:
    """Change a laptop's factory areas, its inspectors or both. An empty `areas` means them all."""
    right = Right.APPROVE if office.may(Right.APPROVE) else Right.SET_UP
    with office.changing(right, "station-areas", name) as change:
        laptop = _laptop(change, name)
        refuse_if_revoked(laptop)
        if areas is not None and (new := _with_areas(change, laptop, areas)).areas != laptop.areas:
            laptop = new
        change.save(_with_inspectors(change, laptop, inspectors))


def revoke(office: Office, name: str) -> None:
    """Refuse a laptop's bundles for good."""
    with office.changing(Right.SET_UP, "station-revoke", name) as change:
        change.save(replace(_laptop(change, name), revoked=True))


def _laptop(change: Change, name: str) -> Station:
    if is_laptop(change.connection):
        raise Refused(_("Only the office can do this."))
    return station_named(change.connection, name)


def _make_keys(change: Change, name: str, *, noted: int) -> ThisStation:
    private_key, public_key = new_keys()
    me = ThisStation(public_key=public_key, name=name, private_key=private_key, noted=noted)
    change.add(me)
    return me


def _admit(change: Change, request: Request) -> Station:
    known = known_stations(change.connection)
    for station in known:
        if station.public_key == request.public_key:
            refuse_if_revoked(station)
            return station
    if request.name.casefold() in (station.name.casefold() for station in known):
        raise Refused(
            _(
                "Another laptop is already called {name}. Make a new request under a different "
                "name.",
                name=request.name,
            )
        )
    change.add(laptop := Station(name=request.name, public_key=request.public_key, inspectors="[]"))
    return laptop


def _with_areas(change: Change, laptop: Station, areas: Collection[str]) -> Station:
    known = {fold(area): area for area in change.connection.scalars(select(tables.areas))}
    for area in areas:
        if fold(area) not in known:
            names = ", ".join(sorted(known.values()))
            raise Refused(
                _("There is no factory area {name}. Choose from: {names}.", name=area, names=names)
            )
    chosen = as_json(sorted({known[fold(area)] for area in areas})) if areas else None
    return replace(laptop, areas=chosen, areas_entry=change.entry)


def _with_inspectors(change: Change, laptop: Station, logins: Collection[str]) -> Station:
    if not logins:
        return laptop
    known = [user.login for user in inspecting(read(change.connection, User))]
    chosen = sorted({login.strip().lower() for login in logins})
    for login in chosen:
        if login not in known:
            raise Refused(
                _(
                    "{login} is not an active inspector. Choose from: {names}.",
                    login=login,
                    names=", ".join(known),
                )
                if known
                else _("The office has no inspectors yet. Add them as users first.")
            )
    return replace(laptop, inspectors=as_json(chosen), inspectors_entry=change.entry)
