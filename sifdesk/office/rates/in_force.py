"""The rules in force for a crop year: the shipped rates, the Board's own, and public holidays."""

from datetime import date
from functools import cache
from typing import NamedTuple, TypedDict

from sqlalchemy import Connection

from sifdesk.law.rates import Rates, rates_of
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.working import Figure, Source
from sifdesk.office.core.office import Office
from sifdesk.office.rates.shipped import ShippedRate, shipped_rates
from sifdesk.store.records import read
from sifdesk.store.tables.books import Rate


class RateValue(NamedTuple):
    """The value that a rate has from one crop year on."""

    rate: ShippedRate
    from_crop_year: int
    value: int | None  # None where the published figure is lost
    source: str | None  # given for the Board's own values


class Rules(TypedDict):
    """The rates and holidays of one crop year, as the JSON of which each draft keeps a copy."""

    rates: dict[str, list[int]]  # name: [value, first crop year if it is the Board's own, else 0]
    holidays: list[str]


def all_rates(office: Office) -> list[RateValue]:
    """Return every value of every rate. The Board's own replaces a shipped one of that year."""
    with office.reading() as connection:
        return _rate_values(connection)


def _rate_values(connection: Connection) -> list[RateValue]:
    shipped = shipped_rates()
    values = {
        name: {
            year: RateValue(rate, year, rate.read(text) if text else None, None)
            for year, text in rate.values.items()
        }
        for name, rate in shipped.items()
    }
    for own in read(connection, Rate):
        rate, year = shipped[own.rate], own.from_crop_year
        values[rate.name][year] = RateValue(rate, year, rate.read(own.value), own.source)
    return [by_year[year] for by_year in values.values() for year in sorted(by_year)]


def rules_in_force(connection: Connection, crop_year: int) -> Rules:
    """Return the latest value of each rate by a crop year, and the holidays around that year."""
    latest = {
        one.rate.name: one for one in _rate_values(connection) if one.from_crop_year <= crop_year
    }
    rates = {
        name: [one.value, one.from_crop_year if one.source else 0]
        for name, one in latest.items()
        if one.value is not None
    }
    return Rules(rates=rates, holidays=_public_holidays(crop_year))


def rates_from(rules: Rules, crop_year: int) -> Rates:
    """Turn stored rules into the rates that the law works with, each with its source."""
    figures = {}
    for name, (value, own_year) in rules["rates"].items():
        rate = shipped_rates()[name]
        source = Source("rates", (name, own_year)) if own_year else None
        figures[name] = Figure(rate.label, value, rate.measure, section=rate.section, source=source)
    return rates_of(crop_year, figures)


def time_limits(rules: Rules, crop_year: int) -> TimeLimits:
    """Turn stored rules into a crop year's deadlines."""
    holidays = frozenset(map(date.fromisoformat, rules["holidays"]))
    return TimeLimits(rates_from(rules, crop_year), holidays)


@cache
def _public_holidays(crop_year: int) -> list[str]:
    """Return the holidays from the earliest fire that bears on a year to its last claim."""
    import holidays

    years = range(crop_year - 2, crop_year + 5)
    return sorted(day.isoformat() for day in holidays.country_holidays("MU", years=years))
