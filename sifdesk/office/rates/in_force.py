"""The rules in force for a crop year: the shipped rates, the Board's own, and public holidays."""

from collections.abc import Iterable
from datetime import date
from functools import cache
from typing import Final, NamedTuple, NotRequired, TypedDict

from sqlalchemy import Connection

from sifdesk.law.rates import Rates, rates_of
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.working import Figure, Source
from sifdesk.office.core.cache import cached, changes_to
from sifdesk.office.core.office import Office
from sifdesk.office.rates.holidays import observed_days
from sifdesk.office.rates.shipped import ShippedRate, shipped_rates
from sifdesk.store.records import read
from sifdesk.store.tables.books import Holiday, Rate

# Raised whenever the program comes to read the Act in a way that can give other amounts.
READING: Final = 2
RULE_TABLES: Final = (Rate.table, Holiday.table)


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
    reading: NotRequired[int]  # the first release stored none


def all_rates(office: Office) -> list[RateValue]:
    """Return every value of every rate. The Board's own replaces a shipped one of that year."""
    with office.reading() as connection:
        return _rate_values(read(connection, Rate))


def _rate_values(boards_own: Iterable[Rate]) -> list[RateValue]:
    shipped = shipped_rates()
    values = {
        name: {
            year: RateValue(rate, year, _read(name, text) if text else None, None)
            for year, text in rate.values.items()
        }
        for name, rate in shipped.items()
    }
    for own in (own for own in boards_own if own.rate in shipped):  # a release may drop a rate
        rate, year = shipped[own.rate], own.from_crop_year
        values[rate.name][year] = RateValue(rate, year, _read(rate.name, own.value), own.source)
    return [by_year[year] for by_year in values.values() for year in sorted(by_year)]


@cache
def _read(name: str, text: str) -> int:
    return shipped_rates()[name].read(text)


def rules_in_force(connection: Connection, crop_year: int) -> Rules:
    """Return the latest value of each rate by a crop year, and the holidays around that year."""
    rates, holidays = rates_in_force(connection, crop_year), observed_days(connection, crop_year)
    return Rules(rates=rates, holidays=holidays, reading=READING)


def has_todays_reading(rules: Rules) -> bool:
    """Tell whether stored rules were applied with the reading of the Act that holds now."""
    return rules.get("reading") == READING


@cached(changes_to(Rate.table))
def rates_in_force(connection: Connection, crop_year: int) -> dict[str, list[int]]:
    """Return the latest value of each rate by a crop year, as `Rules` keeps them."""
    return _latest(_rate_values(read(connection, Rate)), crop_year)


def _latest(values: Iterable[RateValue], crop_year: int) -> dict[str, list[int]]:
    latest = {one.rate.name: one for one in values if one.from_crop_year <= crop_year}
    return {
        name: [one.value, one.from_crop_year if one.source else 0]
        for name, one in latest.items()
        if one.value is not None
    }


@cache
def _shipped_values() -> list[RateValue]:
    return _rate_values(())


@cache
def _shipped_in(crop_year: int) -> dict[str, list[int]]:
    return _latest(_shipped_values(), crop_year)


def rates_from(rules: Rules, crop_year: int) -> Rates:
    """Turn stored rules into the rates that the law works with, each with its source.

    A rate that came with a later release than these rules has the value that it was shipped with.
    """
    figures = {}
    for name, (value, own_year) in (_shipped_in(crop_year) | rules["rates"]).items():
        if rate := shipped_rates().get(name):
            source = Source("rates", (name, own_year)) if own_year else None
            figures[name] = Figure(
                rate.label, value, rate.measure, section=rate.section, source=source
            )
    return rates_of(crop_year, figures)


def time_limits(rules: Rules, crop_year: int) -> TimeLimits:
    """Turn stored rules into a crop year's deadlines."""
    holidays = frozenset(map(date.fromisoformat, rules["holidays"]))
    return TimeLimits(rates_from(rules, crop_year), holidays)
