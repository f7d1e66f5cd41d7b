"""Refusals that several of the register's use cases share."""

from datetime import date

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core import clock
from sifdesk.office.core.validation import refuse_field
from sifdesk.store import tables
from sifdesk.store.rows import Record, find


def refuse_future(column: str, day: date) -> None:
    if day > clock.today():
        refuse_field(column, _("This date has not come yet."))


def insured_on_record(connection: Connection, account: str) -> Record:
    insured = find(connection, tables.insureds, account)
    if insured is None:
        raise Refused(_("There is no account {account}.", account=account))
    return insured


def registration_on_record(connection: Connection, crop_year: int, holding: str) -> Record:
    registration = find(connection, tables.registrations, crop_year, holding)
    if registration is None:
        raise Refused(
            _("Holding {holding} is not registered in {year}.", holding=holding, year=crop_year)
        )
    return registration


def open_account(connection: Connection, account: str, column: str) -> Record:
    insured = find(connection, tables.insureds, account)
    if insured is None:
        refuse_field(column, _("There is no account {account}.", account=account))
    if insured["withdrawn_on"]:
        refuse_field(column, _("Account {account} has been withdrawn.", account=account))
    return insured


def refuse_far_year(crop_year: int) -> None:
    latest = crop_year_of(clock.today()) + 1
    if crop_year > latest:
        refuse_field("crop_year", _("The register is open up to crop year {year}.", year=latest))
