"""Shares a payment among the heirs of an insured who has died (rulings 3 and 30)."""

from collections import Counter
from collections.abc import Sequence

from sqlalchemy import Connection, select

from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Cents, Measure, Quantity, apportion
from sifdesk.office.books.succession import Succession, by_shares, share_of, successions
from sifdesk.store.records import read
from sifdesk.store.tables.money import Payment, PaymentRun, payment_runs
from sifdesk.store.tables.succession import HeirPayment, heir_payments


def plan_shares(
    connection: Connection, run: PaymentRun, planned: Sequence[Payment]
) -> list[HeirPayment]:
    """Work out what each heir receives of a run's payments."""
    dead = successions(connection)
    return [
        share
        for payment in planned
        if payment.account in dead and not payment.held
        for share in _shares(connection, run, payment.amount, dead[payment.account])
    ]


def shares_in(connection: Connection, run: int, account: str | None = None) -> list[HeirPayment]:
    """Return the heirs' parts of a run's payments, as they were prepared."""
    only = [] if account is None else [heir_payments.c.account == account]
    return read(connection, HeirPayment, heir_payments.c.run == run, *only)


def shared_among(amount: Cents, succession: Succession) -> list[Cents]:
    """Share an amount among the payees, to the cent. A tie goes to the earlier name."""
    return [amount] if succession.representative else by_shares(amount, succession.heirs)


def part_name(part: HeirPayment) -> Message:
    """Return the words that explain an heir's part, on an advice or in the working."""
    if not part.share:
        return message("{name}, as representative of the heirs", name=part.name)
    if part.sent_again:
        return message(
            "{name}: a share of {share}, with {again} that had come back and is sent again",
            name=part.name,
            share=part.share,
            again=Quantity(part.sent_again, Measure.RUPEES),
        )
    return message("{name}: a share of {share}", name=part.name, share=part.share)


def _shares(
    connection: Connection, run: PaymentRun, amount: Cents, succession: Succession
) -> list[HeirPayment]:
    """Share one payment. What came back from an heir goes first, and to that heir alone."""
    payees, waiting = succession.payees, _came_back(connection, run, succession.account)
    returned = [max(waiting[heir.name], 0) for heir in payees]
    again = apportion(min(amount, sum(returned)), returned, 1)
    fresh = shared_among(amount - sum(again), succession)
    return [
        HeirPayment(
            run=run.number,
            account=succession.account,
            number=at + 1,
            name=heir.name,
            share="" if succession.representative else str(share_of(heir)),
            amount=again[at] + fresh[at],
            sent_again=again[at],
            bank_account=heir.bank_account or "",
        )
        for at, heir in enumerate(payees)
    ]


def _came_back(connection: Connection, run: PaymentRun, account: str) -> Counter[str]:
    """Return, by heir, what came back from runs of this kind and has not been sent again."""
    runs, waiting = payment_runs.c, Counter[str]()
    alike = select(runs.number).where(
        runs.purpose == run.purpose, runs.crop_year == run.crop_year, runs.paid_on.is_not(None)
    )
    own = heir_payments.c.account == account
    for share in read(connection, HeirPayment, own, heir_payments.c.run.in_(alike)):
        waiting[share.name] += (share.amount if share.returned_on else 0) - share.sent_again
    return waiting
