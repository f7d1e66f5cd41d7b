"""The rules in force for a crop year: the shipped rates, the Board's own, and public holidays."""

from datetime import date
from functools import cache
from typing import NamedTuple, TypedDict

from sqlalchemy import Connection, select

from sifdesk.law.rates import Rates, rates_of
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.working import Figure, Source
from sifdesk.office.core.office import Office
from sifdesk.office.rates.shipped import Rate, shipped_rates
from sifdesk.store import tables
from sifdesk.store.rows import records


class DatedValue(NamedTuple):
    rate: Rate
    from_crop_year: int
    value: int | None  # None where the published figure is lost
    source: str | None  # given for the Board's own values


class Rules(TypedDict):
    """Plain data, because each draft keeps a copy."""

    rates: dict[str, list[int]]  # name: [value, first crop year if it is the Board's own, else 0]
    holidays: list[str]


def all_rates(office: Office) -> list[DatedValue]:
    with office.reading() as connection:
        return _dated_values(connection)


def _dated_values(connection: Connection) -> list[DatedValue]:
    shipped = shipped_rates()
    values = {
        name: {
            year: DatedValue(rate, year, rate.read(text) if text else None, None)
            for year, text in rate.values.items()
        }
        for name, rate in shipped.items()
    }
    for row in records(connection, select(tables.rates)):
        rate, year = shipped[row["rate"]], row["from_crop_year"]
        values[rate.name][year] = DatedValue(rate, year, rate.read(row["value"]), row["source"])
    return [by_year[year] for by_year in values.values() for year in sorted(by_year)]


def rules_in_force(connection: Connection, crop_year: int) -> Rules:
    latest = {
        dated.rate.name: dated
        for dated in _dated_values(connection)
        if dated.from_crop_year <= crop_year
    }
    rates = {
        name: [dated.value, dated.from_crop_year if dated.source else 0]
        for name, dated in latest.items()
        if dated.value is not None
    }
    return Rules(rates=rates, holidays=_public_holidays(crop_year))


def rates_from(rules: Rules, crop_year: int) -> Rates:
    figures = {}
    for name, (value, own_year) in rules["rates"].items():
        rate = shipped_rates()[name]
        source = Source("rates", (name, own_year)) if own_year else None
        figures[name] = Figure(rate.label, value, rate.measure, section=rate.section, source=source)
    return rates_of(crop_year, figures)


def time_limits(rules: Rules, crop_year: int) -> TimeLimits:
    holidays = frozenset(map(date.fromisoformat, rules["holidays"]))
    return TimeLimits(rates_from(rules, crop_year), holidays)


@cache
def _public_holidays(crop_year: int) -> list[str]:
    """From the earliest fire that bears on the year's discount to its last claim."""
    import holidays

    years = range(crop_year - 2, crop_year + 5)
    return sorted(day.isoformat() for day in holidays.country_holidays("MU", years=years))
