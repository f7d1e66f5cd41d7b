"""Refusals that several of the register's use cases share."""

from datetime import date

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office import clock
from sifdesk.office.batches import refuse_field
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
