"""Payment runs: prepared by one person, approved and posted by another."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date, timedelta
from functools import cache, partial

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_, message
from sifdesk.law.money.accounts import ADVANCE, BANK, FIRE, SYNDICATE, TRANSPORT, Item
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents
from sifdesk.office.assessment.corrections import out_of_date_warning
from sifdesk.office.assessment.stored import current_draft
from sifdesk.office.books.forfeitures import forfeited_accounts
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.restore_hold import refuse_if_held
from sifdesk.office.core.rights import NotPermitted, Right
from sifdesk.office.core.stored_working import freeze_text
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.office.money import board_accounts
from sifdesk.office.money.checks import require_amount, require_insured
from sifdesk.office.money.fire_postings import post_fires_of_year
from sifdesk.office.money.heir_shares import shares_in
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
    plan_with_shares,
    run_name,
)
from sifdesk.office.money.payouts import freeze_payees, payouts_of
from sifdesk.office.money.references import new_run_reference
from sifdesk.office.money.run_guards import Concern, concerns
from sifdesk.office.money.saved_estimates import loss_for_advance
from sifdesk.store.journal import Change
from sifdesk.store.numbers import next_in
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json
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
from sifdesk.store.tables.paying import AcceptedConcern

STATES = {
    RunState.PREPARED: N_("Awaiting approval"),
    RunState.APPROVED: N_("Approved, not sent"),
    RunState.PART_SENT: N_("Partly sent"),
    RunState.SENT: N_("Sent, not confirmed"),
    RunState.CONFIRMED: N_("Confirmed by the bank"),
    RunState.RETURNED: N_("Not paid, so owed again"),
    RunState.PAID: N_("Paid"),
    RunState.CANCELLED: N_("Cancelled"),
}
_MOST_DAYS_AHEAD = 30  # for a value date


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
            refuse_field("percent", _("Enter more than zero, and at most 100%."))
        year = crop_year if crop_year and purpose != Purpose.REFUND else 0
        run = new_run(office, change.connection, purpose, year, account, authority)
        return _prepare(change, replace(run, percent=percent, set_off=set_off))


def prepare_advance(
    office: Office, account: str, crop_year: int, advance: Cents, loss: Cents | None, authority: str
) -> int:
    """Prepare a run that pays one insured an advance, and return its number.

    `loss` is the Board's own estimate under section 30(3). None takes it from the saved estimate.
    """
    with office.changing(Right.KEEP_LEDGER, "prepare payments", ADVANCE) as change:
        require_amount("advance", advance)
        authority = require_text("authority", authority)
        loss = loss_for_advance(change.connection, account, crop_year, loss)
        run = new_run(office, change.connection, Purpose.ADVANCE, crop_year, account, authority)
        return _prepare(change, replace(run, advance=advance, loss=loss))


def approve_run(
    office: Office,
    number: int,
    day: date,
    despite: str | None = None,
    board_account: str | None = None,
    seen: Collection[Concern] | None = None,
) -> None:
    """Approve a run, freeze its payees, and post its payments on their value date.

    The run is worked out afresh, and is refused if any amount or payee has changed. `despite` is
    the approver's answer to any concerns, and `seen` the concerns that they were shown.
    """
    with office.changing(Right.APPROVE_PAYMENTS, "approve payments", str(number)) as change:
        connection = change.connection
        refuse_if_held(connection)
        run = _run_awaiting_approval(connection, number)
        office.refuse_own_work(run.prepared_by)
        check_value_date(day)
        if board_account:
            name = board_accounts.board_account(connection, board_account).name
            run = replace(run, board_account=name)
        if run.purpose == Purpose.FIRE_COMPENSATION:
            post_fires_of_year(change, run.crop_year)
        move_merged_balances(change)
        prepared = sorted(
            read(connection, Payment, payments.c.run == number), key=lambda payment: payment.account
        )
        planned, shares = plan_with_shares(connection, run)
        planned.sort(key=lambda payment: payment.account)
        if prepared != planned or set(shares) != set(shares_in(connection, number)):
            raise Refused(
                _(
                    "Balances, withholdings or bank details have changed since this run was "
                    "prepared. Cancel it and prepare it again."
                )
            )
        _accept_concerns(office, change, run, despite, seen)
        post_run(change, run, prepared, day, office.who)


def post_run(
    change: Change, run: PaymentRun, paid: Iterable[Payment], day: date, approver: str
) -> None:
    """Give a stored run its reference, freeze its payees, and post its payments."""
    connection, number = change.connection, run.number
    run = replace(run, reference=run.reference or new_run_reference(connection, number))
    freeze_payees(change, run)
    paying = [payment for payment in paid if not payment.held]
    lines = [line for payment in paying for line in _postings(payment)]
    payouts = payouts_of(connection, number)
    via = sum(payout.amount for payout in payouts if payout.route != PaidThrough.DIRECT)
    lines += [
        balancing_line(BANK, lines),
        LedgerLine(SYNDICATE, via),
        LedgerLine(SYNDICATE, -via),
    ]
    entry = post(
        change,
        f"run/{number}",
        day,
        run_name(run),
        lines,
        kind=EntryKind.PAYMENT,
        authority=run.authority,
    )
    if entry and run.board_account:
        board_accounts.name_account(change, entry, run.board_account)
    state = RunState.APPROVED if payouts else RunState.CONFIRMED  # debts took it all
    change.save(replace(run, state=state, approved_by=approver, paid_on=day))
    move_merged_balances(change)


def check_value_date(day: date) -> None:
    """Refuse a value date that is too far ahead for a bank to take."""
    latest = today() + timedelta(_MOST_DAYS_AHEAD)
    if day > latest:
        refuse_field(
            "day", _("The value date can be {day} at the latest.", day=current().date(latest))
        )


def _refuse_own_concerns(office: Office, found: Collection[Concern]) -> None:
    """Refuse an approver who is the cause of a concern, and so is no second person."""
    for concern in found:
        if office.login in concern.caused_by:
            why = _("You did that yourself, so somebody else must approve this run.")
            raise NotPermitted(f"{current().say(concern.text)} {why}")


def before_approving(office: Office, run: PaymentRun) -> tuple[list[Concern], str]:
    """Return the concerns and the warning for the approver, or refuse one who may not approve."""
    office.require(Right.APPROVE_PAYMENTS)
    office.refuse_own_work(run.prepared_by)
    with office.reading() as connection:
        refuse_if_held(connection)
        found = concerns(connection, run)
    _refuse_own_concerns(office, found)
    return found, correction_warning(office, run)


def correction_warning(office: Office, run: PaymentRun) -> str:
    """Return a warning if the books have changed since the run's year was approved, else ""."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        draft = current_draft(connection, run.crop_year)
    return out_of_date_warning(office, draft) if draft and draft.approved else ""


def cancel_run(office: Office, number: int) -> None:
    right = Right.KEEP_LEDGER if office.may(Right.KEEP_LEDGER) else Right.APPROVE_PAYMENTS
    with office.changing(right, "cancel payments", str(number)) as change:
        change.save(
            replace(_run_awaiting_approval(change.connection, number), state=RunState.CANCELLED)
        )


def runs_awaiting_approval(connection: Connection) -> list[PaymentRun]:
    return read(connection, PaymentRun, payment_runs.c.state == RunState.PREPARED)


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


def _accept_concerns(
    office: Office,
    change: Change,
    run: PaymentRun,
    despite: str | None,
    seen: Collection[Concern] | None,
) -> None:
    """Keep the concerns about a run with the approver's reason, or refuse if they gave none."""
    found, reason = concerns(change.connection, run), (despite or "").strip()
    _refuse_own_concerns(office, found)
    shown = {one.mark for one in (found if seen is None else seen)}
    if unseen := [one for one in found if one.mark not in shown]:
        texts = " ".join(current().say(one.text) for one in unseen)
        raise Refused(_("{concerns} Close this form and approve the run again.", concerns=texts))
    if found and not reason:
        texts = " ".join(current().say(one.text) for one in found) if seen is None else ""
        why = _("To approve the run all the same, give your reason.")
        refuse_field("despite", f"{texts} {why}".strip())
    change.add(
        *(
            AcceptedConcern(
                run=run.number, mark=one.mark, text=as_json(freeze_text(one.text)), reason=reason
            )
            for one in found
        )
    )


def new_run(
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
        number=next_in(connection, payment_runs),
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
    refuse_if_held(connection)
    if run.account:
        require_insured(connection, run.account)
    post_transport_allowances(change)
    if run.purpose == Purpose.FIRE_COMPENSATION:
        post_fires_of_year(change, run.crop_year)
    planned, shares = plan_with_shares(connection, run)
    if not planned:
        raise Refused(_("Nobody is owed anything of that kind."))
    if all(payment.held for payment in planned):
        why = "; ".join(sorted({_(HOLD_REASONS[payment.held]) for payment in planned}))
        raise Refused(_("Everything that is owed is held back: {why}.", why=why))
    for other in runs_awaiting_approval(connection):
        alike = (other.purpose, other.crop_year) == (run.purpose, run.crop_year)
        if alike and not (other.account and run.account and other.account != run.account):
            raise Refused(
                _(
                    "Run {number} already includes this payment. Approve or cancel it first.",
                    number=other.number,
                )
            )
    change.add(run, *planned, *shares)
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
