"""Reads the payment runs and their payments, for screens, letters and lists."""

from dataclasses import dataclass

from sqlalchemy import func, select

from sifdesk.law.quantities import Cents
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import Listing, with_names
from sifdesk.office.core.rights import Right
from sifdesk.office.money.heir_shares import shares_in
from sifdesk.office.money.payouts import Payout, payouts_of
from sifdesk.store.records import Condition, read_as
from sifdesk.store.tables.money import HoldReason, Payment, PaymentRun, payment_runs, payments
from sifdesk.store.tables.succession import HeirPayment


@dataclass(frozen=True, kw_only=True)
class RunSummary(PaymentRun):
    """A run, with its total and the number of accounts that it pays and holds back."""

    total: Cents
    accounts_paid: int
    accounts_held: int


@dataclass(frozen=True, kw_only=True)
class NamedPayment(Payment):
    """A payment, with the name of the insured."""

    account_name: str


def runs(office: Office, number: int = 0) -> list[RunSummary]:
    """Return every payment run, newest first, or only the one with this number."""
    office.require(Right.SEE_AMOUNTS)
    own, held = payments.c.run == payment_runs.c.number, payments.c.held != HoldReason.NONE
    query = select(
        payment_runs,
        select(func.sum(payments.c.amount)).where(own).label("total"),
        select(func.count()).where(own, ~held).label("accounts_paid"),
        select(func.count()).where(own, held).label("accounts_held"),
    )
    query = query.where(payment_runs.c.number == number) if number else query
    with office.reading() as connection:
        return read_as(connection, RunSummary, query.order_by(payment_runs.c.number.desc()))


def payments_of(office: Office, run: int) -> Listing[NamedPayment]:
    """List a run's payments, with those that are held back."""
    return _payments(office, payments.c.run == run)


def payment(office: Office, run: int, account: str) -> NamedPayment:
    """Return what a run pays to an insured who is in it."""
    (found,) = _payments(office, payments.c.run == run, payments.c.account == account).page(0, 1)
    return found


def payouts(office: Office, run: int, account: str | None = None) -> list[Payout]:
    """Return the sums that a run sends, with a sum for each heir of an insured who has died."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return payouts_of(connection, run, account)


def heirs_parts(office: Office, run: int, account: str | None = None) -> list[HeirPayment]:
    """Return how a run's payments are shared among heirs."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return shares_in(connection, run, account)


def _payments(office: Office, *where: Condition) -> Listing[NamedPayment]:
    office.require(Right.SEE_AMOUNTS)
    named = with_names(office, Payment, "account", *where, text=["account"])
    return Listing(office, named.query, named.order, named.matches, named.counted, of=NamedPayment)
