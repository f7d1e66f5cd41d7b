"""Answers “When will I be paid?”: how far each payment has got, and what holds one back."""

from collections.abc import Sequence
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import BENEFITS, Item
from sifdesk.law.money.settling import Items
from sifdesk.law.quantities import WHOLE, Measure, Quantity
from sifdesk.office.core import clock
from sifdesk.office.money.payment_plan import plan
from sifdesk.office.money.payouts import Payout, payouts_of, sent_on
from sifdesk.store.journal import head
from sifdesk.store.records import read
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.money import Payment, PaymentRun, Purpose, RunState, payments


class Stage(Enum):
    """How far a payment has got, as the person who waits for it sees it."""

    PREPARED = auto()
    APPROVED = auto()  # and not yet sent
    SENT = auto()  # for a day that is still to come
    PAID = auto()
    CONFIRMED = auto()
    RETURNED = auto()


_NEWS = {
    Stage.PREPARED: N_("It is prepared and is waiting for approval. It will go {where}."),
    Stage.APPROVED: N_("It is approved for {day}, but not sent yet. It will go {where}."),
    Stage.SENT: N_("It is sent, to be paid on {day} {where}."),
    Stage.PAID: N_("Paid on {day} {where}."),
    Stage.CONFIRMED: N_("Paid on {day} {where}. The bank has confirmed it."),
    Stage.RETURNED: N_("It was sent {where}, but came back on {day}."),
}


class PaymentNews(NamedTuple):
    """A sum for one person, in a run that has not been cancelled."""

    run: PaymentRun
    payout: Payout
    stage: Stage

    @property
    def is_to_come(self) -> bool:
        return self.stage in (Stage.PREPARED, Stage.APPROVED, Stage.SENT)

    @property
    def day(self) -> date:
        return self.payout.returned_on or self.run.paid_on or self.run.prepared_on

    @property
    def where(self) -> Message:
        where = route_said(self.payout.route, self.payout.payee)
        if self.payout.heir:
            return message("to {name}, {where}", name=self.payout.name, where=where)
        return where

    @property
    def said(self) -> Message:
        return message(_NEWS[self.stage], day=on(self.day), where=self.where)


def on(day: date) -> Quantity:
    return Quantity(day.isoformat(), Measure.DATE)


def route_said(route: PaidThrough, payee: str) -> Message:
    """Say where money goes, giving only the end of a bank account."""
    if route == PaidThrough.DIRECT:
        return message("into the bank account ending in {end}", end=payee[-7:])
    if route == PaidThrough.BROKER:
        return message("through the broker {broker}", broker=payee)
    return message("through the Syndicate")


def stage_of(run: PaymentRun, payout: Payout) -> Stage:
    """Read the state of a run, for one of its payments."""
    if payout.returned_on:
        return Stage.RETURNED
    if run.paid_on is None:
        return Stage.PREPARED
    if payout.confirmed_on:
        return Stage.CONFIRMED
    if not sent_on(run, payout.sent_by):
        return Stage.APPROVED
    return Stage.SENT if run.paid_on > clock.today() else Stage.PAID


def payments_to(connection: Connection, accounts: Sequence[str]) -> list[PaymentNews]:
    """Return every payment to these accounts, the latest first."""
    runs, found = PaymentRun.table.c, []
    for account in accounts:
        own = runs.number.in_(select(payments.c.run).where(payments.c.account == account))
        for run in read(connection, PaymentRun, own, runs.state != RunState.CANCELLED):
            payouts = payouts_of(connection, run.number, account)
            found += [PaymentNews(run, one, stage_of(run, one)) for one in payouts]
    return sorted(found, key=lambda news: (news.day, news.run.number), reverse=True)


class Unpaid(NamedTuple):
    """Something that the Board owes, and what a run prepared today would do with it."""

    item: Item
    payment: Payment


def unpaid(connection: Connection, account: str, items: Items) -> list[Unpaid]:
    """Try each amount granted in a run that is never stored, so that it meets every hold."""
    found = []
    for item in sorted(items):
        if item.head in BENEFITS and items[item].balance < 0:
            trial = PaymentRun(
                number=0,
                purpose=Purpose(item.head),
                crop_year=item.crop_year,
                percent=WHOLE,
                set_off=True,
                account=account,
                authority="",
                as_of=head(connection),
                state=RunState.PREPARED,
                prepared_by="",
                prepared_on=clock.today(),
            )
            found += [Unpaid(item, payment) for payment in plan(connection, trial)]
    return found
