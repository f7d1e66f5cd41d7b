"""Records dropped work again, from the rows that the restore kept."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import Message
from sifdesk.office.core.clock import today
from sifdesk.office.maintenance.dropped_work import PARTS_OF_A_RUN, days_sent
from sifdesk.office.maintenance.kept_rows import KeptRows
from sifdesk.office.money import ledger
from sifdesk.office.money.balances import carry_credits
from sifdesk.office.money.board_accounts import name_account
from sifdesk.office.money.checks import require_insured
from sifdesk.office.money.confirmations import update_state
from sifdesk.office.money.ledger import LedgerLine, entry_of, stored_message
from sifdesk.office.money.manual_entries import post_reversal
from sifdesk.office.money.merged_accounts import move_merged_balances
from sifdesk.office.money.payouts import Route, payouts_of
from sifdesk.office.money.returned_payments import Return, heir_of, post_returns, undo_return
from sifdesk.store.journal import Change, head
from sifdesk.store.records import get, read
from sifdesk.store.schema import Journalled
from sifdesk.store.tables import tea
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.money import (
    EntryKind,
    LedgerEntry,
    Payment,
    PaymentRun,
    Posting,
    RemittanceLine,
    RunState,
)
from sifdesk.store.tables.paying import BankFile, BankPosting, BoardAccount
from sifdesk.store.tables.restoring import DroppedKind
from sifdesk.store.tables.succession import HeirPayment
from sifdesk.store.tables.tea_money import Bill, Broker, CommissionPayment


def record(change: Change, kind: DroppedKind, rows: KeptRows) -> None:
    """Put work back as it was. Whatever part of it is on record already is left alone."""
    for content in rows.files:
        change.attach(content)
    _add_missing(change, rows.of(Insured))
    match kind:
        case DroppedKind.RUN:
            _run(change, rows)
        case DroppedKind.RETURNS:
            _returns(change, rows)
        case DroppedKind.RECEIPT | DroppedKind.ENTRY:
            _entries(change, rows)
        case DroppedKind.TEA:
            _tea(change, rows)
        case _:
            raise ValueError(f"A {kind} has no rows")


def settle_up(change: Change) -> None:
    """Follow mergers, and set what was paid ahead against what has fallen due meanwhile."""
    move_merged_balances(change)
    carry_credits(change, today())


def keep_bank_files(change: Change, rows: KeptRows) -> None:
    """Keep the files of a run that is on record, so that its next file is marked as a repeat."""
    if entry_of(change.connection, f"run/{rows.of(PaymentRun)[0].number}"):
        for content in rows.files:
            change.attach(content)
        _add_missing(change, rows.of(BankFile))


def _add_missing(change: Change, records: Sequence[Journalled]) -> None:
    change.add(*(one for one in records if not get(change.connection, type(one), *one.key)))


def _run(change: Change, rows: KeptRows) -> None:
    connection, (run,) = change.connection, rows.of(PaymentRun)
    kept, routes_are_known = get(connection, PaymentRun, run.number), bool(days_sent(run))
    if kept and kept.paid_on:
        paid = read(connection, Payment, Payment.table.c.run == run.number)
        if _sums(paid) != _sums(rows.of(Payment)):
            raise Refused(
                _("Another run with the number {number} is on record.", number=run.number)
            )
        run = replace(
            kept,
            board_account=run.board_account or kept.board_account,
            sent_to_bank_on=run.sent_to_bank_on or kept.sent_to_bank_on,
            sent_to_syndicate_on=run.sent_to_syndicate_on or kept.sent_to_syndicate_on,
        )
    else:
        for kind in PARTS_OF_A_RUN:  # of the run as it was prepared, if the backup has that
            change.delete(*read(connection, kind, kind.table.c.run == run.number))
        run = replace(run, state=RunState.CONFIRMED, as_of=min(run.as_of, head(connection)))
        for kind in PARTS_OF_A_RUN:
            change.add(*map(_not_returned, rows.of(kind)))
        _entries(change, rows)
    change.save(run)
    keep_bank_files(change, rows)
    entry = entry_of(connection, f"run/{run.number}")
    if entry and run.board_account and get(connection, BoardAccount, run.board_account):
        name_account(change, entry, run.board_account)
    if routes_are_known:  # one that had not gone out is still to be sent
        update_state(change, run.number)
    else:
        mark_as_sent(change, run.number, min(run.paid_on or today(), today()))


def mark_as_sent(change: Change, number: int, day: date) -> None:
    """Record that every route of a run has gone out, so that none is sent again."""
    run = get(change.connection, PaymentRun, number)
    routes = {one.sent_by for one in payouts_of(change.connection, number)}
    if run and routes:  # with none, debts took it all, and it stays confirmed
        if Route.BANK in routes:
            run = replace(run, sent_to_bank_on=run.sent_to_bank_on or day)
        if Route.SYNDICATE in routes:
            run = replace(run, sent_to_syndicate_on=run.sent_to_syndicate_on or day)
        change.save(run)
        update_state(change, number)


def _sums(payments: Sequence[Payment]) -> dict[str, int]:
    return {one.account: one.amount for one in payments if one.amount}


def _not_returned(part: Journalled) -> Journalled:
    """Return a part of a run as it was sent. What came back is on the list by itself."""
    return replace(part, returned_on=None) if isinstance(part, Payment | HeirPayment) else part


def _returns(change: Change, rows: KeptRows) -> None:
    accounts = {line.number: line.account for line in rows.of(Posting) if line.account}
    returns = []
    for entry in rows.of(LedgerEntry):
        run, account = int(entry.origin.removeprefix("run/")), accounts[entry.number]
        heir = heir_of(entry, run, account)
        if not entry_of(change.connection, entry.source):
            day = min(entry.day, today())
            returns.append(Return(run, account, day, entry.authority, heir))
    post_returns(change, returns)


def _entries(change: Change, rows: KeptRows) -> None:
    """Post entries again. Each gets a new number, and keeps its source and its description."""
    connection, lines = change.connection, rows.of(Posting)
    for account in {line.account for line in lines if line.account}:
        require_insured(connection, account)
    for entry in rows.of(LedgerEntry):
        if entry_of(connection, entry.source):
            continue
        if entry.kind is EntryKind.REVERSAL:
            _reversal(change, entry)
            continue
        number = ledger.post(
            change,
            entry.source,
            ledger.open_day(connection, entry.day),
            _message(entry.description) or Message(template="", arguments={}),
            [_line(line) for line in lines if line.number == entry.number],
            kind=entry.kind,
            origin=entry.origin,
            authority=entry.authority,
        )
        if number:
            for named in rows.of(BankPosting):
                if named.number == entry.number and get(
                    connection, BoardAccount, named.board_account
                ):
                    change.save(replace(named, number=number))
    if remitted := rows.of(RemittanceLine):
        posted = entry_of(connection, rows.of(LedgerEntry)[0].source) or 0
        change.save(*(replace(row, number=posted) for row in remitted))


def _reversal(change: Change, reversal: LedgerEntry) -> None:
    number = int(reversal.source.removeprefix("reversal/"))
    entry = get(change.connection, LedgerEntry, number)
    if not entry or entry.origin != reversal.origin:
        raise Refused(_("Entry {number} is not in the ledger.", number=number))
    if entry.kind is EntryKind.RETURN:
        undo_return(change, number, reversal.authority)
    else:
        post_reversal(change, entry, reversal.authority)


def _message(stored: str) -> Message | None:
    text = stored_message(stored)
    return text if isinstance(text, Message) else None


def _line(one: Posting) -> LedgerLine:
    place = (one.account, one.head, one.crop_year, one.part)
    return LedgerLine(one.ledger_account, one.amount, *place, _message(one.working))


def _tea(change: Change, rows: KeptRows) -> None:
    events = rows.of(tea.PolicyEvent)
    for event in events:
        kept = get(change.connection, tea.PolicyEvent, *event.key)
        if kept and replace(kept, struck=event.struck) != event:
            why = _(
                "Tea policy {policy} has changed since. Enter this by hand.", policy=kept.policy
            )
            raise Refused(why)
    for kind in (Broker, tea.Client, tea.Risk, CommissionPayment):
        _add_missing(change, rows.of(kind))
    change.save(*rows.of(tea.StoredPolicy), *events, *rows.of(Bill), *rows.of(tea.ClaimStep))
