"""Payment runs: prepared by one person, approved and posted by another."""

from collections import Counter
from dataclasses import replace
from datetime import date
from functools import cache, partial

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import ADVANCE, BANK, FIRE, SYNDICATE, TRANSPORT, Item
from sifdesk.law.money.settling import LineKind, allocate
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents
from sifdesk.office.assessment.approver_notes import barred_claims
from sifdesk.office.assessment.corrections import out_of_date_warning
from sifdesk.office.assessment.stored import current_draft
from sifdesk.office.books.forfeitures import forfeited_accounts
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money.checks import require_amount, require_insured
from sifdesk.office.money.fire_postings import post_fires_of_year
from sifdesk.office.money.heir_shares import plan_shares, shares_in
from sifdesk.office.money.ledger import (
    LedgerLine,
    balancing_line,
    insured_line,
    post,
    post_difference,
)
from sifdesk.office.money.merged_accounts import move_merged_balances
from sifdesk.office.money.payment_plan import (
    HOLD_REASONS,
    PURPOSES,
    advice_lines,
    plan,
)
from sifdesk.office.money.payouts import payouts_of
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.field_work import TransportAllowance
from sifdesk.store.tables.money import (
    EntryKind,
    Part,
    Payment,
    PaymentRun,
    Purpose,
    RunState,
    ledger_entries,
    payment_runs,
    payments,
)

STATES = {
    RunState.PREPARED: N_("Awaiting approval"),
    RunState.PAID: N_("Paid"),
    RunState.CANCELLED: N_("Cancelled"),
}


def prepare_run(
    office: Office,
    purpose: Purpose,
    crop_year: int | None,
    *,
    percent: BasisPoints = WHOLE,
    set_off: bool = True,
    account: str | None = None,
    authority: str = "",
) -> int:
    """Prepare a payment run for approval, and return its number.

    `percent` is how much of each amount will have been paid once this instalment is.
    """
    with office.changing(Right.KEEP_LEDGER, "prepare payments", str(purpose)) as change:
        if purpose not in PURPOSES or purpose == Purpose.ADVANCE:
            refuse_field("purpose", _("This must be filled in."))
        if not crop_year and purpose != Purpose.REFUND:
            refuse_field("crop_year", _("This must be filled in."))
        if not 0 < percent <= WHOLE:
            refuse_field("percent", _("It must be more than nil, and at most 100%."))
        year = crop_year if crop_year and purpose != Purpose.REFUND else 0
        run = _new_run(office, change.connection, purpose, year, account, authority)
        return _prepare(change, replace(run, percent=percent, set_off=set_off))


def prepare_advance(
    office: Office, account: str, crop_year: int, advance: Cents, loss: Cents, authority: str
) -> int:
    """Prepare a run that pays one insured an advance, and return its number.

    `loss` is the Board's own estimate under section 30(3).
    """
    with office.changing(Right.KEEP_LEDGER, "prepare payments", ADVANCE) as change:
        require_amount("advance", advance)
        authority = require_text("authority", authority)
        run = _new_run(office, change.connection, Purpose.ADVANCE, crop_year, account, authority)
        return _prepare(change, replace(run, advance=advance, loss=loss))


def approve_run(office: Office, number: int, day: date) -> None:
    """Approve a run and post its payments.

    The run is worked out afresh, and is refused if any amount or payee has changed.
    """
    with office.changing(Right.APPROVE_PAYMENTS, "approve payments", str(number)) as change:
        connection = change.connection
        run = _run_awaiting_approval(connection, number)
        office.refuse_own_work(run.prepared_by)
        check_date("day", day)
        if run.purpose == Purpose.FIRE_COMPENSATION:
            post_fires_of_year(change, run.crop_year)
        move_merged_balances(change)
        prepared = sorted(
            read(connection, Payment, payments.c.run == number), key=lambda payment: payment.account
        )
        planned = sorted(plan(connection, run), key=lambda payment: payment.account)
        shares = set(plan_shares(connection, run, planned))
        if prepared != planned or shares != set(shares_in(connection, number)):
            raise Refused(
                _(
                    "Balances, withholdings or bank details have changed since this run was "
                    "prepared. Cancel it and prepare it again."
                )
            )
        paying = [payment for payment in prepared if not payment.held]
        lines = [line for payment in paying for line in _postings(payment)]
        payouts = payouts_of(connection, number)
        via = sum(payout.amount for payout in payouts if payout.route != PaidThrough.DIRECT)
        lines += [
            balancing_line(BANK, lines),
            LedgerLine(SYNDICATE, via),
            LedgerLine(SYNDICATE, -via),
        ]
        post(
            change,
            f"run/{number}",
            day,
            run_name(run),
            lines,
            kind=EntryKind.PAYMENT,
            authority=run.authority,
        )
        change.save(replace(run, state=RunState.PAID, approved_by=office.who, paid_on=day))
        move_merged_balances(change)


def correction_warning(office: Office, run: PaymentRun) -> str:
    """Return a warning for the approver if the run's year has a correction waiting, else "".

    The approver of compensation is also told of any barred claim.
    """
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        draft = current_draft(connection, run.crop_year)
        is_compensation = run.purpose == Purpose.COMPENSATION
        barred = barred_claims(connection, run.crop_year) if is_compensation else ""
    out_of_date = out_of_date_warning(office, draft) if draft and draft.approved else ""
    return f"{out_of_date} {barred}".strip()


def cancel_run(office: Office, number: int) -> None:
    right = Right.KEEP_LEDGER if office.may(Right.KEEP_LEDGER) else Right.APPROVE_PAYMENTS
    with office.changing(right, "cancel payments", str(number)) as change:
        change.save(
            replace(_run_awaiting_approval(change.connection, number), state=RunState.CANCELLED)
        )


def return_payment(
    office: Office, number: int, account: str, day: date, reason: str, heir: int = 0
) -> None:
    """Record that a payment came back, so that it is owed again. Any set-off stays.

    With `heir`, only that heir's part came back.
    """
    with office.changing(Right.KEEP_LEDGER, "returned payment", account) as change:
        run = get(change.connection, PaymentRun, number)
        payment = get(change.connection, Payment, number, account)
        if not (run and payment and run.paid_on and payment.amount):
            raise Refused(_("No money was sent to this insured in that run."))
        shares = shares_in(change.connection, number, account)
        out = [share for share in shares if share.amount and not share.returned_on]
        back = [share for share in out if heir in (0, share.number)]
        if payment.returned_on or (heir and not back):
            raise Refused(_("That payment has been returned already."))
        check_date("day", day)
        if day < run.paid_on:
            refuse_field("day", _("That is before the payment was made."))
        paid = {x.item: x.amount for x in advice_lines(payment.lines) if x.kind == LineKind.OWED}
        returned = sum(share.amount for share in back) if shares else payment.amount
        if run.purpose == Purpose.REFUND:
            earlier = allocate(sum(share.amount for share in shares if share.returned_on), paid)
            sent = allocate(returned, {item: paid[item] - earlier.get(item, 0) for item in paid})
        else:
            sent = {Item(run.crop_year, run.purpose.value): returned}
        lines = [
            insured_line(account, item, -amount, Part.SETTLED) for item, amount in sent.items()
        ]
        change.save(*(replace(share, returned_on=day) for share in back))
        if back == out:
            change.save(replace(payment, returned_on=day))
        post(
            change,
            f"return/{number}/{account}" + (f"/{heir}" if heir else ""),
            day,
            message("Returned: {run}", run=run_name(run)),
            [*lines, balancing_line(BANK, lines)],
            kind=EntryKind.RETURN,
            origin=f"run/{number}",
            authority=require_text("reason", reason),
        )
        move_merged_balances(change)


def runs_awaiting_approval(connection: Connection) -> list[PaymentRun]:
    return read(connection, PaymentRun, payment_runs.c.state == RunState.PREPARED)


def run_name(run: PaymentRun) -> Message:
    purpose = message(PURPOSES[run.purpose])
    return message("Payment run {number}: {purpose}", number=run.number, purpose=purpose)


def post_transport_allowances(change: Change) -> None:
    """Bring the ledger into line with the transport allowances (section 37(1)(b)).

    Each is posted at its present amount, and one that is forfeited or gone is taken back.
    """
    origins = select(ledger_entries.c.origin).where(ledger_entries.c.kind == EntryKind.TRANSPORT)
    wanted: dict[str, list[LedgerLine]] = {
        origin: [] for origin in change.connection.scalars(origins)
    }
    forfeited = cache(partial(forfeited_accounts, change.connection))
    for allowance in read(change.connection, TransportAllowance):
        if allowance.account in forfeited(allowance.crop_year):
            continue
        own = [
            insured_line(allowance.account, Item(allowance.crop_year, TRANSPORT), -allowance.amount)
        ]
        charge = balancing_line(FIRE, own, TRANSPORT, allowance.crop_year)
        wanted[f"transport/{allowance.reference}"] = [*own, charge]
    for origin, lines in sorted(wanted.items()):
        description = message("Transport allowance for fire {fire}", fire=origin.partition("/")[2])
        post_difference(change, origin, today(), description, lines, kind=EntryKind.TRANSPORT)
    move_merged_balances(change)


def _new_run(
    office: Office,
    connection: Connection,
    purpose: Purpose,
    crop_year: int,
    account: str | None,
    authority: str,
) -> PaymentRun:
    """Return the next run, not yet stored, which would pay in full and set nothing off."""
    draft = current_draft(connection, crop_year)
    return PaymentRun(
        number=(connection.scalar(select(func.max(payment_runs.c.number))) or 0) + 1,
        purpose=purpose,
        crop_year=crop_year,
        percent=WHOLE,
        set_off=False,
        account=account,
        authority=authority,
        as_of=draft.as_of if draft else 0,
        state=RunState.PREPARED,
        prepared_by=office.who,
        prepared_on=today(),
    )


def _prepare(change: Change, run: PaymentRun) -> int:
    """Store a run with its payments, unless it pays nobody or overlaps a run that is waiting."""
    connection = change.connection
    if run.account:
        require_insured(connection, run.account)
    post_transport_allowances(change)
    if run.purpose == Purpose.FIRE_COMPENSATION:
        post_fires_of_year(change, run.crop_year)
    planned = plan(connection, run)
    if not planned:
        raise Refused(_("Nobody is owed anything of that kind."))
    if all(payment.held for payment in planned):
        why = "; ".join(sorted({_(HOLD_REASONS[payment.held]) for payment in planned}))
        raise Refused(_("All that is owed is held back: {why}.", why=why))
    for other in runs_awaiting_approval(connection):
        alike = (other.purpose, other.crop_year) == (run.purpose, run.crop_year)
        if alike and not (other.account and run.account and other.account != run.account):
            raise Refused(
                _("Run {number} pays this too. Approve or cancel it.", number=other.number)
            )
    change.add(run, *planned, *plan_shares(connection, run, planned))
    return run.number


def _run_awaiting_approval(connection: Connection, number: int) -> PaymentRun:
    run = get(connection, PaymentRun, number)
    if not run or run.state != RunState.PREPARED:
        raise Refused(_("Run {number} is not awaiting approval.", number=number))
    return run


def _postings(payment: Payment) -> list[LedgerLine]:
    amounts: Counter[Item] = Counter()
    for line in advice_lines(payment.lines):
        amounts[line.item] += line.amount
    return [
        insured_line(payment.account, item, amount, Part.SETTLED)
        for item, amount in amounts.items()
    ]
