"""What a lost laptop holds, as far as the office can know, and what to do about it."""

from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import _, ngettext
from sifdesk.office.core.clock import moment
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.records import get_as_of, read
from sifdesk.store.tables.core import User
from sifdesk.store.tables.field_work import photos
from sifdesk.store.tables.stations import BundleLog, Direction, Station, bundles
from sifdesk.sync.changes.inspectors import signing_in_on
from sifdesk.sync.changes.scope import Scope
from sifdesk.sync.send import station_named


class Held(NamedTuple):
    """All that a laptop was sent and is not known to have given up."""

    users: list[User]  # whose password hashes it has
    areas: list[str]  # none means all
    planters: int
    photos: int
    encrypted: bool | None  # as its last bundle said
    last_heard: str | None


def held_by(office: Office, name: str) -> Held:
    with office.reading() as connection:
        laptop, users = station_named(connection, name), read(connection, User)
        log = read(
            connection, BundleLog, bundles.c.station == laptop.name, order_by=[bundles.c.entry]
        )
        logins: set[str] = set()
        given: list[list[str]] = []
        for entry in _bundles_that_count(laptop, log):
            then = get_as_of(connection, Station, laptop.key, entry) or laptop
            users_then = (get_as_of(connection, User, user.key, entry) for user in users)
            logins |= signing_in_on(then, [user for user in users_then if user])
            given.append(then.factory_areas)
        areas = sorted({area for some in given for area in some}) if all(given) else []
        planters, pictures = _counts(connection, areas)
    heard = [one.at for one in log if one.direction == Direction.IN]
    return Held(
        users=[user for user in users if user.login in logins],
        areas=areas,
        planters=planters,
        photos=pictures,
        encrypted=laptop.encrypted,
        last_heard=heard[-1] if heard else None,
    )


def _bundles_that_count(laptop: Station, log: list[BundleLog]) -> list[int]:
    """Return the entries of the bundle that the laptop last acknowledged, and of later ones.

    A bundle of format 1 erased nothing, so after one of those the earlier bundles count too.
    """
    sent = [one for one in log if one.direction == Direction.OUT]
    erasing = (one.entry for one in sent if one.format and one.entry <= laptop.acknowledged)
    first = max(erasing, default=0)
    return [one.entry for one in sent if one.entry >= first]


def _counts(connection: Connection, areas: list[str]) -> tuple[int, int]:
    scope, insureds = Scope(connection, areas), tables.insureds
    planters = select(func.count()).where(
        scope.everything_in(insureds), insureds.c.kind != "miller"
    )
    pictures = select(func.count(photos.c.digest.distinct())).where(scope.everything_in(photos))
    return connection.scalar(planters) or 0, connection.scalar(pictures) or 0


def what_it_held(held: Held) -> list[str]:
    """Return a sentence each on its records, its passwords and its encryption."""
    records = _(
        "It held the names, addresses and land of {planters}, and {photos}. "
        "Factory areas: {areas}.",
        planters=ngettext("{count} planter", "{count} planters", held.planters),
        photos=ngettext("{count} photo", "{count} photos", held.photos),
        areas=", ".join(held.areas) or _("All areas"),
    )
    passwords = (
        _("It held the password hashes of {names}.", names=_names(held))
        if held.users
        else _("It held no password hashes.")
    )
    encryption = {
        True: _("Its database was encrypted when it last sent a bundle."),
        False: _("Its database was not encrypted when it last sent a bundle."),
        None: _("The office does not know whether its database was encrypted."),
    }[held.encrypted]
    never = _("It held no bank accounts, identity numbers or assessments.")
    return [records, never, passwords, encryption]


def what_to_do(held: Held) -> list[str]:
    """Return the steps to take once a laptop is lost."""
    steps = [_("Set new passwords for {names}.", names=_names(held))] if held.users else []
    steps.append(
        _(
            "Find out whether its passphrase or recovery key was lost with it. If so, tell the "
            "Board's data protection officer today."
        )
        if held.encrypted
        else _(
            "Assume that its records can be read, and tell the Board's data protection "
            "officer today."
        )
    )
    steps.append(
        _(
            "Ask its inspectors what they recorded after its last bundle, which came on {when}. "
            "That work must be entered again.",
            when=moment(held.last_heard),
        )
        if held.last_heard
        else _("It never sent a bundle. Any work that was recorded on it must be entered again.")
    )
    return [*steps, _("Enrol its replacement under a new name.")]


def _names(held: Held) -> str:
    return ", ".join(f"{user.name} ({user.login})" for user in held.users)
