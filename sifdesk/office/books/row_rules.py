"""What must hold between the cells of a row. Each rule yields the faults that it finds."""

from datetime import date
from functools import cache

from sifdesk.language import _
from sifdesk.language.numbers import Unreadable
from sifdesk.law.quantities import RUPEE, WHOLE, Measure, Quantity
from sifdesk.law.time_limits import first_day
from sifdesk.office.books.identifiers import is_bank_account, is_bic, is_iban, is_identity_number
from sifdesk.office.books.succession import is_representative, read_share
from sifdesk.office.core import clock
from sifdesk.office.core.columns import Faults
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.store.tables.accounts import OpeningBalance
from sifdesk.store.tables.books import (
    Declaration,
    Factory,
    Fire,
    Insured,
    Price,
    Ranking,
    Rate,
    Registration,
)
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.paying import BoardAccount
from sifdesk.store.tables.succession import Heir


def insured(row: Insured) -> Faults:
    """Check the identity number and the bank account, and that a broker is named."""
    yield from _identifiers(row)
    if row.paid_through == PaidThrough.BROKER and not row.broker:
        yield "broker", _("the broker's name")


def heir(row: Heir) -> Faults:
    """Check the share, the identity number and the bank account."""
    share = read_share(row.share)
    if share is None:
        yield "share", _("a fraction such as 1/3 (in a spreadsheet, format the column as text)")
    elif not share and not is_representative(row):
        yield "share", _("a share above 0, unless this person is the representative")
    yield from _identifiers(row)


def board_account(row: BoardAccount) -> Faults:
    """Check the IBAN and the BIC."""
    if not is_iban(row.iban):
        yield "iban", _("an IBAN with the right check digits")
    if row.bic and not is_bic(row.bic):
        yield "bic", _("a BIC of 8 or 11 letters and digits")


def opening_balance(row: OpeningBalance) -> Faults:
    if row.as_at > clock.today():
        yield "as_at", _("a date that is not in the future")


def _identifiers(row: Insured | Heir) -> Faults:
    if row.identity_number and not is_identity_number(row.identity_number):
        expected = _(
            "a valid identity card number of 14 characters (check the last one), or a "
            "business number such as C07012345"
        )
        yield "identity_number", expected
    if row.bank_account and not is_bank_account(row.bank_account):
        yield "bank_account", _("an IBAN with the right check digits, or 6 to 20 digits")
    if row.bank and not (row.bank.isascii() and row.bank.isprintable() and len(row.bank) <= 35):
        yield "bank", _("a BIC or a bank's code, of at most 35 plain letters and digits")


def registered_in_time(row: Factory | Registration) -> Faults:
    """Check that the date of registration is not years after the crop year."""
    if row.registered_on > _last_plausible_day(row.crop_year):
        yield "registered_on", _("a date nearer to crop year {year}", year=row.crop_year)


@cache
def _last_plausible_day(crop_year: int) -> date:
    """Return a day long after a crop year's last claims, beyond which a date is a slip."""
    return first_day(crop_year + 10)


def registration(row: Registration) -> Faults:
    """Check the date, the areas, and the owner's account and share under métayage."""
    if row.registered_on > _last_plausible_day(row.crop_year):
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


def price(row: Price) -> Faults:
    """Check that the price is in whole rupees."""
    if row.price % RUPEE:
        yield "price_rs", _("whole rupees, as s47(2)(b) requires")


def ranking(row: Ranking) -> Faults:
    """Check that the ranking is of either an account or a growing unit."""
    if bool(row.account) == bool(row.enlarged_area):
        yield "account", _("either an account or an enlarged area, not both")


def declaration(row: Declaration) -> Faults:
    """Check the date, and that a court's order has both its reference and its date."""
    start = first_day(row.crop_year)
    if row.declared_on < start:
        yield "declared_on", _not_before(start)
    if row.court_order and not row.court_order_on:
        yield "court_order_on", _("the date of the court's order")
    if row.court_order_on and not row.court_order:
        yield "court_order", _("the reference of the court's order")


def fire(row: Fire) -> Faults:
    """Check that the notice was not posted before the fire."""
    if row.posted_on < row.fire_date:
        yield "posted_on", _not_before(row.fire_date)


def rate(row: Rate) -> Faults:
    """Check that the rate exists, and that the value can be read in its unit."""
    known = shipped_rates().get(row.rate)
    if known is None:
        yield "rate", _("the name of a rate, such as late_fee or value_pct_15.0")
        return
    try:
        known.read(row.value)
    except Unreadable as error:
        yield "value", str(error)


def _not_before(day: date) -> str:
    return _("a date on or after {day}", day=Quantity(day.isoformat(), Measure.DATE))
