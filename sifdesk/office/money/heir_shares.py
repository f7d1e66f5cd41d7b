"""Shares a payment among the heirs of an insured who has died (rulings 3 and 30)."""

from collections import Counter
from collections.abc import Container

from sqlalchemy import Connection, select

from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Cents, Measure, Quantity, apportion
from sifdesk.office.books.identifiers import compact
from sifdesk.office.books.succession import Succession, by_shares, share_of
from sifdesk.store.records import read
from sifdesk.store.tables.money import PaymentRun, Purpose, payment_runs
from sifdesk.store.tables.succession import HeirPayment, heir_payments

# An advance is deducted from the compensation, so an heir who missed it is owed it then.
_ONE_DEBT = (Purpose.ADVANCE, Purpose.COMPENSATION)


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
    if part.held:
        return message(
            "{name}: {amount} is held back, because an earlier payment came back",
            name=part.name,
            amount=Quantity(part.held, Measure.RUPEES),
        )
    if part.sent_again:
        return message(
            "{name}: a share of {share}, with {again} that had come back and is sent again",
            name=part.name,
            share=part.share,
            again=Quantity(part.sent_again, Measure.RUPEES),
        )
    return message("{name}: a share of {share}", name=part.name, share=part.share)


def share_payment(
    connection: Connection,
    run: PaymentRun,
    amount: Cents,
    succession: Succession,
    bounced: Container[str],
) -> list[HeirPayment]:
    """Share one payment, and hold the share of each heir whose bank account has bounced.

    What came back from an heir, or was held, goes first and to that heir alone.
    """
    payees, waiting = succession.payees, _came_back(connection, run, succession.account)
    returned = [max(waiting[heir.name], 0) for heir in payees]
    again = apportion(min(amount, sum(returned)), returned, 1)
    fresh = shared_among(amount - sum(again), succession)
    due = [earlier + part for earlier, part in zip(again, fresh, strict=True)]
    is_held = [compact(heir.bank_account) in bounced for heir in payees]
    return [
        HeirPayment(
            run=run.number,
            account=succession.account,
            number=at + 1,
            name=heir.name,
            share="" if succession.representative else str(share_of(heir)),
            amount=0 if is_held[at] else due[at],
            held=due[at] if is_held[at] else 0,
            sent_again=again[at],
            bank_account=heir.bank_account or "",
        )
        for at, heir in enumerate(payees)
    ]


def _came_back(connection: Connection, run: PaymentRun, account: str) -> Counter[str]:
    """Return, by heir, what came back or was held in runs of this kind, and is still owed."""
    runs, waiting = payment_runs.c, Counter[str]()
    purposes = _ONE_DEBT if run.purpose in _ONE_DEBT else (run.purpose,)
    alike = select(runs.number).where(
        runs.purpose.in_(purposes), runs.crop_year == run.crop_year, runs.paid_on.is_not(None)
    )
    own = heir_payments.c.account == account
    for share in read(connection, HeirPayment, own, heir_payments.c.run.in_(alike)):
        waiting[share.name] += (
            share.amount if share.returned_on else share.held
        ) - share.sent_again
    return waiting
