"""The checks that several use cases for money share."""

from typing import TypeVar

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.law.quantities import Cents
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.records import get
from sifdesk.store.tables.books import Insured

T = TypeVar("T")


def require_insured(connection: Connection, account: str) -> None:
    """Refuse an account that is not on the register."""
    if not get(connection, Insured, account):
        refuse_field("account", _("There is no account {account}.", account=account))


def require_amount(field: str, amount: Cents) -> None:
    """Refuse an amount of nil or less."""
    if amount <= 0:
        refuse_field(field, _("The amount must be more than zero."))


def required(field: str, value: T | None) -> T:
    """Return a value that only some kinds of record have, or refuse it if it is missing."""
    if value is None:
        refuse_field(field, _("This must be filled in."))
    return value
