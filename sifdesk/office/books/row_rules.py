"""What must hold between the cells of a row. Each rule yields (column, what was expected)."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from sifdesk.language import _
from sifdesk.language.numbers import Unreadable
from sifdesk.law.quantities import RUPEE, WHOLE, Measure, Quantity
from sifdesk.law.time_limits import first_day
from sifdesk.office.books.identifiers import is_bank_account, is_identity_number
from sifdesk.office.rates.shipped import shipped_rates

Faults = Iterator[tuple[str, str]]


def insured(row: Any) -> Faults:
    if row.identity_number and not is_identity_number(row.identity_number):
        expected = _(
            "the 14 characters of an identity card, with the right last one, or a business "
            "number such as C07012345"
        )
        yield "identity_number", expected
    if row.bank_account and not is_bank_account(row.bank_account):
        yield "bank_account", _("an IBAN with the right check digits, or 6 to 20 digits")
    if row.paid_through == "broker" and not row.broker:
        yield "broker", _("the broker's name")


def registered_in_time(row: Any) -> Faults:
    if row.registered_on > _too_late(row.crop_year):
        yield "registered_on", _("a date nearer to crop year {year}", year=row.crop_year)


@cache
def _too_late(crop_year: int) -> str:
    """A crop year's last claims are settled well before this, so a later date is a slip."""
    return first_day(crop_year + 10).isoformat()


def registration(row: Any) -> Faults:
    if row.registered_on > _too_late(row.crop_year):
        yield from registered_in_time(row)
    if row.area_to_harvest > row.area_under_cane:
        area = Quantity(row.area_under_cane, Measure.HECTARES)
        yield "area_to_harvest_ha", _("no more than the {area} under cane", area=area)
    if row.owner_account is None:
        if row.owner_share is not None:
            yield "owner_account", _("the owner's account, since an owner's share is given")
    elif row.owner_share is None or not 0 < row.owner_share < WHOLE:
        yield "owner_share_pct", _("the owner's share, above 0% and below 100%")
    elif row.owner_account == row.account:
        yield "owner_account", _("an owner other than the métayer")


def price(row: Any) -> Faults:
    if row.price % RUPEE:
        yield "price_rs", _("whole rupees, as s47(2)(b) requires")


def ranking(row: Any) -> Faults:
    if bool(row.account) == bool(row.enlarged_area):
        yield "account", _("either an account or an enlarged area, not both")


def declaration(row: Any) -> Faults:
    start = first_day(row.crop_year).isoformat()
    if row.declared_on < start:
        yield "declared_on", _not_before(start)
    if row.court_order and not row.court_order_on:
        yield "court_order_on", _("the date of the court's order")
    if row.court_order_on and not row.court_order:
        yield "court_order", _("the reference of the court's order")


def fire(row: Any) -> Faults:
    if row.posted_on < row.fire_date:
        yield "posted_on", _not_before(row.fire_date)


def rate(row: Any) -> Faults:
    known = shipped_rates().get(row.rate)
    if known is None:
        yield "rate", _("the name of a rate, such as late_fee or value_pct_15.0")
        return
    try:
        known.read(row.value)
    except Unreadable as error:
        yield "value", str(error)


def _not_before(day: str) -> str:
    return _("a date on or after {day}", day=Quantity(day, Measure.DATE))
