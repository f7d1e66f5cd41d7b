"""The last days of sections 25 and 47, counted with public holidays."""

from datetime import date

from sqlalchemy import func, select

from sifdesk.law.time_limits import TimeLimits
from sifdesk.office.office import Office
from sifdesk.office.rates import Rules, rules_in_force, time_limits
from sifdesk.office.shipped_rates import shipped_rates
from sifdesk.store import tables


def limits_of(office: Office, crop_year: int) -> TimeLimits:
    """A year of history, which has no rules, is counted by the earliest that there are."""
    first = min(shipped_rates()["declaration_last_day"].values)
    with office.reading() as connection:
        rates = select(func.count(), func.max(tables.rates.c.entry))
        made_from = tuple(connection.execute(rates).one())

        def count() -> TimeLimits:
            own = rules_in_force(connection, crop_year)
            earliest = rules_in_force(connection, first)["rates"] if crop_year < first else {}
            rules = Rules(rates={**earliest, **own["rates"]}, holidays=own["holidays"])
            return time_limits(rules, crop_year)

        return office.remembered(f"limits {crop_year}", made_from, count)


def last_day_to_declare(office: Office, crop_year: int) -> date:
    return limits_of(office, crop_year).for_declaration()


def last_day_for_price(office: Office, crop_year: int) -> date:
    return limits_of(office, crop_year).for_price()
