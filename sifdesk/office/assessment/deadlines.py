"""A crop year's last days, counted with public holidays."""

from datetime import date
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.language import _
from sifdesk.law.event_year import last_day_to_claim
from sifdesk.law.records import Declaration
from sifdesk.law.time_limits import TimeLimits
from sifdesk.office.core.office import Office
from sifdesk.office.rates.in_force import (
    RULE_TABLES,
    Rules,
    rates_in_force,
    rules_in_force,
    time_limits,
)
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.store import tables
from sifdesk.store.records import read_as


def limits_of(office: Office, crop_year: int) -> TimeLimits:
    """Return a crop year's time limits.

    A year from before the first rates on record is counted by those first rates.
    """
    first = min(shipped_rates()["declaration_last_day"].values)
    with office.reading() as connection:

        def count() -> TimeLimits:
            own = rules_in_force(connection, crop_year)
            earliest = rates_in_force(connection, first) if crop_year < first else {}
            rules = Rules(rates={**earliest, **own["rates"]}, holidays=own["holidays"])
            return time_limits(rules, crop_year)

        return office.until_changed(connection, f"limits {crop_year}", RULE_TABLES, count)


def last_day_to_declare(office: Office, crop_year: int) -> date:
    return limits_of(office, crop_year).for_declaration()


def last_day_for_price(office: Office, crop_year: int) -> date:
    return limits_of(office, crop_year).for_price()


class Limit(NamedTuple):
    """A last day, and what the Act wants done by then."""

    last_day: date
    section: str
    what: str


def limits_in(office: Office, crop_year: int) -> list[Limit]:
    """List every last day that the Act fixes for a crop year as a whole."""
    limits = limits_of(office, crop_year)
    premiums = limits.last_day(date(crop_year, 12, 31))
    balance = limits.last_day(date(crop_year + 1, 4, 30))
    found = [
        Limit(limits.for_registration(), "s40", _("Plantations and factories are registered.")),
        Limit(limits.for_price(), "s47(1)", _("The Minister determines the sugar prices.")),
        Limit(premiums, "s24(3), s34(2)", _("The Syndicate pays the premiums.")),
        Limit(balance, "s24(4)", _("A balance of premium is recovered through the Syndicate.")),
        Limit(limits.for_declaration(), "s25(1)", _("The Board may declare an event year.")),
        Limit(limits.for_request(), "s25(4)", _("An insured may request a declaration.")),
        Limit(limits.for_answer(), "s25(5)", _("The Board answers requests for a declaration.")),
    ]
    with office.reading() as connection:
        query = select(tables.declarations).where(tables.declarations.c.crop_year == crop_year)
        declarations = read_as(connection, Declaration, query)
    for declaration in declarations:
        last = last_day_to_claim(declaration, limits)
        what = _("Claims may be lodged: {place}.", place=last.about or "")
        found.append(Limit(date.fromisoformat(last.value), last.section, what))
    return sorted(found)
