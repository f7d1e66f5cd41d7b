"""Tells whether the rates or holidays have changed in a way that bears on a stored assessment."""

from dataclasses import replace
from datetime import date

from sqlalchemy import Connection, select

from sifdesk.law.event_year import last_day_to_claim
from sifdesk.law.fire_loss import is_late
from sifdesk.law.fire_premium import DISCOUNT_YEARS
from sifdesk.law.records import Declaration, Fire
from sifdesk.law.time_limits import TimeLimits, first_day
from sifdesk.office.rates.holidays import days_corrected_since, observed_days
from sifdesk.office.rates.in_force import Rules, rates_in_force, time_limits
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.store import tables
from sifdesk.store.records import read_as

_CHECK_THRESHOLD = "check_"  # how the name of a rate starts if only a check uses it


def rates_have_changed(
    connection: Connection, crop_year: int, then: Rules, *, approved: bool
) -> bool:
    """Tell whether a rate is not what it was in these stored rules.

    A rate that a later release has brought or dropped is no change, unless the Board has given it
    a value. Nor is a check's threshold, once the year is approved.
    """
    before, now = then["rates"], rates_in_force(connection, crop_year)

    def differs(name: str) -> bool:
        if name in before:
            return before[name] != now.get(name)
        _value, boards_own_from = now[name]
        return bool(boards_own_from)

    names = {*before, *now} & shipped_rates().keys()
    return any(differs(n) for n in names if not (approved and n.startswith(_CHECK_THRESHOLD)))


def holidays_have_changed(connection: Connection, crop_year: int, then: Rules, entry: int) -> bool:
    """Tell whether a holiday corrected after a journal entry moves a last day of the crop year."""
    corrected = days_corrected_since(connection, entry)
    if not corrected:
        return False
    days = {*then["holidays"]} - corrected | corrected & {*observed_days(connection, crop_year)}
    before = time_limits(then, crop_year)
    now = replace(before, public_holidays=frozenset(map(date.fromisoformat, days)))
    span = (first_day(crop_year - DISCOUNT_YEARS).isoformat(), f"{crop_year + 1}-05-31")
    burnt = select(tables.fires).where(tables.fires.c.fire_date.between(*span))
    declared = select(tables.declarations).where(tables.declarations.c.crop_year == crop_year)
    fires = read_as(connection, Fire, burnt)
    declarations = read_as(connection, Declaration, declared)

    def outcome(limits: TimeLimits) -> tuple[date, list[bool], list[str], list[bool]]:
        return (
            limits.for_registration(),
            [is_late(fire, limits) for fire in fires],
            [last_day_to_claim(row, limits).value for row in declarations],
            [row.declared_on > limits.for_declaration() for row in declarations],
        )

    return outcome(before) != outcome(now)
