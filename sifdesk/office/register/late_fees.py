"""The last day to register, and the fee for missing it (s40(2), (3))."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.law.late_fee import late_registration_fee
from sifdesk.law.missing import MissingFigures
from sifdesk.law.records import Registration
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.working import Amount
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.rates.in_force import rules_in_force, time_limits


def limits_of(connection: Connection, crop_year: int) -> TimeLimits:
    try:
        return time_limits(rules_in_force(connection, crop_year), crop_year)
    except MissingFigures:
        refuse_field("crop_year", _("No rules are entered for crop year {year}.", year=crop_year))


def late_fee(rows: Iterable[Mapping[str, Any]], limits: TimeLimits) -> Amount | None:
    """On all of one account's registrations for the year, as the assessment will charge it."""
    last_day = limits.for_registration()
    typed = (Registration._make(map(row.get, Registration._fields)) for row in rows)
    dated = (
        row._replace(registered_on=date.fromisoformat(str(row.registered_on))) for row in typed
    )
    late = sorted((row for row in dated if row.registered_on > last_day), key=lambda row: row[:2])
    return late_registration_fee(late, last_day, limits.rates) if late else None
