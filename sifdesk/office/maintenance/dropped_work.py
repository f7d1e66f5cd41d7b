"""Finds what the present records hold, and a backup lacks, that must not be forgotten."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection, func, select

from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import N_, Message, message, plural_message
from sifdesk.law.money.accounts import BANK
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.stored_working import thaw_text
from sifdesk.office.maintenance.kept_rows import KeptRows
from sifdesk.store import tables
from sifdesk.store.records import Condition, get, read
from sifdesk.store.rows import attachment, fetch
from sifdesk.store.schema import Journalled
from sifdesk.store.tables import tea
from sifdesk.store.tables.assessment import Approval
from sifdesk.store.tables.bank import BankStatement
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.decisions import BoardDecision
from sifdesk.store.tables.letters import letters
from sifdesk.store.tables.money import (
    EntryKind,
    LedgerEntry,
    Payment,
    PaymentRun,
    Posting,
    RemittanceLine,
    RunState,
    ledger_entries,
    postings,
)
from sifdesk.store.tables.paying import (
    AcceptedConcern,
    BankConfirmation,
    BankFile,
    BankPosting,
    FrozenPayee,
)
from sifdesk.store.tables.restoring import DroppedKind
from sifdesk.store.tables.succession import HeirPayment
from sifdesk.store.tables.tea_money import Bill, Broker, CommissionPayment

J = TypeVar("J", bound=Journalled)
PARTS_OF_A_RUN = (Payment, HeirPayment, FrozenPayee, AcceptedConcern)
NOT_ALL_SENT = (RunState.APPROVED, RunState.PART_SENT)
_TYPED_IN = {
    EntryKind.RECEIPT: DroppedKind.RECEIPT,
    EntryKind.REMITTANCE: DroppedKind.RECEIPT,
    EntryKind.MANUAL: DroppedKind.ENTRY,
    EntryKind.JOURNAL: DroppedKind.ENTRY,
    EntryKind.WRITE_OFF: DroppedKind.ENTRY,
    EntryKind.REVERSAL: DroppedKind.ENTRY,
}
# These follow from other entries, and are posted again when they are due.
_FOLLOWING = (EntryKind.PAYMENT, EntryKind.ASSESSMENT, EntryKind.CREDIT, EntryKind.WRITE_BACK)
_OF_A_REGISTER = ("investment/", "treaty/")
_TEA_MONEY = {
    tea.EventKind.ISSUE: N_("Premium paid and policy issued"),
    tea.EventKind.PAYMENT: N_("Premium received"),
    tea.EventKind.REFUND: N_("Premium refunded"),
    tea.EventKind.CLAIM_PAID: N_("Claim paid"),
    tea.EventKind.RECOVERY: N_("Recovery on a claim"),
}


class Found(NamedTuple):
    """A piece of work that is dropped. Its fields are those of `Dropped`."""

    matter: str
    kind: DroppedKind
    day: date
    what: Message
    amount: Cents | None = None
    hash: str = ""
    rows: KeptRows | None = None


def dated(day: date) -> Quantity:
    return Quantity(day.isoformat(), Measure.DATE)


def last_shared_entry(old: Connection, backup: Connection) -> int:
    """Return the last entry that both journals have, or 0 if they are of different offices."""
    query = select(tables.journal.c.entry, tables.journal.c.hash)
    shared = set(fetch(old, query)) & set(fetch(backup, query))
    return max((entry for entry, _hash in shared), default=0)


class Comparison:
    """The records that are about to be replaced, beside the backup that replaces them."""

    def __init__(self, old: Connection, backup: Connection) -> None:
        self.old, self.backup, self.shared = old, backup, last_shared_entry(old, backup)

    def dropped(self) -> list[Found]:
        """Return what is dropped, in an order in which it can be recorded again."""
        finders = (self._approvals, self._runs, self._ledger, self._tea, self._commission)
        notices = (self._statements, self._bank_details, self._decisions, self._letters)
        return [found for finder in (*finders, *notices) for found in finder()]

    def since(self, kind: type[J], *where: Condition) -> list[J]:
        """Return the old records of a kind that were written after the two parted."""
        return read(self.old, kind, kind.table.c.entry > self.shared, *where)

    def _sealed(self, entry: int) -> tuple[date, str]:
        journal = tables.journal.c
        ((at, sealed),) = fetch(
            self.old, select(journal.at, journal.hash).where(journal.entry == entry)
        )
        return local_day(at), sealed

    def _notice(self, name: str, entry: int, what: Message, amount: Cents | None = None) -> Found:
        day, sealed = self._sealed(entry)
        return Found(f"{name}/{sealed[:12]}", DroppedKind.NOTICE, day, what, amount, sealed)

    def _approvals(self) -> Iterator[Found]:
        for one in self.since(Approval):
            posted = select(ledger_entries.c.number).where(
                ledger_entries.c.entry == one.entry, ledger_entries.c.kind == EntryKind.ASSESSMENT
            )
            owed = select(func.sum(postings.c.amount)).where(
                postings.c.number.in_(posted), postings.c.account != "", postings.c.amount < 0
            )
            what = message(
                "Credited to insureds by the approval of crop year {year}, version {version}. "
                "Assess and approve the year again.",
                year=one.crop_year,
                version=one.version,
            )
            name, amount = f"approval/{one.crop_year}/{one.version}", self.old.scalar(owed) or 0
            found = self._notice(name, one.entry, what, -int(amount))
            yield found._replace(kind=DroppedKind.APPROVAL)

    def _runs(self) -> Iterator[Found]:
        with_files = {file.run: file.entry for file in self.since(BankFile)}
        for run in read(self.old, PaymentRun):
            last = max(run.entry, with_files.get(run.number, 0))
            if not run.paid_on or last <= self.shared:
                continue
            kept = get(self.backup, PaymentRun, run.number)
            is_kept = bool(kept and kept.paid_on and kept.reference == run.reference)
            if kept and is_kept and not self._has_gone_since(run, kept):
                continue
            rows = self._entry_rows(read(self.old, LedgerEntry, _source(f"run/{run.number}")))
            rows.add([run])
            for kind in (*PARTS_OF_A_RUN, BankFile):
                rows.add(read(self.old, kind, kind.table.c.run == run.number))
            rows.add(self.since(BankConfirmation, BankConfirmation.table.c.run == run.number)[:1])
            rows.files = [attachment(self.old, file.digest) for file in rows.of(BankFile)]
            yield found_run(run, rows, is_kept=is_kept)._replace(hash=self._sealed(last)[1])

    def _has_gone_since(self, run: PaymentRun, kept: PaymentRun) -> bool:
        """Tell whether more of a run has gone out than the backup knows."""
        has_file = bool(self.since(BankFile, BankFile.table.c.run == run.number))
        is_seen = self.since(BankConfirmation, BankConfirmation.table.c.run == run.number)
        was_sent = days_sent(run) != days_sent(kept)
        return was_sent or has_file or (bool(is_seen) and kept.state in NOT_ALL_SENT)

    def _ledger(self) -> Iterator[Found]:
        kept = set(self.backup.scalars(select(ledger_entries.c.source))) if self.shared else set()
        entries = [one for one in self.since(LedgerEntry) if one.source not in kept]
        undone = {f"reversal/{one.number}" for one in entries} & {one.source for one in entries}
        cancelled = {one.origin for one in entries if f"reversal/{one.number}" in undone}
        entries = [
            one
            for one in entries
            if not undone & {one.source, f"reversal/{one.number}"}
            and not (one.kind is EntryKind.MATCH and one.origin in cancelled)
            and one.kind not in _FOLLOWING
        ]
        remitted = {one.origin for one in entries if one.kind is EntryKind.REMITTANCE}
        returns, others = defaultdict[str, list[LedgerEntry]](list), []
        for one in entries:
            if one.kind is EntryKind.RETURN:
                returns[one.origin].append(one)
            elif one.kind in _TYPED_IN and not one.origin.startswith(_OF_A_REGISTER):
                is_remittance = one.kind is EntryKind.REMITTANCE
                whole = [x for x in entries if x.origin == one.origin] if is_remittance else [one]
                yield self._typed_in(whole)
            elif one.origin not in remitted:
                others.append(one)
        yield from map(self._returns, returns.values())
        yield from map(self._posted_by_itself, others)

    def _entry_rows(self, entries: Sequence[LedgerEntry]) -> KeptRows:
        rows = KeptRows()
        rows.add(entries)
        for entry in entries:
            for kind in (Posting, BankPosting, RemittanceLine):
                rows.add(read(self.old, kind, kind.table.c.number == entry.number))
        named = {line.account for line in rows.of(Posting)}
        recent = select(tables.insureds.c.account).where(tables.insureds.c.entry > self.shared)
        for account in sorted(named.intersection(self.old.scalars(recent))):
            rows.add(filter(None, [get(self.old, Insured, account)]))
        return rows

    def _typed_in(self, entries: Sequence[LedgerEntry]) -> Found:
        first, rows = entries[0], self._entry_rows(entries)
        lines = [line for line in rows.of(Posting) if line.number == first.number]
        accounts = {line.account for line in lines if line.account}
        is_of_one = len(accounts) == 1 and first.kind is not EntryKind.REMITTANCE
        insured = get(self.old, Insured, *accounts) if is_of_one else None
        details = [f"{insured.name} ({insured.account})" if insured else "", first.authority]
        what = _with_details(_description(first), details)
        sealed = self._sealed(max(one.entry for one in entries))[1]
        return Found(
            first.source, _TYPED_IN[first.kind], first.day, what, _moved(lines), sealed, rows
        )

    def _returns(self, entries: Sequence[LedgerEntry]) -> Found:
        rows, last = self._entry_rows(entries), entries[-1]
        what = plural_message(
            "{count} payment of run {number} came back, or was taken back",
            "{count} payments of run {number} came back, or were taken back",
            len(entries),
            number=int(last.origin.removeprefix("run/")),
        )
        amount = sum(line.amount for line in rows.of(Posting) if line.ledger_account == BANK)
        sealed = self._sealed(last.entry)[1]
        matter = f"returns/{sealed[:12]}/{last.origin}"
        return Found(matter, DroppedKind.RETURNS, last.day, what, amount, sealed, rows)

    def _posted_by_itself(self, entry: LedgerEntry) -> Found:
        what = message("{what}. Enter or decide this again.", what=_description(entry))
        lines = read(self.old, Posting, postings.c.number == entry.number)
        return self._notice(f"entry/{entry.number}", entry.entry, what, _moved(lines))

    def _tea(self) -> Iterator[Found]:
        by_policy = defaultdict[str, list[tea.PolicyEvent]](list)
        for event in self.since(tea.PolicyEvent):
            if event != get(self.backup, tea.PolicyEvent, *event.key):
                by_policy[event.policy].append(event)
        for number, events in by_policy.items():
            if not (paid := [one for one in events if one.kind in _TEA_MONEY]):
                continue
            sums: Message | str = ""
            for one in paid:
                text = message(
                    "{what} ({amount})",
                    what=message(_TEA_MONEY[one.kind]),
                    amount=indian().rupees(one.amount),
                )
                text = message("{what} (struck out)", what=text) if one.struck else text
                sums = message("{first}; {second}", first=sums, second=text) if sums else text
            what = message("Tea policy {policy}: {what}", policy=number, what=sums)
            sealed = self._sealed(max(one.entry for one in events))[1]
            matter, rows = f"tea/{number}/{paid[0].number}/{sealed[:12]}", self._policy_rows(number)
            yield Found(matter, DroppedKind.TEA, paid[-1].day, what, None, sealed, rows)

    def _policy_rows(self, number: str) -> KeptRows:
        rows, old = KeptRows(), self.old
        for kind in (tea.StoredPolicy, tea.PolicyEvent, Bill, tea.ClaimStep):
            rows.add(read(old, kind, kind.table.c.policy == number))
        (policy,) = rows.of(tea.StoredPolicy)
        rows.add(filter(None, [get(old, tea.Risk, policy.risk)]))
        clients = {policy.client, *(risk.client for risk in rows.of(tea.Risk))}
        rows.add(read(old, tea.Client, tea.clients.c.client.in_(clients)))
        brokers = {one.broker for one in rows.of(Bill)} | {x.broker for x in rows.of(tea.Client)}
        rows.add(read(old, Broker, Broker.table.c.broker.in_(brokers - {None})))
        digests = [policy.rates, policy.working, *(one.working for one in rows.of(tea.PolicyEvent))]
        digests += [step.document for step in rows.of(tea.ClaimStep)]
        rows.files = [attachment(old, digest) for digest in digests if digest]
        return rows

    def _commission(self) -> Iterator[Found]:
        for one in self.since(CommissionPayment):
            broker = get(self.old, Broker, one.broker)
            if broker and not one.struck and one != get(self.backup, CommissionPayment, *one.key):
                rows, sealed = KeptRows(), self._sealed(one.entry)[1]
                rows.add([broker, one])
                what = message(
                    "Commission of {amount} paid to {name}",
                    name=broker.name,
                    amount=indian().rupees(one.amount),
                )
                matter = f"commission/{one.broker}/{one.number}"
                yield Found(matter, DroppedKind.TEA, one.day, what, None, sealed, rows)

    def _statements(self) -> Iterator[Found]:
        for one in self.since(BankStatement):
            what = message(
                "The bank statement {file} of {account}, from {first} to {last}. Import it again "
                "once the payments are recorded.",
                file=one.file,
                account=one.board_account,
                first=dated(one.first_day),
                last=dated(one.last_day),
            )
            yield self._notice(f"statement/{one.number}", one.entry, what)

    def _bank_details(self) -> Iterator[Found]:
        insureds = tables.insureds.c
        query = select(*insureds["account", "bank_account", "bank", "paid_through", "broker"])
        kept = {account: route for account, *route in fetch(self.backup, query)}
        recent = query.add_columns(insureds.entry).where(insureds.entry > self.shared)
        changed = defaultdict[int, list[str]](list)
        for account, *route, entry in fetch(self.old, recent):
            if kept.get(account, route) != route:
                changed[entry].append(account)
        for entry, accounts in changed.items():
            what = plural_message(
                "A change in how {count} insured is paid ({accounts}). Enter it again before the "
                "next run.",
                "A change in how {count} insureds are paid ({accounts}). Enter it again before "
                "the next run.",
                len(accounts),
                accounts=_some(accounts),
            )
            yield self._notice("payees", entry, what)

    def _decisions(self) -> Iterator[Found]:
        """Yield the Board's decisions, since one that is forgotten may release a payment."""
        if made := [x for x in self.since(BoardDecision) if x != get(self.backup, type(x), *x.key)]:
            what = plural_message(
                "{count} decision of the Board was recorded or ended (number {numbers}). Enter it "
                "again before the next run.",
                "{count} decisions of the Board were recorded or ended (numbers {numbers}). Enter "
                "them again before the next run.",
                len(made),
                numbers=_some([str(one.number) for one in made]),
            )
            yield self._notice("decisions", max(one.entry for one in made), what)

    def _letters(self) -> Iterator[Found]:
        query = select(letters.c.entry, letters.c.reference).where(letters.c.entry > self.shared)
        kept = set(self.backup.scalars(select(letters.c.reference)))
        if issued := sorted(row for row in fetch(self.old, query) if row[1] not in kept):
            what = plural_message(
                "{count} letter was issued ({references}). Printed again, it gets a new reference.",
                "{count} letters were issued ({references}). Printed again, they get new "
                "references.",
                len(issued),
                references=_some([reference for _entry, reference in issued]),
            )
            yield self._notice("letters", issued[-1][0], what)._replace(kind=DroppedKind.LETTERS)


def found_run(run: PaymentRun, rows: KeptRows, *, is_kept: bool) -> Found:
    """Describe a run that is dropped, or that is kept and may have been sent since."""
    paid = [one.amount for one in rows.of(Payment) if one.amount]
    reference = run.reference or f"PR/{run.number}"  # the first release stored none
    name = plural_message(
        "{run} ({reference}), {count} payment",
        "{run} ({reference}), {count} payments",
        len(paid),
        run=next(map(_description, rows.of(LedgerEntry)), str(run.number)),
        reference=reference,
    )
    sent = days_sent(run)
    if sent and run.state not in NOT_ALL_SENT:
        what = message("{run}. It was sent on {day}.", run=name, day=dated(min(sent)))
    elif sent:
        what = message(
            "{run}. Part was sent on {day}, and the rest may have been.",
            run=name,
            day=dated(min(sent)),
        )
    elif is_kept:
        what = message("{run}. It is approved, and may have been sent since.", run=name)
    else:
        what = message("{run}. It was approved, and may have been sent.", run=name)
    day = run.paid_on or run.prepared_on
    return Found(f"run/{run.number}", DroppedKind.RUN, day, what, sum(paid), "", rows)


def days_sent(run: PaymentRun) -> list[date]:
    return [day for day in (run.sent_to_bank_on, run.sent_to_syndicate_on) if day]


def _source(source: str) -> Condition:
    return ledger_entries.c.source == source


def _description(entry: LedgerEntry) -> Message:
    text: Message = thaw_text(json.loads(entry.description))
    return text


def _with_details(what: Message, details: Iterable[str]) -> Message:
    said = ", ".join(filter(None, details))
    return message("{what}: {reason}", what=what, reason=said) if said else what


def _moved(lines: Iterable[Posting]) -> Cents:
    return sum(line.amount for line in lines if line.amount > 0)


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + ("…" if names[3:] else "")
