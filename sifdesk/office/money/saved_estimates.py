"""The saved estimate on which a crop year's advances and provisional premiums may rest."""

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.money.accounts import COMPENSATION
from sifdesk.law.quantities import Cents
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.merged_accounts import accounts_of
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.assessment import SavedEstimate, estimated_accounts, estimates


def latest_estimate(connection: Connection, crop_year: int) -> SavedEstimate | None:
    """Return the year's last estimate that has not been withdrawn."""
    standing = (estimates.c.crop_year == crop_year, estimates.c.withdrawn.is_(None))
    found = read(connection, SavedEstimate, *standing)
    return found[-1] if found else None


def required_estimate(connection: Connection, crop_year: int, field: str) -> SavedEstimate:
    estimate = latest_estimate(connection, crop_year)
    if estimate is None:
        why = _("No estimate of crop year {year} is saved in Board > Outlook.", year=crop_year)
        refuse_field(field, why)
    return estimate


def estimated_amounts(
    connection: Connection, estimate: SavedEstimate, head: str
) -> dict[str, Cents]:
    """Return each account's estimated amount under one head, leaving out those of nil."""
    c = estimated_accounts.c
    query = select(c.account, c[head]).where(c.number == estimate.number, c[head] != 0)
    return dict(fetch(connection, query.order_by(c.account)))


def loss_for_advance(
    connection: Connection, account: str, crop_year: int, given: Cents | None
) -> Cents:
    """Return the loss that was given, or else the account's compensation in the saved estimate."""
    if given is not None:
        return given
    estimate = required_estimate(connection, crop_year, "loss")
    amounts = estimated_amounts(connection, estimate, COMPENSATION)
    loss = sum(amounts.get(one, 0) for one in accounts_of(connection, account))
    if not loss:
        why = _("Estimate {number} gives this insured no compensation.", number=estimate.number)
        refuse_field("loss", why)
    return loss
