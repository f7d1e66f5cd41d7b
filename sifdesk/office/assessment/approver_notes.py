"""What an approver should be told, though it is no error and changes no amount."""

from collections.abc import Sequence

from sqlalchemy import Connection, select

from sifdesk.language import current
from sifdesk.law.fire_transport import barring_ground
from sifdesk.law.messages import Message, plural_message
from sifdesk.law.missing import MissingFigures
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import Fire
from sifdesk.law.time_limits import first_day
from sifdesk.office.books.opening_overlap import counted_twice, has_opening_balances
from sifdesk.office.core.office import Office
from sifdesk.office.rates.in_force import rules_in_force, time_limits
from sifdesk.store import tables
from sifdesk.store.records import read_as
from sifdesk.store.tables.decisions import ClaimOutcome, claims

_MOST_NAMED = 5


def approver_notes(office: Office, crop_year: int) -> list[str]:
    """Return the sentences for whoever approves a crop year."""
    with office.reading() as connection:
        return [current().say(note) for note in notes_on(connection, crop_year)]


def notes_on(connection: Connection, crop_year: int) -> list[Message]:
    """Return those sentences in no language yet, as the approver's brief keeps them."""
    notes = (
        cane_refused_under_d(connection, crop_year),
        _barred_claims(connection, crop_year),
        counted_twice(crop_year) if has_opening_balances(connection, crop_year) else None,
    )
    return [note for note in notes if note]


def cane_refused_under_d(connection: Connection, crop_year: int) -> Message | None:
    """Tell of the cane that burnt and is not fire sugar, which the Board may weigh under s27."""
    try:
        limits = time_limits(rules_in_force(connection, crop_year), crop_year)
    except MissingFigures:
        return None
    fires, span = tables.fires.c, (first_day(crop_year).isoformat(), f"{crop_year + 1}-05-31")
    query = select(tables.fires).where(fires.fire_date.between(*span)).order_by(fires.reference)
    refused = [
        fire
        for fire in read_as(connection, Fire, query)
        if fire.cane_lost and fire.refused_under in (None, "d") and barring_ground(fire, limits)
    ]
    if not refused:
        return None
    return plural_message(
        "{cane} of cane was lost in {count} fire refused under s37(2)(d) ({fires}). It is not "
        "deducted from the shortfall, but the Board may take it into account under s27.",
        "{cane} of cane was lost in {count} fires refused under s37(2)(d) ({fires}). It is not "
        "deducted from the shortfall, but the Board may take it into account under s27.",
        len(refused),
        cane=Quantity(sum(fire.cane_lost or 0 for fire in refused), Measure.TONNES),
        fires=_listed([fire.reference for fire in refused]),
    )


def _barred_claims(connection: Connection, crop_year: int) -> Message | None:
    """Tell of the accounts whose claim was barred, which stops no payment."""
    barred = (claims.c.crop_year == crop_year, claims.c.outcome == ClaimOutcome.BARRED.value)
    accounts = sorted(set(connection.scalars(select(claims.c.account).where(*barred))))
    if not accounts:
        return None
    return plural_message(
        "The claim of {count} account is barred under s32(2) ({accounts}). What has been assessed "
        "can still be paid.",
        "The claims of {count} accounts are barred under s32(2) ({accounts}). What has been "
        "assessed can still be paid.",
        len(accounts),
        accounts=_listed(accounts),
    )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + ("…" if names[_MOST_NAMED:] else "")
