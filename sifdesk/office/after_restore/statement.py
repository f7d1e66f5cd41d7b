"""Finds, on the bank's statement, the payments that a lost database made, and records them."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current, ngettext
from sifdesk.law.money.accounts import ON_ACCOUNT, Item
from sifdesk.law.money.settling import AdviceLine, LineKind
from sifdesk.law.quantities import WHOLE, BasisPoints
from sifdesk.office.after_restore.recording import mark_as_sent
from sifdesk.office.bank.ledger_items import LedgerItems
from sifdesk.office.bank.settling import Settlement, open_lines
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money import payment_runs
from sifdesk.office.money.balances import rs
from sifdesk.office.money.board_accounts import board_accounts
from sifdesk.office.money.fire_postings import post_fires_of_year
from sifdesk.office.money.ledger import entry_of
from sifdesk.office.money.payment_plan import plan_with_shares
from sifdesk.office.money.references import reference_of
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json
from sifdesk.store.tables.bank import BankLine, BankStatement
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.money import HoldReason, Payment, PaymentRun, Purpose
from sifdesk.store.tables.restoring import Dropped, DroppedKind, Outcome, dropped_work

# A run's reference, or a payment's, which goes on to name the account.
_REFERENCE = re.compile(r"\bP[AR]/(?P<run>\d+(-\w+)?)(/(?P<account>[A-Za-z0-9.-]+))?")


def unexplained_lines(office: Office) -> list[BankLine]:
    """Return the statement's lines since the backup's day that the ledger does not account for."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        dropped = dropped_work.c
        first = select(func.min(dropped.day)).where(
            dropped.kind == DroppedKind.STATEMENT, dropped.outcome == Outcome.WAITING
        )
        day = connection.scalar(first)
        return _lines_since(connection, date.fromisoformat(day)) if day else []


def run_named(line: BankLine) -> str:
    """Return the reference of the run that a line names, or "" if it names none."""
    found = _reference(line)
    return f"PR/{found['run']}" if found else ""


def is_on_statement(connection: Connection, run: PaymentRun) -> bool:
    return any(x.amount < 0 and run_named(x) == reference_of(run) for x in open_lines(connection))


def check_statement(connection: Connection, asked: Dropped, remark: str | None) -> None:
    """Refuse while the statement shows a run that the ledger lacks. Other doubts need a remark."""
    paid = [line for line in _lines_since(connection, asked.day) if line.amount < 0]
    if of_runs := [line for line in paid if run_named(line)]:
        why = ngettext(
            "The statement shows {count} payment of {amount} that the ledger lacks. "
            "Record it first.",
            "The statement shows {count} payments, of {amount} in all, that the ledger lacks. "
            "Record them first.",
            len(of_runs),
            amount=rs(-sum(line.amount for line in of_runs)),
        )
        raise Refused(why)
    doubts = list(_missing_statements(connection, asked))
    if paid:
        amount = rs(-sum(line.amount for line in paid))
        doubts.append(_("{amount} has left the bank and is not in the ledger.", amount=amount))
    if doubts and not remark:
        why = _("To lift the hold all the same, say how you know that nobody will be paid twice.")
        refuse_field("remark", " ".join([*doubts, why]))


def record_paid_lines(
    office: Office,
    numbers: Collection[int],
    purpose: Purpose,
    crop_year: int | None,
    *,
    percent: BasisPoints = WHOLE,
    set_off: bool = True,
) -> int:
    """Record lines of the statement as a run that the bank has paid, and return its number.

    A line that names an account was paid to it. The others, such as the Syndicate's lump sum, must
    add up to what such a run would pay.
    """
    with office.changing(Right.APPROVE, "record again", str(purpose)) as change:
        connection = change.connection
        lines = [line for line in open_lines(connection) if line.number in numbers]
        if not lines or len(lines) < len(set(numbers)) or any(x.amount >= 0 for x in lines):
            raise Refused(_("Choose lines of money paid out that are not matched yet."))
        _refuse_listed_runs(connection, lines)
        if not crop_year and purpose is not Purpose.REFUND:
            refuse_field("crop_year", _("This must be filled in."))
        if not 0 < percent <= WHOLE:
            refuse_field("percent", _("Enter more than zero, and at most 100%."))
        year = crop_year if crop_year and purpose is not Purpose.REFUND else 0
        named = sorted({run_named(line) for line in lines} - {""})
        run = payment_runs.new_run(office, connection, purpose, year, None, ", ".join(named))
        if len(named) == 1 and named[0] not in map(reference_of, _approved_runs(connection)):
            run = replace(run, reference=named[0])  # by which the bank will name any return
        day, account = min(line.day for line in lines), lines[0].board_account
        run = replace(run, percent=percent, set_off=set_off, board_account=account)
        payment_runs.post_transport_allowances(change)
        if purpose is Purpose.FIRE_COMPENSATION:
            post_fires_of_year(change, year)
        planned, shares = (
            ([], []) if purpose is Purpose.ADVANCE else plan_with_shares(connection, run)
        )
        paid = _payments(connection, run, [one for one in planned if not one.held], lines)
        as_planned = {one.account for one in set(paid) & set(planned)}
        change.add(run, *paid, *(one for one in shares if one.account in as_planned))
        payment_runs.post_run(change, run, paid, day, office.who)
        mark_as_sent(change, run.number, day)
        entry = entry_of(connection, f"run/{run.number}") or 0
        settlement = Settlement(change)
        settlement.match(lines, list(LedgerItems(connection).of_entries({entry})))
        settlement.store()
    return run.number


def _reference(line: BankLine) -> re.Match[str] | None:
    return _REFERENCE.search(f"{line.reference} {line.details}")


def _lines_since(connection: Connection, day: date) -> list[BankLine]:
    return [line for line in open_lines(connection) if line.statement and line.day >= day]


def _missing_statements(connection: Connection, asked: Dropped) -> Iterator[str]:
    accounts, words = board_accounts(connection), current()
    last = max(asked.day, asked.restored_on - timedelta(1))
    if not accounts:
        yield _("No bank statement has been imported.")
    for account in accounts:
        held = read(connection, BankStatement, BankStatement.table.c.board_account == account.name)
        starts = any(one.first_day <= asked.day for one in held)
        fresh = [one for one in held if one.entry > asked.entry]  # not the backup's own
        if not (starts and any(one.last_day >= last for one in fresh)):
            yield _(
                "The statement of {account} for {first} to {last} is still to be imported.",
                account=account.name,
                first=words.date(asked.day),
                last=words.date(last),
            )


def _approved_runs(connection: Connection) -> list[PaymentRun]:
    return [run for run in read(connection, PaymentRun) if run.paid_on]


def _refuse_listed_runs(connection: Connection, lines: Sequence[BankLine]) -> None:
    """Refuse a line of a run that is in the ledger or on the list, which would count twice.

    One that was itself recorded from a statement may have more lines on a later statement.
    """
    runs = {
        reference_of(run) for run in _approved_runs(connection) if run.authority != run.reference
    }
    for reference in sorted({run_named(line) for line in lines} - {""}):
        listed = get(connection, Dropped, f"run/{reference[3:].partition('-')[0]}")
        if reference in runs or (listed and listed.outcome is Outcome.WAITING):
            why = _(
                "{reference} is a run that is on record or on the list. Match its lines under "
                "Reconciling.",
                reference=reference,
            )
            raise Refused(why)


def _payments(
    connection: Connection, run: PaymentRun, planned: Sequence[Payment], lines: Sequence[BankLine]
) -> list[Payment]:
    """Return the payments that these lines stand for, or refuse to guess."""
    named, lump = Counter[str](), 0
    for line in lines:
        found = _reference(line)
        if found and found["account"] and get(connection, Insured, found["account"]):
            named[found["account"]] -= line.amount
        else:
            lump -= line.amount
    known = {one.account: one for one in planned}
    paid = [
        known[account]
        if account in known and known[account].amount == amount
        else _plain_payment(connection, run, account, amount)
        for account, amount in named.items()
    ]
    if not lump:
        return paid
    rest = [one for one in planned if one.account not in named]
    direct = [one for one in rest if one.route is PaidThrough.DIRECT]
    by_syndicate = [one for one in rest if one.route is not PaidThrough.DIRECT]
    for part in (rest, by_syndicate, direct):
        if sum(one.amount for one in part) == lump:
            return [*paid, *part]
    why = _(
        "The lines that name no insured come to {lump}. Such a run would pay {direct} to bank "
        "accounts and {syndicate} through the Syndicate. Check the terms, and that the crop year "
        "is approved as it was then.",
        lump=rs(lump),
        direct=rs(sum(one.amount for one in direct)),
        syndicate=rs(sum(one.amount for one in by_syndicate)),
    )
    raise Refused(why)


def _plain_payment(connection: Connection, run: PaymentRun, account: str, amount: int) -> Payment:
    """Return a payment of just what the bank paid, where the run would now pay another amount."""
    item = Item(run.crop_year, ON_ACCOUNT if run.purpose is Purpose.REFUND else run.purpose.value)
    insured = get(connection, Insured, account)
    return Payment(
        run=run.number,
        account=account,
        amount=amount,
        route=PaidThrough.DIRECT,
        payee=(insured and insured.bank_account) or "",
        held=HoldReason.NONE,
        lines=as_json([AdviceLine(LineKind.OWED, item, amount)]),
    )
