"""The last day to register, and the fee for missing it (s40(2), (3))."""

from collections.abc import Iterable

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.law import records as law
from sifdesk.law.late_fee import late_registration_fee
from sifdesk.law.messages import N_, message
from sifdesk.law.missing import MissingFigures
from sifdesk.law.money.accounts import FUND_OF, LATE_FEE, Item
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.working import Amount
from sifdesk.office.core import clock
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.balances import approved_years
from sifdesk.office.money.charged_fees import charged_by_approval, origin_of_fee
from sifdesk.office.money.ledger import balancing_line, entry_of, insured_line, post_difference
from sifdesk.office.rates.in_force import rules_in_force, time_limits
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.schema import from_stored
from sifdesk.store.tables.books import Registration
from sifdesk.store.tables.money import EntryKind


def limits_of(connection: Connection, crop_year: int) -> TimeLimits:
    """Return a crop year's time limits, or refuse a year that has no rules."""
    try:
        return time_limits(rules_in_force(connection, crop_year), crop_year)
    except MissingFigures:
        refuse_field("crop_year", _("No rates are entered for crop year {year}.", year=crop_year))


def late_fee(registrations: Iterable[Registration], limits: TimeLimits) -> Amount | None:
    """Return the fee on one account's registrations, if any."""
    last_day = limits.for_registration()
    late = [
        from_stored(law.Registration, vars(registration))
        for registration in sorted(registrations, key=lambda one: (one.crop_year, one.holding))
        if registration.registered_on > last_day
    ]
    return late_registration_fee(late, last_day, limits.rates) if late else None


def charge_late_fee(change: Change, crop_year: int, account: str) -> None:
    """Bring an account's late fee in the ledger into line with what it has now registered."""
    connection, land = change.connection, Registration.table.c
    registered = read(
        connection, Registration, land.account == account, land.crop_year == crop_year
    )
    fee = late_fee(registered, limits_of(connection, crop_year))
    amount = (fee.value if fee else 0) - charged_by_approval(connection, crop_year, account)
    working = None
    if fee:
        flat, surcharge, hectares = (part.quantity for part in fee.inputs)
        text = N_("{fee} + {surcharge} × {hectares} ha registered late (s40(3))")
        working = message(text, fee=flat, surcharge=surcharge, hectares=hectares)
    own = [insured_line(account, Item(crop_year, LATE_FEE), amount, working=working)]
    post_difference(
        change,
        origin_of_fee(crop_year, account),
        clock.today(),
        message("Registered late for crop year {year}", year=crop_year),
        [*own, balancing_line(FUND_OF[LATE_FEE], own, LATE_FEE, crop_year)],
        kind=EntryKind.LATE_FEE,
    )


def revise_late_fee(change: Change, crop_year: int, account: str) -> None:
    """Follow a correction of a registration, if its fee was charged at the counter.

    Once the year is approved, only a correction of the year changes the fee.
    """
    was_charged = entry_of(change.connection, f"{origin_of_fee(crop_year, account)}/1")
    if was_charged and crop_year not in approved_years(change.connection):
        charge_late_fee(change, crop_year, account)
