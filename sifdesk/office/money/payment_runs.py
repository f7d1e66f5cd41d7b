"""Payment runs: prepared by one person, approved and posted by another."""

from collections import Counter
from datetime import date
from typing import Any, Final

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import ADVANCE, BANK, FIRE, SYNDICATE, TRANSPORT, Item
from sifdesk.law.money.settling import OWED, allocate
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents
from sifdesk.office.assessment.corrections import alteration, what_it_alters
from sifdesk.office.assessment.stored import current_draft, inputs_have_changed
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.balances import (
    require_amount,
    require_insured,
    require_past,
    require_text,
)
from sifdesk.office.money.ledger import SETTLED, LedgerLine, against, insured, post, post_difference
from sifdesk.office.money.merged_accounts import sweep_merged
from sifdesk.office.money.payment_plan import (
    DIRECT,
    HELD,
    PURPOSES,
    REFUND,
    Payment,
    advice_lines,
    plan,
)
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, fetch, find, records
from sifdesk.store.tables.field_work import transport_allowances
from sifdesk.store.tables.money import ledger_entries, payment_runs, payments

PREPARED: Final = "prepared"
PAID: Final = "paid"
STATES = {PREPARED: N_("Awaiting approval"), PAID: N_("Paid"), "cancelled": N_("Cancelled")}


def prepare_run(
    office: Office,
    purpose: str,
    crop_year: int | None,
    *,
    percent: BasisPoints = WHOLE,
    set_off: bool = True,
    account: str | None = None,
    authority: str = "",
) -> int:
    """`percent` is how much of each amount will have been paid once this instalment is."""
    with office.changing(Right.KEEP_LEDGER, "prepare payments", purpose) as change:
        if purpose not in PURPOSES or purpose == ADVANCE:
            refuse_field("purpose", _("This must be given."))
        if not crop_year and purpose != REFUND:
            refuse_field("crop_year", _("This must be given."))
        if not 0 < percent <= WHOLE:
            refuse_field("percent", _("It must be more than nil, and at most 100%."))
        year = 0 if purpose == REFUND else crop_year
        terms = {"percent": percent, "set_off": int(set_off), "authority": authority}
        return _prepare(office, change, purpose=purpose, crop_year=year, account=account, **terms)


def prepare_advance(
    office: Office, account: str, crop_year: int, advance: Cents, loss: Cents, authority: str
) -> int:
    """`loss` is the Board's own estimate under section 30(3)."""
    with office.changing(Right.KEEP_LEDGER, "prepare payments", ADVANCE) as change:
        require_amount(advance, "advance")
        terms = {"advance": advance, "loss": loss, "percent": WHOLE, "set_off": 0}
        about = {"account": account, "authority": require_text(authority, "authority")}
        return _prepare(office, change, purpose=ADVANCE, crop_year=crop_year, **about, **terms)


def approve_run(office: Office, number: int, day: date) -> None:
    """Works the run out afresh, and pays it only if that gives the same, payees included."""
    with office.changing(Right.APPROVE_PAYMENTS, "approve payments", str(number)) as change:
        connection = change.connection
        run = _waiting(connection, number)
        office.refuse_own_work(run["prepared_by"])
        require_past(day)
        sweep_merged(change)
        query = select(*(payments.c[name] for name in Payment._fields))
        prepared = sorted(
            map(Payment._make, fetch(connection, query.where(payments.c.run == number)))
        )
        if prepared != sorted(plan(connection, run)):
            raise Refused(
                _(
                    "Balances, withholdings or bank details have changed since this run was "
                    "prepared. Cancel it and prepare it again."
                )
            )
        paying = [payment for payment in prepared if not payment.held]
        lines = [line for payment in paying for line in _postings(payment)]
        via = sum(payment.amount for payment in paying if payment.route != DIRECT)
        lines += [against(BANK, lines), LedgerLine(SYNDICATE, via), LedgerLine(SYNDICATE, -via)]
        said, authority = run_name(run), run["authority"]
        post(change, f"run/{number}", day, said, lines, kind="payment", authority=authority)
        done = {"state": PAID, "approved_by": office.who, "paid_on": day.isoformat()}
        change.put(payment_runs, number=number, **done)
        sweep_merged(change)


def caution(office: Office, run: Record) -> str:
    """For the approver, when the year that a run pays has a correction waiting."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        draft = current_draft(connection, run["crop_year"])
        if not (draft and draft.approved and inputs_have_changed(office, connection, draft)):
            return ""
    altered = alteration(office, draft)
    return "" if altered == [] else what_it_alters(draft, altered)


def cancel_run(office: Office, number: int) -> None:
    right = Right.KEEP_LEDGER if office.may(Right.KEEP_LEDGER) else Right.APPROVE_PAYMENTS
    with office.changing(right, "cancel payments", str(number)) as change:
        _waiting(change.connection, number)
        change.put(payment_runs, number=number, state="cancelled")


def return_payment(office: Office, number: int, account: str, day: date, reason: str) -> None:
    """The money is owed again. What was set off stays set off."""
    with office.changing(Right.KEEP_LEDGER, "returned payment", account) as change:
        run = find(change.connection, payment_runs, number)
        payment = find(change.connection, payments, number, account)
        if not (run and payment and run["paid_on"] and payment["amount"]):
            raise Refused(_("No money was sent to this insured in that run."))
        if payment["returned_on"]:
            raise Refused(_("That payment has been returned already."))
        require_past(day)
        if day.isoformat() < run["paid_on"]:
            refuse_field("day", _("That is before the payment was made."))
        paid = {x.item: x.amount for x in advice_lines(payment["lines"]) if x.kind == OWED}
        if run["purpose"] == REFUND:
            sent = allocate(payment["amount"], paid)
        else:
            sent = {Item(run["crop_year"], run["purpose"]): payment["amount"]}
        lines = [insured(account, item, -amount, SETTLED) for item, amount in sent.items()]
        change.put(payments, run=number, account=account, returned_on=day.isoformat())
        post(
            change,
            f"return/{number}/{account}",
            day,
            message("Returned: {run}", run=run_name(run)),
            [*lines, against(BANK, lines)],
            kind="return",
            origin=f"run/{number}",
            authority=require_text(reason, "reason"),
        )
        sweep_merged(change)


def run_name(run: Record) -> Message:
    purpose = message(PURPOSES[run["purpose"]])
    return message("Payment run {number}: {purpose}", number=run["number"], purpose=purpose)


def post_transport_allowances(change: Change) -> None:
    """Section 37(1)(b). Each allowance is posted as it now stands, and one that is gone, undone."""
    origins = select(ledger_entries.c.origin).where(ledger_entries.c.kind == TRANSPORT)
    wanted: dict[str, list[LedgerLine]] = {
        origin: [] for origin in change.connection.scalars(origins)
    }
    for row in records(change.connection, select(transport_allowances)):
        own = [insured(row["account"], Item(row["crop_year"], TRANSPORT), -row["amount"])]
        charge = against(FIRE, own, TRANSPORT, row["crop_year"])
        wanted[f"transport/{row['reference']}"] = [*own, charge]
    for origin, lines in sorted(wanted.items()):
        said = message("Transport allowance for fire {fire}", fire=origin.partition("/")[2])
        post_difference(change, origin, today(), said, lines, kind=TRANSPORT)
    sweep_merged(change)


def _prepare(office: Office, change: Change, **run: Any) -> int:
    connection = change.connection
    if run["account"]:
        require_insured(connection, run["account"])
    post_transport_allowances(change)
    planned = plan(connection, run)
    if not planned:
        raise Refused(_("Nobody is owed anything of that kind."))
    if all(payment.held for payment in planned):
        why = "; ".join(sorted({_(HELD[payment.held]) for payment in planned}))
        raise Refused(_("All that is owed is held back: {why}.", why=why))
    runs = payment_runs.c
    alike = select(runs.number, runs.account).where(
        runs.state == PREPARED, runs.purpose == run["purpose"], runs.crop_year == run["crop_year"]
    )
    for other, account in fetch(connection, alike):
        if not (account and run["account"] and account != run["account"]):
            raise Refused(_("Run {number} pays this too. Approve or cancel it.", number=other))
    number: int = (connection.scalar(select(func.max(runs.number))) or 0) + 1
    draft = current_draft(connection, run["crop_year"])
    signed = {"state": PREPARED, "prepared_by": office.who, "prepared_on": today().isoformat()}
    change.put(payment_runs, number=number, as_of=draft.as_of if draft else 0, **signed, **run)
    change.insert(payments, [(number, *payment, None) for payment in planned])
    return number


def _waiting(connection: Connection, number: int) -> Record:
    run = find(connection, payment_runs, number)
    if not run or run["state"] != PREPARED:
        raise Refused(_("Run {number} is not awaiting approval.", number=number))
    return run


def _postings(payment: Payment) -> list[LedgerLine]:
    amounts: Counter[Item] = Counter()
    for line in advice_lines(payment.lines):
        amounts[line.item] += line.amount
    return [insured(payment.account, item, amount, SETTLED) for item, amount in amounts.items()]
