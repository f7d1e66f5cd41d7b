"""Refusals that several of the register's use cases share."""

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core import clock
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.records import get
from sifdesk.store.tables.books import Insured, Registration


def insured_on_record(connection: Connection, account: str) -> Insured:
    """Return the insured with this account, or refuse an unknown one."""
    insured = get(connection, Insured, account)
    if insured is None:
        raise Refused(_("There is no account {account}.", account=account))
    return insured


def registration_on_record(connection: Connection, crop_year: int, holding: str) -> Registration:
    """Return a holding's registration for a crop year, or refuse if it has none."""
    registration = get(connection, Registration, crop_year, holding)
    if registration is None:
        raise Refused(
            _("Holding {holding} is not registered in {year}.", holding=holding, year=crop_year)
        )
    return registration


def active_insured(connection: Connection, account: str, field: str) -> Insured:
    """Return the insured, or refuse the form's field if the account is unknown or withdrawn."""
    insured = get(connection, Insured, account)
    if insured is None:
        refuse_field(field, _("There is no account {account}.", account=account))
    if insured.withdrawn_on:
        refuse_field(field, _("Account {account} has been withdrawn.", account=account))
    return insured


def refuse_far_year(crop_year: int) -> None:
    """Refuse a crop year later than the next one."""
    latest = crop_year_of(clock.today()) + 1
    if crop_year > latest:
        refuse_field(
            "crop_year", _("Land can be registered only up to crop year {year}.", year=latest)
        )
