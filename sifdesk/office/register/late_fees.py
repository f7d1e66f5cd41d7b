"""The last day to register, and the fee for missing it (s40(2), (3))."""

from collections.abc import Iterable

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.law import records as law
from sifdesk.law.late_fee import late_registration_fee
from sifdesk.law.missing import MissingFigures
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.working import Amount
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.rates.in_force import rules_in_force, time_limits
from sifdesk.store.schema import from_stored
from sifdesk.store.tables.books import Registration


def limits_of(connection: Connection, crop_year: int) -> TimeLimits:
    """Return a crop year's time limits, or refuse a year that has no rules."""
    try:
        return time_limits(rules_in_force(connection, crop_year), crop_year)
    except MissingFigures:
        refuse_field("crop_year", _("No rules are entered for crop year {year}.", year=crop_year))


def late_fee(registrations: Iterable[Registration], limits: TimeLimits) -> Amount | None:
    """Return the fee that the assessment will charge on one account's registrations, if any."""
    last_day = limits.for_registration()
    late = [
        from_stored(law.Registration, vars(registration))
        for registration in sorted(registrations, key=lambda one: (one.crop_year, one.holding))
        if registration.registered_on > last_day
    ]
    return late_registration_fee(late, last_day, limits.rates) if late else None
